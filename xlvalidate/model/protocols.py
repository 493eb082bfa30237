"""The settings of a search."""

from dataclasses import dataclass

from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.accessions import (
    ACCEPTOR,
    DALTON,
    DONOR,
    MODIFICATION_ID,
    MZ,
    PERCENT,
    PPM,
    TOLERANCE_MINUS,
    TOLERANCE_PLUS,
)
from xlvalidate.core.records import Node
from xlvalidate.core.values import boolean, number
from xlvalidate.model.entities import Role, names_of, role_of

# Each unit as one of ours, and the factor that converts to it.
_UNITS = {
    PPM: ("ppm", 1.0),
    PERCENT: ("ppm", 1e4),
    DALTON: ("Da", 1.0),
    "UO:0000222": ("Da", 1e3),
    MZ: ("m/z", 1.0),
}


@dataclass(slots=True, eq=False)
class SearchModification:
    """A modification that a protocol declares: its mass, sites, names and role in a link."""

    node: Node
    id: str | None
    mass: float | None
    written: str | None
    fixed: bool
    # Letters, or "." for any.
    residues: frozenset[str]
    # The accessions of its SpecificityRules.
    specificity: frozenset[str]
    role: Role | None
    link: str | None
    names: tuple[str, ...]


class Protocol:
    """A SpectrumIdentificationProtocol: its terms, tolerances, threshold and modifications."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.id = node.attrs.get("id")
        holders = node.all("SearchType") + node.all("AdditionalSearchParams")
        # The accessions of both, which say what kind of search it was.
        self.terms = frozenset(name for holder in holders for name in holder.shape.indexes)
        self.parent_tolerance = _tolerance(node.first("ParentTolerance"))
        self.fragment_tolerance = _tolerance(node.first("FragmentTolerance"))
        self.threshold = node.first("Threshold")
        searched = node.all("ModificationParams", "SearchModification")
        self.modifications = [_modification(child) for child in searched]


def _tolerance(node: Node | None) -> Tolerance | None:
    """The wider side. None unless each side that is given has a number and the same known unit."""
    sides = [
        i
        for name in (TOLERANCE_PLUS, TOLERANCE_MINUS)
        if node and (i := node.shape.index(name)) is not None
    ]
    if node is None or not sides:
        return None
    units = {_UNITS.get(node.shape.params[index].unit_accession or "") for index in sides}
    plus, minus = number(node.values[sides[0]]), number(node.values[sides[-1]])
    unit = units.pop()
    if units or unit is None or plus is None or minus is None:
        return None
    return Tolerance(max(abs(plus), abs(minus)) * unit[1], unit[0])


def _modification(node: Node) -> SearchModification:
    role, attrs = role_of(node.shape), node.attrs
    return SearchModification(
        node,
        node.value(MODIFICATION_ID),
        number(attrs.get("massDelta")),
        attrs.get("massDelta"),
        bool(boolean(attrs.get("fixedMod"))),
        frozenset("".join((attrs.get("residues") or ".").split())),
        frozenset(name for rules in node.all("SpecificityRules") for name in rules.shape.indexes),
        role,
        node.value(DONOR if role == "donor" else ACCEPTOR),
        names_of(node.shape),
    )
