"""The ends of a reagent, as the protocol declares them."""

from collections.abc import Iterator

from xlvalidate.core.accessions import ACCEPTOR, DONOR
from xlvalidate.model.links import is_misnamed
from xlvalidate.model.named_masses import contradicts_terms
from xlvalidate.model.protocols import SearchModification
from xlvalidate.repair.base import Repair
from xlvalidate.repair.mzidentml.links import SAME_REAGENT_DALTONS
from xlvalidate.repair.writer.edits import AddChild, Change, SetAttribute

_ROUGH_DALTONS = 1.0


class _ReagentRepair(Repair):
    def ends(self) -> Iterator[tuple[SearchModification, list[SearchModification]]]:
        """Each declared end, with the others of its protocol that have its value."""
        for protocol in filter(None, self.index.protocols.values()):
            alike: dict[str | None, list[SearchModification]] = {}
            for end in protocol.modifications:
                if end.role:
                    alike.setdefault(end.link, []).append(end)
            for value, ends in alike.items():
                yield from ((end, ends if value else []) for end in ends)


class SearchedReagents(_ReagentRepair):
    """Names a declared link end after the other ends that have its value."""

    def plan_edits(self) -> None:
        terms = self.context.terms
        for end, others in self.ends():
            rule, names = (
                self.broken_rules.get(end.node.place),
                {o.names for o in others if o.names},
            )
            if not rule or len(names) != 1:
                continue
            name = names.pop()[0]
            masses = [o.mass or 0 for o in others if o.role == "donor"]
            if (
                self.vocabulary.get(name)
                and max(masses, default=0) - min(masses, default=0) <= SAME_REAGENT_DALTONS
            ):
                what = (
                    f"Named a declared link end {terms.label(name)}, "
                    "as the others with its value are."
                )
                self.plan.add(end.node.place, Change(rule, what), AddChild(terms.term(name)))


class AcceptorMass(_ReagentRepair):
    """Takes the reagent's mass off an acceptor where both ends have it: it is the donor's."""

    def plan_edits(self) -> None:
        for end, others in self.ends():
            rule, mass = self.broken_rules.get(end.node.place), end.mass
            donors = [o for o in others if o.role == "donor" and o.names == end.names]
            if not (rule and mass and donors) or is_misnamed(end, self.vocabulary):
                continue
            # Each end may have been given half of the reagent.
            if any(contradicts_terms(donor, self.vocabulary, _ROUGH_DALTONS) for donor in donors):
                continue
            if all(abs((donor.mass or 0) - mass) <= SAME_REAGENT_DALTONS for donor in donors):
                what = (
                    f"Set the mass of a declared acceptor from {end.written} to 0; "
                    "its donor has it."
                )
                self.plan.add(end.node.place, Change(rule, what), SetAttribute("massDelta", "0"))


class MisnamedAcceptors(_ReagentRepair):
    """Corrects an end that is an acceptor by name and by mass, but has the donor's accession."""

    def plan_edits(self) -> None:
        what = f"Gave a declared acceptor its own accession, {ACCEPTOR}, for the donor's."
        change = Change(next(iter(self.broken_rules.values())), what)
        for end, others in self.ends():
            misnamed = end.role == "donor" and end.mass == 0 and is_misnamed(end, self.vocabulary)
            if misnamed and any(other.role == "donor" and other.mass for other in others):
                place = end.node.places[end.node.shape.indexes[DONOR][0]]
                self.plan.add(place, change, SetAttribute("accession", ACCEPTOR))
