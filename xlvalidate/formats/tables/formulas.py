"""The masses of the formulas in engines' settings."""

import re
from collections.abc import Mapping

from xlvalidate.chemistry.constants import OXYGEN, QUENCHERS

ELEMENTS = {
    "H": 1.00782503207,
    "1H": 1.00782503207,
    "2H": 2.0141017778,
    "Hx": 2.0141017778,
    "B": 11.0093054,
    "C": 12.0,
    "13C": 13.0033548378,
    "Cx": 13.0033548378,
    "N": 14.0030740048,
    "15N": 15.0001088982,
    "Nx": 15.0001088982,
    "O": OXYGEN,
    "18O": 17.999161,
    "Ox": 17.999161,
    "F": 18.99840322,
    "Na": 22.9897692809,
    "Si": 27.9769265325,
    "P": 30.97376163,
    "S": 31.972071,
    "Cl": 34.96885268,
    "Br": 78.9183371,
    "Se": 79.9165213,
    "I": 126.904473,
}
_RESIDUES = """
A C3H5NO C C3H5NOS D C4H5NO3 E C5H7NO3 F C9H9NO G C2H3NO H C6H7N3O I C6H11NO K C6H12N2O L C6H11NO
M C5H9NOS N C4H6N2O2 O C12H19N3O2 P C5H7NO Q C5H8N2O2 R C6H12N4O S C3H5NO2 T C4H7NO2 U C3H5NOSe
V C5H9NO W C11H10N2O Y C9H9NO2
""".split()  # noqa: SIM905
RESIDUES = dict(zip(_RESIDUES[::2], _RESIDUES[1::2], strict=True))
# The last digits of an element's mass differ between sources.
FORMULA_PRECISION = 1e-6
_COUNTED = re.compile(r" *([0-9]{0,3}[A-Z][a-z]?)(?:\((-?[0-9]{1,5})\))? *")
_PLAIN = re.compile(r"([A-Z][a-z]?)([0-9]{1,5})?")


def counted_mass(formula: str) -> float | None:
    """The mass of `C(8)H(6)2H(4)O(2)` or `H(-2) O`; None if it is no such formula."""
    return _weigh(formula, _COUNTED, ELEMENTS) if formula else None


def plain_mass(formula: str, elements: Mapping[str, float] = ELEMENTS) -> float | None:
    """The mass of `C8H10O2`, or of `CO-H2`, which subtracts; None if it is no such formula."""
    added, _, taken = formula.partition("-")
    plus, minus = _weigh(added, _PLAIN, elements), _weigh(taken, _PLAIN, elements)
    if not formula or plus is None or minus is None:
        return None
    return round(plus - minus, 8)


def _weigh(formula: str, atom: re.Pattern[str], elements: Mapping[str, float]) -> float | None:
    atoms = atom.findall(formula)
    if atom.sub("", formula) or any(symbol not in elements for symbol, _ in atoms):
        return None
    return round(sum(elements[symbol] * int(count or 1) for symbol, count in atoms), 8)


def is_monolink(mass: float, linker: float | None) -> bool:
    """Whether a modification weighs what a reagent does whose other end was quenched."""
    if linker is None:
        return False
    return any(abs(mass - linker - quencher) < 0.002 for quencher in QUENCHERS.values())
