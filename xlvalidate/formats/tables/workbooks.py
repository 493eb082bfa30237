"""Finds a known table in an Excel workbook."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlvalidate.core.compression import Unreadable
from xlvalidate.core.streams import Source
from xlvalidate.core.text import listed
from xlvalidate.formats.tables.layouts import layout_of
from xlvalidate.formats.tables.sheets import MOST_ABOVE, Sheet

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

# The library holds a whole sheet, with its empty cells, at up to 80 bytes for each.
MOST_CELLS = 12_000_000
MOST_BYTES = 1 << 30
MOST_PARTS = 1000
_EXPORT = "export the table as text"
# The column and the row of a cell that has content. A cell with only a style takes no memory.
_CELL = re.compile(rb"""r\s*=\s*["']([A-Za-z]{1,20})([0-9]{1,20})["'][^<>/]*>""")
_PROMISED = re.compile(rb"""uniqueCount\s*=\s*["']([0-9]{1,18})""")


def is_workbook(members: list[str]) -> bool:
    return "xl/workbook.xml" in members


def as_text(cell: Any) -> str:
    """A workbook's cell as a file of text would have it."""
    if type(cell) is float:
        return repr(cell).removesuffix(".0")
    return str(cell).replace("\xa0", " ").strip()


def workbook_sheet(path: Path, members: list[str]) -> Sheet | None:
    """The sheet with a table of spectra, else one with another known table. Raises Unreadable."""
    status = Source(path).path.stat()
    return _load(path, tuple(members), (status.st_ino, status.st_mtime_ns, status.st_size))


# A file is recognised first and then read, and loading it is most of either.
@lru_cache(maxsize=1)
def _load(path: Path, members: tuple[str, ...], version: tuple[int, ...]) -> Sheet | None:
    from python_calamine import CalamineWorkbook

    _check_limits(path, members)
    try:
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        found = [_table_in(book.get_sheet_by_name(name)) for name in book.sheet_names]
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic of the library is no Exception.
        raise Unreadable("damaged", f"the workbook is damaged ({error})") from None
    known = [sheet for sheet in found if sheet]
    readable = [sheet for sheet in known if sheet.layout.role != "unsupported"]
    if len(readable) > 1:
        names = listed([sheet.preamble.partition("\n")[0] for sheet in readable])
        raise Unreadable(
            "limit", f"it has a table of spectra in each of the sheets {names}; save each by itself"
        )
    return next(iter(readable + known), None)


def _check_limits(path: Path, members: tuple[str, ...]) -> None:
    """Refuse a workbook that would not fit in memory: one far cell makes a sheet huge."""
    if len(members) > MOST_PARTS:
        raise Unreadable("limit", f"the workbook has more than {MOST_PARTS:,} parts")
    size = 0
    for member in members:
        extent = _Extent()
        for chunk in Source(path, member=member).chunks():
            size += len(chunk)
            if size > MOST_BYTES:
                raise Unreadable("limit", f"the workbook unpacks to more than 1 GB; {_EXPORT}")
            if extent.add(chunk) > MOST_CELLS:
                raise Unreadable(
                    "limit", f"a sheet spans more than {MOST_CELLS:,} cells; {_EXPORT}"
                )


class _Extent:
    """How many cells, empty or not, or how many shared texts, a part of a workbook spans."""

    def __init__(self) -> None:
        self._tail = b""
        self._rows = self._columns = self._texts = 0
        # A cell need not name its place: it then follows the one before it.
        self._rows_ended = self._cells_in_row = 0

    def add(self, chunk: bytes) -> int:
        """Take in the next piece of the part, and give the extent so far."""
        text, self._tail = self._tail + chunk, chunk[-200:]
        if cells := _CELL.findall(text):
            columns, rows = map(set, zip(*cells, strict=True))
            self._columns = max(self._columns, *map(_column_number, columns))
            self._rows = max(self._rows, *map(int, rows))
        widths = [row.count(b"c>") for row in chunk.split(b"row>")]
        widths[0] += self._cells_in_row
        self._cells_in_row = widths[-1]
        self._rows_ended += len(widths) - 1
        self._columns = max(self._columns, *widths)
        self._texts = max([self._texts + chunk.count(b"</si>"), *map(int, _PROMISED.findall(text))])
        return max(max(self._rows, self._rows_ended) * self._columns, self._texts)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _table_in(cells: "CalamineSheet") -> Sheet | None:
    if not cells.height:
        return None
    preamble = [cells.name]
    first = cells.start[0] if cells.start else 0
    for above, row in enumerate(islice(cells.iter_rows(), first + MOST_ABOVE + 1)):
        titles = list(map(as_text, row))
        if layout := layout_of(titles):
            rows = _Rows(cells, above + 1)
            return Sheet(layout, titles, "\n".join(preamble), rows.read, rows.fraction_read)
        preamble.append(" ".join(titles).strip())
    return None


class _Rows:
    def __init__(self, cells: "CalamineSheet", skipped: int) -> None:
        self._cells = cells
        self._skipped = skipped
        self._line = 0

    def read(self) -> Iterator[tuple[int, list[Any]]]:
        for numbered in islice(enumerate(self._cells.iter_rows(), 1), self._skipped, None):
            self._line = numbered[0]
            yield numbered

    def fraction_read(self) -> float:
        return min(self._line / self._cells.height, 1.0)
