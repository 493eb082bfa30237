"""Makes nodes of the scanner's rows.

Looping over the rows of a record costs three times as much as making its nodes. So a template that
many records share is compiled into a function that makes them all in straight lines.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from xlvalidate.core.records import Node, Param, Shape
from xlvalidate.formats.mzidentml.messages import (
    ABSENT,
    SEPARATOR,
    BareRow,
    OpenContainer,
    RowTemplate,
    ShapeDescription,
    TemplateRow,
    filled,
)
from xlvalidate.formats.mzidentml.strays import take_home

# Given the place before a record, and its joined values.
RecordMaker = Callable[[int, str], Sequence[Node]]
# From so many uses, it pays to compile a template.
COMMON_FROM = 40


class NodeRecipe(NamedTuple):
    """How to make a node from a row of one shape."""

    shape: Shape
    attribute_names: tuple[str, ...]
    # A None for each required attribute that is missing.
    padding: tuple[None, ...]
    in_record: bool


@dataclass(slots=True)
class _Template:
    rows: list[RowTemplate]
    # By the numbers that its shapes had when it was described.
    recipes: dict[int, NodeRecipe]
    uses: int = 0
    make: RecordMaker | None = None


class NodeBuilder:
    def __init__(self) -> None:
        self._recipes: dict[int, NodeRecipe] = {}
        self._templates: dict[int, _Template] = {}
        self._stray_shapes: set[Shape] = set()

    def nodes(self, rows: list[BareRow]) -> list[Node]:
        nodes = self._nodes(rows, self._recipes)
        if self._stray_shapes:
            take_home([node for node in nodes if node.shape in self._stray_shapes])
        return nodes

    def record(self, number: int, joined: str, place: int) -> Sequence[Node]:
        """The nodes of a record that a template has read."""
        template = self._templates[number]
        if template.make:
            return template.make(place, joined)
        template.uses += 1
        if template.uses >= COMMON_FROM:
            template.make = _compiled(template.rows, template.recipes)
        return self._nodes(filled(template.rows, joined.split(SEPARATOR), place), template.recipes)

    def recipe(self, number: int, row: int) -> NodeRecipe:
        template = self._templates[number]
        return template.recipes[template.rows[row].shape]

    def _nodes(self, rows: list[BareRow], recipes: dict[int, NodeRecipe]) -> list[Node]:
        nodes: list[Node] = []
        orphans: list[Node] = []
        of_a_template = len(TemplateRow._fields)
        for row in rows:
            if len(row) == of_a_template:
                self._add_template(TemplateRow(*row))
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
        return nodes

    def _add_shape(self, new: ShapeDescription) -> int:
        outer = None
        if new.container:
            container = OpenContainer(*new.container)
            written = [name for name, value in container.attrs.items() if value is not None]
            outer = Node(Shape(container.path, written), container.place, container.attrs)
        params = [Param(*param) for param in new.params]
        shape = Shape(new.path, new.attributes, params, new.children, outer, new.faulty)
        if new.is_stray:
            self._stray_shapes.add(shape)
        names = tuple(map(sys.intern, (*new.attributes, *new.missing_attributes)))
        padding = (None,) * len(new.missing_attributes)
        self._recipes[new.number] = NodeRecipe(shape, names, padding, new.in_record)
        return new.number

    def _add_template(self, new: TemplateRow) -> None:
        rows = [RowTemplate(*row) for row in new.rows]
        recipes = {row.shape: self._recipes[row.shape] for row in rows}
        self._templates[new.number] = _Template(rows, recipes)


def _compiled(rows: list[RowTemplate], recipes: dict[int, NodeRecipe]) -> RecordMaker:
    """The source holds only numbers. Whatever a file has written stays in `known`."""
    known: dict[str, Any] = {"new": object.__new__, "Node": Node, "SEPARATOR": SEPARATOR}
    for at, recipe in enumerate([recipes[row.shape] for row in rows]):
        known[f"shape{at}"] = recipe.shape
        known.update({f"name{at}_{i}": name for i, name in enumerate(recipe.attribute_names)})
    exec("def make(place, joined):\n " + "\n ".join(_statements(rows)), known)
    return cast(RecordMaker, known.pop("make"))


def _statements(rows: list[RowTemplate]) -> Iterator[str]:
    """What `Node.__init__` and the loop of `NodeBuilder._nodes` do."""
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
