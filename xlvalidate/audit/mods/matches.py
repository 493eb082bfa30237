"""What the audit needs of a result file."""

from dataclasses import dataclass

from xlvalidate.audit.mods.ions import DEFAULT_SERIES
from xlvalidate.audit.mods.molecule import Molecule
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Spot


@dataclass(frozen=True)
class Declared:
    """A modification that the search was told about."""

    name: str
    mass: float
    # Residues, "N-term", "C-term", or "." for anywhere.
    sites: tuple[str, ...]
    fixed: bool = False


@dataclass(frozen=True, eq=False)
class SearchSettings:
    """A tolerance is None when the file does not give it."""

    spot: Spot
    fragment: Tolerance | None = None
    parent: Tolerance | None = None
    series: tuple[str, ...] = DEFAULT_SERIES
    modifications: tuple[Declared, ...] = ()
    # Pairs of a linker's mass and that of a stub that it leaves.
    stubs: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True, eq=False)
class CitedPeakList:
    """A peak list as the file names it, and the protocol that searched it."""

    spot: Spot
    location: str
    protocol: SearchSettings
    id_format: str | None = None


@dataclass(frozen=True, slots=True)
class PassingMatch:
    """A passing match of a target."""

    spot: Spot
    source: CitedPeakList | None
    spectrum_id: str
    protocol: SearchSettings
    # None when its mass or charge is not known, as with an ambiguous residue.
    molecule: Molecule | None
    charge: int
    precursor_mz: float | None
    # The mean length of all that the file lists for the spectrum, passing or not.
    mean_length: float
