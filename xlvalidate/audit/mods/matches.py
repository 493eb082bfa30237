"""What the audit needs of a result file."""

from dataclasses import dataclass, field

from xlvalidate.audit.mods.enzyme import Enzyme
from xlvalidate.audit.mods.molecule import DeclaredModification, Molecule
from xlvalidate.audit.mods.reagents import Reagent
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Spot
from xlvalidate.core.text import brief
from xlvalidate.formats.spectra import base_name


@dataclass(frozen=True, eq=False)
class SearchSettings:
    """A protocol's settings as the file gives them. A tolerance that it lacks is None."""

    spot: Spot
    fragment: Tolerance | None = None
    parent: Tolerance | None = None
    # Empty when it names no ion series.
    series: tuple[str, ...] = ()
    losses: tuple[str, ...] = ()
    modifications: tuple[DeclaredModification, ...] = ()
    # Those that every peptide has.
    fixed: tuple[DeclaredModification, ...] = ()
    reagents: tuple[Reagent, ...] = ()
    enzyme: Enzyme = field(default_factory=Enzyme)


@dataclass(frozen=True, eq=False)
class CitedPeakList:
    """A peak list as the file names it, and the protocol that searched it."""

    spot: Spot
    location: str
    protocol: SearchSettings
    id_format: str | None = None

    @property
    def name(self) -> str:
        """The peak list's name, for messages. OpenMS leaves the location empty."""
        return (
            brief(base_name(self.location).strip()) or f"SpectraData '{brief(self.spot.id or '')}'"
        )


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
