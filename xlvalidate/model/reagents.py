"""Crosslinking reagents: what they leave on a peptide, and their entries in the vocabularies."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from xlvalidate.chemistry.constants import AMMONIA, DINITROGEN, OXYGEN, TRIS, WATER
from xlvalidate.vocabulary import Term, Vocabulary

SAME_REAGENT_DALTONS = 0.01
# With more masses than these, the links are those of an open search.
MOST_REAGENTS = 6
_XLMOD_CROSSLINKER = "XLMOD:00004"
# What a linker adds when its free end meets something other than a second peptide.
_PRODUCTS = {
    "hydrolysed {}": WATER,
    "amidated {}": AMMONIA,
    "Tris-quenched {}": TRIS,
    "a looplink or dead end of {}": 0.0,
}
# A diazirine may also end as a ketone, or keep its nitrogen.
_DIAZIRINE_PRODUCTS = {"oxidised {}": OXYGEN, "unreacted {}": DINITROGEN}


class Product(NamedTuple):
    """What a reagent leaves on one residue: a dead end, a looplink or a stub."""

    text: str
    mass: float
    # The mass of the reagent's intact link.
    link_mass: float


class Crosslinker(NamedTuple):
    """A reagent of an experiment, by the mass that its intact link adds."""

    name: str
    mass: float
    stubs: tuple[float, ...] = ()
    # An end that takes any residue is a diazirine.
    takes_any_residue: bool = False

    def products(self) -> Iterator[Product]:
        forms = _PRODUCTS | (_DIAZIRINE_PRODUCTS if self.takes_any_residue else {})
        # A link of no length, as of EDC or a disulfide, has no free end to quench.
        if self.mass <= 0:
            forms = {"a looplink of {}": 0.0}
        for form, added in forms.items():
            yield Product(form.format(self.name), self.mass + added, self.mass)
        for stub in self.stubs:
            yield Product(f"the {stub:.0f} Da stub of {self.name}", stub, self.mass)


def stubs_of(link_mass: float, vocabulary: Vocabulary) -> tuple[float, ...]:
    """What Unimod says a linker of this mass leaves when it breaks."""
    entries = _with_derivatives(link_mass, vocabulary)
    masses = {mass for term in entries for mass in term.derivatives.values()}
    return tuple(sorted(mass for mass in masses if 0 < mass < link_mass - 1))


def linker_name(link_mass: float, vocabulary: Vocabulary) -> str:
    """A name for a linker that is known only by its mass."""
    known = _with_derivatives(link_mass, vocabulary)
    return known[0].name if known else f"the {link_mass:.3f} Da linker"


def is_entry_of(term: Term, link_mass: float, vocabulary: Vocabulary) -> bool:
    """Whether a Unimod entry, such as Xlink:DSSO[176], is of the reagent with this link mass."""
    entries = vocabulary.unimod_near(link_mass, SAME_REAGENT_DALTONS)
    return term.name.startswith("Xlink:") and _family(term) in map(_family, entries)


def reagents_weighing(link_mass: float, vocabulary: Vocabulary) -> list[Term]:
    """The crosslinkers of Unimod, and then of XLMOD, whose link adds this mass."""
    unimod = vocabulary.unimod_near(link_mass, SAME_REAGENT_DALTONS)
    xlmod = [
        term
        for term in _xlmod_crosslinkers(vocabulary)
        if abs((term.mono_mass or 0) - link_mass) <= SAME_REAGENT_DALTONS
    ]
    return [term for term in (*unimod, *xlmod) if term.is_crosslinker and not term.obsolete]


def one_reagent(terms: list[Term]) -> Term | None:
    """The term that stands for all of these, if they are one reagent.

    Unimod lists a reagent twice, as Xlink:DSSO and Xlink:DSSO[158], and has one entry for DSS and
    BS3. EDC and DMTMM make the same link too, but no entry is for both.
    """
    unimod = [term for term in terms if term.prefix == "UNIMOD"]
    if len(terms) == 1:
        return terms[0]
    if len(set(map(_family, unimod))) != 1:
        return None
    others = [term for term in terms if term not in unimod]
    # The entry with derivatives is the one that the crosslinking specification uses.
    for entry in sorted(unimod, key=lambda term: not term.derivatives):
        if all(_mentions(entry, other) for other in others):
            return entry
    return None


@lru_cache(maxsize=1)
def _xlmod_crosslinkers(vocabulary: Vocabulary) -> list[Term]:
    """Those with a mass. They are kept, since an open search asks for thousands of masses."""
    return [term for term in vocabulary.descendants(_XLMOD_CROSSLINKER) if term.mono_mass]


def _mentions(entry: Term, other: Term) -> bool:
    text = " ".join((entry.name, entry.definition, *entry.synonyms))
    words = set(re.findall(r"\w+", text.casefold()))
    return any(name.casefold() in words for name in (other.name, *other.synonyms))


def _family(term: Term) -> str:
    return term.name.partition("[")[0]


def _with_derivatives(mass: float, vocabulary: Vocabulary) -> list[Term]:
    return [term for term in vocabulary.unimod_near(mass, SAME_REAGENT_DALTONS) if term.derivatives]
