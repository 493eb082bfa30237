"""What is kept of a file's sequences and matches. There can be millions, so they are small.

None stands for a value that is absent or unreadable, or for a reference that leads nowhere.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from xlvalidate.core.records import Node, Param, Shape, Spot
from xlvalidate.core.values import number

if TYPE_CHECKING:
    from xlvalidate.model.protocols import Protocol

DONOR, ACCEPTOR = "MS:1002509", "MS:1002510"
CROSSLINK_ITEM, NONCOVALENT_ITEM = "MS:1002511", "MS:1003331"
STUB, DERIVATIVE_CODE = "MS:1003346", "MS:1003347"
MODIFICATION_ID, MODIFICATION_ID_REF = "MS:1003392", "MS:1003393"
UNKNOWN_MODIFICATION = "MS:1001460"
MODIFICATION_PREFIXES = ("UNIMOD:", "XLMOD:", "MOD:")

Role = Literal["donor", "acceptor"]
# "unpaired" is half of a link: a peptide by itself, or an item whose pairing is broken.
Kind = Literal["crosslink", "noncovalent", "looplink", "monolink", "stub", "linear", "unpaired"]


@dataclass(slots=True, eq=False)
class Protein:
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
    """What many Modifications share: all but their places, locations and link values.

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
    form: ModificationForm
    # Its place is the sum. Unlike that, neither of these is an object of its own.
    peptide_place: int
    offset: int
    location: int | None
    role: Role | None
    # The value of the donor or acceptor term.
    link: str | None

    @property
    def place(self) -> int:
        return self.peptide_place + self.offset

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

    @property
    def values(self) -> Sequence[str | None]:
        values, at = self.form.values, self.form.link_index
        return values if at is None else (*values[:at], self.link, *values[at + 1 :])

    def has(self, accession: str) -> bool:
        return accession in self.form.shape.indexes

    def value(self, accession: str) -> str | None:
        index = self.form.shape.index(accession)
        return None if index is None else self.values[index]


@dataclass(slots=True, eq=False)
class Substitution:
    place: int
    location: int | None
    original: str | None
    replacement: str | None
    mass: float | None


@dataclass(slots=True, eq=False)
class Peptide:
    id: str | None
    place: int
    # Without white space, in capitals, and before substitutions.
    sequence: str | None
    modifications: tuple[Modification, ...]
    substitutions: tuple[Substitution, ...]
    kind: Kind
    # The link ends whose other end is not in this peptide.
    open_ends: tuple[Modification, ...]
    # The protocols whose items refer to it. Ask `Citations`, which fills this.
    protocols: tuple["Protocol | None", ...] = ()

    @property
    def spot(self) -> Spot:
        return Spot(self.place, self.id)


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
    items: tuple[Node, ...]
    peptides: tuple[Peptide | None, ...]
    charge: int | None
    mz: float | None
    calculated_mz: float | None
    rank: int | None
    # Whether all of its items pass.
    passes: bool


def role_of(node: Node) -> Role | None:
    """An element that claims both roles has a finding of its own, and counts as a donor."""
    return "donor" if node.has(DONOR) else "acceptor" if node.has(ACCEPTOR) else None


def names_of(node: Node) -> tuple[str, ...]:
    return tuple(name for name in node.shape.indexes if name.startswith(MODIFICATION_PREFIXES))


def form_of(
    shape: Shape,
    names: tuple[str, ...],
    link_index: int | None,
    masses: tuple[str | None, str | None],
    residues: str | None,
    *values: str | None,
) -> ModificationForm:
    """`masses` are the monoisotopic and the average one, as written."""
    (written, average), at = masses, shape.index(MODIFICATION_ID_REF)
    return ModificationForm(
        shape=shape,
        mass=number(written),
        written=written,
        average_mass=number(average),
        residues=residues,
        id_ref=None if at is None else values[at] or "",
        names=names,
        values=values,
        link_index=link_index,
    )
