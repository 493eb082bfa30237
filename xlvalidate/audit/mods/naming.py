"""The model's names for a mass, each with the prior likelihood that an audit weighs it by."""

import math
from bisect import bisect
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from xlvalidate.audit.mods.molecule import DeclaredModification, Molecule
from xlvalidate.audit.mods.reagents import Reagent
from xlvalidate.model.reagents import Crosslinker, linker_name, stubs_of
from xlvalidate.model.unimod_entries import IN_ANY_SAMPLE, is_early, is_substitution, rarity
from xlvalidate.vocabulary import Term, Vocabulary

__all__ = ["LEAST_TOLERANCE", "MassNames", "Name", "linker_name", "stubs_of"]

_AMINO_ACIDS = 20
# Errors that a run's precursors share do not average out.
LEAST_TOLERANCE = 0.004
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
        # Deamidation is not among them, as it would explain every isotope error.
        self.usual = [
            Name(term.name, _mass(term), frozenset(sites), _COMMON_PRIOR)
            for accession, sites in IN_ANY_SAMPLE.items()
            if (term := vocabulary.get(accession))
        ]

    def near(self, mass: float, tolerance: float) -> list[Name]:
        """The names near a mass: the experiment's own, then Unimod's, the common ones first."""
        close = max(tolerance, LEAST_TOLERANCE)
        start, stop = (bisect(self._unimod, mass + side * close, key=_mass) for side in (-2, 2))
        terms = self._unimod[start:stop]
        terms.sort(key=lambda t: (is_substitution(t), abs(_mass(t) - mass) > close, rarity(t)))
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
    takes_any = len(set(reagent.residues)) >= _AMINO_ACIDS
    for product in Crosslinker(linker.name, linker.mass, linker.stubs, takes_any).products():
        yield Name(product.text, product.mass, sites, also_on=also_on)


def _name(term: Term) -> Name:
    sites = frozenset(
        site if len(site) > 1 or position == "Anywhere" else f"{position.split()[-1]} {site}"
        for site, position in term.sites
    )
    prior = _COMMON_PRIOR if is_early(term) else _RARE_PRIOR
    return Name(
        term.name, _mass(term), sites, _SUBSTITUTION_PRIOR if is_substitution(term) else prior
    )


def _mass(term: Term) -> float:
    return term.mono_mass or 0.0
