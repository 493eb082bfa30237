"""The elements of a batch as columns, so that most of them need never become nodes."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, compress
from operator import itemgetter
from typing import Any, TypeVar

from xlvalidate.core.records import Node, Shape

Cell = TypeVar("Cell")
Column = Sequence[str | None]


class Part(ABC):
    """Some elements of one shape. Each column has a cell for each of them."""

    def __init__(self, shape: Shape, places: Sequence[int]) -> None:
        self.shape, self.places = shape, places

    def __len__(self) -> int:
        return len(self.places)

    @abstractmethod
    def parents(self) -> Sequence[int]:
        """The place of each element's parent."""

    @abstractmethod
    def attribute(self, name: str, absent: str | None = None) -> Column: ...

    @abstractmethod
    def term(self, index: int) -> Column: ...

    @abstractmethod
    def texts(self) -> Column: ...

    @abstractmethod
    def node(self, row: int) -> Node: ...

    def term_places(self) -> Iterable[Sequence[int]]:
        """The places of each element's terms."""
        return [self.node(row).places for row in range(len(self))]


class NodePart(Part):
    """A part whose elements are nodes already, from which its columns are read."""

    def __init__(self, shape: Shape, nodes: Sequence[Node]) -> None:
        super().__init__(shape, [node.place for node in nodes])
        self._nodes = nodes

    def parents(self) -> list[int]:
        return [node.parent.place if node.parent else 0 for node in self._nodes]

    def attribute(self, name: str, absent: str | None = None) -> Column:
        return [node.attrs.get(name, absent) for node in self._nodes]

    def term(self, index: int) -> Column:
        return [node.values[index] for node in self._nodes]

    def texts(self) -> Column:
        return [node.text for node in self._nodes]

    def node(self, row: int) -> Node:
        return self._nodes[row]


class Table:
    """Elements of one path, in file order, whatever their shapes."""

    def __init__(self, parts: Sequence[Part], elements: "Elements") -> None:
        self.parts, self._elements = parts, elements
        self._attributes: dict[tuple[str, str | None], Column] = {}
        places = [*chain.from_iterable([part.places for part in parts])]
        # For each row, where it stands in the parts, one after another.
        self._order: Sequence[int] = range(len(places))
        self._in_order: Callable[[list[Any]], Sequence[Any]] | None = None
        if len(parts) > 1:
            self._order = sorted(self._order, key=places.__getitem__)
            self._in_order = itemgetter(*self._order)
            places.sort()
        self.places: Sequence[int] = places

    def __len__(self) -> int:
        return len(self.places)

    def column(self, cells_of: Callable[[Part], Iterable[Cell]]) -> Sequence[Cell]:
        """Join into one column the cells that `cells_of` gives for each part."""
        cells: list[Cell] = []
        for part in self.parts:
            cells += cells_of(part)
        return self._in_order(cells) if self._in_order else cells

    def attribute(self, name: str, absent: str | None = None) -> Column:
        if (name, absent) not in self._attributes:
            self._attributes[name, absent] = self.column(lambda part: part.attribute(name, absent))
        return self._attributes[name, absent]

    def term(self, index: int) -> Column:
        """The values of the term at `index`. Only for a table whose elements have one shape."""
        return self.column(lambda part: part.term(index))

    def texts(self) -> Column:
        return self.column(lambda part: part.texts())

    def by_shape(self, cell_of: Callable[[Shape], Cell]) -> Sequence[Cell]:
        """A column of what follows from the shape."""
        return self.column(lambda part: [cell_of(part.shape)] * len(part))

    @cached_property
    def parents(self) -> Sequence[int]:
        """The place of each element's parent."""
        return self.column(lambda part: part.parents())

    def ids(self) -> Column:
        """The id of each element, or that of the nearest element around it."""
        if all(own := self.attribute("id")):
            return own
        shape = self.parts[0].shape
        outer = self.outer()
        inherited = dict(zip(outer.places, outer.ids(), strict=True))
        outermost = shape.container.id if shape.container else None
        pairs = zip(own, self.parents, strict=True)
        return [name or inherited.get(parent, outermost) for name, parent in pairs]

    def outer(self) -> "Table":
        """The batch's table at the path of these elements' parents."""
        return self._elements.table(self.parts[0].shape.path[:-1]) if self.parts else self

    def children(self, tag: str) -> "Table":
        """The batch's table of children with this tag, also of parents outside this table."""
        return self._elements.table((*self.parts[0].shape.path, tag))

    def having(self, wanted: Callable[[Shape], object]) -> "Table":
        """The table of the elements whose shape passes `wanted`."""
        return self._elements.table_of(*{p.shape: None for p in self.parts if wanted(p.shape)})

    def by_parent(self, cells: Iterable[Cell]) -> dict[int, list[Cell]]:
        """Group the cells of a column by the place of each element's parent."""
        found: defaultdict[int, list[Cell]] = defaultdict(list)
        for parent, cell in zip(self.parents, cells, strict=True):
            found[parent].append(cell)
        return found

    def where(self, flags: Iterable[object]) -> Iterator[int]:
        """The places of the rows whose flag is true."""
        return compress(self.places, flags)

    def node(self, row: int) -> Node:
        index = self._order[row]
        for part in self.parts:
            if index < len(part.places):
                return part.node(index)
            index -= len(part.places)
        raise IndexError(row)


def term_values(table: Table, index: int) -> set[str]:
    """The distinct values of a term, where all elements have one shape."""
    return {value or "" for value in table.term(index)}


class Elements:
    """The elements of one batch, as nodes and as tables.

    Those of one batch. A reader that has columns of some need not make their nodes.
    """

    def __init__(self, nodes: Iterable[Node]) -> None:
        self._nodes = nodes
        by_shape: defaultdict[Shape, list[Node]] = defaultdict(list)
        for node in nodes:
            by_shape[node.shape].append(node)
        self.parts: dict[Shape, list[Part]] = {
            shape: [NodePart(shape, alike)] for shape, alike in by_shape.items()
        }
        self._tables: dict[tuple[Shape, ...], Table] = {}

    def __iter__(self) -> Iterator[Node]:
        """Each after its children."""
        return iter(self._nodes)

    def around(self, places: Iterable[int]) -> Iterable[Node]:
        """The nodes of at least the records that hold these places, each after its children."""
        return self._nodes

    def table(self, path: tuple[str, ...]) -> Table:
        return self.table_of(*[shape for shape in self.parts if shape.path == path])

    def table_of(self, *shapes: Shape) -> Table:
        if shapes not in self._tables:
            parts = [part for shape in shapes for part in self.parts[shape]]
            self._tables[shapes] = Table(parts, self)
        return self._tables[shapes]

    def release(self) -> None:
        """Drop the tables, so that the batch is freed at once and not by the cycle collector."""
        self._tables.clear()
