"""Makes nodes of the scanner's rows.

Looping over the rows of a record costs three times as much as making its nodes. So a template that
many records share is compiled into a function that makes them all in straight lines.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, cast

from xlvalidate.core.records import Node, Param, Shape
from xlvalidate.formats.mzidentml.messages import (
    ABSENT,
    SEPARATOR,
    BareRow,
    OpenContainer,
    RecordRow,
    RowTemplate,
    ShapeDescription,
)
from xlvalidate.formats.mzidentml.strays import take_home

# Given the place and the values of a `RecordRow`.
RecordMaker = Callable[[int, str], Sequence[Node]]


class NodeRecipe(NamedTuple):
    """How to make a node from a row of one shape."""

    shape: Shape
    attribute_names: tuple[str, ...]
    # A None for each required attribute that is missing.
    padding: tuple[None, ...]
    in_record: bool


class NodeBuilder:
    def __init__(self) -> None:
        self._recipes: dict[int, NodeRecipe] = {}
        self._makers: dict[int, RecordMaker] = {}
        self._stray_shapes: set[Shape] = set()

    def nodes(self, rows: list[BareRow]) -> list[Node]:
        nodes: list[Node] = []
        orphans: list[Node] = []
        recipes, makers, of_a_record = self._recipes, self._makers, len(RecordRow._fields)
        for row in rows:
            if len(row) == of_a_record:
                number, place, joined = row
                if type(number) is tuple:
                    number = self._add_template(*number)
                nodes += makers[number](place, joined)
                continue
            number, place, attributes, values, places, text, children = row
            if type(number) is tuple:
                number = self._add_shape(ShapeDescription(*number))
            shape, names, padding, in_record = recipes[number]
            attrs = dict(zip(names, attributes + padding))  # noqa: B905
            node = Node(shape, place, attrs, values, places, text)
            if children:
                node.children = orphans[-children:]
                del orphans[-children:]
                for child in node.children:
                    child.parent = node
            if in_record:
                orphans.append(node)
            nodes.append(node)
        if self._stray_shapes:
            take_home([node for node in nodes if node.shape in self._stray_shapes])
        return nodes

    def _add_shape(self, new: ShapeDescription) -> int:
        outer = None
        if new.container:
            container = OpenContainer(*new.container)
            written = [name for name, value in container.attrs.items() if value is not None]
            outer = Node(Shape(container.path, written), container.place, container.attrs)
        params = [Param(*param) for param in new.params]
        shape = Shape(new.path, new.attributes, params, new.children, outer, new.flawed)
        if new.is_stray:
            self._stray_shapes.add(shape)
        names = tuple(map(sys.intern, (*new.attributes, *new.missing_attributes)))
        padding = (None,) * len(new.missing_attributes)
        self._recipes[new.number] = NodeRecipe(shape, names, padding, new.in_record)
        return new.number

    def _add_template(self, number: int, bare: list[tuple[Any, ...]]) -> int:
        rows = [RowTemplate(*row) for row in bare]
        self._makers[number] = _compiled(rows, [self._recipes[row.shape] for row in rows])
        return number


def _compiled(rows: list[RowTemplate], recipes: list[NodeRecipe]) -> RecordMaker:
    """The source holds only numbers. Whatever a file has written stays in `known`."""
    known: dict[str, Any] = {"new": object.__new__, "Node": Node, "SEPARATOR": SEPARATOR}
    for at, recipe in enumerate(recipes):
        known[f"shape{at}"] = recipe.shape
        known.update({f"name{at}_{i}": name for i, name in enumerate(recipe.attribute_names)})
    exec("def make(place, joined):\n " + "\n ".join(_statements(rows)), known)
    return cast(RecordMaker, known.pop("make"))


def _statements(rows: list[RowTemplate]) -> Iterator[str]:
    """What `Node.__init__` and the loop of `NodeBuilder.nodes` do."""
    last = max(max(row.attributes_to - 1, row.text, *row.terms) for row in rows)
    yield f"{''.join(f'v{index}, ' for index in range(last + 1))}= joined.split(SEPARATOR)"
    orphans: list[str] = []
    for at, row in enumerate(rows):
        node, children = f"node{at}", orphans[len(orphans) - row.child_count :]
        orphans[len(orphans) - row.child_count :] = [node]
        attributes = enumerate(range(row.attributes_from, row.attributes_to))
        fields = {
            "shape": f"shape{at}",
            "place": f"place + {row.offset}",
            "attrs": "{" + ", ".join(f"name{at}_{i}: v{index}" for i, index in attributes) + "}",
            "values": _list([*map(_value, row.terms)]),
            "places": _places(row.term_offsets),
            "text": _value(row.text),
            "children": _list(children),
        }
        yield f"{node} = new(Node)"
        yield from (f"{node}.{name} = {value}" for name, value in fields.items())
        yield from (f"{child}.parent = {node}" for child in children)
    yield from (f"{node}.parent = {node}.shape.container" for node in orphans)
    yield f"return {''.join(f'node{at}, ' for at in range(len(rows)))}"


def _value(index: int) -> str:
    return "None" if index == ABSENT else f"v{index}"


def _list(items: list[str]) -> str:
    return f"[{', '.join(items)}]" if items else "()"


def _places(offsets: tuple[int, ...]) -> str:
    if len(offsets) > 2 and offsets[-1] - offsets[0] == len(offsets) - 1:
        return f"range(place + {offsets[0]}, place + {offsets[-1] + 1})"
    return _list([f"place + {offset}" for offset in offsets])
