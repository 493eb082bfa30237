"""Finds the header of a known table in a file of text, and streams the rows below it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from xlvalidate.core.compression import check_density
from xlvalidate.core.decoding import decode
from xlvalidate.core.streams import Source
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.delimited import Lines, split_rows
from xlvalidate.formats.tables.layouts import Layout, layout_of

# How many titles, notes and empty lines may stand above a header.
MOST_ABOVE = 30
_DELIMITERS = "\t;,|"
_LINES_GRACE = 1_000_000


class Sheet(NamedTuple):
    """The cells of a table, whatever file they are in."""

    layout: Layout
    titles: Sequence[str]
    # The lines above the header, and the name of a workbook's sheet.
    preamble: str
    # Yields the rows below the header, each with the number of its line. Raises Unreadable.
    rows: Callable[[], Iterator[tuple[int, list[Any]]]]
    fraction_read: Callable[[], float]
    # None for a workbook, whose cells may be numbers.
    delimiter: str | None = None
    # Whether a line is the file's last and has no end, so that it may be cut short.
    is_unended: Callable[[int], bool] = lambda line: False


def text_sheet(name: str, source: Source) -> Sheet | None:
    """The table in a file of text; None if no known header is near its start."""
    head = decode(source.head()).replace("\r\n", "\n").replace("\r", "\n")
    lines = head.split("\n", MOST_ABOVE + 1)[: MOST_ABOVE + 1]
    for above, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            if line.count(delimiter) < 2:
                continue
            with suppress(XlvalidateError):
                _, titles = next(split_rows(name, [(1, line)], delimiter))
                if layout := layout_of(titles):
                    text = TextRows(name, source, delimiter, above + 1)
                    return text.as_sheet(layout, titles, "\n".join(lines[:above]))
    return None


class TextRows:
    """The rows of a file of text, below its first `skipped` lines."""

    def __init__(self, name: str, source: Source, delimiter: str, skipped: int) -> None:
        self._name = name
        self._source = source
        self._delimiter = delimiter
        self._skipped = skipped
        self._lines = Lines(())

    def as_sheet(self, layout: Layout, titles: Sequence[str], preamble: str = "") -> Sheet:
        source = self._source
        return Sheet(
            layout,
            titles,
            preamble,
            self.rows,
            lambda: source.done / max(source.size, 1),
            self._delimiter,
            lambda line: line == self._lines.unended,
        )

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        self._lines = Lines(self._chunks())
        return split_rows(self._name, islice(self._lines, self._skipped, None), self._delimiter)

    def _chunks(self) -> Iterator[bytes]:
        lines = 0
        for chunk in self._source.chunks():
            lines += chunk.count(b"\n") or chunk.count(b"\r")
            check_density(lines, "lines", self._source.done, _LINES_GRACE)
            yield chunk
