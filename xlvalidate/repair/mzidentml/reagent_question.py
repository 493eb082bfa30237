"""The question of which reagent made a link, and the evidence that settles it."""

from collections.abc import Sequence
from typing import NamedTuple

from xlvalidate.core.accessions import UNKNOWN_MODIFICATION
from xlvalidate.core.text import listed, plural
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.named_masses import AnyModification, contradicts_terms, unknown_value
from xlvalidate.model.peptide_uses import PeptideUses
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.reagents import (
    SAME_REAGENT_DALTONS,
    one_reagent,
    reagents_weighing,
)
from xlvalidate.questions.topics import UNKNOWN, Question
from xlvalidate.repair.base import assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml.links import ROUGH_DALTONS, EndRepair
from xlvalidate.repair.mzidentml.mistaken_donors import MistakenDonors
from xlvalidate.repair.writer.edits import Change
from xlvalidate.vocabulary import Term

# One end of a diazirine takes any residue, and some links lie on a terminus.
_LEAST_SHARE_ON_SITES = 1 / 3
_OTHER_REAGENT = (
    "Donors have one reagent's mass, and the calculated m/z of another, such as its heavy form."
)


class Donor(NamedTuple):
    """A donor whose reagent is to be named, on a peptide or in a protocol."""

    place: int
    end: AnyModification
    # The residues that its link joins, or that it is declared for.
    residues: str
    # The reagents that its searches declare with its mass. None stands for one without a name.
    declared: tuple[str | None, ...] = (None,)
    # Whether its matches were calculated with another reagent.
    is_doubtful: bool = False


class ReagentRepair(EndRepair):
    """The base of repairs that name a reagent, with the question that they share."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._uses = context.use(PeptideUses)
        self._mistaken = context.use(MistakenDonors)

    def is_mistaken(self, rule: str, peptide: Peptide, donor: Modification) -> bool:
        """Whether a donor must stay unnamed, being of another reagent than others of its mass."""
        mistaken = self._mistaken
        if peptide in mistaken.peptides and round(donor.mass or 0, 2) in mistaken.credible_masses:
            self.needs(rule, f"{_OTHER_REAGENT} Have the exporter write each link's own mass.")
            return True
        return False

    def on_peptide(self, peptide: Peptide, donor: Modification) -> Donor:
        link = self.links.sound.get(peptide.link_of(donor))
        residues = _residue(peptide, donor) + (_residue(*link[2:]) if link else "")
        # Another search of the file may have had another reagent of the same mass.
        declared = self._declared([*filter(None, self._uses.protocols_of(peptide))])
        referred = [one for one in declared if one.id and one.id == donor.id_ref]
        near = [one for one in referred or declared if _weigh_alike(one, donor)]
        names = tuple(dict.fromkeys(map(self._reagent_of, near)))
        return Donor(
            peptide.place_of(donor), donor, residues, names, peptide in self._mistaken.peptides
        )

    def certain(self, rule: str, donor: Donor) -> tuple[Change, str] | None:
        """The reagent that the file itself gives for a donor."""
        value = unknown_value(donor.end).strip()
        own = [t for t in self.vocabulary.named(value) if t.is_crosslinker] if value else []
        if own:
            fitting = [t for t in own if weighs(t, donor.end.mass, SAME_REAGENT_DALTONS)]
            name, why = fitting[0].accession if fitting else None, "as its value names it"
        else:
            name = donor.declared[0] if len(donor.declared) == 1 else None
            why = "which the search declares with that mass"
        if name is None or donor.is_doubtful:
            return None
        what = f"Named the reagent of a donor {self.context.terms.label(name)}, {why}."
        return Change(rule, what), name

    def question(self, donors: Sequence[Donor]) -> Question:
        masses = sorted({round(donor.end.mass or 0, 2) for donor in donors})
        weigh = " to ".join(f"{mass:.2f}" for mass in sorted({masses[0], masses[-1]}))
        evidence = f"No reagent is named on {plural(len(donors), 'donor')} of {weigh} Da."
        declared = dict.fromkeys(name for donor in donors for name in donor.declared)
        mass = donors[0].end.mass if len(masses) == 1 else None
        terms = reagents_weighing(mass, self.vocabulary) if mass else []
        choices, suggestion = [term.label for term in terms], None
        if names := list(filter(None, declared)):
            choices = list(map(self.context.terms.label, names))
            evidence += " The search declares these with that mass."
        elif not declared and (others := self._declared()):
            only = listed(list(dict.fromkeys(map(self._in_words, others))))
            evidence += (
                f" The search declares only {only}. If no other was used, the exporter has "
                "miscalculated these masses, and no answer is true."
            )
        elif terms:
            evidence += " The search names none. The choices have that mass."
            suggestion = _by_mass(terms, donors)
        else:
            evidence += " The search names none, and no vocabulary has one of that mass."
            # A mass that only some links have may be a miscalculation.
            every = {round(m.mass or 0, 2) for m in self.index.modifications if m.role == "donor"}
            suggestion = UNKNOWN if mass and (declared or len(every) == 1) else None
        if any(donor.is_doubtful for donor in donors):
            evidence, suggestion = f"{evidence} {_OTHER_REAGENT}", None
        subject = f"{masses[0]:.2f} Da" if len(masses) == 1 else "varying mass"
        return Question(
            "reagent", evidence, (*choices, UNKNOWN), suggestion, subject, closed=len(masses) > 1
        )

    def answered(self, rule: str, donors: Sequence[Donor]) -> tuple[Change, str] | None:
        """The reagent that the author gives for donors of one mass."""
        question, mass = self.question(donors), donors[0].end.mass
        if (answer := self.ask(rule, question)) is None:
            return None
        accession = UNKNOWN_MODIFICATION if answer.value == UNKNOWN else answer.value
        term = self.vocabulary.get(accession)
        if term and term.mono_mass and mass is not None and not weighs(term, mass, ROUGH_DALTONS):
            self.context.answers.refuse(question, f"{term.name} weighs {term.mono_mass:.2f} Da.")
        what = f"Named the reagent of a link end {self.context.terms.label(accession)}."
        return assumed(rule, what, answer), accession

    def _declared(self, protocols: Sequence[Protocol] = ()) -> list[SearchModification]:
        """The donors of these protocols, or else of all."""
        own = protocols or filter(None, self.index.protocols.values())
        return [one for p in own for one in p.modifications if one.role == "donor" and one.mass]

    def _reagent_of(self, declared: SearchModification) -> str | None:
        """None unless it has the term of a crosslinker, and that term's mass."""
        terms = filter(None, map(self.vocabulary.get, declared.names))
        if contradicts_terms(declared, self.vocabulary, ROUGH_DALTONS):
            return None
        return next((term.accession for term in terms if term.is_crosslinker), None)

    def _in_words(self, declared: SearchModification) -> str:
        name = self.context.terms.name_of(declared.names[0]) if declared.names else "a reagent"
        return f"{name} ({declared.mass:.2f} Da)"


def in_protocol(donor: SearchModification) -> Donor:
    """A declared donor, as one whose reagent is to be named."""
    return Donor(donor.node.place, donor, "".join(sorted(donor.residues - {"."})))


def _by_mass(terms: list[Term], donors: Sequence[Donor]) -> str | None:
    """The one reagent among `terms`, unless the donors' values or residues speak against it."""
    term = one_reagent(terms)
    if term is None or any(unknown_value(donor.end).strip() for donor in donors):
        return None
    sites = {site for each in terms for site in (*each.reacts_with, *dict(each.sites))}
    residues = "".join(donor.residues for donor in donors)
    fitting = sum(residue in sites for residue in residues)
    return term.label if not sites or fitting >= _LEAST_SHARE_ON_SITES * len(residues) else None


def _residue(peptide: Peptide, end: Modification) -> str:
    return (peptide.sequence or "")[end.location - 1 : end.location] if end.location else ""


def _weigh_alike(declared: SearchModification, donor: Modification) -> bool:
    return donor.mass is not None and abs((declared.mass or 0) - donor.mass) <= SAME_REAGENT_DALTONS


def weighs(term: Term, mass: float | None, daltons: float) -> bool:
    """Whether a term has a mass, and that is within `daltons` of this one."""
    return term.mono_mass is not None and mass is not None and abs(term.mono_mass - mass) <= daltons
