"""The options of `xlvalidate mods`, and the search that they describe for a bare peak list."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from xlvalidate.audit.mods.calibration import ETD_SERIES
from xlvalidate.audit.mods.enzyme import Enzyme
from xlvalidate.audit.mods.ions import DEFAULT_SERIES
from xlvalidate.audit.mods.matches import SearchSettings
from xlvalidate.audit.mods.molecule import (
    PROTEIN_START,
    RESIDUE_MASSES,
    DeclaredModification,
    Linker,
)
from xlvalidate.audit.mods.naming import MassNames, Name, linker_name, stubs_of
from xlvalidate.audit.mods.reagents import MOST_REAGENTS, Reagent
from xlvalidate.audit.mods.screen import DEFAULT_RANGE
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Spot
from xlvalidate.core.text import brief
from xlvalidate.core.values import number
from xlvalidate.errors import XlvalidateError
from xlvalidate.questions.topics import TOPICS
from xlvalidate.vocabulary import Term, Vocabulary
from xlvalidate.vocabulary.term import fold

_FRAGMENT, _PARENT = Tolerance(20.0), Tolerance(10.0)
_SERIES = {"cid": DEFAULT_SERIES, "etd": ETD_SERIES, "ethcd": (*DEFAULT_SERIES, *ETD_SERIES)}
_SITE_WORDS = {fold(site): site for site in ("N-term", "C-term", PROTEIN_START, "any")}
# "Oxidation@M", or "Oxidation (M)" as search engines and our own list write it.
_WITH_SITES = re.compile(r"(.+)@(.*)|(.+) \((.+)\)", re.DOTALL)
# In daltons. Anything heavier is a mistyped number.
_HEAVIEST = 10_000


@dataclass(frozen=True)
class ModsOptions:
    """The options of `xlvalidate mods`: tolerances, mass range, and what to look at."""

    fragment: Tolerance | None = None
    parent: Tolerance | None = None
    mass_range: tuple[float, float] = DEFAULT_RANGE
    screen: bool = True
    # Whether the best match of each spectrum counts as passing, whatever the file says.
    ignore_threshold: bool = False
    # The rest is for a bare peak list, and is as the user wrote it.
    linkers: tuple[str, ...] = ()
    enzymes: tuple[str, ...] = ()
    missed_cleavages: int | None = None
    fixed: tuple[str, ...] = ()
    variable: tuple[str, ...] = ()
    fragmentation: str | None = None

    @property
    def describe_a_search(self) -> bool:
        named = self.linkers or self.enzymes or self.fixed or self.variable or self.fragmentation
        return bool(named) or self.missed_cleavages is not None


def settings_from(options: ModsOptions, vocabulary: Vocabulary) -> SearchSettings:
    """The search that the options describe. It has no modification that they do not name."""
    if not options.linkers:
        raise XlvalidateError(
            "To screen a peak list, name the crosslinker, as in --linker DSS."
            " For linear peptides, give --linker none."
        )
    linkers = dict.fromkeys(text for text in options.linkers if fold(text) != "none")
    if len(linkers) > MOST_REAGENTS:
        raise XlvalidateError(f"Give at most {MOST_REAGENTS} linkers.")
    reagents = tuple(_reagent(text, vocabulary) for text in linkers)
    # The names by which our own list calls the products of these linkers.
    products = MassNames(vocabulary, (), (), reagents).known
    fixed, variable = (
        tuple(dict.fromkeys(_modification(it, is_fixed, products, vocabulary) for it in texts))
        for texts, is_fixed in ((options.fixed, True), (options.variable, False))
    )
    taken = [site for one in fixed for site in one.sites]
    if twice := next((site for site in taken if taken.count(site) > 1), None):
        raise XlvalidateError(f"Two fixed modifications are on {twice}. Give them as --variable.")
    return SearchSettings(
        Spot(0),
        options.fragment or _FRAGMENT,
        options.parent or _PARENT,
        _SERIES[options.fragmentation or "cid"],
        modifications=(*fixed, *variable),
        fixed=fixed,
        reagents=reagents,
        enzyme=_enzyme(options, vocabulary),
    )


def _enzyme(options: ModsOptions, vocabulary: Vocabulary) -> Enzyme:
    names = {}
    for text in options.enzymes:
        term = _term("--enzyme", "enzyme", text, vocabulary)
        if not term.site_regexp:
            raise XlvalidateError(f"--enzyme: the screen needs specific sites; '{text}' has none.")
        names[term.site_regexp] = term.name
    missed = options.missed_cleavages
    if missed is None:
        missed = Enzyme.missed_cleavages
    if not names:
        return Enzyme(missed_cleavages=missed)
    return Enzyme(" and ".join(names.values()), tuple(names), missed, assumed=False)


def _modification(
    text: str, fixed: bool, products: Sequence[Name], vocabulary: Vocabulary
) -> DeclaredModification:
    flag = "--fixed" if fixed else "--variable"
    name, sites = _split(flag, text)
    if not sites or "any" in sites:
        raise XlvalidateError(
            f"{flag}: say where '{brief(name)}' goes, as in Oxidation@M or 28.0313@K,N-term."
        )
    if fixed and PROTEIN_START in sites:
        raise XlvalidateError(f"{flag}: give one on a protein's N-terminus as --variable.")
    if product := next((one for one in products if fold(one.text) == fold(name)), None):
        name, mass = product.text, product.mass
    elif given := _mass(flag, name):
        name, mass = "", given
    else:
        term = _term(flag, "modification", name, vocabulary)
        name, mass = term.name, term.mono_mass or 0.0
    only_protein_start = PROTEIN_START in sites and "N-term" not in sites
    plain = dict.fromkeys("N-term" if site == PROTEIN_START else site for site in sites)
    return DeclaredModification(name, mass, tuple(plain), fixed, only_protein_start)


def _reagent(text: str, vocabulary: Vocabulary) -> Reagent:
    name, sites = _split("--linker", text)
    if (mass := _mass("--linker", name)) is None:
        term = _term("--linker", "reagent", name, vocabulary)
        # The sulfo group is on the part that leaves, so the link is that of the plain reagent.
        plain = vocabulary.named(fold(term.name).removeprefix("sulfo"), term.prefix)
        if not (known := next((one for one in (term, *plain) if one.mono_mass), None)):
            raise XlvalidateError(
                f"--linker: the vocabularies give no mass for {term.name}."
                " Give the mass that a link adds, and its residues, as in 138.0681@K."
            )
        mass, sites = known.mono_mass or 0.0, sites or _usual_sites(known)
        name = next((it for it in term.synonyms if fold(it) == fold(name)), term.name)
    else:
        name = linker_name(mass, vocabulary)
    letters = "".join(site for site in sites if len(site) == 1)
    residues = "".join(RESIDUE_MASSES) if "any" in sites else letters
    if not residues:
        raise XlvalidateError(
            f"--linker: say which residues '{brief(text)}' joins, as in 138.0681@K, or @K,any for"
            " a reagent with one photoreactive end."
        )
    linker = Linker(name.removeprefix("Xlink:"), mass, stubs_of(mass, vocabulary))
    return Reagent(linker, residues, "K" if "K" in letters else letters or residues)


def _usual_sites(reagent: Term) -> list[str]:
    # XLMOD lists no sites for the reagents that join an ester to a diazirine.
    if re.search("(?i)(succinimidyl|NHS).*diazirine", reagent.definition):
        return ["K", "any"]
    return [*reagent.reacts_with, *(site for site, _ in reagent.sites)]


def _split(flag: str, text: str) -> tuple[str, list[str]]:
    """The name or mass, and the sites, if any: letters and termini, with or without commas."""
    if not (found := _WITH_SITES.fullmatch(text.strip())):
        return text.strip(), []
    sites = []
    for part in filter(str.strip, (found[2] or found[4] or "").split(",")):
        letters = "".join(part.upper().split())
        # In capitals, ANY is three residues.
        if fold(part) in _SITE_WORDS and part.strip() != "ANY":
            sites.append(_SITE_WORDS[fold(part)])
        # "Met" is not M, E and T.
        elif RESIDUE_MASSES.keys() >= set(letters) and (part.isupper() or len(letters) == 1):
            sites += letters
        else:
            raise XlvalidateError(
                f"{flag}: '{brief(part)}' is not a site. Give residues by their capital letters,"
                f" N-term, C-term or {PROTEIN_START}, with commas."
            )
    return (found[1] or found[3]).strip(), sites


def _mass(flag: str, text: str) -> float | None:
    mass = number(text)
    if mass is not None and not 0 < abs(mass) < _HEAVIEST:
        raise XlvalidateError(f"{flag}: the mass must not be 0, nor beyond {_HEAVIEST:,} Da.")
    return mass


def _term(flag: str, topic: str, text: str, vocabulary: Vocabulary) -> Term:
    """The term that a name or an accession means, as it would in an answer to `fix`."""
    try:
        term = vocabulary.get(TOPICS[topic].read(text, vocabulary))
    except ValueError as error:
        # The word that such an answer may be in place of a term means nothing here.
        reason = re.sub(", nor '[a-z ]+'", "", str(error))
        raise XlvalidateError(f"{flag}: {reason}") from None
    if term is None:
        raise XlvalidateError(f"{flag}: '{text}' names nothing that can be searched with.")
    return term
