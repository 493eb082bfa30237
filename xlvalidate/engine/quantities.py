"""Numbers with units: how a rule writes them, and which convert into which."""

import re
from collections.abc import Iterable

from xlvalidate.core.accessions import DALTON, PERCENT, PPM
from xlvalidate.core.records import Param
from xlvalidate.core.units import divisor_of
from xlvalidate.core.values import NUMBER, number
from xlvalidate.engine.fields import Hit

_FRACTION = "UO:0000191"
_PER_MILLION: dict[str | None, float] = {PPM: 1, PERCENT: 1e4, _FRACTION: 1e6}
_UNITS = {"%": PERCENT, "percent": PERCENT, "ppm": PPM, "da": DALTON, "dalton": DALTON}
SHOWN: dict[str | None, str] = {PERCENT: "%", PPM: " ppm", DALTON: " Da"}
WITH_UNIT = re.compile(rf"\s*({NUMBER})\s*([^\s/:]+)\s*")


def quantity(text: str) -> Hit | None:
    """A number, with or without one of the units that a rule can name."""
    if (value := number(text)) is not None:
        return Hit(f"{value:.15g}")
    found = WITH_UNIT.fullmatch(text)
    unit = _UNITS.get(found[2].lower()) if found else None
    return Hit(found[1], unit=unit) if found and unit else None


def amounts_to(hit: Hit, amounts: Iterable[Hit]) -> bool:
    pairs = (in_one_unit(hit, amount) for amount in amounts if amount.unit or hit.unit)
    return any(value == wanted for value, wanted in filter(None, pairs))


def in_one_unit(hit: Hit, bound: Hit) -> tuple[float, float] | None:
    try:
        value, limit = float(hit.value or ""), float(bound.value or "")
    except ValueError:
        return None
    if hit.unit != bound.unit:
        units = {hit.unit, bound.unit}
        if units <= _PER_MILLION.keys():
            value, limit = value * _PER_MILLION[hit.unit], limit * _PER_MILLION[bound.unit]
        elif None in units:
            # A side with no unit is in that of the other, but for percent, which is a fraction.
            value, limit = _fraction(value, hit.unit), _fraction(limit, bound.unit)
        else:
            return None
        value, limit = float(f"{value:.15g}"), float(f"{limit:.15g}")
    return None if value != value or limit != limit else (value, limit)


def is_number(text: str) -> bool:
    return in_one_unit(Hit(text), Hit(text)) is not None


def _fraction(value: float, unit: str | None) -> float:
    return value / divisor_of(Param(None, unit_accession=unit))


def with_unit(hit: Hit) -> str:
    return f"{hit.value}{SHOWN.get(hit.unit, '')}"
