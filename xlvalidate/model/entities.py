"""What is kept of a file's sequences and matches. There can be millions, so they are small.

None stands for a value that is absent or unreadable, or for a reference that leads nowhere.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from xlvalidate.core.accessions import ACCEPTOR, DONOR
from xlvalidate.core.records import Node, Param, Shape, Spot
from xlvalidate.core.tables import Table

if TYPE_CHECKING:
    from xlvalidate.model.protocols import Protocol

MODIFICATION_PREFIXES = ("UNIMOD:", "XLMOD:", "MOD:")

Role = Literal["donor", "acceptor"]
# "unpaired" is half of a link: a peptide by itself, or an item whose pairing is broken.
Kind = Literal["crosslink", "noncovalent", "looplink", "monolink", "stub", "linear", "unpaired"]


@dataclass(slots=True, eq=False)
class Protein:
    """A DBSequence: its accession, sequence, length, database and terms."""

    id: str | None
    place: int
    accession: str | None
    # Without white space, in capitals.
    sequence: str | None
    length: int | None
    database_ref: str | None
    params: Sequence[Param]

    @property
    def spot(self) -> Spot:
        return Spot(self.place, self.id)


@dataclass(slots=True, eq=False)
class ModificationForm:
    """What many Modifications share: all but their offsets and locations.

    What follows from the form can be worked out once, and remembered by it.
    """

    shape: Shape
    mass: float | None
    # The mass as it was written, whose digits say how exact it is.
    written: str | None
    average_mass: float | None
    residues: str | None
    id_ref: str | None
    # The accessions of Unimod, XLMOD and PSI-MOD that name it.
    names: tuple[str, ...]
    # Those of its terms, with None at `link_index` in place of the link's.
    values: tuple[str | None, ...]
    link_index: int | None


@dataclass(slots=True, eq=False)
class Modification:
    """A Modification of a peptide: its location, its role in a link, and its form.

    Like peptides share it, so ask the peptide for its place and its link value.
    """

    form: ModificationForm
    # From the place of its peptide.
    offset: int
    location: int | None
    role: Role | None

    @property
    def mass(self) -> float | None:
        return self.form.mass

    @property
    def written(self) -> str | None:
        return self.form.written

    @property
    def average_mass(self) -> float | None:
        return self.form.average_mass

    @property
    def residues(self) -> str | None:
        return self.form.residues

    @property
    def id_ref(self) -> str | None:
        return self.form.id_ref

    @property
    def names(self) -> tuple[str, ...]:
        return self.form.names

    @property
    def shape(self) -> Shape:
        return self.form.shape

    @property
    def params(self) -> Sequence[Param]:
        return self.form.shape.params

    def has(self, accession: str) -> bool:
        return accession in self.form.shape.indexes

    def value(self, accession: str) -> str | None:
        """The value of one of its terms, other than the donor's or the acceptor's."""
        index = self.form.shape.index(accession)
        return None if index is None else self.form.values[index]


@dataclass(slots=True, eq=False)
class Substitution:
    """A SubstitutionModification: one residue of a peptide, replaced by another."""

    # From the place of its peptide.
    offset: int
    location: int | None
    original: str | None
    replacement: str | None
    mass: float | None


@dataclass(slots=True, eq=False)
class ModificationPattern:
    """What many Peptides share: all but their ids, places, sequences and link values.

    Two patterns can be alike without being one object.
    """

    modifications: tuple[Modification, ...]
    substitutions: tuple[Substitution, ...]
    kind: Kind
    # The link ends, and those of them whose other end is not in the peptide.
    ends: tuple[Modification, ...]
    open_ends: tuple[Modification, ...]


@dataclass(slots=True, eq=False)
class Peptide:
    """A Peptide element: its sequence, modification pattern, link values and protocols."""

    id: str | None
    place: int
    # Without white space, in capitals, and before substitutions.
    sequence: str | None
    form: ModificationPattern
    # The value of the donor or acceptor term of each of `form.ends`.
    links: tuple[str | None, ...]
    # The protocols whose items refer to it. Ask `PeptideUses`, which fills this.
    protocols: tuple["Protocol | None", ...] = ()

    @property
    def modifications(self) -> tuple[Modification, ...]:
        return self.form.modifications

    @property
    def substitutions(self) -> tuple[Substitution, ...]:
        return self.form.substitutions

    @property
    def kind(self) -> Kind:
        return self.form.kind

    @property
    def open_ends(self) -> tuple[Modification, ...]:
        return self.form.open_ends

    @property
    def open_links(self) -> list[str | None]:
        return [self.link_of(end) for end in self.form.open_ends]

    @property
    def spot(self) -> Spot:
        return Spot(self.place, self.id)

    def place_of(self, change: Modification | Substitution) -> int:
        return self.place + change.offset

    def spot_of(self, change: Modification | Substitution) -> Spot:
        return Spot(self.place + change.offset, self.id)

    def link_of(self, end: Modification) -> str | None:
        return self.links[self.form.ends.index(end)] if end.role else None

    def values_of(self, modification: Modification) -> Sequence[str | None]:
        """The values of all the terms of one of this peptide's modifications."""
        values, at = modification.form.values, modification.form.link_index
        if at is None:
            return values
        return (*values[:at], self.link_of(modification), *values[at + 1 :])


@dataclass(slots=True, unsafe_hash=True)
class Evidence:
    """A row of the `EvidenceTable`. Two of one element are equal, but not the same object."""

    id: str | None
    place: int
    peptide: Peptide | None
    protein: Protein | None
    start: int | None
    end: int | None
    pre: str | None
    post: str | None
    # False when isDecoy is absent, as the schema has it.
    decoy: bool | None

    @property
    def spot(self) -> Spot:
        return Spot(self.place, self.id)


@dataclass(slots=True, eq=False)
class Match:
    """One explanation of a spectrum: an item, or the two of a pair. The values are the first's."""

    kind: Kind
    # The place of its result.
    result: int
    # The items of its batch, and which of them are its own.
    table: Table
    rows: tuple[int, ...]
    peptides: tuple[Peptide | None, ...]
    charge: int | None
    mz: float | None
    calculated_mz: float | None
    rank: int | None
    # Whether all of its items pass.
    passes: bool

    @property
    def items(self) -> list[Node]:
        return [self.table.node(row) for row in self.rows]

    def written(self, attribute: str) -> str | None:
        """An attribute of the match's first item as it is written, without making a node."""
        return self.table.attribute(attribute)[self.rows[0]]


def role_of(shape: Shape) -> Role | None:
    """Whether elements of this shape are donors, acceptors or neither.

    An element that claims both roles has a finding of its own, and counts as a donor.
    """
    return "donor" if DONOR in shape.indexes else "acceptor" if ACCEPTOR in shape.indexes else None


def names_of(shape: Shape) -> tuple[str, ...]:
    return tuple(name for name in shape.indexes if name.startswith(MODIFICATION_PREFIXES))
