"""The result tables of crosslinking search engines, and their settings files.

    paths = reported_tables(folder)
    settings = read_settings(settings_beside(paths[0]))
    table = open_table(paths[0], settings)
    for row in table.rows():                       # each a Match or a BadRow
        ...

A file that cannot be read at all raises `XlvalidateError`, with a message that names it.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Protocol

from xlvalidate.formats.tables.records import BadRow, Match, Recognised, Settings, Spectrum


class Table(Protocol):
    """A table that is open for reading."""

    recognised: Recognised
    # The settings that were given, and what the table or its archive says itself.
    settings: Settings
    # How many rows of the latest reading were of spectra without a match. They are not yielded.
    unmatched: int

    def rows(self) -> Iterator[Match | BadRow]:
        """Stream the rows, in the file's order. This can be done again."""

    def fraction_read(self) -> float:
        """How far the latest reading is, from 0 to 1."""


def recognise(path: Path) -> Recognised | None:
    """Which engine's table, archive or settings a file is; None for any other file."""
    raise NotImplementedError


def reported_tables(folder: Path) -> list[Path]:
    """The tables of the result that an engine reported, in its output folder or just below."""
    raise NotImplementedError


def settings_beside(table: Path) -> list[Path]:
    """The settings files of a table's engine that lie beside it, or else one folder up."""
    raise NotImplementedError


def read_settings(paths: Iterable[Path]) -> Settings:
    """What the settings files of one search say together."""
    raise NotImplementedError


def open_table(path: Path, settings: Settings | None = None) -> Table:
    """Open a table or an archive. The settings define the engine's notation of modifications."""
    raise NotImplementedError


def archive_fasta(path: Path) -> bytes | None:
    """The FASTA file that an archive holds, if it holds one."""
    raise NotImplementedError


def archive_spectra(path: Path) -> Iterator[Spectrum]:
    """The spectra that an archive holds, each once."""
    raise NotImplementedError
