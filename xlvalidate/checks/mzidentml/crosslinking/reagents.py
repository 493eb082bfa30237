"""How a protocol declares its reagents: donors, acceptors and cleavages that belong together."""

from xlvalidate.chemistry.constants import ELECTRON, PROTON
from xlvalidate.core.accessions import ACCEPTOR, DONOR
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.model.index import Index
from xlvalidate.model.links import differ
from xlvalidate.model.protocols import SearchModification
from xlvalidate.model.stubs import DeclaredStub, declared_stubs

_HYDROGEN = PROTON + ELECTRON


class Reagents(Check):
    """Finds declared reagents with a missing end, clashing values, or unsound stubs."""

    name = "reagents"
    faults = (
        "one-ended",
        "values-differ",
        "value-shared",
        "stub-redefined",
        "stub-unknown",
        "stub-mass",
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)

    @on("SpectrumIdentificationProtocol")
    def _protocol(self, node: Node) -> None:
        protocol = self._index.protocols.get(node.attrs.get("id") or "")
        if protocol is None:
            return
        ends = [searched for searched in protocol.modifications if searched.role]
        by_value: dict[str, list[SearchModification]] = {}
        for end in ends:
            by_value.setdefault((end.link or "").strip(), []).append(end)
        # An end with no value, or with both roles, has its own finding.
        if "" not in by_value and not any(e.node.has(DONOR) and e.node.has(ACCEPTOR) for e in ends):
            self._pair(by_value)
        self._cleavages(protocol.modifications, node.id)
        by_reagent: dict[object, list[SearchModification]] = {}
        for searched in protocol.modifications:
            by_reagent.setdefault(searched.link or searched.names, []).append(searched)
        for declarations in by_reagent.values():
            self._weigh_stubs(declarations, node.id)

    def _pair(self, by_value: dict[str, list[SearchModification]]) -> None:
        lonely: dict[tuple[str, ...], list[SearchModification]] = {}
        # Reagents with an end under another's value: that it is missing here is the same fault.
        strayed: set[tuple[str, ...]] = set()
        for value, ends in by_value.items():
            first = next((end for end in ends if end.names), ends[0])
            other = next((e for e in ends if differ(first.names, e.names, self.vocabulary)), None)
            if other:
                strayed.update(end.names for end in ends)
                both = listed([self._name(first), self._name(other)])
                related = [(first.node.place, "the other reagent")]
                self.report(
                    "value-shared",
                    other.node,
                    related=related,
                    value=brief(value),
                    reagents=both,
                )
            elif len({end.role for end in ends}) == 1:
                lonely.setdefault(first.names, []).append(first)
        for names, ends in lonely.items():
            if names in strayed:
                continue
            other = next((end for end in ends if end.role != ends[0].role), None)
            if names and other:
                self.report(
                    "values-differ",
                    other.node,
                    related=[(ends[0].node.place, f"the {ends[0].role}")],
                    reagent=self._name(other),
                    values=listed([f"'{brief(end.link or '')}'" for end in (ends[0], other)]),
                )
                continue
            for end in ends:
                missing = "acceptor" if end.role == "donor" else "donor"
                self.report(
                    "one-ended",
                    end.node,
                    role=end.role,
                    missing=missing,
                    value=brief(end.link or ""),
                )

    def _cleavages(self, modifications: list[SearchModification], owner: str | None) -> None:
        """The ends of one reagent may each list a part of its stubs."""
        daltons = self.settings("stub-redefined").get("daltons", 0)
        stubs: dict[object, dict[str, tuple[float, int]]] = {}
        known: dict[object, set[str]] = {}
        partners = []
        for searched in modifications:
            reagent = searched.link or searched.names
            for stub in declared_stubs(searched.node):
                name, mass, spot = stub.name, stub.mass, Spot(stub.place, owner)
                for key in (reagent, *searched.names):
                    # A malformed one has its own finding, and still gives its name.
                    known.setdefault(key, set()).update(name)
                if mass is None or not stub.well_formed:
                    continue
                first, place = stubs.setdefault(reagent, {}).setdefault(name, (mass, spot.place))
                if abs(first - mass) > daltons:
                    related = [(place, "its first meaning")]
                    self.report(
                        "stub-redefined",
                        spot,
                        related=related,
                        stub=name,
                        masses=f"{first} and {mass}",
                    )
                partners.append((spot, name, stub.partners, (reagent, *searched.names)))
        for spot, name, paired, keys in partners:
            if unknown := sorted(set(paired).difference(*(known[key] for key in keys))):
                self.report(
                    "stub-unknown", spot, stub=name, partners=listed([f"'{p}'" for p in unknown])
                )

    def _weigh_stubs(self, declarations: list[SearchModification], owner: str | None) -> None:
        """Of two partners that outweigh their reagent, the heavier is reported, once."""
        stubs = [stub for searched in declarations for stub in declared_stubs(searched.node)]
        # A malformed stub, or a second meaning of a name, has its own finding.
        named = {stub.name: stub for stub in reversed(stubs) if stub.well_formed}
        whole = self._link_mass(declarations) if named else None
        if whole is None:
            return
        limit = whole + 2 * _HYDROGEN + self.settings("stub-mass").get("daltons", 0)
        too_heavy: dict[DeclaredStub, DeclaredStub] = {}
        for stub in reversed(named.values()):
            for partner in filter(None, map(named.get, stub.partners)):
                lighter, heavier = sorted((stub, partner), key=lambda it: it.mass or 0)
                if (lighter.mass or 0) + (heavier.mass or 0) > limit:
                    too_heavy.setdefault(heavier, lighter)
        for stub, partner in too_heavy.items():
            self.report(
                "stub-mass",
                Spot(stub.place, owner),
                stub=stub.name,
                mass=stub.mass,
                partner=partner.name,
                total=f"{(stub.mass or 0) + (partner.mass or 0):.4f}",
                reagent=f"{whole:.4f}",
            )

    def _link_mass(self, declarations: list[SearchModification]) -> float | None:
        """The larger of the donor's and the term's: where they differ, that has its own finding."""
        masses = [searched.mass for searched in declarations if searched.role == "donor"]
        terms = (self.vocabulary.get(name) for searched in declarations for name in searched.names)
        masses += [term.mono_mass for term in terms if term and term.is_crosslinker]
        return max((mass for mass in masses if mass is not None), default=None)

    def _name(self, end: SearchModification) -> str:
        return self.vocabulary.label(end.names[0])
