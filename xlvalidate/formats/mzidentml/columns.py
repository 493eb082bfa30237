"""The records that templates have read, as columns. Their nodes are made when they are wanted."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from xlvalidate.core.records import Node
from xlvalidate.core.tables import Column, Elements, Part
from xlvalidate.formats.mzidentml.messages import NO_VALUE, SEPARATOR, RecordBatch, ShapeColumns
from xlvalidate.formats.mzidentml.nodes import NodeBuilder, NodeRecipe
from xlvalidate.formats.mzidentml.sections import PARAMS


class _Records:
    def __init__(self, batch: RecordBatch, builder: NodeBuilder) -> None:
        self._records, self._builder = batch.records, builder
        self.starts = batch.record_places
        self.made: dict[int, Sequence[Node]] = {}

    def number_at(self, place: int) -> int:
        """Of the last record that starts before it; -1 if none does."""
        return bisect_left(self.starts, place) - 1

    def nodes(self, number: int) -> Sequence[Node]:
        if number not in self.made:
            self.made[number] = self._builder.record(*self._records[number], self.starts[number])
        return self.made[number]


class _SplitPart(Part):
    def __init__(self, columns: ShapeColumns, recipe: NodeRecipe, records: _Records) -> None:
        super().__init__(recipe.shape, columns.places[::2])
        self._columns, self._names, self._records = columns, recipe.attribute_names, records
        self._values: list[str] | None = None
        # An element's values are its attributes, its terms and its text.
        self._width = len(self._names) + len(self.shape.params) + 1

    def parents(self) -> Sequence[int]:
        container = self.shape.container
        if container and container.shape.path == self.shape.path[:-1]:
            return [container.place] * len(self)
        return self._columns.places[1::2]

    def attribute(self, name: str, absent: str | None = None) -> Column:
        if name not in self.shape.attributes:
            return [absent] * len(self)
        return self._column(self._names.index(name))

    def term(self, index: int) -> Column:
        return self._optional(len(self._names) + index)

    def term_places(self) -> Iterable[Sequence[int]]:
        if not self.shape.children.issubset(PARAMS):
            return super().term_places()
        after = len(self.shape.params) + 1
        return [range(place + 1, place + after) for place in self.places]

    def texts(self) -> Column:
        return self._optional(self._width - 1)

    def node(self, row: int) -> Node:
        place = self.places[row]
        for node in self._records.nodes(self._records.number_at(place)):
            if node.place == place:
                return node
        raise IndexError(row)

    def _column(self, index: int) -> list[str]:
        if self._values is None:
            self._values = self._columns.values.split(SEPARATOR)
        return self._values[index :: self._width]

    def _optional(self, index: int) -> Column:
        column = self._column(index)
        return [None if v == NO_VALUE else v for v in column] if NO_VALUE in column else column


class RecordElements(Elements):
    """The elements of a batch of records. Those that lxml has read are nodes from the start."""

    def __init__(self, batch: RecordBatch, builder: NodeBuilder) -> None:
        self._parsed = builder.nodes(batch.rows)
        super().__init__(self._parsed)
        self._records = _Records(batch, builder)
        for columns in map(ShapeColumns._make, batch.columns):
            recipe = builder.recipe(columns.template, columns.row)
            part = _SplitPart(columns, recipe, self._records)
            self.parts.setdefault(recipe.shape, []).append(part)

    def __iter__(self) -> Iterator[Node]:
        return iter(self._with_parsed(range(len(self._records.starts))))

    def around(self, places: Iterable[int]) -> Iterable[Node]:
        unmade = set(places).difference([node.place for node in self._parsed])
        return self._with_parsed(sorted(set(map(self._records.number_at, unmade))))

    def _with_parsed(self, numbers: Iterable[int]) -> list[Node]:
        """In file order."""
        nodes: list[Node] = []
        waiting, records = self._parsed[::-1], self._records
        for number in numbers:
            while waiting and waiting[-1].place <= records.starts[number]:
                nodes.append(waiting.pop())
            nodes += records.nodes(number)
        return nodes + waiting[::-1]

    def release(self) -> None:
        super().release()
        for node in chain(self._parsed, *self._records.made.values()):
            node.parent = None
