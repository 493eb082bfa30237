"""The fast path of the reader: a record that differs from an earlier one only in its values.

lxml's call for each tag costs three times as much as parsing. But a program writes most records
alike, so once lxml has found one sound, the next with the very same markup and terms is only cut
at its quotes. It is well-formed and valid because the first was, provided that its values are
plain text of the right types. Anything else goes to lxml.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from operator import itemgetter
from typing import NamedTuple

from xlvalidate.core.streams import Unreadable
from xlvalidate.formats.mzidentml.messages import (
    ABSENT,
    SEPARATOR,
    BareRow,
    ElementRow,
    RowTemplate,
)
from xlvalidate.formats.mzidentml.sections import PARAMS
from xlvalidate.formats.mzidentml.states import State, StateTable
from xlvalidate.formats.mzidentml.values import SimpleType

# Picks from a record that was cut at its quotes: markup and values, by turns.
Picker = Callable[[list[str]], tuple[str, ...]]

_RECORD = re.compile(r"<(?:DBSequence|Peptide|PeptideEvidence|SpectrumIdentificationResult) ")
_TAG = re.compile(r'<(\w+)((?:\s+\w+="[^"]*")*)\s*/?>')
_LAST_TAG = re.compile(r"<[^>]*>[ \t\r\n]*")
_NAME = re.compile(r'(\w+)="[^"]*"')
_TEXTS = {"<Peptide ": "PeptideSequence>", "<DBSequen": "Seq>"}
_LONGEST = 20_000
# Learning costs as much as parsing a few records, so it must be earned by their being reused.
_FREE_LESSONS, _USES_PER_LESSON, _MOST_LESSONS = 100, 20, 2_000
# From so many uses, it pays the reader to compile a template.
COMMON_FROM = 40


class TagValues(NamedTuple):
    """Where a start tag's attributes and text stand among the pieces of its record."""

    name: str
    attributes: dict[str, int]
    text: int | None


class RecordTemplate:
    def __init__(self, number: int, tags: int, values_of: Picker) -> None:
        self.number = number
        self.tags = tags
        # The values that may differ: all but those that say which term a term is.
        self.values_of = values_of
        # The index of each value that has a type, with the type's quick test.
        self.typed: list[tuple[int, Callable[[str], object], SimpleType]] = []
        self.rows: list[RowTemplate] = []
        self._uses = 0

    def read(self, pieces: list[str], place: int) -> list[BareRow] | None:
        """None where a value is of a wrong type, or is not plain text."""
        values = self.values_of(pieces)
        joined = SEPARATOR.join(values)
        if "&" in joined or "<" in joined or not joined.isprintable():
            return None
        for index, plain, kind in self.typed:
            # The quick test of a whole number knows only those that it has met.
            if not (plain(values[index]) or kind.accepts_as_it_is(values[index])):
                return None
        self._uses += 1
        if self._uses > COMMON_FROM:
            return [(self.number, place, joined)]
        if self._uses == COMMON_FROM:
            return [((self.number, [tuple(row) for row in self.rows]), place, joined)]
        return self.fill(values, place)

    def fill(self, written: tuple[str, ...], place: int) -> list[BareRow]:
        values = (*written, None)
        return [
            (
                shape,
                place + offset,
                values[start:end],
                terms and [values[index] for index in terms],
                offsets and [place + further for further in offsets],
                values[text],
                children,
            )
            for shape, offset, start, end, terms, offsets, text, children in self.rows
        ]


class RecordTemplates:
    def __init__(self, table: StateTable) -> None:
        self._table = table
        # By parser state and markup: how to get the values that make up the terms; and by those.
        self._known: dict[tuple[State, str], tuple[Picker, dict[str, RecordTemplate]]] = {}
        self._lessons = self.uses = 0

    def find(self, state: State, pieces: list[str]) -> RecordTemplate | None:
        if not (known := self._known.get((state, '"'.join(pieces[::2])))):
            return None
        terms_of, by_terms = known
        return by_terms.get('"'.join(terms_of(pieces)))

    def learn(
        self, state: State, record: str, pieces: list[str], rows: list[BareRow], place: int
    ) -> None:
        """From the rows that lxml gave, with no fault, for a record that followed `place`."""
        if self._lessons >= min(_FREE_LESSONS + self.uses // _USES_PER_LESSON, _MOST_LESSONS):
            return
        # With a shape's first row comes its description, so the next such record is the lesson.
        if not all(isinstance(row[0], int) for row in rows) or self.find(state, pieces):
            return
        self._lessons += 1
        tags = list(_tags(record))
        if len(tags) != start_tags(record):
            return
        terms = [tag.attributes for tag in tags if tag.name in PARAMS]
        fixed = [at for term in terms for name, at in term.items() if name != "value"]
        free = sorted(set(range(1, len(pieces), 2)).difference(fixed))
        template = RecordTemplate(self._lessons, len(tags), _picker(free))
        index_of: dict[int | None, int] = {at: index for index, at in enumerate(free)}
        for row in map(ElementRow._make, rows):
            self._add_row(template, row, place, tags, index_of)
        if free and _alike(template.fill(template.values_of(pieces), place), rows):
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


def _picker(indexes: list[int]) -> Picker:
    if len(indexes) > 1:
        return itemgetter(*indexes)
    return lambda pieces: (pieces[indexes[0]],) if indexes else ()


def cut(record: str) -> list[str] | None:
    """Its markup and its values, by turns."""
    pieces = _quoted(record).split('"')
    return pieces if len(pieces) % 2 and len(record) <= _LONGEST else None


def records(text: str) -> Iterator[str]:
    """The text in pieces, each from the start of one record to the next."""
    start = 0
    for found in _RECORD.finditer(text, 1):
        yield text[start : (start := found.start())]
    yield text[start:]


def whole_records(texts: Iterable[str]) -> Iterator[str]:
    """The same text, in chunks that end before a record where they can."""
    rest = ""
    try:
        for chunk in texts:
            text = rest + chunk
            starts = [
                found.start() for found in _RECORD.finditer(text, max(len(text) - _LONGEST, 1))
            ]
            end = starts[-1] if starts else len(text)
            rest = text[end:]
            yield text[:end]
    except Unreadable:
        yield rest
        raise
    yield rest


def start_tags(text: str) -> int:
    """How many it holds; -1 with comments or their like, or text that the parser holds back."""
    if "<!" in text or "<?" in text or not _LAST_TAG.fullmatch(text, max(text.rfind("<"), 0)):
        return -1
    return text.count("<") - text.count("</")


def blank(text: str) -> str:
    """White space that takes the parser to the same line and column."""
    return "\n" * text.count("\n") + " " * (len(text) - text.rfind("\n") - 1)


def _quoted(record: str) -> str:
    """With quotes round its sequence, which then is a value like any other."""
    if tag := _TEXTS.get(record[:9]):
        return record.replace(f"<{tag}", f'<{tag}"').replace(f"</{tag}", f'"</{tag}')
    return record


def _tags(record: str) -> Iterator[TagValues]:
    text, at, text_tag = _quoted(record), 1, _TEXTS.get(record[:9])
    for tag in _TAG.finditer(text):
        names = dict(zip(_NAME.findall(tag[2]), count(at, 2)))
        at += 2 * len(names)
        has_text = f"{tag[1]}>" == text_tag and text.startswith('"', tag.end())
        yield TagValues(tag[1], names, at if has_text else None)
        at += 2 * has_text


def _alike(ours: Sequence[BareRow], theirs: Sequence[BareRow]) -> bool:
    def listed(row: ElementRow) -> ElementRow:
        return row._replace(term_values=list(row.term_values), term_places=list(row.term_places))

    return [listed(ElementRow(*row)) for row in ours] == list(theirs)
