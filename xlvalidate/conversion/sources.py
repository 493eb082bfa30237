"""Finds the files of one search: its tables, settings, databases and peak lists."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from xlvalidate.core.compression import PACKED_SUFFIXES
from xlvalidate.core.folders import files_under
from xlvalidate.core.streams import is_pipe
from xlvalidate.core.text import listed
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats import fasta, tables
from xlvalidate.formats.spectra import PeakList, PeakListError
from xlvalidate.formats.spectra.peak_list import SUFFIXES as PEAK_LIST_SUFFIXES
from xlvalidate.formats.spectra.peak_list import zip_members

# How the name of the peak list ends that is made of an archive's spectra.
REPORTED_SPECTRA = ".reported.mgf"


def tables_of(paths: Sequence[str]) -> list[Path]:
    """The tables that some paths stand for. All must be one engine's."""
    found: dict[str, Path] = {}
    for path in paths:
        if is_pipe(path):
            raise XlvalidateError(f"Cannot convert {path}: give a file, since it is read twice.")
        if not os.path.exists(path):
            raise XlvalidateError(f"Cannot read {path}: No such file or directory.")
        own = tables.reported_tables(Path(path)) if os.path.isdir(path) else [Path(path)]
        if not own:
            raise XlvalidateError(
                f"{path} holds no table of an engine's reported result. Name the table itself; "
                "docs/convert.md says what to export from each engine."
            )
        for table in own:
            found.setdefault(os.path.realpath(table), table)
    engines = list(dict.fromkeys(_engine_of(table) for table in found.values()))
    if len(engines) > 1:
        raise XlvalidateError(
            f"These tables are of {listed(engines)}. Convert one search at a time."
        )
    return list(found.values())


def sibling_tables(given: Sequence[Path]) -> list[Path]:
    """The other tables of the reported result, where only some of a folder's were given."""
    try:
        found = {os.path.realpath(path): path for path in tables.reported_tables(given[0].parent)}
    except XlvalidateError:
        return []
    own = set(map(os.path.realpath, given))
    return [] if own.isdisjoint(found) else [found[name] for name in found if name not in own]


def _engine_of(table: Path) -> str:
    known = tables.recognise(table)
    if known and known.role in ("reported", "unfiltered"):
        return known.engine
    if known:
        advice = known.advice or "Give it with --settings, and name the table."
        raise XlvalidateError(f"Cannot convert {table}: it is {known.description}. {advice}")
    # Opening it says why it is no table.
    return tables.open_table(table).recognised.engine


def unpacked_name(name: str) -> str:
    """A file's name without the endings of its packing."""
    while name.lower().endswith(PACKED_SUFFIXES):
        name = name.rpartition(".")[0]
    return name


def stem_of(name: str, suffixes: tuple[str, ...]) -> str:
    """A name in lower case, without its packing and without one of these endings."""
    name = unpacked_name(name).casefold()
    return name.rpartition(".")[0] if name.endswith(suffixes) else name


def folders_near(table_paths: Iterable[Path]) -> list[list[Path]]:
    """The folders that hold the tables, and then those one up."""
    own = list(dict.fromkeys(path.parent for path in table_paths))
    above = [Path(os.path.normpath(folder / os.pardir)) for folder in own]
    return [own, [folder for folder in dict.fromkeys(above) if folder not in own]]


def fasta_near(table_paths: Sequence[Path], searched: Sequence[str]) -> list[Path]:
    """The FASTA files that the settings name, or else all that lie nearest to the tables."""
    levels = [
        [path for path in _files_in(folders) if _has_suffix(path.name, fasta.SUFFIXES)]
        for folders in folders_near(table_paths)
    ]
    wanted = {stem_of(name, fasta.SUFFIXES) for name in searched}
    for found in levels:
        if named := [path for path in found if stem_of(path.name, fasta.SUFFIXES) in wanted]:
            return named
    return levels[0] or levels[1]


def peak_lists_near(table_paths: Sequence[Path]) -> list[PeakList]:
    """The peak lists beside the tables and then one folder up, but none that we made."""
    files = [path for folders in folders_near(table_paths) for path in _files_in(folders)]
    return [each for each in _peak_lists(files) if not each.name.endswith(REPORTED_SPECTRA)]


def peak_lists_in(paths: Sequence[str]) -> list[PeakList]:
    """The peak lists among some files, folders and zip archives."""
    found = []
    for path in map(Path, paths):
        if path.is_dir():
            found += _peak_lists(map(Path, filter(os.path.isfile, files_under(path))))
        else:
            found += _peak_lists([path]) or [PeakList(path)]
    return found


def _peak_lists(files: Iterable[Path]) -> list[PeakList]:
    found = []
    for path in files:
        with suppress(PeakListError):
            found += zip_members(path) or [PeakList(path)]
    visible = [each for each in found if not each.name.startswith(".")]
    return [each for each in visible if _has_suffix(each.name, PEAK_LIST_SUFFIXES)]


def _has_suffix(name: str, suffixes: tuple[str, ...]) -> bool:
    return unpacked_name(name).lower().endswith(suffixes)


def _files_in(folders: Iterable[Path]) -> list[Path]:
    found = []
    for folder in folders:
        with suppress(OSError):
            found += sorted(folder.iterdir())
    return [path for path in found if not path.name.startswith(".") and os.path.isfile(path)]
