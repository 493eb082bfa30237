"""The fast path of the reader: a record that differs from an earlier one only in its values.

lxml's call for each tag costs three times as much as parsing. But a program writes most records
alike, so once lxml has found one sound, the next with the very same markup and terms is only cut
at its quotes. It is well-formed and valid because the first was, provided that its values are
plain text of the right types. Anything else goes to lxml.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from xlvalidate.core.streams import Unreadable
from xlvalidate.formats.mzidentml.messages import BareRow, ElementRow
from xlvalidate.formats.mzidentml.sections import PARAMS
from xlvalidate.formats.mzidentml.states import State, StateTable
from xlvalidate.formats.mzidentml.values import SimpleType

# The markup between a record's values, and those values, with a last None for any that is absent.
Parts = tuple[str, tuple[Any, ...]]

_RECORD = re.compile(r"<(?:DBSequence|Peptide|PeptideEvidence|SpectrumIdentificationResult) ")
_TAG = re.compile(r'<(\w+)((?:\s+\w+="[^"]*")*)\s*/?>')
_LAST_TAG = re.compile(r"<[^>]*>[ \t\r\n]*")
_NAME = re.compile(r'(\w+)="[^"]*"')
_TEXTS = {"<Peptide ": "PeptideSequence>", "<DBSequen": "Seq>"}
_LONGEST = 20_000
# Learning costs as much as parsing a few records, so it must be earned by their being reused.
_FREE_LESSONS, _USES_PER_LESSON, _MOST_LESSONS = 100, 20, 2_000


class RowTemplate(NamedTuple):
    """An `ElementRow`, with indexes in place of values and offsets in place of places."""

    shape: int
    offset: int
    attributes: slice
    terms: tuple[int, ...]
    term_offsets: tuple[int, ...]
    text: int
    child_count: int


class TagValues(NamedTuple):
    """Where a start tag's attributes and text stand among the values of its record."""

    name: str
    attributes: dict[str, int]
    text: int


class RecordTemplate(NamedTuple):
    tags: int
    # The index of each value that has a type, with the type's quick test.
    typed: list[tuple[int, Callable[[str], object], SimpleType]]
    rows: list[RowTemplate]

    def fill(self, values: tuple[Any, ...], place: int) -> list[BareRow]:
        return [
            (
                shape,
                place + offset,
                values[attributes],
                terms and [values[index] for index in terms],
                offsets and [place + further for further in offsets],
                values[text],
                children,
            )
            for shape, offset, attributes, terms, offsets, text, children in self.rows
        ]


class RecordTemplates:
    def __init__(self, table: StateTable) -> None:
        self._table = table
        # By parser state and markup: how to get the values that make up the terms; and by those.
        self._known: dict[tuple[State, str], tuple[Any, dict[Any, RecordTemplate]]] = {}
        self._lessons = self.uses = 0

    def find(self, state: State, parts: Parts) -> RecordTemplate | None:
        markup, values = parts
        if not (known := self._known.get((state, markup))):
            return None
        terms_of, by_terms = known
        template = by_terms.get(terms_of(values))
        if template:
            for index, plain, kind in template.typed:
                # The quick test of a whole number knows only those that it has met.
                if not (plain(values[index]) or kind.accepts_as_it_is(values[index])):
                    return None
            self.uses += 1
        return template

    def learn(
        self, state: State, record: str, parts: Parts, rows: list[BareRow], place: int
    ) -> None:
        """From the rows that lxml gave, with no fault, for a record that followed `place`."""
        if self._lessons >= min(_FREE_LESSONS + self.uses // _USES_PER_LESSON, _MOST_LESSONS):
            return
        self._lessons += 1
        markup, values = parts
        tags = list(_tags(record))
        if len(tags) != start_tags(record):
            return
        template = RecordTemplate(len(tags), [], [])
        for row in map(ElementRow._make, rows):
            if not isinstance(row.shape, int):
                return
            kind, tag = self._table.kind_of(row.shape), tags[row.place - place - 1]
            types = [(index, kind.attributes.get(name)) for name, index in tag.attributes.items()]
            template.typed.extend((i, t.plain, t) for i, t in [*types, (tag.text, kind.text)] if t)
            first = min(tag.attributes.values(), default=0)
            offsets = tuple(term - place for term in row.term_places)
            template.rows.append(
                RowTemplate(
                    shape=row.shape,
                    offset=row.place - place,
                    attributes=slice(first, first + len(tag.attributes)),
                    terms=tuple(tags[at - 1].attributes.get("value", -1) for at in offsets),
                    term_offsets=offsets,
                    text=tag.text,
                    child_count=row.child_count,
                )
            )
        if _alike(template.fill(values, place), rows):
            terms = [tag.attributes for tag in tags if tag.name in PARAMS]
            fixed = [index for term in terms for name, index in term.items() if name != "value"]
            known = self._known.setdefault((state, markup), (itemgetter(-1, *fixed), {}))
            terms_of, by_terms = known
            by_terms[terms_of(values)] = template
            self._table.forget_too(self._known)


def cut(record: str) -> Parts | None:
    """None where a value is not plain text, which only a parser can read."""
    pieces = _quoted(record).split('"')
    values = pieces[1::2]
    text = "".join(values)
    if len(record) > _LONGEST or len(pieces) % 2 == 0 or "&" in text or "<" in text:
        return None
    return ('"'.join(pieces[::2]), (*values, None)) if text.isprintable() else None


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
    text, index = _quoted(record), 0
    for tag in _TAG.finditer(text):
        names = {name: at for at, name in enumerate(_NAME.findall(tag[2]), index)}
        index += len(names)
        has_text = f"{tag[1]}>" == _TEXTS.get(record[:9]) and text.startswith('"', tag.end())
        yield TagValues(tag[1], names, index if has_text else -1)
        index += has_text


def _alike(ours: Sequence[BareRow], theirs: Sequence[BareRow]) -> bool:
    def listed(row: ElementRow) -> ElementRow:
        return row._replace(term_values=list(row.term_values), term_places=list(row.term_places))

    return [listed(ElementRow(*row)) for row in ours] == list(theirs)
