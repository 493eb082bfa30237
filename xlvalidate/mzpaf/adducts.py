"""The charge that an adduct confers."""

from collections.abc import Iterable

from xlvalidate.mzpaf.annotation import Moiety
from xlvalidate.mzpaf.formula import element_of, parse_formula

_FORMULAS = {
    1: "H Li Na K Rb Cs Ag NH4",
    2: "Mg Ca Zn",
    -1: "F Cl Br I HCOO CH3COO CF3COO",
    0: "H2O NH3 CH3OH CH3CN HCOOH CH3COOH",
}


def _elements(formula: str) -> frozenset[tuple[str, int]]:
    counts: dict[str, int] = {}
    for atom, count in parse_formula(formula).items():
        counts[element_of(atom)] = counts.get(element_of(atom), 0) + count
    return frozenset(counts.items())


_CHARGES = {_elements(each): charge for charge, all in _FORMULAS.items() for each in all.split()}


def charge_of(carrier: str) -> int | None:
    """The charge of one carrier; None when it can have several, or is not known."""
    if carrier == "e":
        return -1
    elements = _elements(carrier)
    if len(elements) > 1:
        return _CHARGES.get(elements)
    ((element, count),) = elements
    charge = _CHARGES.get(frozenset([(element, 1)]))
    return None if charge is None else charge * count


def net_charge(adducts: Iterable[Moiety]) -> int | None:
    total = 0
    for adduct in adducts:
        if (charge := charge_of(adduct.text)) is None:
            return None
        total += charge * adduct.times
    return total
