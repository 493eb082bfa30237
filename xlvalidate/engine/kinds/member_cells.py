"""What the rules of a grouping read of its members, from a node or from a table."""

from collections.abc import Callable, Iterable, Iterator
from itertools import repeat

from xlvalidate.core.records import Node, Shape
from xlvalidate.core.sharing import Memo
from xlvalidate.core.tables import Part
from xlvalidate.engine.context import Context
from xlvalidate.engine.derived_fields import FactField
from xlvalidate.engine.fields import Field, own_attribute, own_terms
from xlvalidate.engine.kinds.members import ABSENT, Cell


class MemberCells:
    """Reads the cells of a group member: one for each field that the group's rules name.

    Attributes come first, then terms, then all other fields.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._attributes: list[str] = []
        self._terms: list[Field] = []
        # A table has no columns of these.
        self.others: list[Field] = []
        self._term_places = Memo(self._find_terms)

    def add(self, field: Field) -> None:
        if name := own_attribute(field):
            self._attributes = list(dict.fromkeys([*self._attributes, name]))
        elif field not in (columns := self._terms if own_terms(field) else self.others):
            columns.append(field)

    def index(self, field: Field) -> int:
        """The position of a field's cell. Known only when every rule has added its fields."""
        if name := own_attribute(field):
            return self._attributes.index(name)
        return len(self._attributes) + [*self._terms, *self.others].index(field)

    def reader(self, sample: Node) -> Callable[[Node], tuple[Cell, ...]]:
        names, absent = self._attributes, [ABSENT] * len(self._attributes)
        terms = self._term_places[sample.shape]
        others = [self._other_reader(field, sample) for field in self.others]

        def read(node: Node) -> tuple[Cell, ...]:
            cells: list[Cell] = [*map(node.attrs.get, names, absent)]
            for found in terms:
                cells.append(
                    tuple([(name, node.values[at]) for name, at in found]) if found else ()
                )
            for other in others:
                cells.append(other(node) if other else ())
            return tuple(cells)

        return read

    def of_part(self, part: Part) -> Iterator[tuple[Cell, ...]]:
        """The cells of each element of a part, read from its columns.

        For each of `others`, the element's place: such a cell differs from any other's.
        """
        columns: list[Iterable[Cell]] = [part.attribute(name, ABSENT) for name in self._attributes]
        for found in self._term_places[part.shape]:
            hits = [zip(repeat(name), part.term(at)) for name, at in found]
            columns.append(zip(*hits, strict=True) if hits else [()] * len(part))
        columns += [part.places] * len(self.others)
        return zip(*columns, strict=True) if columns else repeat((), len(part))

    def _find_terms(self, shape: Shape) -> list[list[tuple[str | None, int]]]:
        """For each field, the accession and the index of each of its terms."""
        return [
            [
                (shape.params[at].accession, at)
                for at in terms.indexes(shape, self._context.vocabulary)
            ]
            for terms in filter(None, map(own_terms, self._terms))
        ]

    def _other_reader(self, field: Field, sample: Node) -> Callable[[Node], Cell] | None:
        if field.never(sample, self._context):
            return None
        if isinstance(field, FactField) and not field.steps:
            ask = field.value_reader(self._context)
            return lambda node: () if (value := ask(node)) == "" else ((None, value),)
        read = field.reader(self._context)
        return lambda node: tuple([(hit.accession, hit.value) for hit in read(node)])
