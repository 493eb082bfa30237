"""Makes nodes of the scanner's rows."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlvalidate.core.records import Node, Param, Shape
from xlvalidate.formats.mzidentml.messages import (
    SEPARATOR,
    BareRow,
    OpenContainer,
    RowTemplate,
    ShapeDescription,
    TemplateRow,
    filled,
)
from xlvalidate.formats.mzidentml.strays import take_home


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


class NodeBuilder:
    """Makes nodes of rows and of templated records, and remembers the shapes that they name."""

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
