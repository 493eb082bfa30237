"""Elements that wait, because they refer to a part of the file that has not been read yet."""

from collections.abc import Callable, Hashable
from itertools import islice, repeat
from typing import Any, NamedTuple

from xlvalidate.core.compact import CompactList
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.engine.needs import Cells, Needs

_MOST_PILES = 5_000


class Unresolved(Exception):
    """Raised when a field leads to a part of the file that is not yet read.

    The rule has counted nothing by then.
    """


class Waiting:
    """Which sections of the file have been read, and who waits for more."""

    def __init__(self) -> None:
        # Those that some rule can wait for.
        self.sections: set[str] = set()
        self._closed: set[str] = set()
        self._ended = False
        self._queues: list[DeferredQueue] = []

    def deferred(self, needs: Needs) -> "DeferredQueue":
        self._queues.append(DeferredQueue(needs))
        return self._queues[-1]

    def is_read(self, section: str) -> bool:
        return self._ended or section in self._closed

    def close(self, section: Node | None) -> None:
        """Mark a section as read, or with None the whole file, and retry what was waiting."""
        if section is None:
            self._ended = True
        else:
            self._closed.add(section.shape.tag)
        for deferred in self._queues:
            deferred.retry()


class Likeness(NamedTuple):
    """A key for elements that get the same verdict, so that one can be tried for all."""

    cells: Cells
    may_be_faulty: Callable[[Node], bool]


class DeferredQueue:
    """The elements that wait for a later section, to be visited once it is read.

    Once one element waits, all later ones do, so that they keep their order.
    """

    def __init__(self, needs: Needs) -> None:
        self._needs = needs
        # Each element as the number of its visitor, and what its needs have packed.
        self.piles: dict[
            tuple[Callable[[Node], bool], Hashable] | None, CompactList[list[Any]]
        ] = {}
        self._visitors: list[Visitor] = []
        self._numbers: dict[Visitor, int] = {}

    def guard(self, visit: Visitor, likeness: Likeness | None = None) -> Visitor:
        piles, pack, number = self.piles, self._needs.pack, len(self._visitors)
        self._visitors.append(visit)
        self._numbers[visit] = number
        key_of = likeness.cells.key() if likeness else None

        def guarded(node: Node) -> None:
            if not piles:
                try:
                    return visit(node)
                except Unresolved:
                    pass
            key = (likeness.may_be_faulty, key_of(node)) if likeness and key_of else None
            if (pile := piles.get(key)) is None:
                pile = piles.setdefault(key if len(piles) < _MOST_PILES else None, CompactList())
            pack(node, element := [number])
            pile.append(element)

        return guarded

    def all_wait(self, visit: Visitor, likeness: Likeness, table: Table) -> bool:
        """Put the elements of one shape on their piles, as the guard of `visit` would.

        None is put there, and the answer is no, where one of them would begin a pile.
        """
        if not (self.piles and self._needs.is_in_columns(table)):
            return False
        keys = [*zip(repeat(likeness.may_be_faulty), likeness.cells.keys(table))]
        if not all(map(self.piles.__contains__, keys)):
            return False
        number = self._numbers[visit]
        for key, packed in zip(keys, self._needs.packed_rows(table), strict=True):
            self.piles[key].append([number, *packed])
        return True

    def retry(self) -> None:
        for key, pile in list(self.piles.items()):
            done = 0
            try:
                if key is None or key[0](self._node(next(iter(pile)))):
                    for element in pile:
                        self._visitors[element[0]](self._node(element))
                        done += 1
            except Unresolved:
                if done:
                    self.piles[key] = CompactList(islice(pile, done, None))
            else:
                del self.piles[key]

    def _node(self, element: list[Any]) -> Node:
        return self._needs.unpack(islice(element, 1, None))
