"""Records as plain text: where they begin, and where their tags and values stand."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from xlvalidate.core.streams import Unreadable

_RECORD = re.compile(r"<(?:DBSequence|Peptide|PeptideEvidence|SpectrumIdentificationResult) ")
_TAG = re.compile(r'<(\w+)((?:\s+\w+="[^"]*")*)\s*/?>')
_LAST_TAG = re.compile(r"<[^>]*>[ \t\r\n]*")
_NAME = re.compile(r'(\w+)="[^"]*"')
_TEXTS = {"<Peptide ": "PeptideSequence>", "<DBSequen": "Seq>"}
_LONGEST = 20_000


class TagValues(NamedTuple):
    """Where a start tag's attributes and text stand among the pieces of its record."""

    name: str
    attributes: dict[str, int]
    text: int | None


def cut(record: str) -> list[str] | None:
    """Split a record into its markup and its values, by turns."""
    pieces = _quoted(record).split('"')
    return pieces if len(pieces) % 2 and len(record) <= _LONGEST else None


def records(text: str) -> Iterator[str]:
    """The text in pieces, each from the start of one record to the next."""
    start = 0
    for found in _RECORD.finditer(text, 1):
        yield text[start : (start := found.start())]
    yield text[start:]


def whole_records(texts: Iterable[str]) -> Iterator[str]:
    """Yield the text again, in chunks that end before a record where they can."""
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
    """Count a text's start tags; -1 with comments or their like, or text the parser holds back."""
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


def tags_of(record: str) -> Iterator[TagValues]:
    text, at, text_tag = _quoted(record), 1, _TEXTS.get(record[:9])
    for tag in _TAG.finditer(text):
        names = dict(zip(_NAME.findall(tag[2]), count(at, 2)))
        at += 2 * len(names)
        has_text = f"{tag[1]}>" == text_tag and text.startswith('"', tag.end())
        yield TagValues(tag[1], names, at if has_text else None)
        at += 2 * has_text
