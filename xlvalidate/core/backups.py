"""Keeps a file that an output would replace, unless it is our own unedited work.

To tell that, the cache holds a digest of each output under one of its path. Where the digest is
lost, a backup is made that was not needed.
"""

import filecmp
import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import BinaryIO

from xlvalidate.core.storage import cache_dir
from xlvalidate.core.writing import atomic_output, descriptor_of, write_atomically

_RECEIPT_VERSION = b"1"
_CHUNK = 1 << 20


class DerivedOutput:
    """A file that is made from some inputs, and can be made from them again.

    It is no more readable than they are. Once it is written, `backup` is the name under which the
    file that it replaced is kept, if that had to be.
    """

    def __init__(self, target: str, inputs: Sequence[str | Path]) -> None:
        self.backup: str | None = None
        self._target = target
        self._inputs = [os.path.realpath(name) for name in inputs]

    @contextmanager
    def open(self, before_rename: Callable[[], None] = lambda: None) -> Iterator[BinaryIO]:
        """As `atomic_output`. `before_rename` can still call it off, by raising an exception."""
        receipts = []

        def prepare(draft: Path) -> None:
            receipts.append(self._receipt(draft))
            must_keep = self._must_keep(draft)
            before_rename()
            if must_keep:
                self.backup = back_up(self._target)

        statuses = [os.stat(name) for name in self._inputs]
        with atomic_output(Path(self._target), statuses, prepare) as stream:
            yield stream
        for receipt in receipts:
            with suppress(OSError):
                self._receipt_path().parent.mkdir(parents=True, exist_ok=True)
                write_atomically(self._receipt_path(), receipt)

    def _must_keep(self, draft: Path) -> bool:
        target = self._target
        if not (is_stored_file(target) and os.path.getsize(target)):
            return False
        with suppress(OSError):
            # What came from a pipe has no inputs, and cannot be made again.
            if self._inputs and self._receipt_path().read_bytes() == self._receipt(Path(target)):
                return False
        with suppress(OSError):
            return not filecmp.cmp(draft, target, shallow=False)
        return True

    def _receipt(self, path: Path) -> bytes:
        """It covers the inputs' names, since the output of another input may be its last copy."""
        digest = sha256(b"\0".join(map(os.fsencode, [*sorted(self._inputs), ""])))
        with path.open("rb") as stream:
            while chunk := stream.read(_CHUNK):
                digest.update(chunk)
        return b"%s %s\n" % (_RECEIPT_VERSION, digest.hexdigest().encode())

    def _receipt_path(self) -> Path:
        name = sha256(os.fsencode(os.path.realpath(self._target))).hexdigest()
        return cache_dir() / "outputs" / name[:32]


def is_stored_file(path: str) -> bool:
    """Whether a name is that of a regular file, and not a stand-in such as /dev/stdout."""
    return os.path.isfile(path) and descriptor_of(path) is None


def back_up(path: str) -> str:
    """Keep a file as NAME.bak, or else as NAME.bak.1 and so on. Raises OSError.

    The file must then be replaced, not changed: the backup may be a hard link to it.
    """
    names = (f"{path}.bak.{number}" if number else f"{path}.bak" for number in count())
    backup = next(name for name in names if not os.path.lexists(name))
    try:
        os.link(os.path.realpath(path), backup)
    except OSError:
        with open(path, "rb") as old, atomic_output(Path(backup), [os.stat(path)]) as copy:
            shutil.copyfileobj(old, copy)
    return backup


def backup_note(target: str, backup: str) -> str:
    return (
        f"The earlier {target} is kept as {backup}, since it was edited, or is not known to be an "
        "output for this input."
    )
