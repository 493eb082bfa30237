"""Links whose reagent is not named, or is called an "unknown modification"."""

from collections.abc import Iterator, Sequence

from xlvalidate.core.accessions import UNKNOWN_MODIFICATION
from xlvalidate.model.entities import Modification
from xlvalidate.model.protocols import SearchModification
from xlvalidate.model.reagents import (
    MOST_REAGENTS,
)
from xlvalidate.questions.topics import Question
from xlvalidate.repair.mzidentml.links import ROUGH_DALTONS
from xlvalidate.repair.mzidentml.modifications import term_place
from xlvalidate.repair.mzidentml.reagent_question import Donor, ReagentRepair, in_protocol, weighs
from xlvalidate.repair.writer.edits import AddChild, Change


class DonorReagents(ReagentRepair):
    """Names a donor's reagent: the declared one that has its mass, or the author's answer."""

    def plan_edits(self) -> None:
        unsure: dict[tuple[str, tuple[str | None, ...]], list[Donor]] = {}
        for rule, peptide, end in self.ends():
            link = self.links.sound.get(peptide.link_of(end))
            # A name on the acceptor is moved by the acceptor's repair.
            if (link and link.acceptor.names) or self.is_mistaken(rule, peptide, end):
                continue
            donor = self.on_peptide(peptide, end)
            if found := self.certain(rule, donor):
                self._name([donor], *found)
            else:
                unsure.setdefault((rule, donor.declared), []).append(donor)
        for (rule, _), donors in unsure.items():
            groups = _grouped_by_mass(donors)
            for alike in groups if len(groups) <= MOST_REAGENTS else [donors]:
                if found := self.answered(rule, alike):
                    self._name(alike, *found)

    def _name(self, donors: Sequence[Donor], change: Change, accession: str) -> None:
        for donor in donors:
            self.plan.add(donor.place, change, AddChild(self.context.terms.term(accession)))


class UnknownReagents(ReagentRepair):
    """Names the reagent of links that are called an "unknown modification".

    It asks where Unimod has the reagent, and takes an answer where it has not, too.
    """

    unasked_rule = "crosslinker-not-unknown"

    def plan_edits(self) -> None:
        if UNKNOWN_MODIFICATION not in self.context.accessions:
            return
        rule = next(iter(self.broken_rules.values()), self.unasked_rule)
        # For each donor, the place of its term, and those of a declared donor's acceptors.
        terms = dict(self._unknown(rule))
        for donors in _grouped_by_mass(list(terms)):
            is_reported = any(donor.place in self.broken_rules for donor in donors)
            is_answered = self._is_answered(donors)
            if not (is_reported or is_answered):
                continue
            known = {} if is_answered else {donor: self.certain(rule, donor) for donor in donors}
            unsure = [donor for donor in donors if not known.get(donor)]
            answer = self.answered(rule, unsure) if unsure else None
            for donor in donors:
                if (found := known.get(donor) or answer) and found[1] != UNKNOWN_MODIFICATION:
                    for place in terms[donor]:
                        self.plan.add(place, found[0], *self.context.terms.retermed(found[1]))

    def _is_answered(self, donors: Sequence[Donor]) -> bool:
        answers, mass = self.context.answers, donors[0].end.mass
        question = Question("reagent", "", (), subject=f"{mass:.2f} Da")
        if answers.has(question):
            return True
        # An answer for every subject is not meant for a second reagent, of another mass.
        if entry := answers.given.get(question.topic):
            term = self.vocabulary.get(question.read(entry.text().strip(), self.vocabulary))
            return term is not None and (not term.mono_mass or weighs(term, mass, ROUGH_DALTONS))
        return False

    def _unknown(self, rule: str) -> Iterator[tuple[Donor, list[int]]]:
        for peptide in self.index.peptides_with(_is_unknown_donor):
            for end in filter(_is_unknown_donor, peptide.form.ends):
                if self.is_mistaken(rule, peptide, end):
                    continue
                place = term_place(peptide, end, end.shape.indexes[UNKNOWN_MODIFICATION][0])
                yield self.on_peptide(peptide, end), [place]
        for protocol in filter(None, self.index.protocols.values()):
            ends = [one for one in protocol.modifications if one.role and not one.names]
            ends = [one for one in ends if one.node.has(UNKNOWN_MODIFICATION)]
            taken: set[SearchModification] = set()
            for donor in (one for one in ends if one.role == "donor" and one.mass):
                alike = [one for one in ends if one.link == donor.link and one not in taken]
                masses = {round(one.mass, 2) for one in alike if one.mass}
                # Where two reagents share a value, it does not say whose an acceptor is.
                own = alike if donor.link and len(masses) <= 1 else [donor]
                taken.update(own)
                places = [s.node.places[s.node.shape.indexes[UNKNOWN_MODIFICATION][0]] for s in own]
                yield in_protocol(donor), places


def _is_unknown_donor(end: Modification) -> bool:
    if end.role != "donor" or end.names or end.shape.faulty:
        return False
    return bool(end.mass) and end.has(UNKNOWN_MODIFICATION)


def _grouped_by_mass(donors: Sequence[Donor]) -> list[list[Donor]]:
    groups: dict[float, list[Donor]] = {}
    for donor in donors:
        groups.setdefault(round(donor.end.mass or 0, 2), []).append(donor)
    return list(groups.values())
