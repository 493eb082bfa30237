"""The reagents of a search, from the table, the settings, the vocabularies or an answer."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, product

from xlvalidate.chemistry.constants import ISOTOPE
from xlvalidate.conversion.account import Account, Stopped
from xlvalidate.conversion.masses import Estimate, unstated_mass
from xlvalidate.conversion.rows import Linker
from xlvalidate.conversion.sites import ANYWHERE, as_answer, in_words, joined, sites_of
from xlvalidate.core.accessions import UNKNOWN_MODIFICATION
from xlvalidate.core.text import brief, listed
from xlvalidate.formats.tables import records
from xlvalidate.formats.tables.records import Sites
from xlvalidate.model.reagents import SAME_REAGENT_DALTONS, one_reagent, reagents_weighing
from xlvalidate.questions.conversion_topics import ANY_RESIDUE
from xlvalidate.questions.topics import UNKNOWN, Question
from xlvalidate.vocabulary import Term, Vocabulary
from xlvalidate.vocabulary.term import fold

# The usual chemistries: of NHS esters, hydrazides, maleimides, and of amines with acids.
_CHEMISTRIES = (
    "K, protein N-term",
    "K, S, T, Y, protein N-term",
    "D, E, protein C-term",
    "C",
    "K, protein N-term / D, E, protein C-term",
)
_LEAST_LINKS = 5


@dataclass(eq=False)
class Reagent:
    """A crosslinker of the search. Its mass is None while a question about it is open."""

    name: str
    term: Term | None
    mass: float | None
    precision: float
    ends: tuple[Sites, Sites]
    monolinks: tuple[float, ...] = ()
    stubs: tuple[float, ...] = ()

    @property
    def terms(self) -> tuple[tuple[str, str | None], ...]:
        if self.term:
            return ((self.term.accession, None),)
        return ((UNKNOWN_MODIFICATION, self.name),)


def declared_as(linker: Linker, declared: Sequence[records.Reagent]) -> records.Reagent:
    """The reagent of the settings that a row means, or else one of what the row says."""
    named = [each for each in declared if fold(each.name or "") == fold(linker.name or "-?")]
    weighed = [each for each in declared if _agree(each.mass, linker.mass, linker.precision)]
    silent = [
        each
        for each in declared
        if not (each.name and linker.name) and None in (each.mass, linker.mass)
    ]
    found = named or weighed or (silent if len(declared) == 1 else [])
    if not found:
        return records.Reagent(*linker)
    own = found[0]._replace(name=found[0].name or linker.name)
    return own._replace(mass=linker.mass, precision=linker.precision) if own.mass is None else own


def resolve_reagent(
    stated: records.Reagent, found: Estimate | None, linked: Counter[str], account: Account
) -> Reagent:
    """Give a reagent its term, mass and sites. `linked` counts the sites of its distinct links."""
    vocabulary = account.vocabulary
    mass, precision = stated.mass, stated.precision
    called = _called(stated.name or "", vocabulary)
    if mass is None and found:
        found = found if found.calculated else _without_isotope_error(found, called, vocabulary)
        mass, precision = found.mass, found.precision
    fitting = [
        term
        for term in called
        if mass is None or term.mono_mass is None or _agree(term.mono_mass, mass, precision)
    ]
    term = fitting[0] if fitting else _asked_term(stated, called, mass, precision, found, account)
    name = stated.name or (term.name if term else "the reagent")
    exact = term.mono_mass if term else None
    # XLMOD gives a few masses as whole numbers.
    if exact is not None and (mass is None or exact % 1):
        mass, precision = exact, 0.0
    elif stated.mass is None:
        mass = unstated_mass(name, found, account)
    ends = stated.ends or _known_ends(term, name, account) or _asked_ends(name, linked, account)
    return Reagent(name, term, mass, precision, (ends[0], ends[-1]), stated.monolinks, stated.stubs)


def refuse_other_settings(used: Sequence[Reagent], unused: Sequence[Reagent]) -> None:
    """Stop where the settings have none of the rows' reagents, by name or by mass.

    Their tolerances, enzyme and threshold would be those of another search.
    """
    if not (used and unused) or any(each.mass is None for each in (*used, *unused)):
        return
    for one, other in product(used, unused):
        is_named = fold(one.name) == fold(other.name)
        if is_named or _agree(one.mass, other.mass, one.precision + other.precision):
            return
    ours, theirs = (listed([brief(each.name) for each in own]) for own in (used, unused))
    raise Stopped(
        f"The table's links are of {ours}, but the settings are of a search for {theirs}. Give "
        "those of this search with --settings, or move the others away from the table."
    )


def _without_isotope_error(
    found: Estimate, called: Sequence[Term], vocabulary: Vocabulary
) -> Estimate:
    """Most precursors can be an isotope off. The mass of a known reagent then says which is not."""
    masses = [round(found.mass + step * ISOTOPE, 4) for step in (0, -1, 1)]
    named = (it for it in masses if any(_agree(t.mono_mass, it, found.precision) for t in called))
    known = (it for it in masses if reagents_weighing(it, vocabulary))
    return found._replace(mass=next(chain(named, known), found.mass))


def _agree(one: float | None, other: float | None, precision: float) -> bool:
    if one is None or other is None:
        return False
    coarse = 0.5 if one % 1 == 0 else 0.0
    return abs(one - other) <= SAME_REAGENT_DALTONS + precision + coarse


def _called(name: str, vocabulary: Vocabulary) -> list[Term]:
    """The crosslinkers of this name, XLMOD's first: it tells DSS from BS3, and has their sites."""
    terms = [*vocabulary.named(name, "XLMOD"), *vocabulary.named(f"Xlink:{name}")] if name else []
    terms += vocabulary.named(name, "UNIMOD") if name else []
    if not terms and "/" in name:
        # As BS3/DSS, for which Unimod has one entry.
        each = [term for part in name.split("/") for term in _called(part, vocabulary)[:1]]
        mass = each[0].mono_mass if each else None
        if mass is not None and all(_agree(term.mono_mass, mass, 0) for term in each):
            return list(filter(None, [one_reagent(reagents_weighing(mass, vocabulary))]))
    return [term for term in terms if term.is_crosslinker and not term.obsolete]


def _asked_term(
    stated: records.Reagent,
    called: Sequence[Term],
    mass: float | None,
    precision: float,
    found: Estimate | None,
    account: Account,
) -> Term | None:
    vocabulary, name = account.vocabulary, stated.name or ""
    weighing = [] if mass is None else reagents_weighing(mass, vocabulary)
    # As in DSSO_non_clv.
    words = [term for word in re.split(r"[\W_]+", name) for term in _called(word, vocabulary)]
    hinted = [term for term in words if term in weighing]
    alike = [
        term
        for term in (vocabulary.search(name) if len(name) > 2 and not weighing else [])
        if term.is_crosslinker and term.mono_mass is None and fold(name) in fold(term.name)
    ]
    if name and mass is not None and not (weighing or alike):
        account.note(f"No vocabulary has the reagent {brief(name)}, so it goes under its own name.")
        return None
    evidence = f"The search calls it '{brief(name)}'." if name else "The table does not name it."
    if called:
        evidence += f" {called[0].label} has another mass, {called[0].mono_mass} Da."
    if found and stated.mass is None:
        evidence += f" {found.evidence}"
    best = hinted[0] if len(hinted) == 1 else one_reagent(weighing)
    choices = (*(term.label for term in dict.fromkeys((*hinted, *weighing, *alike))), UNKNOWN)
    suggestion = best.label if best else None if weighing or mass is None else UNKNOWN
    subject = brief(name or "unknown mass") if mass is None else f"{mass:.2f} Da"
    question = Question("reagent", evidence, choices, suggestion, subject)
    answer = account.ask(question)
    if answer is None:
        return None
    term = vocabulary.get(answer.value)
    if term and None not in (mass, term.mono_mass) and not _agree(term.mono_mass, mass, precision):
        account.refuse(question, f"{term.label} adds {term.mono_mass} Da, not {mass}.")
    what = f"Named the reagent {term.label}." if term else "Left the reagent without a term."
    account.assume(what, answer)
    return term


def _known_ends(term: Term | None, name: str, account: Account) -> tuple[Sites, ...]:
    """What the vocabularies say. Unimod lists fewer sites than searches allow, so XLMOD helps."""
    if term is None:
        return ()
    kin = [term]
    if term.prefix != "XLMOD" and term.mono_mass is not None:
        kin += reagents_weighing(term.mono_mass, account.vocabulary)
    if any(each.prefix == "XLMOD" and not each.reacts_with for each in kin):
        account.note(f"Declared that {name} links any residue, as the vocabulary names no sites.")
        return (ANYWHERE,)
    names = [site for each in kin for site in each.reacts_with]
    names += [site if len(site) == 1 else where for site, where in term.sites]
    sites = sites_of(names)
    if not (sites.residues or sites.termini):
        return ()
    account.note(f"Declared the sites that the vocabulary gives for {name}: {in_words(sites)}.")
    return (sites,)


def _asked_ends(name: str, linked: Counter[str], account: Account) -> tuple[Sites, ...]:
    if not linked:
        return (ANYWHERE,)
    counts = [f"{site} ({count:,})" for site, count in linked.most_common()]
    evidence = f"Nothing states them. The distinct link ends lie on {listed(counts)}."
    residues = {site for site in linked if len(site) == 1}
    covering = [text for text in _CHEMISTRIES if residues <= set(joined(_ends_in(text)).residues)]
    suggestion = covering[0] if covering and linked.total() >= _LEAST_LINKS else None
    choices = (*_CHEMISTRIES, f"K, S, T, Y, protein N-term / {ANY_RESIDUE}")
    question = Question("reagent-sites", evidence, choices, suggestion, brief(name))
    answer = account.ask(question, needed=True)
    if answer is None:
        return (ANYWHERE,)
    ends = _ends_in(answer.value)
    account.assume(f"Declared that {name} links {' to '.join(map(as_answer, ends))}.", answer)
    return ends


def _ends_in(answer: str) -> tuple[Sites, ...]:
    return tuple(sites_of(end.split(", ")) for end in answer.split(" / "))
