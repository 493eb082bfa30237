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
from xlvalidate.formats.mzidentml.states import PARAMS, Memory, State

Row = tuple[Any, ...]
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


class Template(NamedTuple):
    tags: int
    # The index of each value that has a type, with the type's quick test.
    typed: list[tuple[int, Callable[[str], object]]]
    # Rows, with indexes in place of values and offsets in place of places.
    rows: list[Row]

    def fill(self, values: tuple[Any, ...], place: int) -> list[Row]:
        return [
            (
                shape,
                place + offset,
                values[attributes],
                terms and [values[index] for index in terms],
                offsets and [place + further for further in offsets],
                values[text],
                arity,
            )
            for shape, offset, attributes, terms, offsets, text, arity in self.rows
        ]


class Templates:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        # By parser state and markup: how to get the values that make up the terms; and by those.
        self._known: dict[tuple[State, str], tuple[Any, dict[Any, Template]]] = {}
        self._lessons = self.uses = 0

    def find(self, state: State, parts: Parts) -> Template | None:
        markup, values = parts
        if not (known := self._known.get((state, markup))):
            return None
        template = known[1].get(known[0](values))
        if template:
            for index, plain in template.typed:
                if not plain(values[index]):
                    return None
            self.uses += 1
        return template

    def learn(self, state: State, record: str, parts: Parts, rows: list[Row], place: int) -> None:
        """From the rows that lxml gave, with no fault, for a record that followed `place`."""
        if self._lessons >= min(_FREE_LESSONS + self.uses // _USES_PER_LESSON, _MOST_LESSONS):
            return
        self._lessons += 1
        markup, values = parts
        tags = list(_tags(record))
        if len(tags) != start_tags(record) or not all(type(row[0]) is int for row in rows):
            return
        template = Template(len(tags), [], [])
        for shape, at, _, _, places, _, arity in rows:
            kind, (_, names, text) = self._memory.kind_of(shape), tags[at - place - 1]
            types = [(index, kind.attributes.get(name)) for name, index in names.items()]
            template.typed.extend((i, t.plain) for i, t in [*types, (text, kind.text)] if t)
            first = min(names.values(), default=0)
            offsets = tuple(term - place for term in places)
            terms = tuple(tags[offset - 1][1].get("value", -1) for offset in offsets)
            attributes = slice(first, first + len(names))
            template.rows.append((shape, at - place, attributes, terms, offsets, text, arity))
        if _alike(template.fill(values, place), rows):
            fixed = [
                i for t, names, _ in tags if t in PARAMS for n, i in names.items() if n != "value"
            ]
            getter, by_terms = self._known.setdefault((state, markup), (itemgetter(-1, *fixed), {}))
            by_terms[getter(values)] = template
            self._memory.forget_too(self._known)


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


def _tags(record: str) -> Iterator[tuple[str, dict[str, int], int]]:
    """Each start tag's name, the index of each attribute's value, and that of its text."""
    text, index = _quoted(record), 0
    for tag in _TAG.finditer(text):
        names = {name: at for at, name in enumerate(_NAME.findall(tag[2]), index)}
        index += len(names)
        has_text = f"{tag[1]}>" == _TEXTS.get(record[:9]) and text.startswith('"', tag.end())
        yield tag[1], names, index if has_text else -1
        index += has_text


def _alike(ours: Sequence[Row], theirs: Sequence[Row]) -> bool:
    def plain(row: Row) -> Row:
        return (*row[:3], list(row[3]), list(row[4]), *row[5:])

    return list(map(plain, ours)) == list(map(plain, theirs))
