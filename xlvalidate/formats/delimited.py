"""Tables of text, with tabs, semicolons, commas or spaces between the cells."""

import csv
import re
from collections.abc import Iterable, Iterator

from xlvalidate.core.compression import Unreadable
from xlvalidate.core.decoding import as_utf8, decode
from xlvalidate.errors import XlvalidateError

MOST_LINE_BYTES = 16 << 20
# A quoted cell may go on over several lines, but one that goes on and on was never closed.
_MOST_LINES_IN_ROW = 100
_UNCLOSED = "a quotation mark is not closed"
_OPENS_A_CELL = re.compile(r'[^"]*"[^"\t;,| ]')
_LINE_END = re.compile(r"\r\n?|\n")


class Lines:
    """The lines of a text in any usual encoding, without their ends. Reading raises Unreadable."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = chunks
        # The number of the last line, once it is known to have no end: it may be cut short.
        self.unended = 0

    def __iter__(self) -> Iterator[tuple[int, str]]:
        """Yield each line with its number."""
        rest, count = b"", 0
        for chunk in as_utf8(self._chunks):
            rest += chunk
            # A CR at the very end may be half of a CR LF.
            end = max(rest.rfind(b"\n"), rest.rfind(b"\r", 0, -1)) + 1
            if len(rest) - end > MOST_LINE_BYTES:
                raise Unreadable("limit", f"a line is longer than {MOST_LINE_BYTES >> 20} MB")
            lines = _split_lines(rest[:end])[:-1]
            rest = rest[end:]
            yield from enumerate(lines, count + 1)
            count += len(lines)
        if rest:
            if not rest.endswith(b"\r"):
                self.unended = count + 1
            yield count + 1, _split_lines(rest)[0]


def _split_lines(content: bytes) -> list[str]:
    if b"\0" in content:
        raise Unreadable("damaged", "it holds bytes that are not text")
    text = decode(content).replace("\xa0", " ")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")


def split_rows(
    path: str, lines: Iterable[tuple[int, str]], delimiter: str
) -> Iterator[tuple[int, list[str]]]:
    """Yield the cells of each row, with the number of its first line."""
    lines = iter(lines)
    between_quotes = f'"{delimiter}"'
    quoted_cell = re.compile(f'{re.escape(delimiter)} *"')
    for number, line in lines:
        # The csv module is slower on the usual kinds of line.
        if '"' not in line:
            yield number, line.split(delimiter)
            continue
        if line[0] == '"' == line[-1]:
            cells = line[1:-1].split(between_quotes)
            if line.count('"') == 2 * len(cells):
                yield number, cells
                continue
        if not quoted_cell.search(f"{delimiter}{line}"):
            yield number, line.split(delimiter)
            continue
        try:
            reader = csv.reader(_row_lines(line, lines), delimiter=delimiter, skipinitialspace=True)
            cells = next(reader)
        except csv.Error as error:
            raise XlvalidateError(f"{path}, line {number}: {error}.") from None
        yield number, cells


def _row_lines(first: str, following: Iterator[tuple[int, str]]) -> Iterator[str]:
    """The lines of one row. The csv module asks for another only inside a quoted cell."""
    yield first
    for _, (_, line) in zip(range(_MOST_LINES_IN_ROW), following, strict=False):
        # Else the opening mark of a later cell would close this one, and swallow the rows between.
        if _OPENS_A_CELL.match(line):
            break
        yield f" {line}"
    raise csv.Error(_UNCLOSED)


def read_rows(path: str, text: str) -> list[tuple[int, list[str]]]:
    """The cells of each line that has any, with its number, from a table with few columns."""
    lines = [
        (number, line)
        for number, line in enumerate(_LINE_END.split(text), 1)
        if line.strip() and not line.lstrip().startswith(("#", "sep="))
    ]
    sample = [line for _, line in lines[:100]]
    delimiter = max("\t;,", key=lambda mark: sum(mark in line for line in sample))
    if not any(delimiter in line for line in sample):
        return [(number, line.split()) for number, line in lines]
    rows = (
        (number, [cell.strip() for cell in cells])
        for number, cells in split_rows(path, lines, delimiter)
    )
    return [(number, cells) for number, cells in rows if any(cells)]
