"""The modifications of a search: the term and the mass behind each name or number of a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlvalidate.chemistry.constants import AMMONIA, TRIS, WATER
from xlvalidate.conversion.account import Account
from xlvalidate.conversion.masses import Estimate, unstated_mass
from xlvalidate.conversion.reagents import Reagent
from xlvalidate.core.accessions import DERIVATIVE_CODE, UNKNOWN_MODIFICATION
from xlvalidate.core.text import brief, listed
from xlvalidate.formats.tables.records import SearchModification
from xlvalidate.model.mass_names import DALTONS, MassNamer
from xlvalidate.model.reagents import reagents_weighing
from xlvalidate.model.unimod_entries import Site, terminal_sites
from xlvalidate.questions.topics import NONE_OF_THESE, Question
from xlvalidate.vocabulary import Term, Vocabulary
from xlvalidate.vocabulary.term import fold

Terms = tuple[tuple[str, str | None], ...]
# What a monolink has taken up: how names say it, how XLMOD says it, and its mass.
_QUENCHED = (
    (re.compile("tris"), "Tris amidated", TRIS),
    (re.compile("amid|ammon|nh[23]"), "ammonium amidated", AMMONIA),
    (re.compile("hydrol|water|h2o|oh$"), "hydrolyzed", WATER),
)


class Label(NamedTuple):
    """How a table or its settings give a modification."""

    name: str | None
    mass: float | None
    precision: float
    monolink: bool


@dataclass(eq=False)
class Chemical:
    """A modification, wherever it lies. Its mass is None while that is not known."""

    label: Label
    mass: float | None
    precision: float
    terms: Terms = ()
    # The reagent of which it is a monolink.
    reagent: Reagent | None = None
    # The residues on which the settings allow it.
    searched_on: str = ""
    # For each kind of place where it lies, the sites that Unimod could give for that place.
    places: dict[tuple[Site, ...], None] = field(default_factory=dict)

    @property
    def name(self) -> str:
        if self.label.name or self.mass is None:
            return brief(self.label.name or "a monolink")
        return f"{self.mass:+.2f} Da"


def label_of(searched: SearchModification) -> Label:
    return Label(searched.name, searched.mass, searched.precision, searched.monolink)


def places_of(searched: SearchModification) -> list[tuple[Site, ...]]:
    if searched.terminus is None:
        return [((residue, "Anywhere"),) for residue in searched.residues]
    end = searched.terminus[-6:]
    return [tuple(terminal_sites(each, end, True)) for each in searched.residues or [end]]


def new_chemical(label: Label, vocabulary: Vocabulary) -> Chemical:
    """A modification with what is stated of it, and with its term if Unimod has that very name."""
    name = label.name or ""
    for term in vocabulary.named(name, "UNIMOD") if name and not label.monolink else ():
        mass = term.mono_mass
        if mass is None or term.name.startswith("Xlink:"):
            continue
        if label.mass is None:
            fits = fold(term.name) == fold(name)
        else:
            fits = abs(label.mass - mass) <= DALTONS + label.precision
        if fits:
            return Chemical(label, mass, 0.0, ((term.accession, None),))
    return Chemical(label, label.mass, label.precision)


def as_monolink(chemical: Chemical, reagents: Sequence[Reagent], vocabulary: Vocabulary) -> None:
    """Give a modification its mass and term if it is what a reagent leaves with one end free."""
    label, name = chemical.label, fold(chemical.label.name or "")
    named = [each for each in reagents if fold(each.name) in name]
    for reagent in named or reagents:
        if reagent.mass is None or chemical.terms:
            continue
        for words, prefix, added in _QUENCHED:
            mass = reagent.mass + added
            if chemical.mass is not None:
                fits = abs(chemical.mass - mass) <= DALTONS + chemical.precision + reagent.precision
            elif words.search(name) and (label.monolink or named):
                fits = True
            else:
                fits = label.monolink and added == WATER and name in ("", fold(reagent.name))
            # A link of no length has no free end.
            if fits and reagent.mass > 0:
                if chemical.mass is None or reagent.precision <= chemical.precision:
                    chemical.mass, chemical.precision = mass, reagent.precision
                chemical.terms = _monolink_terms(reagent, prefix, mass, vocabulary)
                chemical.reagent = reagent
                return


def _monolink_terms(reagent: Reagent, prefix: str, mass: float, vocabulary: Vocabulary) -> Terms:
    if reagent.term and reagent.mass is not None:
        for term in vocabulary.named(f"{prefix} {reagent.term.name}", "XLMOD"):
            if term.mono_mass is not None and abs(term.mono_mass - mass) <= DALTONS:
                return ((term.accession, None),)
    for term in reagents_weighing(reagent.mass or 0, vocabulary):
        for code, derivative in term.derivatives.items():
            if abs(derivative - mass) <= DALTONS:
                return (term.accession, None), (DERIVATIVE_CODE, code)
    return ()


def name_by_mass(
    chemical: Chemical, found: Estimate | None, namer: MassNamer, account: Account
) -> None:
    """Give a term to a modification that has none yet. `found` is what the rows say it weighs."""
    name = chemical.label.name or ""
    if chemical.mass is None and found is None:
        term = _asked(chemical, Question("modification", _unweighed(name), (), None, name), account)
    else:
        written = found.written if found else _written(chemical)
        naming = namer.name(written, list(chemical.places), name)
        term = naming.best if naming.is_certain and (found is None or found.calculated) else None
        if naming.terms and term is None:
            evidence = f"The table calls it '{brief(name)}'." if name else "It has no name."
            parts = (evidence, found.evidence if found else "", naming.doubt)
            sites = listed(sorted({sites[0][0] for sites in chemical.places}), "or")
            question = Question(
                "modification",
                " ".join(filter(None, parts)),
                tuple(each.label for each in naming.terms),
                naming.best.label if naming.best else None,
                name if found else f"{float(written):+.2f} Da on {sites}",
            )
            term = _asked(chemical, question, account, float(written))
    if term:
        chemical.mass, chemical.precision = term.mono_mass, 0.0
        chemical.terms = ((term.accession, None),)
        return
    if chemical.mass is None:
        chemical.mass = unstated_mass(chemical.name, found, account)
        chemical.precision = found.precision if found else 0.0
    if not name and chemical.reagent:
        name = f"monolink of {chemical.reagent.name}"
    chemical.terms = ((UNKNOWN_MODIFICATION, name or None),)


def _unweighed(name: str) -> str:
    return f"Unimod has no entry called '{brief(name)}', and nothing gives its mass."


def _written(chemical: Chemical) -> str:
    """Its mass, to as many decimals as can be trusted."""
    decimals = next((n for n in range(6) if chemical.precision >= 0.4 * 10**-n), 6)
    return f"{chemical.mass:.{decimals}f}"


def _asked(
    chemical: Chemical, question: Question, account: Account, mass: float | None = None
) -> Term | None:
    choices = question.choices or ("a Unimod entry",)
    question = Question(
        question.topic,
        question.evidence,
        (*choices, NONE_OF_THESE),
        question.suggestion,
        brief(question.subject),
    )
    answer = account.ask(question)
    term = account.vocabulary.get(answer.value) if answer else None
    if answer is None or term is None or term.mono_mass is None:
        return None
    if mass is not None and abs(term.mono_mass - mass) > 2 * DALTONS + chemical.precision:
        account.refuse(question, f"{term.label} adds {term.mono_mass} Da, not {mass}.")
    account.assume(f"Named the modification {chemical.name} {term.label}.", answer)
    return term
