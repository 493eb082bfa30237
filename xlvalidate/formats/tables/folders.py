"""Chooses the tables and the settings files of one search among the files of a folder."""

import os
import re
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from xlvalidate.core.compression import PACKED_SUFFIXES, Unreadable
from xlvalidate.core.guard import only_looking
from xlvalidate.core.shell import shell_command
from xlvalidate.core.text import listed
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.tables.layouts import SETTINGS_FILES, XIFDR, XISEARCH, Layout
from xlvalidate.formats.tables.opening import MOST_SETTINGS_BYTES, find_sheet, kind_of_settings
from xlvalidate.formats.tables.table import reading

# MaxQuant writes to combined/txt.
_MOST_DEPTH = 2
_NEITHER = (".raw", ".mgf", ".mzml", ".mzxml", ".ms2", ".fasta", ".fa", ".mzid", ".html", ".png")
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".zhrm", ".psmtsv")
# xiFDR also writes its result again for xiVIEW.
_BESIDE_XIFDR = (XISEARCH.engine, "xiVIEW")


def reported_tables(folder: Path) -> list[Path]:
    """The tables of the result that an engine reported, in its output folder or just below.

    Raises XlvalidateError if they are of several searches, or if it has only other tables.
    """
    folders = [folder]
    others: dict[Path, Layout] = {}
    for _ in range(_MOST_DEPTH + 1):
        found = _reported_in(folders, others)
        if found:
            _check_one_search(folder, found)
            return list(found)
        folders = [inner for outer in folders for inner in _entries(outer) if inner.is_dir()]
    for path, layout in others.items():
        advice = layout.recognised.advice or "It is converted only when it is named."
        raise XlvalidateError(f"{path} is {layout.description}. {advice}")
    return []


def _reported_in(folders: list[Path], others: dict[Path, Layout]) -> dict[Path, Layout]:
    """The reported tables in some folders. Their other known tables are added to `others`."""
    tables, archives = {}, {}
    for path in (path for folder in folders for path in _candidates(folder)):
        with reading(path), only_looking():
            try:
                sheet, is_archive = find_sheet(path)
            except Unreadable as error:
                # To pass over a damaged table would lose a part of the result.
                if error.fault != "foreign" and _unpacked_name(path).endswith(_TABLES):
                    raise
                continue
        if sheet and is_archive:
            archives[path] = sheet.layout
        elif sheet and sheet.layout.role == "reported":
            tables[path] = sheet.layout
        elif sheet and not sheet.layout.signs:
            # It is a reported table but for a column, and so a part of the result.
            raise XlvalidateError(f"{path} is {sheet.layout.description}. {sheet.layout.reader}")
        elif sheet:
            others[path] = sheet.layout
    # An archive holds all that its CSV does, and xiFDR reports on xiSEARCH's table.
    if archives:
        return archives | {path: it for path, it in tables.items() if it not in archives.values()}
    if XIFDR in tables.values():
        return {path: it for path, it in tables.items() if it.engine not in _BESIDE_XIFDR}
    return tables


def _check_one_search(folder: Path, tables: dict[Path, Layout]) -> None:
    searches = defaultdict(set)
    for path, layout in tables.items():
        named = re.match(layout.search, path.name)
        searches[layout].add(named.groups() if named else ())
    places = {(path.parent, layout.engine) for path, layout in tables.items()}
    if len(places) > 1 or any(len(names) > 1 for names in searches.values()):
        names = listed([str(path.relative_to(folder)) for path in tables])
        raise XlvalidateError(
            f"{folder} may hold the results of several searches: {names}. "
            f"Name the tables of one search, such as {shell_command([str(next(iter(tables)))])}."
        )


def settings_beside(table: Path) -> list[Path]:
    """The settings files of a table's engine that lie beside it, or else one folder up.

    Raises XlvalidateError if several of one kind lie there, and none is named after the table.
    """
    with reading(table):
        sheet, is_archive = find_sheet(table)
    if sheet is None or is_archive:
        return []
    wanted = list(sheet.layout.settings)
    places = dict.fromkeys([".", "..", *filter(None, (SETTINGS_FILES[it].folder for it in wanted))])
    chosen = []
    for place in places:
        kinds = _settings_in(Path(os.path.normpath(table.parent / place))) if wanted else {}
        for kind in [kind for kind in wanted if kind in kinds]:
            chosen.append(_named_after(table, kinds[kind]))
            wanted.remove(kind)
    return chosen


def _settings_in(folder: Path) -> dict[str | None, list[Path]]:
    kinds = defaultdict(list)
    for path in _candidates(folder):
        with suppress(OSError), only_looking():
            if path.stat().st_size <= MOST_SETTINGS_BYTES:
                kinds[kind_of_settings(path)].append(path)
    return kinds


def _common_start(one: str, other: str) -> int:
    """How many letters two names share from their start."""
    differing = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _named_after(table: Path, paths: list[Path]) -> Path:
    shared = [_common_start(table.name, path.name) for path in paths]
    best = max(shared)
    # A few letters may be the same by chance.
    if len(paths) > 1 and (best < 4 or shared.count(best) > 1):
        raise XlvalidateError(
            f"{listed(list(map(str, paths)))} may each be the settings of {table}. "
            "Name the right one with --settings."
        )
    return paths[shared.index(best)]


def _candidates(folder: Path) -> list[Path]:
    paths = (path for path in _entries(folder) if not _unpacked_name(path).endswith(_NEITHER))
    return [path for path in paths if os.path.isfile(path)]


def _unpacked_name(path: Path) -> str:
    return (path.stem if path.suffix.lower() in PACKED_SUFFIXES else path.name).lower()


def _entries(folder: Path) -> list[Path]:
    """What a folder holds, but for hidden files and those by which Excel locks a workbook."""
    try:
        names = sorted(os.listdir(folder))
    except OSError:
        return []
    return [folder / name for name in names if not name.startswith((".", "~$", "__MACOSX"))]
