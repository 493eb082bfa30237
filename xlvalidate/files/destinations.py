"""Where `fix` writes each repaired file, and how that is packed."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from xlvalidate.errors import XlvalidateError
from xlvalidate.files.targets import check_targets
from xlvalidate.formats import SUFFIXES
from xlvalidate.formats.contents import LIBRARY, RESULT

_PACKED = "(?:gz|zip|bz2|xz)"
# A format's suffix or any other, and then those of its packing.
_ENDING = re.compile(
    rf"(?i)({'|'.join(map(re.escape, SUFFIXES))}|\.(?!{_PACKED}$)[^.]*)?(\.{_PACKED})*$"
)


def beside(path: str) -> str:
    """The name of a repaired file beside its original: run.mzid.gz gives run.fixed.mzid.gz."""
    folder, name = os.path.split(path)
    found = _ENDING.search(name, 1)
    assert found
    return os.path.join(folder, f"{name[: found.start()]}.fixed{found[0]}")


def destinations(
    paths: Sequence[str], files: Sequence[str], to: str | None, in_place: bool
) -> dict[str, str]:
    """The output path for each of `files`, found in `paths`. Our earlier outputs are left out."""
    if to is not None and in_place:
        raise XlvalidateError("Give --to or --in-place, not both.")
    if to is None:
        if piped := [file for file in files if file == "-" or _is_special(file)]:
            raise XlvalidateError(
                f"Say with --to where the repair of {piped[0]} goes, or give --diff."
            )
        if in_place:
            return {file: file for file in files}
        # Also one that is named, as the shell does for *.mzid. It is about to be made again.
        outputs = {os.path.abspath(beside(file)) for file in files}
        sources = [file for file in files if os.path.abspath(file) not in outputs]
        return {file: beside(file) for file in sources}
    if not to or to == "-":
        raise XlvalidateError("--to takes a file or a folder. Standard output is for the report.")
    searched = [path for path in paths if os.path.isdir(path)]
    if not (os.path.isdir(to) or to.endswith(("/", os.sep)) or searched or len(files) > 1):
        return {files[0]: to}
    if "-" in files:
        raise XlvalidateError("Standard input has no name, so --to must name a file.")
    if os.path.exists(to) and not os.path.isdir(to):
        raise XlvalidateError(f"Cannot write several files to {to}: it is not a folder.")
    found = {}
    for file in files:
        roots = [] if file in paths else [p for p in searched if Path(file).is_relative_to(p)]
        # An output folder within a searched one holds the outputs of an earlier run.
        if not (roots and _is_within(file, to) and not _is_within(roots[0], to)):
            name = os.path.relpath(file, roots[0]) if roots else os.path.basename(file)
            found[file] = os.path.join(to, name)
    for folder in {os.path.dirname(target) for target in found.values()}:
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError as error:
            raise XlvalidateError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    return found


def _is_special(file: str) -> bool:
    return os.path.exists(file) and not os.path.isfile(file)


def _is_within(path: str, folder: str) -> bool:
    return Path(path).resolve().is_relative_to(Path(folder).resolve())


def checked_destinations(
    paths: Sequence[str],
    files: Sequence[str],
    inputs: Sequence[str],
    other_outputs: Sequence[str | Path] = (),
    *,
    to: str | None,
    in_place: bool,
    dry: bool,
) -> dict[str, str | None]:
    """The output path for each file, once it is known to be safe.

    Refuses an output that would replace an input, or another output. `dry` writes no repair.
    """
    found = dict.fromkeys(files) if dry else destinations(paths, files, to, in_place)
    read = [*found, *inputs]
    written = [] if in_place else [target for target in found.values() if target]
    check_targets(other_outputs, read)
    check_targets([*written, *other_outputs], read, may_replace=(RESULT, LIBRARY))
    return {**found}
