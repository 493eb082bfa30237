"""Tells what a file is, and opens tables and settings files."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import cast

from xlvalidate.core.compression import Unreadable, packing_of
from xlvalidate.core.decoding import decode
from xlvalidate.core.guard import only_looking
from xlvalidate.core.streams import Source, read_whole, zip_names
from xlvalidate.core.text import listed
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.tables import merox_archive, workbooks
from xlvalidate.formats.tables.layouts import LAYOUTS, MEROX, SETTINGS_FILES, settings_kind
from xlvalidate.formats.tables.records import Recognised, Settings
from xlvalidate.formats.tables.sheets import Sheet, text_sheet
from xlvalidate.formats.tables.table import Table, reading

MOST_SETTINGS_BYTES = 16 << 20
_ARCHIVE = Recognised(MEROX.engine, "reported", "a MeroX result archive", archive=True)
_SUFFIXES = (".csv", ".tsv", ".txt", ".psmtsv")
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_OTHER_WORKBOOKS = {"xl/workbook.bin", "content.xml"}


@only_looking()
def recognise(path: Path) -> Recognised | None:
    """Which engine's table, archive or settings a file is; None for any other file."""
    try:
        sheet, is_archive = find_sheet(path)
        if sheet:
            return _ARCHIVE if is_archive else sheet.layout.recognised
        kind = kind_of_settings(path)
    except (Unreadable, OSError, XlvalidateError):
        return None
    if kind is None:
        return None
    engine = SETTINGS_FILES[kind].engine
    return Recognised(engine, "settings", f"a settings file of {engine}")


def find_sheet(path: Path) -> tuple[Sheet | None, bool]:
    """A file's known table, and whether the file is an archive. Raises Unreadable and OSError."""
    source = Source(path, _SUFFIXES)
    if not path.is_file():
        raise Unreadable("foreign", "a folder" if path.is_dir() else "not a regular file")
    with path.open("rb") as file:
        start = file.read(8)
    members = zip_names(path) if packing_of(start) == "zip" else []
    if merox_archive.is_archive(members):
        return merox_archive.result_sheet(path), True
    if workbooks.is_workbook(members):
        return workbooks.workbook_sheet(path, members), False
    if start.startswith(_OLD_WORKBOOK) or _OTHER_WORKBOOKS.intersection(members):
        raise Unreadable(
            "foreign", "an encrypted workbook, or one in another format; save it as .xlsx or CSV"
        )
    # Unlike `head`, this raises what is wrong with a packed file.
    next(source.chunks(), b"")
    return text_sheet(str(path), source), False


def open_table(path: Path, settings: Settings | None = None) -> Table:
    """Open a table or an archive. The settings define the engine's notation of modifications."""
    settings = settings or Settings()
    with reading(path):
        sheet, is_archive = find_sheet(path)
        if is_archive:
            # What the search itself stored counts for more than a file that lies beside it.
            settings = merox_archive.archive_settings(path).filled_from(settings)
    if sheet is None:
        engines = dict.fromkeys(it.engine for it in LAYOUTS if it.role != "unsupported")
        raise XlvalidateError(
            f"{path} has no header of a table of {listed(list(engines), 'or', len(engines))}."
        )
    recognised = _ARCHIVE if is_archive else sheet.layout.recognised
    if recognised.role == "unsupported":
        raise XlvalidateError(f"{path} is {recognised.description}. {recognised.advice}")
    return Table(str(path), sheet, recognised, settings)


def kind_of_settings(path: Path) -> str | None:
    """The key in SETTINGS_FILES of a file, if it has one. Raises OSError."""
    return settings_kind(decode(Source(path).head()))


def read_settings(paths: Iterable[Path]) -> Settings:
    """What the settings files of one search say together."""
    texts: dict[str, str] = {}
    names: dict[str, str] = {}
    for path in dict.fromkeys(paths):
        with reading(path):
            text = decode(read_whole(path, MOST_SETTINGS_BYTES)).replace("\xa0", " ")
        kind = settings_kind(text)
        if kind is None:
            raise XlvalidateError(f"{path} is no settings file of a search engine that is known.")
        for other, name in names.items():
            if other == kind or SETTINGS_FILES[other].module != SETTINGS_FILES[kind].module:
                raise XlvalidateError(f"{name} and {path} are the settings of two searches.")
        texts[kind], names[kind] = text.replace("\r\n", "\n").replace("\r", "\n"), str(path)
    if not texts:
        return Settings()
    module = import_module(f"{__package__}.{SETTINGS_FILES[next(iter(texts))].module}")
    with reading(listed(list(names.values()), "or")):
        return cast(Settings, module.read_settings(texts))
