"""What is kept of each member of a group until the group is judged."""

from array import array
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from xlvalidate.core.records import Spot
from xlvalidate.core.sharing import shared_copies
from xlvalidate.engine.fields import Hit

# The cell of an attribute that an element does not have. None is one that cannot be read.
ABSENT = "\0"
# The value of an attribute; for any other field, an accession (or None) and a value for each hit.
Cell = Any
_MOST_SHARED = 1_000


@dataclass(slots=True)
class GroupMember:
    """One element of a group: its place, id, term, and the cells that the rules read."""

    place: int
    id: str | None
    # The accession by which it joined.
    term: str | None
    # One for each column. Of a field that leaves the record, only the references.
    cells: tuple[Cell, ...]

    @property
    def spot(self) -> Spot:
        return Spot(self.place, self.id)


def hits_in(cell: Cell) -> list[Hit]:
    if isinstance(cell, tuple):
        return [Hit(value, 0, accession) for accession, value in cell]
    return [] if cell == ABSENT else [Hit(cell)]


class MemberStore:
    """The members of groups that span the whole file, with no object for each."""

    def __init__(self) -> None:
        self._values: list[str] = []
        self._places = array("q")
        self._ids: list[str | None] = []
        # Its term and its cells, which many members share.
        self._contents: list[tuple[str | None, tuple[Cell, ...]]] = []
        self._shared = shared_copies(_MOST_SHARED)

    def enter(
        self, value: str, place: int, owner: str | None, term: str | None, cells: tuple[Cell, ...]
    ) -> None:
        # The members of a group mostly follow each other, and a value need be kept only once.
        values = self._values
        values.append(values[-1] if values and values[-1] == value else value)
        self._places.append(place)
        self._ids.append(owner)
        self._contents.append(self._shared[term, cells])

    def groups(self) -> Iterator[tuple[str, list[GroupMember]]]:
        """Yield each group when it is whole, in the order of their first members."""
        # Nearly all groups are pairs, and need no entry.
        counts = ((value, len([*alike])) for value, alike in groupby(sorted(self._values)))
        sizes = {value: count for value, count in counts if count != 2}
        begun: dict[str, list[GroupMember]] = {}
        order: deque[str] = deque()
        entries = zip(self._values, self._places, self._ids, self._contents, strict=True)
        for value, place, owner, (term, cells) in entries:
            if value not in begun:
                begun[value] = []
                order.append(value)
            begun[value].append(GroupMember(place, owner, term, cells))
            while order and len(begun[order[0]]) == sizes.get(order[0], 2):
                yield order[0], begun.pop(order.popleft())
