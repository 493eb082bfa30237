"""The ends of a link in a peptide, and which of them names the reagent."""

from collections.abc import Iterable, Iterator

from xlvalidate.core.accessions import UNKNOWN_MODIFICATION
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.links import Links, differ
from xlvalidate.repair.base import Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml.modifications import term_place
from xlvalidate.repair.writer.edits import DROP, AddChild, Change

# A mass that is further from a reagent's is not even its average mass.
ROUGH_DALTONS = 0.5


class EndRepair(Repair):
    """The base of repairs of the link ends in peptides."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self.links = context.use(Links)

    def ends(self) -> Iterator[tuple[str, Peptide, Modification]]:
        """Those that break the rules, at themselves or at one of their terms."""
        for peptide in self.index.all_peptides:
            for end in peptide.form.ends:
                if not end.shape.faulty:
                    places = range(peptide.place_of(end), term_place(peptide, end, len(end.params)))
                    if rule := next(filter(None, map(self.broken_rules.get, places)), None):
                        yield rule, peptide, end

    def can_name(self, accessions: Iterable[str], mass: float | None) -> bool:
        """Whether these are all crosslinkers, and the mass of a link speaks against none."""
        for term in map(self.vocabulary.get, accessions):
            if term is None or not term.is_crosslinker:
                return False
            if term.mono_mass and mass is not None and abs(term.mono_mass - mass) > ROUGH_DALTONS:
                return False
        return True


class AcceptorReagents(EndRepair):
    """Takes the reagent's name off an acceptor, and gives it to the donor if that lacks it."""

    def plan_edits(self) -> None:
        terms = self.context.terms
        for rule, peptide, acceptor in self.ends():
            link = self.links.sound.get(peptide.link_of(acceptor))
            indexes = [
                i
                for i, p in enumerate(acceptor.params)
                if p.accession in (*acceptor.names, UNKNOWN_MODIFICATION)
            ]
            # With a mass, the term may be that of another modification at the same place.
            if link is None or acceptor.mass or not all(map(self.vocabulary.get, acceptor.names)):
                continue
            donor, said = link.donor, link.donor_peptide.values_of(link.donor)
            given = {acceptor.form.values[i] for i in indexes} - {None, "", *said}
            lacking = [name for name in acceptor.names if name not in donor.names]
            if (
                given
                or (lacking and (donor.names or not self.can_name(lacking, donor.mass)))
                or differ(acceptor.names, donor.names, self.vocabulary)
            ):
                self.needs(
                    rule, "What is left says something on the acceptor that its donor does not."
                )
                continue
            what = (
                "Moved the reagent's term from an acceptor to its donor."
                if lacking
                else "Took the reagent's term off an acceptor, since the donor names the reagent."
            )
            change, add = Change(rule, what), self.plan.add
            for index in indexes:
                add(term_place(peptide, acceptor, index), change, DROP)
                add = self.plan.follow
            for name in lacking:
                place = link.donor_peptide.place_of(donor)
                self.plan.follow(place, change, AddChild(terms.term(name)))
