"""What only a whole folder can show. A test gives the files at fault, or None when all is well."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from xlvalidate.checks.submission.neighbours import original_of
from xlvalidate.core.streams import Source
from xlvalidate.core.text import listed
from xlvalidate.findings import FileReport
from xlvalidate.model.pride_names import pride_takes_name

_PACKED = r"(\.tar)?(\.(gz|zip|bz2|xz|7z))?$"
_RESULT = re.compile(rf"(?i)\.mzid{_PACKED}")
_PEAK_LIST = re.compile(rf"(?i)\.(mgf|mzml|ms2|mzxml){_PACKED}")
_RAW = re.compile(rf"(?i)\.(raw|wiff2?|d|baf|tdf){_PACKED}")
_MZML = re.compile(r"(?i)\.mzml(\.(gz|zip))?$")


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
    """The upload tool lets an indexed mzML file stand in for a raw file."""
    folder = Path(files[0].path).parent
    stand_ins = (is_indexed_mzml(folder / name) for name in names if _MZML.search(name))
    raw = [name for name in names if _RAW.search(name)]
    if not all(_is_empty(folder / name) for name in raw) or any(stand_ins):
        return None
    return f"Empty, as after a failed copy: {listed(raw)}." if raw else ""


def _is_empty(path: Path) -> bool:
    try:
        return not (os.listdir(path) if path.is_dir() else path.stat().st_size)
    except OSError:
        return True


def _originals(names: list[str], files: Sequence[FileReport]) -> str | None:
    repaired = {original_of(name) for name in names if _RESULT.search(name)}
    return listed([name for name in names if name in repaired]) or None


def is_indexed_mzml(path: Path) -> bool:
    try:
        return path.is_file() and b"<indexedmzML" in Source(path, (".mzml",)).head()
    except OSError:
        return False


def _upload_tool(names: list[str], files: Sequence[FileReport]) -> str | None:
    """The results and their peak lists have findings of their own."""
    judged = {os.path.basename(file.path) for file in files}
    judged.update(name for file in files for name in file.extra.get("peak_lists", ()))
    folder = Path(files[0].path).parent
    others = [name for name in names if name not in judged and os.path.isfile(folder / name)]
    raw = [name for name in others if _RAW.search(name)]
    problems = {
        "Rename {}, with only A to Z, a to z, digits, hyphens, underscores and dots.": [
            name for name in others if not pride_takes_name(name)
        ],
        "Unpack {}: it takes no raw file that is packed with gzip or tar.": [
            name for name in raw if name.endswith((".gz", ".tar"))
        ],
        "Add the .wiff.scan file of {}.": [
            name for name in raw if name.endswith(".wiff") and f"{name}.scan" not in names
        ],
        "In place of {}, upload the whole .d folder as a zip archive.": [
            name for name in raw if name.endswith(".baf")
        ],
    }
    said = [words.format(listed(found)) for words, found in problems.items() if found]
    return " ".join(said) or None


TESTS: dict[str, Callable[[list[str], Sequence[FileReport]], str | None]] = {
    "unused-peak-lists": _unused_peak_lists,
    "packed-twins": _packed_twins,
    "originals": _originals,
    "upload-tool": _upload_tool,
    "raw-files": _raw_files,
}
