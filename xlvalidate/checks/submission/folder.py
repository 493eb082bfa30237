"""What only a whole folder can show. A test gives the files at fault, or None when all is well."""

import os
import re
from collections.abc import Callable, Sequence

from xlvalidate.core.text import listed
from xlvalidate.findings import FileReport

_PACKED = r"(\.tar)?(\.(gz|zip|bz2|xz|7z))?$"
_RESULT = re.compile(rf"(?i)\.mzid{_PACKED}")
_PEAK_LIST = re.compile(rf"(?i)\.(mgf|mzml|ms2|mzxml){_PACKED}")
_RAW = re.compile(rf"(?i)\.(raw|wiff2?|d|baf|tdf){_PACKED}")


def names_in(folder: str, files: Sequence[FileReport]) -> list[str] | None:
    """The names of the files in a folder, for its tests.

    None unless every result file there was checked: the others may explain what is there.
    """
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError:
        return None
    checked = {os.path.basename(file.path) for file in files}
    results = set(filter(_RESULT.search, names))
    return names if results and results <= checked else None


def _unused_peak_lists(names: list[str], files: Sequence[FileReport]) -> str | None:
    used = {name for file in files for name in file.extra.get("peak_lists", ())}
    return listed([name for name in names if _PEAK_LIST.search(name) and name not in used]) or None


def _packed_twins(names: list[str], files: Sequence[FileReport]) -> str | None:
    there = set(names)
    return listed([name for name in names if f"{name}.gz" in there]) or None


def _raw_files(names: list[str], files: Sequence[FileReport]) -> str | None:
    return None if any(map(_RAW.search, names)) else ""


TESTS: dict[str, Callable[[list[str], Sequence[FileReport]], str | None]] = {
    "unused-peak-lists": _unused_peak_lists,
    "packed-twins": _packed_twins,
    "raw-files": _raw_files,
}
