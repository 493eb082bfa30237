"""A table that is open for reading: its columns are found, and its rows go to their reader."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any

from xlvalidate.core.compression import Unreadable
from xlvalidate.core.text import listed
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.tables.cells import RowError
from xlvalidate.formats.tables.layouts import folded
from xlvalidate.formats.tables.reader import Opening, Reader
from xlvalidate.formats.tables.records import BadRow, Match, Recognised, Settings
from xlvalidate.formats.tables.sheets import Sheet
from xlvalidate.formats.tables.workbooks import as_text

_SAMPLE_ROWS = 200


@contextmanager
def reading(path: Path | str) -> Iterator[None]:
    """Turn what goes wrong with a file within the block into a message that names it."""
    try:
        yield
    except Unreadable as error:
        raise XlvalidateError(f"Cannot read {path}: {error.cause}.") from None
    except OSError as error:
        raise XlvalidateError(f"Cannot read {path}: {error.strerror}.") from None


class Table:
    """A table that is open for reading."""

    def __init__(self, name: str, sheet: Sheet, recognised: Recognised, settings: Settings) -> None:
        self.recognised = recognised
        # How many rows of the latest reading were of spectra without a match. They are not yielded.
        self.unmatched = 0
        self._name = name
        self._sheet = sheet
        module, _, reader_name = sheet.layout.reader.partition(".")
        reader: type[Reader] = getattr(import_module(f"{__package__}.{module}"), reader_name)
        self._row_type = type(reader.columns)
        self._indexes = self._find_columns(reader.columns)
        self._unquoted = self._indexes.get(reader.unquoted or "")
        with reading(name):
            first = islice(self._picked(), _SAMPLE_ROWS)
            sample = [row for _, row in first if type(row) is not BadRow]
        opening = Opening(name, sheet.preamble, frozenset(self._indexes), sample)
        self._reader = reader(opening, settings)
        # The settings that were given, and what the table or its archive says itself.
        self.settings = self._reader.settings

    def rows(self) -> Iterator[Match | BadRow]:
        """Stream the rows, in the file's order. This can be done again."""
        self.unmatched = 0
        read = self._reader.match
        with reading(self._name):
            for line, row in self._picked():
                if type(row) is BadRow:
                    yield row
                    continue
                try:
                    match = read(line, row)
                except RowError as error:
                    if not self._is_header(row):
                        yield BadRow(self._name, line, str(error))
                    continue
                if match is None:
                    self.unmatched += 1
                else:
                    yield match

    def fraction_read(self) -> float:
        """How far the latest reading is, from 0 to 1."""
        return self._sheet.fraction_read()

    def _find_columns(self, columns: Any) -> dict[str, int]:
        """The index of each column that the table has, by its field."""
        titles = _numbered(self._sheet.titles)
        exact = {title: index for index, title in enumerate(titles)}
        alike = {folded(title): index for index, title in reversed(list(enumerate(titles)))}
        indexes, missing = {}, []
        for field, wanted in columns._asdict().items():
            names = wanted.removesuffix("?").split("|")
            found = (exact.get(name, alike.get(folded(name))) for name in names if name)
            index = next((index for index in found if index is not None), None)
            if index is not None:
                indexes[field] = index
            elif not wanted.endswith("?"):
                missing.append(f"'{names[0].removesuffix('.1')}'")
        if missing:
            noun = "column" if len(missing) == 1 else "columns"
            raise XlvalidateError(
                f"{self._name} is {self.recognised.description}, but it lacks the {noun} "
                f"{listed(missing)}. Export it again with all of its columns."
            )
        return indexes

    def _picked(self) -> Iterator[tuple[int, Any]]:
        """Yield each row that is not empty, as its reader takes it, or as a BadRow."""
        row_type, width = self._row_type, len(self._sheet.titles)
        # A column that is absent is the empty cell that each row gets at its end.
        pick = itemgetter(*(self._indexes.get(field, -1) for field in row_type._fields))
        text = str.strip if self._sheet.delimiter else as_text
        new = tuple.__new__
        for line, cells in self._sheet.rows():
            if len(cells) != width:
                try:
                    cells = self._fitted(line, cells)
                except RowError as error:
                    yield line, BadRow(self._name, line, str(error))
                    continue
            cells.append("")
            row = new(row_type, map(text, pick(cells)))
            if any(row):
                yield line, row

    def _fitted(self, line: int, cells: list[str]) -> list[str]:
        """The cells of a row that has more or fewer of them than the header has."""
        width = len(self._sheet.titles)
        filled = len(cells)
        while filled and not cells[filled - 1].strip():
            filled -= 1
        if not filled or cells[0].startswith(("#", "\x1a")):
            return [""] * width
        if filled > width and self._unquoted is not None:
            start, end = self._unquoted, self._unquoted + 1 + filled - width
            joined = (self._sheet.delimiter or "").join(cells[start:end])
            return [*cells[:start], joined, *cells[end:filled]]
        if filled > width:
            raise RowError(f"it has {filled} cells, but the header has {width}")
        if len(cells) <= max(self._indexes.values()) + 1 and self._sheet.is_unended(line):
            raise RowError("the file ends in the middle of this row")
        return cells[:width] + [""] * (width - len(cells))

    def _is_header(self, row: Any) -> bool:
        """Whether a row repeats the header, as where tables were joined."""
        titles = self._sheet.titles
        return all(getattr(row, field) == titles[at].strip() for field, at in self._indexes.items())


def _numbered(titles: Sequence[str]) -> list[str]:
    """The titles, with `.1` after the second of two that are the same."""
    seen: dict[str, int] = {}
    numbered = []
    for title in map(str.strip, titles):
        repeats = seen[title] = seen.get(title, -1) + 1
        numbered.append(f"{title}.{repeats}" if repeats else title)
    return numbered
