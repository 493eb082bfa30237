"""Names a mass on a residue, from the search itself, the linker's products and Unimod."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from xlvalidate.audit.mods.matches import Declared
from xlvalidate.audit.mods.molecule import Linker, Molecule
from xlvalidate.chemistry.constants import AMMONIA, TRIS, WATER
from xlvalidate.vocabulary import Term, Vocabulary

# What a linker adds when its free end meets something other than a second peptide.
_PRODUCTS = {
    "hydrolysed {}": WATER,
    "amidated {}": AMMONIA,
    "Tris-quenched {}": TRIS,
    "a looplink of {}": 0.0,
}
# Errors that a run's precursors share do not average out.
_LEAST_TOLERANCE = 0.004
# Unimod's first entries are the modifications that every search engine offers.
_COMMON_ENTRIES = 100


@dataclass(frozen=True)
class Name:
    text: str
    # Residues, "N-term" and "C-term".
    sites: frozenset[str]
    # Whether it is a fixed modification that these spectra lack.
    is_absence: bool = False


def stubs_of(linker_mass: float, vocabulary: Vocabulary) -> tuple[float, ...]:
    """What Unimod says a linker of this mass leaves when it breaks."""
    masses = {
        mass for term in _linkers(linker_mass, vocabulary) for mass in term.derivatives.values()
    }
    return tuple(sorted(mass for mass in masses if 0 < mass < linker_mass - 1))


def linker_name(linker_mass: float, vocabulary: Vocabulary) -> str:
    known = _linkers(linker_mass, vocabulary)
    return known[0].name if known else f"the {linker_mass:.3f} Da linker"


def _linkers(mass: float, vocabulary: Vocabulary) -> list[Term]:
    return [term for term in vocabulary.unimod_near(mass, 0.01) if term.derivatives]


class Names:
    def __init__(
        self, vocabulary: Vocabulary, identified: Iterable[Molecule], declared: Iterable[Declared]
    ) -> None:
        self._unimod = sorted(vocabulary.unimod_near(0, math.inf), key=_mass)
        self._declared = list(dict.fromkeys(declared))
        self._own = [
            (
                -one.mass,
                Name(
                    f"missing {one.name or f'{one.mass:+.3f} Da'}",
                    frozenset(one.sites),
                    is_absence=True,
                ),
            )
            for one in self._declared
            if one.fixed and one.mass
        ]
        linked: dict[Linker, set[str]] = defaultdict(set)
        for molecule in identified:
            if molecule.linker:
                linked[molecule.linker].update(molecule.sequence[end] for end in molecule.link)
        for linker, residues in linked.items():
            sites = frozenset({*residues, "N-term"})
            # A link of no length, as of EDC or a disulfide, has no free end to quench.
            products = _PRODUCTS if linker.mass > 0 else {"a looplink of {}": 0.0}
            for form, added in products.items():
                self._own.append((linker.mass + added, Name(form.format(linker.name), sites)))
            for stub in linker.stubs:
                self._own.append((stub, Name(f"the {stub:.0f} Da stub of {linker.name}", sites)))

    def near(self, mass: float, tolerance: float) -> list[Name]:
        """The likeliest first."""
        close = max(tolerance, _LEAST_TOLERANCE)
        start, stop = (bisect(self._unimod, mass + side * close, key=_mass) for side in (-2, 2))
        terms = self._unimod[start:stop]
        terms.sort(key=lambda term: (abs(_mass(term) - mass) > close, _rarity(term)))
        return [
            *(name for own, name in self._own if abs(own - mass) <= 2 * close),
            *(Name(term.name, frozenset(site for site, _ in term.sites)) for term in terms),
        ]

    def sites(self, mass: float, tolerance: float) -> set[str]:
        return {site for name in self.near(mass, tolerance) for site in name.sites}

    def was_searched(self, mass: float, tolerance: float, site: str) -> bool:
        reach = 2 * max(tolerance, _LEAST_TOLERANCE)
        return any(
            not one.fixed and site in one.sites and abs(one.mass - mass) <= reach
            for one in self._declared
        )


def _mass(term: Term) -> float:
    return term.mono_mass or 0.0


def _rarity(term: Term) -> tuple[bool, bool, bool, int]:
    number = int(term.accession.partition(":")[2])
    classes = term.classifications
    return (
        number > _COMMON_ENTRIES,
        "Post-translational" not in classes and number > _COMMON_ENTRIES,
        "AA substitution" in classes,
        number,
    )
