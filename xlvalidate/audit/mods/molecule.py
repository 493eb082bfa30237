"""What a spectrum is matched to: one or two peptides, their modifications and their link."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray
from pyteomics.mass import std_aa_mass

from xlvalidate.chemistry.constants import WATER

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

PROTEIN_START = "Protein N-term"
RESIDUE_MASSES: dict[str, float] = {
    letter: mass for letter, mass in std_aa_mass.items() if len(letter) == 1
}


@dataclass(frozen=True, slots=True)
class SiteMass:
    """A mass on a residue. A terminal modification sits on the terminal residue."""

    position: int
    mass: float
    name: str = ""
    variable: bool = True
    # The residues on which the search allowed it.
    allowed_on: str = ""
    # "N-term" or "C-term" when it is on the terminus and not on the side chain.
    terminus: str = ""


@dataclass(frozen=True)
class DeclaredModification:
    """A modification that the search was told about."""

    name: str
    mass: float
    # Residues, "N-term", "C-term", or "." for anywhere.
    sites: tuple[str, ...]
    fixed: bool = False
    # Whether its "N-term" is that of a protein, and not of any peptide.
    only_protein_start: bool = False

    def in_words(self, site: str) -> str:
        """One of its sites, as the user names it."""
        return PROTEIN_START if self.only_protein_start and site == "N-term" else site


@dataclass(frozen=True, slots=True)
class Linker:
    """A crosslinker as it is in a link. It has stubs when it breaks in the instrument."""

    name: str
    mass: float
    stubs: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class Molecule:
    """One or two peptides, with their modifications and their link.

    Positions count from 0 and run through the first peptide, then through the second.
    """

    peptides: tuple[str, ...]
    modifications: tuple[SiteMass, ...] = ()
    # The two linked positions; none for a linear peptide or a noncovalent pair.
    link: tuple[int, ...] = ()
    linker: Linker | None = None

    @property
    def sequence(self) -> str:
        return "".join(self.peptides)

    @property
    def spans(self) -> list[tuple[int, int]]:
        """The start and stop position of each peptide."""
        stops = list(accumulate(map(len, self.peptides)))
        return list(zip([0, *stops], stops, strict=False))

    @property
    def variable(self) -> list[SiteMass]:
        return [modification for modification in self.modifications if modification.variable]

    @property
    def mass(self) -> float:
        linker = self.linker.mass if self.linker else 0.0
        return float(self.residue_masses().sum()) + WATER * len(self.peptides) + linker

    def residue_masses(self) -> Floats:
        """The mass at each position, modifications included and the linker left out."""
        masses = np.array([RESIDUE_MASSES[letter] for letter in self.sequence])
        for modification in self.modifications:
            masses[modification.position] += modification.mass
        return masses

    def without(self, *dropped: SiteMass) -> "Molecule":
        return replace(self, modifications=tuple(m for m in self.modifications if m not in dropped))

    def adding(self, modification: SiteMass) -> "Molecule":
        return replace(self, modifications=(*self.modifications, modification))

    def movable(self, span: tuple[int, int]) -> list[int]:
        """The positions of a peptide that a shuffle moves."""
        return [position for position in range(span[0], span[1] - 1) if position not in self.link]

    def shuffles(
        self, count: int, random: np.random.Generator, only: tuple[int, int] | None = None
    ) -> Ints:
        """Random orders of the positions, one a row. `only` is the span of one peptide.

        Each peptide keeps its residues, its last residue and its link site, so that a shuffle
        has the same mass and the same kinds of ion.
        """
        orders = np.tile(np.arange(len(self.sequence)), (count, 1))
        for span in [only] if only else self.spans:
            free = self.movable(span)
            orders[:, free] = random.permuted(orders[:, free], axis=1)
        return orders

    def peptide_at(self, position: int) -> str:
        return self.peptides[position >= len(self.peptides[0])]

    def site(self, position: int) -> str:
        """A position in words: "M3 of ELMCDAGTVR"."""
        start, stop = next(span for span in self.spans if position < span[1])
        return f"{self.sequence[position]}{position - start + 1} of {self.sequence[start:stop]}"

    def __str__(self) -> str:
        """Such as "AAFTK*QM[+15.995]DEK x AYPPK*EDR", with a star on each linked residue."""
        letters = list(self.sequence)
        for modification in self.variable:
            letters[modification.position] += f"[{modification.mass:+.3f}]"
        for position in self.link:
            letters[position] += "*"
        joint = " x " if self.link else " + "
        return joint.join("".join(letters[start:stop]) for start, stop in self.spans)


def fixed_on(molecule: Molecule, fixed: Iterable[DeclaredModification]) -> Molecule:
    """The molecule with the fixed modifications on every site that is still free."""
    taken = {*molecule.link, *(m.position for m in molecule.modifications if not m.terminus)}
    held = {(m.position, m.terminus) for m in molecule.modifications}
    sites = [(p, letter) for p, letter in enumerate(molecule.sequence) if p not in taken]
    for start, stop in molecule.spans:
        sites += [(start, "N-term"), (stop - 1, "C-term")]
    added = (
        SiteMass(position, one.mass, one.name, variable=False)
        for one in fixed
        for position, site in sites
        if site in one.sites and (position, site) not in held
    )
    return replace(molecule, modifications=(*molecule.modifications, *added))
