"""From the paths that a user gives to the files to check."""

import os
from collections.abc import Iterable, Iterator, Sequence

from xlvalidate.core.folders import files_under
from xlvalidate.core.packing import PACKED_SUFFIXES
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats import BY_NAME, SUFFIXES
from xlvalidate.session.globs import Globs

# What an audit looks for in a folder.
RESULTS = BY_NAME["mzIdentML"].suffixes


def endings(suffixes: Sequence[str] = SUFFIXES) -> tuple[str, ...]:
    return tuple(suffix + packed for suffix in suffixes for packed in ("", *PACKED_SUFFIXES))


def expand(paths: Iterable[str], suffixes: Sequence[str] = SUFFIXES) -> list[str]:
    """A file is taken whatever its name. A folder is searched by name, in a fixed order."""
    files: list[str] = []
    empty = []
    wanted = endings(suffixes)
    for path in paths:
        found = list(_search(path, wanted)) if path != "-" and os.path.isdir(path) else [path]
        files += found
        empty += [] if found else [path]
    if not files:
        where = f" in {', '.join(empty)}" if empty else ""
        raise XlvalidateError(f"No input found{where}: no name ends in {', '.join(suffixes)}.")
    return list(dict.fromkeys(files))


def choose(
    paths: Sequence[str], exclude: Globs, suffixes: Sequence[str] = SUFFIXES
) -> tuple[list[str], list[str]]:
    """The files to check, and those that are excluded. A file that is named is never excluded."""
    found, named = expand(paths, suffixes), set(paths)
    excluded = dict.fromkeys(file for file in found if file not in named and exclude.holds(file))
    if len(excluded) == len(found):
        raise XlvalidateError(f"No input found in {', '.join(paths)}: the config excludes it all.")
    return [file for file in found if file not in excluded], list(excluded)


def _search(folder: str, wanted: tuple[str, ...]) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise XlvalidateError(f"Cannot read {error.filename}: {error.strerror}.")

    for path in files_under(folder, refuse):
        name = os.path.basename(path)
        # A named pipe would be waited on for ever. A broken link is reported.
        readable = os.path.isfile(path) or not os.path.exists(path)
        if name.lower().endswith(wanted) and not name.startswith(".") and readable:
            yield path
