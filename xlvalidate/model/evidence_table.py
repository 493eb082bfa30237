"""All PeptideEvidence of a file, in columns. An `Evidence` is made when it is asked for."""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

from xlvalidate.core.compact import CompactList, CompactTable
from xlvalidate.core.values import BOOLEANS
from xlvalidate.engine.first_places import LentIds
from xlvalidate.model.entities import Evidence, Peptide, Protein


class Flags(NamedTuple):
    """The attributes of a PeptideEvidence that have few values, so that rows share them."""

    pre: str | None
    post: str | None
    decoy: bool | None


def flags_of(written: tuple[str | None, str | None, str | None]) -> Flags:
    pre, post, decoy = written
    return Flags(pre, post, BOOLEANS.get(decoy))


class EvidenceTable:
    """The PeptideEvidence of a file: a row for each, in file order, sound id or not.

    A pass over all evidence is quickest where it reads the columns that it needs.
    """

    def __init__(self) -> None:
        self.ids: CompactList[str | None] = CompactList()
        self.places = array("q")
        self.peptides: list[Peptide | None] = []
        self.proteins: list[Protein | None] = []
        self.starts: list[int | None] = []
        self.ends: list[int | None] = []
        self.flags: list[Flags] = []
        self._rows = CompactTable(keeps_keys=False, is_read_often=True)
        # The ids that are empty, or that two elements share.
        self._unsound: set[Hashable] = {"", None}
        self.lent_ids = LentIds(self._rows.get, self._first_place, self._first_ids, self._unsound)

    def extend(
        self,
        names: Sequence[str | None],
        places: Iterable[int],
        peptides: Iterable[Peptide | None],
        proteins: Iterable[Protein | None],
        starts: Iterable[int | None],
        ends: Iterable[int | None],
        flags: Iterable[Flags],
    ) -> None:
        # From 1, so that any row is true.
        first = len(self) + 1
        numbers = [number for number, name in enumerate(names, first) if name is not None]
        for number in self._rows.repeats([name for name in names if name is not None], numbers):
            self._unsound.add(names[number - first])
        self.ids.extend(names)
        self.places.extend(places)
        self.peptides += peptides
        self.proteins += proteins
        self.starts += starts
        self.ends += ends
        self.flags += flags

    def row(self, name: str | None) -> int | None:
        found = self._rows.get(name)
        return found - 1 if found and name not in self._unsound else None

    def is_sound(self, evidence: Evidence) -> bool:
        """Whether the id of this evidence leads to it."""
        return evidence.id not in self._unsound

    def is_first_with_id(self, name: str | None, place: int) -> bool:
        """Whether no evidence before the one at this place has its id."""
        return self._first_place(name) in (place, None)

    def get(self, name: str | None) -> Evidence | None:
        return None if (row := self.row(name)) is None else self.at(row, name)

    def at(self, row: int, name: str | None = None) -> Evidence:
        """The evidence in a row. `name` is its id, which spares unpacking it if it is known."""
        return Evidence(
            name or self.ids[row],
            self.places[row],
            self.peptides[row],
            self.proteins[row],
            self.starts[row],
            self.ends[row],
            *self.flags[row],
        )

    def __iter__(self) -> Iterator[Evidence]:
        flags = (map(attrgetter(name), self.flags) for name in Flags._fields)
        columns = self.places, self.peptides, self.proteins, self.starts, self.ends
        return map(Evidence, self.ids, *columns, *flags)

    def __len__(self) -> int:
        return len(self.places)

    def _first_ids(self, count: int) -> Iterator[Hashable]:
        rows = enumerate(self.ids, 1)
        firsts = (
            name for row, name in rows if name not in self._unsound or self._rows.get(name) == row
        )
        return islice(firsts, count)

    def _first_place(self, key: Hashable) -> int | None:
        return self.places[found - 1] if (found := self._rows.get(key)) else None
