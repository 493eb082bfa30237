"""Lines, columns and excerpts in a JSON library, found afterwards from offsets."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from xlvalidate.core.decoding import readable_texts
from xlvalidate.core.records import Position
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.formats.mzspeclib.json_stream import JsonStream
from xlvalidate.formats.mzspeclib.places import ANCHOR, EXCERPT, excerpt, unpack

_FLAT = re.compile(r'\{[^{}]*\}|"(?:[^"\\]|\\.)*"|[^\r\n]*')


def locate(source: Source, places: Iterable[int]) -> dict[int, Position]:
    offsets = dict(_offsets(source, sorted(set(places))))
    window = _Window(source)
    found = {}
    for place, (start, offset) in sorted(offsets.items(), key=lambda pair: pair[1]):
        window.move(start)
        shown = _FLAT.match(window.ahead(4 * EXCERPT))
        line, column = window.position(offset - start)
        found[place] = Position(
            line, column, None, excerpt(" ".join(shown[0].split()) if shown else "")
        )
    return found


def _offsets(source: Source, places: list[int]) -> Iterator[tuple[int, tuple[int, int]]]:
    """For each place, where its excerpt starts and where it points."""
    window = _Window(source)
    for anchor, group in groupby(places, lambda place: place // ANCHOR):
        window.move(anchor)
        inner: list[list[tuple[int, int]]] | None = None
        for place in group:
            _, item, offset = unpack(place)
            if item and inner is None:
                inner = _items(window)
            start = point = anchor
            for at, length in inner[item - 1] if inner and 0 < item <= len(inner) else ():
                point = anchor + at + min(offset, length)
                start = anchor if window.ahead(1) == "{" else anchor + at - (length > 0)
                offset -= length + 1
                if offset < 0:
                    break
            yield place, (start, point)


def _items(window: "_Window") -> list[list[tuple[int, int]]]:
    """The offset and length of the texts of each item: of an array, or an attribute's value."""
    stream = JsonStream(window.pieces())
    found = []

    def span() -> tuple[int, int]:
        start, value = stream.offset, stream.value()
        return (start + 1, len(value)) if value and isinstance(value, str) else (start, 0)

    with suppress(Unreadable):
        if stream.peek() == "[":
            for _ in stream.items():
                found.append([span() for _ in stream.items()] if stream.peek() == "[" else [span()])
        elif stream.peek() == "{":
            spans = {key: span() for key in stream.members()}
            found = [[spans[key]] for key in ("value_accession", "value") if key in spans]
    return found


class _Window:
    """The text from an offset onwards. It moves only forwards."""

    def __init__(self, source: Source) -> None:
        self._chunks = readable_texts(source)
        self._text = ""
        # Where the window starts in `_text` and in the file.
        self._at = self._offset = 0
        self._line = self._column = 1

    def move(self, offset: int) -> None:
        while (distance := offset - self._offset) > 0 and self.ahead(1):
            distance = min(distance, len(self._text) - self._at)
            self._line, self._column = self.position(distance)
            self._at += distance
            self._offset += distance

    def position(self, distance: int) -> tuple[int, int]:
        text = self.ahead(distance + 1)
        passed = text[:distance]
        if "\r" in passed:
            # A lone CR ends a line; that of a CRLF leaves it to the LF.
            passed = text.replace("\r\n", " \n").replace("\r", "\n")[:distance]
        breaks = passed.count("\n")
        return self._line + breaks, distance - passed.rfind("\n") + (
            0 if breaks else self._column - 1
        )

    def ahead(self, length: int) -> str:
        while len(self._text) - self._at < length and (chunk := next(self._chunks, None)):
            self._text, self._at = self._text[self._at :] + chunk, 0
        return self._text[self._at : self._at + length]

    def pieces(self) -> Iterator[str]:
        """What lies ahead, without moving."""
        done = 0
        while piece := self.ahead(2 * done + 1000)[done:]:
            done += len(piece)
            yield piece
