"""The little of an element that a rule reads, and a compact form in which that can wait."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any, NamedTuple, cast

from xlvalidate.core.records import Node, Shape
from xlvalidate.core.tables import Table
from xlvalidate.engine.paths import PARENT
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.vocabulary import Vocabulary

# What `marshal` can write, and no attribute can hold.
_ABSENT = ...


class Cells(NamedTuple):
    """Some attributes and terms of the elements of one shape."""

    names: list[str]
    indexes: list[int]

    def key(self) -> Callable[[Node], Hashable]:
        names, indexes = self
        if len(indexes) == 1 and not names:
            index = indexes[0]
            return lambda node: node.values[index]
        if len(names) == 1 and not indexes:
            return lambda node: node.attrs.get(names[0])
        return lambda node: (*map(node.attrs.get, names), *map(node.values.__getitem__, indexes))

    def keys(self, table: Table) -> Sequence[Hashable]:
        """A key for each element of a table. It is the one that `key` gives."""
        columns = [*map(table.attribute, self.names), *map(table.term, self.indexes)]
        if len(columns) > 1:
            return list(zip(*columns, strict=True))
        return columns[0] if columns else [()] * len(table)


class Needs:
    """The attributes, terms, text, facts and relatives that a rule reads of an element."""

    def __init__(self) -> None:
        self.attributes: list[str] = []
        self.terms: list[TermSet] = []
        self.text = False
        # What the model can tell only while the record is whole.
        self.facts: dict[str, Callable[[Node], str | None]] = {}
        self.children: dict[str, Needs] = {}
        self.parent: Needs | None = None
        self._shapes: list[Shape] = []
        self._numbers: dict[Shape, int] = {}

    def at(self, steps: Sequence[str]) -> "Needs":
        needs = self
        for step in steps:
            if step == PARENT:
                needs.parent = needs.parent or Needs()
                needs = needs.parent
            else:
                needs = needs.children.setdefault(step, Needs())
        return needs

    def is_in_columns(self, table: Table) -> bool:
        """Whether only attributes and terms are read, and attributes of parents in the batch."""
        if self.text or self.facts or self.children:
            return False
        if (needs := self.parent) is None:
            return True
        if needs.terms or needs.parent or not needs.is_in_columns(outer := table.outer()):
            return False
        return set(outer.places).issuperset(table.parents)

    def cells(self, sample: Node, vocabulary: Vocabulary) -> Cells | None:
        """All that is read of an element of this shape, if that is only attributes and terms."""
        if self.text or self.facts or self.children or self.parent:
            return None
        names = [name for name in self.attributes if name in sample.attrs]
        indexes = list({i for terms in self.terms for i in terms.indexes(sample.shape, vocabulary)})
        return Cells(names, indexes)

    def pack(self, node: Node, into: list[Any]) -> None:
        """Append what is needed of a node to `into`, a flat list of plain values."""
        # An element that has no id gets that of its parent, if that is packed too.
        owner = node.attrs.get("id") or (None if self.parent else node.id)
        into += self._number(node.shape), node.place, owner
        for name in self.attributes:
            into.append(node.attrs.get(name, _ABSENT))
        for read in self.facts.values():
            into.append(read(node))
        if self.terms:
            into += node.values, [*node.places]
        if self.text:
            into.append(node.text)
        if self.children:
            children = [child for child in node.children if child.shape.tag in self.children]
            into.append(len(children))
            for child in children:
                into.append(child.shape.tag)
                self.children[child.shape.tag].pack(child, into)
        if self.parent:
            into.append(node.parent is not None)
            if node.parent:
                self.parent.pack(node.parent, into)

    def packed_rows(self, table: Table) -> Iterator[tuple[Any, ...]]:
        """What `pack` gives for each element of one shape, where all of it `is_in_columns`."""
        owners = [own or None for own in table.attribute("id")] if self.parent else table.ids()
        columns: list[Iterable[Any]] = [table.by_shape(self._number), table.places, owners]
        for name in self.attributes:
            columns.append(table.attribute(name, cast(str, _ABSENT)))
        if self.terms:
            values = [*map(table.term, range(len(table.parts[0].shape.params)))]
            columns.append(zip(*values, strict=True) if values else repeat(()))
            columns.append(map(list, table.column(lambda part: part.term_places())))
        rows = zip(*columns, strict=False)
        if self.parent is None:
            return rows
        outer = table.outer()
        parents = dict(zip(outer.places, self.parent.packed_rows(outer), strict=True))
        return ((*row, True, *parents[at]) for row, at in zip(rows, table.parents, strict=True))

    def _number(self, shape: Shape) -> int:
        if shape not in self._numbers:
            self._numbers[shape] = len(self._shapes)
            self._shapes.append(shape)
        return self._numbers[shape]

    def unpack(self, packed: Iterator[Any]) -> Node:
        shape, place, owner = self._shapes[next(packed)], next(packed), next(packed)
        found = [(name, next(packed)) for name in (*self.attributes, *self.facts)]
        attrs = {name: value for name, value in found if value is not _ABSENT}
        node = Node(shape, place, attrs)
        if self.terms:
            node.values, node.places = next(packed), next(packed)
        if self.text:
            node.text = next(packed)
        if self.children:
            node.children = [
                self.children[next(packed)].unpack(packed) for _ in range(next(packed))
            ]
            for child in node.children:
                child.parent = child.parent if self.children[child.shape.tag].parent else node
        if self.parent and next(packed):
            node.parent = self.parent.unpack(packed)
        elif "id" not in shape.attributes:
            node.parent = Node(shape, place, {"id": owner})
        if "id" in shape.attributes:
            attrs.setdefault("id", owner)
        return node
