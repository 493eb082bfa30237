"""The ends of a link in a peptide: who names the reagent, and the value that joins them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from xlvalidate.core.accessions import ACCEPTOR, DONOR, UNKNOWN_MODIFICATION
from xlvalidate.core.text import listed, plural
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.links import Links, differ
from xlvalidate.model.peptide_uses import PeptideUses
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.questions.topics import UNKNOWN, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml.modifications import term_place
from xlvalidate.repair.writer.edits import DROP, AddChild, Change, SetAttribute

SAME_REAGENT_DALTONS = 0.01
# With more masses than these, the links are those of an open search.
_MOST_REAGENTS = 6
_XLMOD_CROSSLINKER = "XLMOD:00004"


class _Donor(NamedTuple):
    place: int
    mass: float | None


class _EndRepair(Repair):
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


class DonorReagents(_EndRepair):
    """Names a donor's reagent: the declared one that has its mass, or the author's answer."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._uses = context.use(PeptideUses)

    def plan_edits(self) -> None:
        unsure: dict[tuple[str, tuple[str, ...]], list[_Donor]] = {}
        for rule, peptide, donor in self.ends():
            link = self.links.sound.get(peptide.link_of(donor))
            place, fitting = peptide.place_of(donor), self._fitting(peptide, donor)
            # A name on the acceptor is moved by the acceptor's repair.
            if link and link.acceptor.names:
                continue
            if len(fitting) == 1:
                what = (
                    f"Named the reagent of a donor {self.context.terms.label(fitting[0])}, "
                    "which the search declares with that mass."
                )
                self.plan.add(
                    place, Change(rule, what), AddChild(self.context.terms.term(fitting[0]))
                )
            else:
                unsure.setdefault((rule, fitting), []).append(_Donor(place, donor.mass))
        for (rule, fitting), donors in unsure.items():
            by_mass: dict[float, list[_Donor]] = {}
            for one in donors:
                by_mass.setdefault(round(one.mass or 0, 2), []).append(one)
            for alike in by_mass.values() if len(by_mass) <= _MOST_REAGENTS else [donors]:
                self._ask(rule, fitting, alike)

    def _declared(self, protocols: Iterable[Protocol | None] = ()) -> list[SearchModification]:
        """The named donors of these protocols, or else of all."""
        return [
            m
            for p in filter(None, [*filter(None, protocols)] or self.index.protocols.values())
            for m in p.modifications
            if m.role == "donor"
            and m.mass is not None
            and m.names
            and self.vocabulary.get(m.names[0])
        ]

    def _fitting(self, peptide: Peptide, donor: Modification) -> tuple[str, ...]:
        """Another search of the file may have had another reagent of the same mass."""
        mass = donor.mass
        near = [
            m
            for m in self._declared(self._uses.protocols_of(peptide))
            if mass is not None and abs((m.mass or 0) - mass) <= SAME_REAGENT_DALTONS
        ]
        referred = [m for m in near if m.id and m.id == donor.id_ref]
        return tuple(dict.fromkeys(m.names[0] for m in referred or near))

    def _ask(self, rule: str, fitting: tuple[str, ...], donors: list[_Donor]) -> None:
        terms = self.context.terms
        masses = sorted({round(donor.mass or 0, 2) for donor in donors})
        weigh = " to ".join(f"{mass:.2f}" for mass in sorted({masses[0], masses[-1]}))
        evidence = f"No reagent is named on {plural(len(donors), 'donor')} of {weigh} Da."
        choices, suggestion = (*map(terms.label, fitting), UNKNOWN), None
        if fitting:
            evidence += " The search declares several of that mass."
        else:
            names = (f"{terms.name_of(m.names[0])} ({m.mass:.2f} Da)" for m in self._declared())
            declared = listed([*dict.fromkeys(names)])
            evidence += f" The search declares {f'only {declared}' if declared else 'none'}."
            unimod, xlmod = self._reagents_of(donors[0].mass if len(masses) == 1 else None)
            choices = (*unimod, *xlmod, UNKNOWN)
            suggestion = choices[0] if len(unimod or xlmod) <= 1 else None
        subject = f"{masses[0]:.2f} Da" if len(masses) == 1 else "varying mass"
        question = Question(
            "reagent", evidence, choices, suggestion, subject, closed=len(masses) > 1
        )
        if answer := self.ask(rule, question):
            accession = UNKNOWN_MODIFICATION if answer.value == UNKNOWN else answer.value
            term, mass = self.vocabulary.get(accession), donors[0].mass
            if (
                term
                and term.mono_mass is not None
                and mass is not None
                and abs(term.mono_mass - mass) > 0.5
            ):
                self.context.answers.refuse(
                    question, f"{term.name} weighs {term.mono_mass:.2f} Da."
                )
            change = assumed(
                rule, f"Named the reagent of a donor {terms.label(accession)}.", answer
            )
            for donor in donors:
                self.plan.add(donor.place, change, AddChild(terms.term(accession)))

    def _reagents_of(self, mass: float | None) -> tuple[list[str], list[str]]:
        """Those of Unimod and those of XLMOD, as choices."""
        if not mass:
            return [], []
        unimod = self.vocabulary.unimod_near(mass, SAME_REAGENT_DALTONS)
        xlmod = [
            term
            for term in self.vocabulary.descendants(_XLMOD_CROSSLINKER)
            if abs((term.mono_mass or 0) - mass) <= SAME_REAGENT_DALTONS and not term.obsolete
        ]
        return (
            [term.label for term in unimod if term.is_crosslinker],
            [term.label for term in xlmod if term.is_crosslinker],
        )


class AcceptorReagents(_EndRepair):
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
                or (lacking and (donor.names or not all(map(self._is_reagent, lacking))))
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

    def _is_reagent(self, accession: str) -> bool:
        term = self.vocabulary.get(accession)
        return term is not None and term.is_crosslinker


class LooplinkValues(_EndRepair):
    """Joins the two ends of a looplink by one value.

    A donor and an acceptor, alone in one peptide and with no other partner, belong together.
    """

    def plan_edits(self) -> None:
        peptides = self.index.all_peptides
        valueless = [p for p in peptides if not all(p.links)]
        uses = Counter(link for p in peptides for link in p.links if link)
        loops = {p: ends for p in valueless if (ends := _lone_pair(p))}
        own = {link for peptide in loops for link in peptide.links if link}
        # Where halves of crosslinks lack their values or their partners, these may be halves too.
        if len(loops) < len(valueless) or (own and own != {v for v in uses if uses[v] == 1}):
            return
        fresh = (value for value in map(str, count(len(uses) + 1)) if value not in uses)
        reported = {peptide: rule for rule, peptide, _ in self.ends()}
        for peptide, (donor, acceptor) in loops.items():
            if rule := reported.get(peptide) or self.broken_rules.get(peptide.place):
                change = Change(rule, "Gave the two ends of a looplink a value that joins them.")
                edit = SetAttribute(
                    "value", peptide.link_of(donor) or peptide.link_of(acceptor) or next(fresh)
                )
                place = term_place(peptide, donor, donor.shape.indexes[DONOR][0])
                self.plan.add(place, change, edit)
                place = term_place(peptide, acceptor, acceptor.shape.indexes[ACCEPTOR][0])
                self.plan.follow(place, change, edit)


def _lone_pair(peptide: Peptide) -> list[Modification]:
    ends = sorted(peptide.form.ends, key=lambda m: m.role == "acceptor")
    plain = not any(end.shape.faulty for end in ends)
    return ends if plain and [end.role for end in ends] == ["donor", "acceptor"] else []
