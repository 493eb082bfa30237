"""A value against a limit, for `compare` as a kind and as a condition."""

import operator
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from xlvalidate.core.records import Node, Param
from xlvalidate.core.units import PERCENT, divisor_of
from xlvalidate.core.values import NUMBER, number, same
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_field
from xlvalidate.engine.fields import Field, Hit
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.value_types import is_text
from xlvalidate.vocabulary import Vocabulary

if TYPE_CHECKING:
    from xlvalidate.engine.run import Run

RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "at_least": operator.ge,
    "at_most": operator.le,
    "above": operator.gt,
    "below": operator.lt,
    "equals": operator.eq,
    "differs_from": operator.ne,
}
_WORDS = {"equals": "equal to", "differs_from": "other than"}
_PPM, _DALTON = "UO:0000169", "UO:0000221"
_UNITS = {"%": PERCENT, "percent": PERCENT, "ppm": _PPM, "da": _DALTON, "dalton": _DALTON}
_SHOWN: dict[str | None, str] = {PERCENT: "%", _PPM: " ppm", _DALTON: " Da"}
_WITH_UNIT = re.compile(rf"\s*({NUMBER})\s*([^\s/:]+)\s*")


class Comparison(NamedTuple):
    field: Field
    relation: str
    limit: Field | Hit
    # Both sides are text, which can be equal or not.
    as_text: bool = False

    def bound(self, node: Node, run: "Run") -> Hit | None:
        if isinstance(self.limit, Hit):
            return self.limit
        return next(iter(self.limit.hits(node, run)), None)

    def holds(self, hit: Hit, bound: Hit) -> bool | None:
        """None where a value is no number, or the units cannot be converted."""
        if hit.value is None or bound.value is None:
            return None
        if self.as_text:
            return same(hit.value, bound.value) == (self.relation == "equals")
        try:
            value, limit = float(hit.value), float(bound.value)
        except ValueError:
            return None
        if hit.unit != bound.unit:
            units = {hit.unit, bound.unit}
            # A limit with no unit is in that of the value, but for percent, which is a fraction.
            if units == {PERCENT, _PPM}:
                value, limit = (value * 1e4, limit) if hit.unit == PERCENT else (value, limit * 1e4)
            elif None in units:
                value, limit = _fraction(value, hit.unit), _fraction(limit, bound.unit)
            else:
                return None
            value, limit = float(f"{value:.15g}"), float(f"{limit:.15g}")
        return None if value != value or limit != limit else RELATIONS[self.relation](value, limit)

    def expected(self, bound: Hit | None, vocabulary: Vocabulary) -> str:
        words = _WORDS.get(self.relation, self.relation.replace("_", " "))
        if isinstance(self.limit, Hit):
            return f"{words} {with_unit(self.limit)}"
        if bound is None:
            return f"{words} {self.limit.describe(vocabulary)}"
        return f"{words} {self.limit.label(bound, vocabulary)}, {with_unit(bound)}"


def parse_comparisons(entry: Entry, scope: Scope) -> list[Comparison]:
    keys = entry.mapping(("value", *RELATIONS), ("value",))
    if len(keys) == 1:
        entry.refuse(f"compare needs one of: {', '.join(RELATIONS)}.")
    field = parse_field(keys["value"], scope)
    return [_comparison(field, name, keys[name], scope) for name in keys if name != "value"]


def _comparison(field: Field, relation: str, entry: Entry, scope: Scope) -> Comparison:
    limit = _fixed(entry) or parse_field(entry, scope)
    if (vocabulary := scope.vocabulary) is None:
        return Comparison(field, relation, limit)
    sides = [side for side in (field, limit) if isinstance(side, Field)]
    texts = [side for side in sides if is_text(side, vocabulary)]
    if texts and len(sides) == 2 and relation in _WORDS:
        return Comparison(field, relation, limit, as_text=True)
    if texts:
        scope.notice(
            entry,
            f"{texts[0].describe(vocabulary)} is text, and compare passes over all that is no "
            "number. Compare its {length: ...}, or take a number out of it with `parts`.",
        )
    return Comparison(field, relation, limit)


def _fixed(entry: Entry) -> Hit | None:
    text = entry.value if isinstance(entry.value, str) else ""
    if (value := number(text)) is not None:
        return Hit(f"{value:.15g}")
    if not (found := _WITH_UNIT.fullmatch(text)):
        return None
    if found[2].lower() not in _UNITS:
        entry.refuse(f"'{text}' is not a number. A limit can have the unit %, ppm or Da.")
    return Hit(found[1], unit=_UNITS[found[2].lower()])


def _fraction(value: float, unit: str | None) -> float:
    return value / divisor_of(Param(None, unit_accession=unit))


def with_unit(hit: Hit) -> str:
    return f"{hit.value}{_SHOWN.get(hit.unit, '')}"
