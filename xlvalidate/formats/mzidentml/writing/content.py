"""What a new document holds. These records know no search engine."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from xlvalidate.formats.mzidentml.writing.elements import NewElement

Role = Literal["donor", "acceptor"]
# The ids by which the parts of a `Document` refer to each other.
LIST_ID, PROTOCOL_ID = "results", "protocol"


@dataclass(slots=True, eq=False)
class Protein:
    """A DBSequence. A decoy that no database holds has no sequence."""

    accession: str
    sequence: str | None
    description: str
    database_id: str
    decoy: bool = False


class Place(NamedTuple):
    """Where a peptide starts in a protein, counted from 1."""

    protein: Protein
    start: int | None


@dataclass(eq=False)
class Declaration:
    """A SearchModification, to which the modifications of peptides refer."""

    id: str
    mass: float | None
    # The accession and the value of each term that says what it is.
    terms: tuple[tuple[str, str | None], ...]
    # Empty for any residue.
    residues: set[str] = field(default_factory=set)
    # The accession of its specificity rule.
    terminus: str | None = None
    fixed: bool = False
    role: Role | None = None
    # Terms for the SearchModification alone, such as the value that joins a reagent's ends.
    details: tuple[tuple[str, str], ...] = ()


class Change(NamedTuple):
    """A Modification of a peptide, which may be the end of a link."""

    location: int
    declaration: Declaration
    in_loop: bool = False


@dataclass(slots=True, eq=False)
class Peptide:
    """A peptide with its modifications, in the order of their locations, and its places."""

    sequence: str
    changes: tuple[Change, ...]
    places: Sequence[Place]


@dataclass(slots=True, eq=False)
class Analyte:
    """What explains a spectrum: one peptide, or the donor and the acceptor of a crosslink."""

    peptides: tuple[Peptide, ...]
    # Neutral. None where the mass of a part is not known.
    mass: float | None
    # Unique in the document.
    number: int = 0


class Score(NamedTuple):
    """A score under its term, or else under its own name."""

    name: str
    accession: str | None
    # The index of the peptide that it scores; None for the whole match.
    peptide: int | None


class Match(NamedTuple):
    """One explanation of a spectrum, which is written as an item for each peptide."""

    analyte: Analyte
    charge: int
    mz: float
    rank: int
    passes: bool
    scores: tuple[Score, ...]
    values: Sequence[float]


class Result(NamedTuple):
    """A spectrum and all of its matches."""

    spectra_data_id: str
    spectrum_id: str
    matches: Sequence[Match]
    title: str | None = None
    scan: int | None = None
    retention_seconds: float | None = None


class Document(NamedTuple):
    """A whole file of one search. The small parts are elements, and `results` is streamed."""

    id: str
    software: Sequence[NewElement]
    protocols: Sequence[NewElement]
    # SourceFile, SearchDatabase and SpectraData elements, in that order.
    inputs: Sequence[NewElement]
    sequences_searched: int | None
    analytes: Sequence[Analyte]
    results: Iterable[Result]
