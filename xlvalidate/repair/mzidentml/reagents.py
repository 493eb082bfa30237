"""The ends of a reagent, as the protocol declares them."""

from collections.abc import Iterator

from xlvalidate.core.accessions import ACCEPTOR, DONOR
from xlvalidate.model.index import Index
from xlvalidate.model.links import is_misnamed
from xlvalidate.model.named_masses import contradicts_terms, named_masses
from xlvalidate.model.protocols import SearchModification
from xlvalidate.model.reagents import SAME_REAGENT_DALTONS
from xlvalidate.repair.base import Repair
from xlvalidate.repair.mzidentml.links import ROUGH_DALTONS
from xlvalidate.repair.mzidentml.reagent_question import ReagentRepair, in_protocol
from xlvalidate.repair.writer.edits import AddChild, Change, SetAttribute


class SearchedReagents(ReagentRepair):
    """Names a declared link end after the other ends that have its value, or asks."""

    def plan_edits(self) -> None:
        for end, others in _declared_ends(self.index):
            rule = self.broken_rules.get(end.node.place)
            donors = [one for one in others or [end] if one.role == "donor" and one.mass]
            # Some exporters give the ends of all their reagents one value.
            if not rule or not all(_weighs(one, donors[0].mass) for one in donors):
                continue
            found = self._reagent(rule, donors, {one.names for one in others if one.names})
            if found:
                self.plan.add(end.node.place, found[0], AddChild(self.context.terms.term(found[1])))

    def _reagent(
        self, rule: str, donors: list[SearchModification], names: set[tuple[str, ...]]
    ) -> tuple[Change, str] | None:
        if not names:
            return self.answered(rule, list(map(in_protocol, donors))) if donors else None
        name = min(names)[0]
        if len(names) > 1 or not self.can_name([name], donors[0].mass if donors else None):
            return None
        label = self.context.terms.label(name)
        what = f"Named a declared link end {label}, as the others with its value are."
        return Change(rule, what), name


class AcceptorMass(Repair):
    """Takes the reagent's mass off an acceptor where both ends have it: it is the donor's.

    One that is a donor by its name and by its mass gets the donor's accession instead.
    """

    def plan_edits(self) -> None:
        for end, others in _declared_ends(self.index):
            rule = self.broken_rules.get(end.node.place)
            donors = [o for o in others if o.role == "donor" and o.names == end.names]
            if not (rule and end.mass):
                continue
            is_repeated = bool(donors) and all(
                _weighs(donor, end.mass) and self._is_whole(donor) for donor in donors
            )
            is_donor_by_name = is_misnamed(end, self.vocabulary)
            if is_repeated and is_donor_by_name:
                what = f"Gave a declared donor its own accession, {DONOR}, for the acceptor's."
                place = end.node.places[end.node.shape.indexes[ACCEPTOR][0]]
                self.plan.add(place, Change(rule, what), SetAttribute("accession", DONOR))
            elif is_donor_by_name or any(_is_twin_of(other, end) for other in others):
                self.needs(
                    rule,
                    "What is left seems to be a donor. If so, give it the accession "
                    f"{DONOR} and the term of its reagent.",
                )
            elif is_repeated:
                what = (
                    f"Set the mass of a declared acceptor from {end.written} to 0; "
                    "its donor has it."
                )
                self.plan.add(end.node.place, Change(rule, what), SetAttribute("massDelta", "0"))

    def _is_whole(self, donor: SearchModification) -> bool:
        """Whether its term or a link shows that a donor has the whole mass, and not half of it."""
        if named_masses(donor, self.vocabulary):
            return not contradicts_terms(donor, self.vocabulary, ROUGH_DALTONS)
        ends = [own for own in self.index.modifications if own.role and _weighs(donor, own.mass)]
        return {own.role for own in ends} == {"donor"}


class MisnamedAcceptors(Repair):
    """Corrects an end that is an acceptor by name and by mass, but has the donor's accession."""

    def plan_edits(self) -> None:
        what = f"Gave a declared acceptor its own accession, {ACCEPTOR}, for the donor's."
        change = Change(next(iter(self.broken_rules.values())), what)
        for end, others in _declared_ends(self.index):
            misnamed = end.role == "donor" and end.mass == 0 and is_misnamed(end, self.vocabulary)
            if misnamed and any(other.role == "donor" and other.mass for other in others):
                place = end.node.places[end.node.shape.indexes[DONOR][0]]
                self.plan.add(place, change, SetAttribute("accession", ACCEPTOR))


def _declared_ends(index: Index) -> Iterator[tuple[SearchModification, list[SearchModification]]]:
    """Each declared end, with the ends of its protocol that have its value."""
    for protocol in filter(None, index.protocols.values()):
        alike: dict[str | None, list[SearchModification]] = {}
        for end in protocol.modifications:
            if end.role:
                alike.setdefault(end.link, []).append(end)
        for value, ends in alike.items():
            yield from ((end, ends if value else []) for end in ends)


def _weighs(end: SearchModification, mass: float | None) -> bool:
    return abs((end.mass or 0) - (mass or 0)) <= SAME_REAGENT_DALTONS


def _is_twin_of(other: SearchModification, acceptor: SearchModification) -> bool:
    """Whether `other` is a proper acceptor for the very sites of this one."""
    same_sites = (other.residues, other.specificity) == (acceptor.residues, acceptor.specificity)
    return same_sites and other.role == "acceptor" and other.mass == 0
