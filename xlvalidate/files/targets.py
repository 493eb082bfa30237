"""The one test of where a command may write. It is made before the work, so a slip costs none."""

import os
import stat
import sys
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from xlvalidate.core.guard import guarded_run, note_input, note_output
from xlvalidate.core.writing import descriptor_of, status_of
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.inputs import endings
from xlvalidate.formats import SUFFIXES

# Content cannot speak for a file that is broken, or still being written.
_DATA_ENDINGS = endings((*SUFFIXES, ".mgf", ".mzml", ".mzxml", ".ms2", ".fasta"))


def check_targets(
    targets: Iterable[str | Path],
    inputs: Iterable[str | Path] = (),
    may_replace: Collection[str] = (),
) -> None:
    """Refuses a target that cannot be written, is named twice, is an input or holds data.

    Within `guarded_run`, every file that is opened before or after counts as an input too.
    `may_replace` names kinds of `formats.contents`, for a command that writes such a kind.
    """
    with guarded_run():
        for name in inputs:
            with suppress(OSError, ValueError, AttributeError):  # Reading it will say why not.
                note_input(os.fstat(sys.stdin.fileno()) if name == "-" else os.stat(name))
        seen = set()
        for path in map(Path, targets):
            if not _is_replaced(path, may_replace):
                continue
            real = Path(os.path.realpath(path))
            if not real.parent.is_dir():
                raise XlvalidateError(f"Cannot write {path}: there is no folder {path.parent}.")
            if not os.access(real.parent, os.W_OK | os.X_OK):
                raise XlvalidateError(f"Cannot write {path}: its folder is not writable.")
            if real in seen:
                raise XlvalidateError(f"Two outputs would both be written to {path}.")
            seen.add(real)


def _is_replaced(path: Path, may_replace: Collection[str]) -> bool:
    """False for a device, a pipe or a descriptor, which is written in place."""
    try:
        status = status_of(path)
    except OSError as error:
        raise XlvalidateError(f"Cannot write {path}: {error.strerror}.") from None
    if status is None:
        return True
    if stat.S_ISDIR(status.st_mode):
        raise XlvalidateError(f"Cannot write {path}: it is a folder.")
    note_output(status, str(path))
    if not stat.S_ISREG(status.st_mode) or descriptor_of(path) is not None:
        return False
    from xlvalidate.formats.contents import data_in

    if (kind := data_in(path)) and kind not in may_replace:
        raise XlvalidateError(f"Will not write over {path}: it holds {kind}.")
    if not may_replace and path.name.lower().endswith(_DATA_ENDINGS):
        raise XlvalidateError(f"Will not write over {path}: its name says it is data.")
    return True
