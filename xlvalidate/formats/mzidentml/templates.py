"""The fast path of the reader: a record that differs from an earlier one only in its values.

lxml's call for each tag costs three times as much as parsing. But a program writes most records
alike, so once lxml has found one sound, the next with the very same markup and terms is only cut
at its quotes. It is well-formed and valid because the first was, provided that its values are
plain text of the right types. Anything else goes to lxml.
"""

from collections.abc import Callable, Hashable, Sequence
from operator import itemgetter
from typing import NamedTuple

from xlvalidate.formats.mzidentml.messages import (
    ABSENT,
    SEPARATOR,
    BareRow,
    ElementRow,
    RowTemplate,
    filled,
)
from xlvalidate.formats.mzidentml.record_text import TagValues, start_tags, tags_of
from xlvalidate.formats.mzidentml.sections import PARAMS
from xlvalidate.formats.mzidentml.states import State, StateTable
from xlvalidate.formats.mzidentml.values import SimpleType

# Picks from a record that was cut at its quotes: markup and values, by turns.
Picker = Callable[[Sequence[str]], tuple[str, ...]]

# Learning costs as much as parsing a few records, so it must be earned by their being reused.
_FREE_LESSONS, _USES_PER_LESSON, _MOST_LESSONS = 100, 20, 2_000
_MOST_MARKUPS = 20_000


class ShapeSlice(NamedTuple):
    """What a record adds to the columns of one shape."""

    # The same for all templates that have the shape.
    key: Hashable
    row: int
    # From the start of the record: of each element and of its parent, by turns.
    offsets: list[int]
    # Picks from the values of the record, with `NO_VALUE` after them.
    values_of: Picker


class RecordTemplate:
    """The markup of a sound record, by which like records are read without the parser."""

    def __init__(self, number: int, tags: int, values_of: Picker) -> None:
        self.number = number
        self.tags = tags
        # The values that may differ: all but those that say which term a term is.
        self.values_of = values_of
        # The index of each value that has a type, with the type's quick test.
        self.typed: list[tuple[int, Callable[[str], object], SimpleType]] = []
        self.rows: list[RowTemplate] = []
        self.slices: list[ShapeSlice] = []
        self.tag = ""
        self.is_described = False

    def read(self, pieces: list[str]) -> tuple[tuple[str, ...], str] | None:
        """The values of a record that has this markup, apart and joined.

        None where one is of a wrong type, or is not plain text.
        """
        values = self.values_of(pieces)
        joined = SEPARATOR.join(values)
        if "&" in joined or "<" in joined or not joined.isprintable():
            return None
        for index, plain, kind in self.typed:
            # The quick test of a whole number knows only those that it has met.
            if not (plain(values[index]) or kind.accepts_as_it_is(values[index])):
                return None
        return values, joined


class RecordTemplates:
    """The templates that have been learned so far in a file."""

    def __init__(self, table: StateTable) -> None:
        self._table = table
        # By parser state and markup: how to get the values that make up the terms; and by those.
        self._known: dict[tuple[State, str], tuple[Picker, dict[str, RecordTemplate]]] = {}
        self._lessons = self.uses = 0
        # The hash of each markup that has been met.
        self._met: set[int] = set()

    def find(self, state: State, pieces: list[str]) -> RecordTemplate | None:
        if not (known := self._known.get((state, '"'.join(pieces[::2])))):
            return None
        terms_of, by_terms = known
        return by_terms.get('"'.join(terms_of(pieces)))

    def learn(
        self, state: State, record: str, pieces: list[str], rows: list[BareRow], place: int
    ) -> None:
        """Learn from the faultless rows that lxml gave for a record that followed `place`."""
        if self._lessons >= min(_FREE_LESSONS + self.uses // _USES_PER_LESSON, _MOST_LESSONS):
            return
        # With a shape's first row comes its description, so the next such record is the lesson.
        if not all(isinstance(row[0], int) for row in rows) or self.find(state, pieces):
            return
        # Many markups, such as that of a peptide in 37 proteins, never come again.
        markup = hash('"'.join(pieces[::2]))
        if markup not in self._met and len(self._met) < _MOST_MARKUPS:
            self._met.add(markup)
            return
        self._lessons += 1
        tags = list(tags_of(record))
        # The rows are those of the last element, if the text holds more than one.
        if len(tags) != start_tags(record) or ElementRow(*rows[-1]).place != place + 1:
            return
        terms = [tag.attributes for tag in tags if tag.name in PARAMS]
        fixed = [at for term in terms for name, at in term.items() if name != "value"]
        free = sorted(set(range(1, len(pieces), 2)).difference(fixed))
        template = RecordTemplate(self._lessons, len(tags), _picker(free))
        index_of: dict[int | None, int] = {at: index for index, at in enumerate(free)}
        for row in map(ElementRow._make, rows):
            self._add_row(template, row, place, tags, index_of)
        if free and _alike(filled(template.rows, template.values_of(pieces), place), rows):
            template.tag = tags[0].name
            template.slices = _slices(template.rows, self._table.forgotten)
            key = state, '"'.join(pieces[::2])
            terms_of, by_terms = self._known.setdefault(key, (_picker(fixed), {}))
            by_terms['"'.join(terms_of(pieces))] = template
            self._table.forget_too(self._known)

    def _add_row(
        self,
        template: RecordTemplate,
        row: ElementRow,
        place: int,
        tags: list[TagValues],
        index_of: dict[int | None, int],
    ) -> None:
        assert isinstance(row.shape, int)
        kind, tag = self._table.kind_of(row.shape), tags[row.place - place - 1]
        types = [(at, kind.attributes.get(name)) for name, at in tag.attributes.items()]
        for at, simple in (*types, (tag.text, kind.text)):
            if simple and at in index_of:
                template.typed.append((index_of[at], simple.plain, simple))
        first = index_of.get(min(tag.attributes.values(), default=None), 0)
        offsets = tuple([term - place for term in row.term_places])
        terms = [index_of.get(tags[at - 1].attributes.get("value"), ABSENT) for at in offsets]
        template.rows.append(
            RowTemplate(
                shape=row.shape,
                offset=row.place - place,
                attributes_from=first,
                attributes_to=first + len(tag.attributes),
                terms=tuple(terms),
                term_offsets=offsets,
                text=index_of.get(tag.text, ABSENT),
                child_count=row.child_count,
            )
        )


def _slices(rows: list[RowTemplate], generation: int) -> list[ShapeSlice]:
    """The numbers of shapes are given out again in each generation."""
    parents = [0] * len(rows)
    orphans: list[int] = []
    for at, row in enumerate(rows):
        for _ in range(row.child_count):
            parents[orphans.pop()] = row.offset
        orphans.append(at)
    by_shape: dict[int, list[int]] = {}
    for at, row in enumerate(rows):
        by_shape.setdefault(row.shape, []).append(at)
    return [
        ShapeSlice(
            (generation, shape),
            alike[0],
            [offset for at in alike for offset in (rows[at].offset, parents[at])],
            _picker([index for at in alike for index in _indexes(rows[at])]),
        )
        for shape, alike in by_shape.items()
    ]


def _indexes(row: RowTemplate) -> list[int]:
    return [*range(row.attributes_from, row.attributes_to), *row.terms, row.text]


def _picker(indexes: list[int]) -> Picker:
    if len(indexes) > 1:
        return itemgetter(*indexes)
    return lambda pieces: (pieces[indexes[0]],) if indexes else ()


def _alike(ours: Sequence[BareRow], theirs: Sequence[BareRow]) -> bool:
    def listed(row: ElementRow) -> ElementRow:
        return row._replace(term_values=list(row.term_values), term_places=list(row.term_places))

    return [listed(ElementRow(*row)) for row in ours] == list(theirs)
