"""Lines, columns and excerpts, found afterwards by counting start tags in the text."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice

from xlvalidate.core.chunks import read_on
from xlvalidate.core.decoding import readable_texts
from xlvalidate.core.records import Position
from xlvalidate.core.streams import Source
from xlvalidate.formats.mzidentml.messages import Landmark

EXCERPT = 240
_NOT_TAGS = re.compile(r"<!--.*?(-->|\Z)|<!\[CDATA\[.*?(]]>|\Z)|<\?.*?(\?>|\Z)", re.DOTALL)
_START = re.compile(r"<(?!/)")
_TAG = re.compile(
    r"""<(?:[^\s/>:]+:)?([^\s/>]+)(?:[^>"']+|"[^"]*"?|'[^']*'?)*>?(?:[^<]+</[^>]*>)?"""
)


def with_line_feeds(texts: Iterable[str]) -> Iterator[str]:
    """Yield the texts with every line ending as LF.

    XML reads CR and CRLF as LF, but libxml2 counts only LF as the end of a line.
    """
    after_return = False
    for text in filter(None, texts):
        rest = text.removeprefix("\n") if after_return else text
        after_return = text.endswith("\r")
        yield rest.replace("\r\n", "\n").replace("\r", "\n") if "\r" in rest else rest


def _excerpt(text: str) -> str:
    flat = " ".join(text.split())
    return flat if len(flat) <= EXCERPT else flat[: EXCERPT - 1] + "…"


def tag_blocks(source: Source) -> Iterator[tuple[str, str]]:
    """The text in blocks that split no tag, each with a twin whose every `<` opens a tag."""
    return _blocks(with_line_feeds(readable_texts(source)))


def _blocks(chunks: Iterable[str]) -> Iterator[tuple[str, str]]:
    rest, chunks = "", iter(chunks)
    for chunk in chunks:
        text = read_on(rest, chunk, chunks)
        tags, cut = _masked(text)
        rest = text[cut:]
        yield text[:cut], tags[:cut]
    yield rest, _masked(rest)[0]


def _masked(text: str) -> tuple[str, int]:
    """The text without the `<` of comments and their like, and where a block can end."""
    cut = 0

    def mask(match: re.Match[str]) -> str:
        nonlocal cut
        cut = match.end() if any(match.groups()) else match.start()
        return match[0].replace("<", " ")

    # A search for one character is many times quicker than one for two.
    if ("!" in text and "<!" in text) or ("?" in text and "<?" in text):
        text = _NOT_TAGS.sub(mask, text)
    return text, max(cut, text.rfind("<"))


def locate_tags(
    source: Source, places: Iterable[int], landmarks: Sequence[Landmark] = ()
) -> dict[int, Position]:
    """The position of each of these start tags.

    A place is the ordinal of a start tag, from 1. Counting starts at the landmark before it.
    """
    marks = [Landmark(), *landmarks]
    passed = [mark.place for mark in marks]
    text = _Forwards(with_line_feeds(readable_texts(source)))
    found: dict[int, Position] = {}
    for after, wanted in groupby(sorted(set(places)), lambda place: bisect_left(passed, place)):
        start, end = marks[after - 1], marks[after].offset if after < len(marks) else None
        found |= _count_from(start, text.between(start.offset, end), list(wanted)[::-1])
    return found


class _Forwards:
    """Parts of a text that comes in chunks, asked for in their order."""

    def __init__(self, chunks: Iterator[str]) -> None:
        self._chunks = chunks
        self._chunk, self._offset = "", 0

    def between(self, start: int, end: int | None) -> Iterator[str]:
        while True:
            if self._offset + len(self._chunk) > start:
                yield self._chunk[max(start - self._offset, 0) : end and end - self._offset]
            if end and self._offset + len(self._chunk) >= end:
                return
            self._offset += len(self._chunk)
            self._chunk = next(self._chunks, "")
            if not self._chunk:
                return


def _count_from(start: Landmark, chunks: Iterable[str], wanted: list[int]) -> dict[int, Position]:
    """`wanted` is in falling order."""
    found: dict[int, Position] = {}
    count, line, column = start.place, start.line, start.column

    def move(text: str, start: int, end: int) -> None:
        nonlocal line, column
        line += text.count("\n", start, end)
        last = text.rfind("\n", start, end)
        column = end - last if last >= 0 else column + end - start

    for text, tags in _blocks(chunks):
        starts, place, offset = _START.finditer(tags), count, 0
        while tag := next(islice(starts, wanted[-1] - place - 1, None), None):
            move(text, offset, tag.start())
            offset, place = tag.start(), wanted.pop()
            found[place] = Position(line, column, *_tag_at(text, offset))
            if not wanted:
                return found
        move(text, offset, len(text))
        count += tags.count("<") - tags.count("</")
    return found


def _tag_at(text: str, offset: int) -> tuple[str | None, str]:
    tag = _TAG.match(text, offset, offset + 4 * EXCERPT)
    if not tag:
        return None, ""
    # An empty element ends at its own tag; what follows closes its parent.
    shown = tag[0] if "/>" not in tag[0] else tag[0][: tag[0].rindex("/>") + 2]
    return tag[1], _excerpt(shown)


def text_around(source: Source, line: int, column: int) -> tuple[str, bool]:
    """The text of a line near a column, and whether any tag ends after that point."""
    lines, columns, before = line - 1, column - 1, ""
    chunks = with_line_feeds(readable_texts(source))
    for text in chunks:
        if lines:
            if (breaks := text.count("\n")) < lines:
                lines -= breaks
                continue
            text, lines = text.split("\n", lines)[-1], 0
        columns = min(columns, text.index("\n")) if "\n" in text else columns
        before = (before + text[:columns])[-EXCERPT // 2 :]
        if columns >= len(text):
            columns -= len(text)
            continue
        after = text[columns:] + next(chunks, "")
        return _excerpt(before + after[:EXCERPT].split("\n")[0]), ">" in after
    return _excerpt(before), False
