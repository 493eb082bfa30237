"""What the audit keeps of a file: small records that know no format."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from xlvalidate.model.proteins import ProteinIdentity

LEVELS = ("csm", "peptide_pair", "residue_pair", "protein_pair")
SELF, HETEROMERIC = LINKS = ("self", "heteromeric")
# By the number of decoy ends.
CLASSES = ("TT", "TD", "DD")
# The kind of a match that is half a link, or whose peptides have no protein.
UNREADABLE = "unreadable"


class LinkedProtein(NamedTuple):
    """A protein as the audit counts it, with the target that it stands for."""

    accession: str
    # Tells apart the sequences that share the accession.
    variant: int
    decoy: bool
    # The target that a decoy stands for. A target stands for itself.
    target: ProteinIdentity


class Place(NamedTuple):
    """A peptide's first residue in a protein; 0 when the file does not say."""

    protein: LinkedProtein
    start: int


def credited(places: Iterable[Place]) -> tuple[Place, ...]:
    """The places that count, in order: a peptide that any target explains is a target."""
    distinct = sorted(set(places))
    return tuple([place for place in distinct if not place.protein.decoy] or distinct)


class LinkedPeptide(NamedTuple):
    """One peptide of a crosslink, by content."""

    sequence: str
    # Location and mass (or name) of each modification but the link, in order.
    modifications: tuple[tuple[int, str], ...]
    site: int
    # As `credited` gives them, and never empty.
    places: tuple[Place, ...]

    @property
    def decoy(self) -> bool:
        return self.places[0].protein.decoy

    @property
    def proteins(self) -> frozenset[LinkedProtein]:
        return frozenset([place.protein for place in self.places])

    @property
    def residue(self) -> int:
        """The linked residue of the peptide: the outermost one, for a link at a terminus."""
        return min(max(self.site, 1), len(self.sequence))

    @property
    def residues(self) -> frozenset[tuple[LinkedProtein, int | str]]:
        """Where the link may sit. With no start, the peptide has to stand for the position."""
        return frozenset(
            (protein, start + self.residue - 1 if start else f"{self.sequence}:{self.residue}")
            for protein, start in self.places
        )


def link_between(first: Iterable[LinkedProtein], second: Iterable[LinkedProtein]) -> str:
    """Whether a link between two ends is self or heteromeric.

    Self when the ends can share a protein, a decoy standing for its target.
    """
    targets = {protein.target for protein in first}
    return SELF if any(protein.target in targets for protein in second) else HETEROMERIC


class Pair:
    """A peptide pair. `Pairs` makes one for each content, so it compares by identity."""

    __slots__ = ("decoys", "ends", "further", "link", "linker", "protein_pair", "residue_pair")

    def __init__(
        self,
        ends: tuple[LinkedPeptide, LinkedPeptide],
        linker: str,
        residue_pair: int,
        protein_pair: int,
        further: tuple["Pair", ...] = (),
    ):
        self.ends = ends
        self.linker = linker
        # Where more links join the two peptides: the same pair, as joined by each of those.
        self.further = further
        self.residue_pair = residue_pair
        self.protein_pair = protein_pair
        self.link = link_between(ends[0].proteins, ends[1].proteins)
        self.decoys = ends[0].decoy + ends[1].decoy

    @property
    def content(self) -> tuple[object, ...]:
        """What names this pair in any file."""
        return self.ends[0][:3], self.ends[1][:3], self.linker

    @property
    def overlaps(self) -> bool | None:
        """Whether the peptides share residues wherever they lie. None if a start is not known.

        One molecule cannot give both, so such a link joins two copies of its protein.
        """
        first, second = self.ends
        if len(first.proteins | second.proteins) > 1:
            return False
        if first.sequence == second.sequence and len(first.places) == 1:
            return True
        starts = [(one.start, other.start) for one in first.places for other in second.places]
        if not all(one and other for one, other in starts):
            return None
        return all(-len(second.sequence) < b - a < len(first.sequence) for a, b in starts)


class Pairs:
    """Makes the peptide pairs of one file, and numbers their residue pairs and protein pairs."""

    def __init__(self) -> None:
        self._pairs: dict[tuple[object, ...], Pair] = {}
        self._numbers: dict[object, int] = {}

    def of(
        self,
        first: LinkedPeptide,
        second: LinkedPeptide,
        linker: str,
        further: tuple[Pair, ...] = (),
    ) -> Pair:
        ends = (first, second) if first <= second else (second, first)
        pair = self._pairs.get((ends, linker, further))
        if pair is None:
            residues = self._number_of_pair(first.residues, second.residues)
            proteins = self._number_of_pair(first.proteins, second.proteins)
            pair = Pair(ends, linker, residues, proteins, further)
            self._pairs[ends, linker, further] = pair
        return pair

    def _number_of_pair(self, first: frozenset[object], second: frozenset[object]) -> int:
        # Tuples are kept, not the sets: they take a quarter of the memory.
        numbers = sorted(self._number(tuple(sorted(end, key=repr))) for end in (first, second))
        return self._number(tuple(numbers))

    def _number(self, key: object) -> int:
        return self._numbers.setdefault(key, len(self._numbers))


class Csm(NamedTuple):
    """A crosslink-spectrum match that passes, or has the first rank, or both."""

    pair: Pair
    charge: int
    passes: bool = True
    first_rank: bool = True
    score: float | None = None
    run: str = ""
    spectrum: str = ""
    # False when the file says that the peptide pair failed its own threshold.
    pair_passes: bool = True
    item_ids: tuple[str, ...] = ()


class Monolink(NamedTuple):
    """A match of a peptide with a monolink: its places, and whether it passes or ranks first."""

    places: tuple[Place, ...]
    passes: bool = True
    first_rank: bool = True
    sequence: str = ""
    # Read only where a least score must be applied to it.
    score: float | None = None


class Score(NamedTuple):
    """The score that ranks the matches, and its direction."""

    name: str
    accession: str | None
    higher_is_better: bool

    def reaches(self, value: float | None, limit: float) -> bool:
        """Whether a value of this score is as good as `limit`, or better."""
        if value is None:
            return False
        return value >= limit if self.higher_is_better else value <= limit


@dataclass
class Results:
    """All that the audit knows of one file."""

    csms: list[Csm] = field(default_factory=list)
    monolinks: list[Monolink] = field(default_factory=list)
    # How many matches of each other kind pass, and how many have the first rank.
    others_passing: Counter[str] = field(default_factory=Counter)
    others_first_rank: Counter[str] = field(default_factory=Counter)
    score: Score | None = None
    # The FDR that the file declares at each level.
    thresholds: dict[str, float] = field(default_factory=dict)
    # Whether it says that self and heteromeric links were thresholded apart.
    separately: bool = False
    # At a level where it lists its own pairs: the link and decoy ends of each one that passes.
    listed: dict[str, list[tuple[str, int]]] = field(default_factory=dict)
    # The names by which a table of groups may call each run.
    run_names: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # How the decoys are named, when that hides their targets.
    unknown_mark: str | None = None
    # In a file that marks no decoy, an accession that is named like one.
    unmarked: str | None = None


class Doubt(NamedTuple):
    """Something for a rule to report, with the values for its message."""

    name: str
    values: dict[str, object]
    # The level whose declared threshold is at fault, or the kind of match.
    about: str | None = None
