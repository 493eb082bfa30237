"""Names a mass on a residue, from the search itself, the linker's products and Unimod."""

import math
from bisect import bisect
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from xlvalidate.audit.mods.molecule import DeclaredModification, Molecule
from xlvalidate.audit.mods.reagents import Reagent
from xlvalidate.chemistry.constants import AMMONIA, DINITROGEN, OXYGEN, TRIS, WATER
from xlvalidate.core.accessions import CARBAMIDOMETHYL, OXIDATION
from xlvalidate.vocabulary import Term, Vocabulary

# What a linker adds when its free end meets something other than a second peptide.
_PRODUCTS = {
    "hydrolysed {}": WATER,
    "amidated {}": AMMONIA,
    "Tris-quenched {}": TRIS,
    "a looplink or dead end of {}": 0.0,
}
# An end that takes any residue is a diazirine. It may also end as a ketone, or keep its nitrogen.
_DIAZIRINE_PRODUCTS = {"oxidised {}": OXYGEN, "unreacted {}": DINITROGEN}
_AMINO_ACIDS = 20
# Errors that a run's precursors share do not average out.
LEAST_TOLERANCE = 0.004
# Unimod's first entries are the modifications that every search engine offers.
_COMMON_ENTRIES = 100
# Those that turn up in any sample, on the sites where they do. Deamidation is left out, as it
# would explain every isotope error.
_USUAL = {
    OXIDATION: ("M", "W"),
    CARBAMIDOMETHYL: ("C",),
    "UNIMOD:1": ("N-term", "K"),
    "UNIMOD:5": ("N-term", "K"),
    "UNIMOD:21": ("S", "T", "Y"),
    "UNIMOD:34": ("K", "R", "E", "D"),
}
# When the spectra cannot tell two sites apart, the likelier name decides.
_OWN_PRIOR, _COMMON_PRIOR, _RARE_PRIOR, _SUBSTITUTION_PRIOR = 1.9, 1.7, 1.5, 1.05
_USUAL_SITE_PRIOR = 1.75


@dataclass(frozen=True)
class Name:
    """A modification that a mass may be, with its sites and its prior likelihood."""

    text: str
    mass: float
    # Residues, "N-term", "C-term", and such as "N-term Q" for a residue that must end a peptide.
    sites: frozenset[str]
    prior: float = _OWN_PRIOR
    # Whether it is a fixed modification that these spectra lack.
    is_absence: bool = False
    # Residues that it can be on, though less likely than on `sites`.
    also_on: frozenset[str] = frozenset()

    @property
    def is_own(self) -> bool:
        """Whether the experiment itself accounts for it."""
        return self.prior == _OWN_PRIOR

    @property
    def is_common(self) -> bool:
        return self.prior == _COMMON_PRIOR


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


class MassNames:
    """The names that a mass can have in one experiment, looked up by mass and site."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        identified: Collection[Molecule],
        declared: Iterable[DeclaredModification],
        reagents: Iterable[Reagent],
    ) -> None:
        self._unimod = sorted(vocabulary.unimod_near(0, math.inf), key=_mass)
        self._declared = list(dict.fromkeys(declared))
        self._carried = set(_carried(identified))
        # The modifications of this experiment: those that were searched, and the linker's.
        self.known = [name for reagent in reagents for name in _products(reagent)]
        for one in self._declared:
            if not one.fixed:
                name = one.name or self._name_by_mass(one)
                self.known.append(Name(name, one.mass, frozenset(one.sites)))
        self._absences = [
            Name(f"missing {_called(one)}", -one.mass, frozenset(one.sites), is_absence=True)
            for one in self._declared
            if one.fixed
        ]
        self.usual = [
            Name(term.name, _mass(term), frozenset(sites), _COMMON_PRIOR)
            for accession, sites in _USUAL.items()
            if (term := vocabulary.get(accession))
        ]

    def near(self, mass: float, tolerance: float) -> list[Name]:
        """The names near a mass: the experiment's own, then Unimod's, the common ones first."""
        close = max(tolerance, LEAST_TOLERANCE)
        start, stop = (bisect(self._unimod, mass + side * close, key=_mass) for side in (-2, 2))
        terms = self._unimod[start:stop]
        terms.sort(key=lambda t: (_is_substitution(t), abs(_mass(t) - mass) > close, _rarity(t)))
        own = (*self._absences, *self.known)
        return [*(name for name in own if abs(name.mass - mass) <= 2 * close), *map(_name, terms)]

    def fitting(self, mass: float, tolerance: float, sites: Collection[str]) -> list[Name]:
        near = self.near(mass, tolerance)
        return [name for name in near if not (name.sites | name.also_on).isdisjoint(sites)]

    def priors(self, mass: float, tolerance: float) -> dict[str, float]:
        """For each site that a mass is known on, that of its likeliest name."""
        names = self.near(mass, tolerance)
        texts = {name.text for name in names}
        names += (replace(one, prior=_USUAL_SITE_PRIOR) for one in self.usual if one.text in texts)
        names.sort(key=lambda name: name.prior)
        return {site.split()[-1]: name.prior for name in names for site in name.sites}

    def was_searched(self, mass: float, tolerance: float, site: str) -> bool:
        reach = 2 * max(tolerance, LEAST_TOLERANCE)
        return any(
            not one.fixed and site in one.sites and abs(one.mass - mass) <= reach
            for one in self._declared
        )

    def was_found(self, mass: float, tolerance: float, site: str) -> bool:
        """Whether a passing match has this mass on this site."""
        reach = 2 * max(tolerance, LEAST_TOLERANCE)
        return any(site == on and abs(own - mass) <= reach for own, on in self._carried)

    def _name_by_mass(self, declared: DeclaredModification) -> str:
        near = (one.text for one in self.known if abs(one.mass - declared.mass) <= LEAST_TOLERANCE)
        return next(near, _called(declared))


def _called(declared: DeclaredModification) -> str:
    return declared.name or f"{declared.mass:+.3f} Da"


def _carried(identified: Iterable[Molecule]) -> Iterator[tuple[float, str]]:
    """The mass and the site of each variable modification and looplink."""
    for molecule in identified:
        for one in molecule.variable:
            yield one.mass, one.terminus or molecule.sequence[one.position]
        if molecule.linker and len(molecule.peptides) == 1:
            yield from ((molecule.linker.mass, molecule.sequence[end]) for end in molecule.link)


def _products(reagent: Reagent) -> Iterator[Name]:
    linker = reagent.linker
    # The end that takes any residue is the one that is left free. An ester takes S, T and Y too.
    residues = reagent.preferred + "STY" * ("K" in reagent.preferred)
    sites = frozenset({*reagent.preferred, *(set(residues) & set(reagent.residues)), "N-term"})
    also_on = frozenset(residues + reagent.residues)
    forms = _PRODUCTS | (_DIAZIRINE_PRODUCTS if len(set(reagent.residues)) >= _AMINO_ACIDS else {})
    # A link of no length, as of EDC or a disulfide, has no free end to quench.
    for form, added in (forms if linker.mass > 0 else {"a looplink of {}": 0.0}).items():
        yield Name(form.format(linker.name), linker.mass + added, sites, also_on=also_on)
    for stub in linker.stubs:
        yield Name(f"the {stub:.0f} Da stub of {linker.name}", stub, sites, also_on=also_on)


def _name(term: Term) -> Name:
    sites = frozenset(
        site if len(site) > 1 or position == "Anywhere" else f"{position.split()[-1]} {site}"
        for site, position in term.sites
    )
    prior = _RARE_PRIOR if _rarity(term)[0] else _COMMON_PRIOR
    return Name(
        term.name, _mass(term), sites, _SUBSTITUTION_PRIOR if _is_substitution(term) else prior
    )


def _is_substitution(term: Term) -> bool:
    return term.classifications == ("AA substitution",)


def _mass(term: Term) -> float:
    return term.mono_mass or 0.0


def _rarity(term: Term) -> tuple[bool, bool, int]:
    number = int(term.accession.partition(":")[2])
    classes = term.classifications
    return (
        number > _COMMON_ENTRIES,
        "Post-translational" not in classes and number > _COMMON_ENTRIES,
        number,
    )
