"""From the paths that a user gives to the files to check."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence

from xlvalidate.core.compression import PACKED_SUFFIXES
from xlvalidate.core.folders import files_under
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.globs import Globs
from xlvalidate.formats import BY_NAME, SUFFIXES

# What an audit looks for in a folder.
RESULTS = BY_NAME["mzIdentML"].suffixes


def endings(suffixes: Sequence[str] = SUFFIXES) -> tuple[str, ...]:
    return tuple(suffix + packed for suffix in suffixes for packed in ("", *PACKED_SUFFIXES))


def expand(
    paths: Iterable[str],
    suffixes: Sequence[str] = SUFFIXES,
    on_dead_link: Callable[[str], None] = lambda link: None,
) -> list[str]:
    """The files that some paths stand for.

    A file is taken whatever its name. A folder is searched by name, in a fixed order.
    """
    files: list[str] = []
    empty = []
    wanted = endings(suffixes)
    for path in paths:
        is_folder = path != "-" and os.path.isdir(path)
        found = list(search(path, wanted, on_dead_link)) if is_folder else [path]
        files += found
        empty += [] if found else [path]
    if not files:
        where = f" in {', '.join(empty)}" if empty else ""
        raise XlvalidateError(f"No input found{where}: no name ends in {', '.join(suffixes)}.")
    return list(dict.fromkeys(files))


def choose(
    paths: Sequence[str],
    exclude: Globs,
    suffixes: Sequence[str] = SUFFIXES,
    notify: Callable[[str], None] = lambda text: None,
) -> tuple[list[str], list[str]]:
    """The files to check, and what is left out. A file that is named is never excluded."""
    dead_links = []

    def leave_out(link: str) -> None:
        dead_links.append(link)
        if not exclude.holds(link):
            notify(dead_link_notice(link))

    found, named = expand(paths, suffixes, leave_out), set(paths)
    excluded = dict.fromkeys(file for file in found if file not in named and exclude.holds(file))
    if len(excluded) == len(found):
        raise XlvalidateError(f"No input found in {', '.join(paths)}: the config excludes it all.")
    return [file for file in found if file not in excluded], [*excluded, *dead_links]


def dead_link_notice(link: str) -> str:
    return f"xlvalidate: {link} is left out: it links to {os.readlink(link)}, which is not there."


def search(
    folder: str, wanted: tuple[str, ...], on_dead_link: Callable[[str], None], hidden: bool = False
) -> Iterator[str]:
    """The files with these endings. A dead link of any other name may have led to a folder."""

    for path in files_under(folder, refuse_unreadable, hidden):
        name = os.path.basename(path)
        if name.startswith(".") and not hidden:
            continue
        is_dead = not os.path.exists(path)
        # A named pipe would be waited on for ever. Reading a dead link will say what is wrong.
        if name.lower().endswith(wanted) and (is_dead or os.path.isfile(path)):
            yield path
        elif is_dead and os.path.islink(path):
            on_dead_link(path)


def refuse_unreadable(error: OSError) -> None:
    """Stop a search of folders at one that cannot be listed."""
    raise XlvalidateError(f"Cannot read {error.filename}: {error.strerror}.")
