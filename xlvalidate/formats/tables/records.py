"""What the readers of result tables yield, in words that belong to no engine.

Positions in a peptide count from 1. Position 0 is its N-terminus, and its length plus 1 its
C-terminus. Masses are monoisotopic and neutral, in daltons. A `precision` is the most by which the
rounding of a written number can have changed it: 0.005 for `15.99`. None always means "not said".
"""

from dataclasses import dataclass, fields, replace
from typing import Literal, NamedTuple

Kind = Literal["crosslink", "looplink", "monolink", "linear"]
Terminus = Literal["peptide N-term", "peptide C-term", "protein N-term", "protein C-term"]
Role = Literal["reported", "unfiltered", "settings", "unsupported"]


class Modification(NamedTuple):
    """A modification of one peptide. It is never a crosslink or a looplink.

    It has a name, a mass, or both, unless it is a monolink: then neither means the hydrolysed
    form of the match's reagent. The name is the engine's, without its residue: `Oxidation`, `ox`.
    """

    position: int
    name: str | None = None
    mass: float | None = None
    precision: float = 0.0
    # True where the table or the settings say so. Other names and masses may be monolinks too.
    monolink: bool = False


class Protein(NamedTuple):
    """A protein as the table names it, and where the peptide's first residue lies in it.

    The name may be an accession, a FASTA identifier or a whole header, without `>`.
    A decoy's name may have a prefix, or may be its target's.
    """

    name: str
    start: int | None = None


class Peptide(NamedTuple):
    """One peptide of a match. It can be a key: readers give equal peptides for equal cells."""

    # Plain residues in capitals. One release of pLink writes every I as L.
    sequence: str
    # In the order of their positions.
    modifications: tuple[Modification, ...] = ()
    # Where it is joined to the other peptide. Most engines write 1 for the N-terminus as well.
    site: int | None = None
    # The two ends of a looplink. MaxLynx can have one in a crosslinked peptide.
    loop: tuple[int, int] | None = None
    proteins: tuple[Protein, ...] = ()
    # None where the table does not say it of this peptide: see `Match.decoys`.
    # A peptide that is in both a target and a decoy protein is a target.
    decoy: bool | None = None


class Score(NamedTuple):
    """What a column of scores means."""

    # Such as `pLink:Score`, for use where there is no term.
    name: str
    higher_is_better: bool
    # Its PSI-MS term, if it has one.
    accession: str | None = None
    # The index in `Match.peptides` of the peptide that it scores; None for the whole match.
    peptide: int | None = None


class Match(NamedTuple):
    """One row of a table: a spectrum and the one or two peptides that explain it."""

    file: str
    line: int
    # The spectrum's file as the table names it, without folders. It may lack its extension, or be
    # a raw file. None where only the settings or the title can tell.
    run: str | None
    # The instrument's scan number. MetaMorpheus may mean the position in the file, from 1.
    scan: int | None
    # The spectrum's whole MGF title, or its native id in an mzML file.
    title: str | None
    # Its position in the peak list, from 0. Where a scan is given too, that is the safer one.
    position: int | None
    charge: int
    # The measured m/z, perhaps corrected by isotopes. None where the table has no measured one.
    mz: float | None
    # The table's own calculated mass of the whole match.
    mass: float | None
    mass_precision: float
    kind: Kind
    # Two for a crosslink, in the table's order, and otherwise one.
    peptides: tuple[Peptide, ...]
    # The reagent as the table names it, and the mass that a crosslink or looplink adds.
    linker: str | None = None
    linker_mass: float | None = None
    linker_precision: float = 0.0
    # The engine's main score is the first.
    scores: tuple[tuple[Score, float], ...] = ()
    # Whether the engine accepted it. None where the table may be unfiltered and does not say.
    passes: bool | None = None
    # Only where the table says that the match is a decoy but not which peptide is: the least
    # number of its peptides that are decoys.
    decoys: int | None = None
    # NaN where its cell cannot be read, which is no reason to lose the row.
    retention_seconds: float | None = None
    rank: int | None = None
    mz_precision: float = 0.0


class BadRow(NamedTuple):
    """A row that cannot be read. The reason is a clause without a full stop."""

    file: str
    line: int
    reason: str


class Tolerance(NamedTuple):
    """A search tolerance, to either side."""

    value: float
    unit: Literal["ppm", "Da"]


class Enzyme(NamedTuple):
    """An enzyme by its name, by its rule, or by both."""

    name: str | None = None
    # Where it cuts, as mzIdentML's SiteRegexp: `(?<=[KR])(?!P)`.
    pattern: str | None = None
    semi_specific: bool | None = None


class SearchModification(NamedTuple):
    """A modification that the search allowed. Its name is that of `Modification`."""

    name: str | None
    mass: float | None = None
    precision: float = 0.0
    # Empty for any residue, if there is a terminus, and otherwise for "not said".
    residues: str = ""
    terminus: Terminus | None = None
    fixed: bool = False
    monolink: bool = False
    # The letter that MeroX writes in place of the modified residue or terminus.
    letter: str | None = None


class Sites(NamedTuple):
    """What one end of a reagent reacts with."""

    # `X` stands for any residue.
    residues: str = ""
    termini: tuple[Terminus, ...] = ()


class Reagent(NamedTuple):
    """A crosslinking reagent of the search."""

    name: str | None
    mass: float | None = None
    precision: float = 0.0
    # One for each of its two ends, or none.
    ends: tuple[Sites, ...] = ()
    # The masses of the monolinks that were searched for.
    monolinks: tuple[float, ...] = ()
    # The masses that a cleavable reagent leaves on a peptide.
    stubs: tuple[float, ...] = ()


class Threshold(NamedTuple):
    """A false discovery rate at which the engine cut its result, as a fraction."""

    level: Literal["match", "peptide pair", "residue pair", "protein pair"]
    fdr: float


class Software(NamedTuple):
    """A program that made the result, with its PSI-MS term if it has one."""

    name: str
    accession: str | None = None
    version: str | None = None


@dataclass(frozen=True)
class Settings:
    """What is known of a search. Every field may be unknown, which is None.

    An empty tuple says that there were none, as of fixed modifications.
    """

    # What wrote the table. `searched_with` is the search engine, if that is another program.
    software: Software | None = None
    searched_with: Software | None = None
    enzymes: tuple[Enzyme, ...] | None = None
    missed_cleavages: int | None = None
    precursor_tolerance: Tolerance | None = None
    fragment_tolerance: Tolerance | None = None
    modifications: tuple[SearchModification, ...] | None = None
    # Whether the table leaves the fixed modifications out of its peptides. Readers never add them.
    omits_fixed: bool | None = None
    reagents: tuple[Reagent, ...] | None = None
    thresholds: tuple[Threshold, ...] | None = None
    # Names of files, without their folders. A database's may lack its extension.
    databases: tuple[str, ...] | None = None
    peak_lists: tuple[str, ...] | None = None
    decoy_prefixes: tuple[str, ...] | None = None
    # The kinds of fragment, as letters such as `b` and `y`.
    ion_series: tuple[str, ...] | None = None
    # Whether links within a protein and links between two had an FDR each.
    fdr_separately: bool | None = None

    def filled_from(self, other: "Settings") -> "Settings":
        """These settings, and the other's wherever these say nothing."""
        unknown = [field.name for field in fields(self) if getattr(self, field.name) is None]
        return replace(self, **{name: getattr(other, name) for name in unknown})


class Recognised(NamedTuple):
    """What a file is, by its content."""

    # The name by which users know the engine, such as `pLink`.
    engine: str
    # `reported` and `unfiltered` tables can be read. The first may be taken from a folder.
    role: Role
    # To follow "It is": `a pLink table of spectra`.
    description: str
    # For an `unsupported` file, a sentence that says what to give in its place.
    advice: str = ""
    # Whether it holds its own settings, database and spectra.
    archive: bool = False


class Spectrum(NamedTuple):
    """A spectrum from an engine's archive. `run`, `scan` and `title` are those of its matches."""

    run: str | None
    scan: int | None
    title: str
    mz: float
    charge: int
    retention_seconds: float | None
    # Pairs of m/z and intensity.
    peaks: tuple[tuple[float, float], ...]
