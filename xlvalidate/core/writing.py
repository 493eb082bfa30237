"""How every output is written: whole or not at all, and never at the cost of what was there."""

import os
import re
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from xlvalidate.core.cleanup import temporary

_STANDARD = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?:self|thread-self|(\d+)))/fd/(\d+)")
_MOST_LINKS = 40


def descriptor_of(path: str | Path) -> int | None:
    """The number of the open file that a name such as /dev/stderr, or a link to it, stands for."""
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        if name in _STANDARD:
            return _STANDARD[name]
        if (found := _DESCRIPTOR.fullmatch(name)) and found[1] in (None, str(os.getpid())):
            return int(found[2])
        if not os.path.islink(name):
            break
        folder = os.path.realpath(os.path.dirname(name))
        name = os.path.normpath(os.path.join(folder, os.readlink(name)))
    return None


def status_of(path: str | Path) -> os.stat_result | None:
    """The status of the file behind any links, or None if absent. A link loop raises OSError."""
    if (descriptor := descriptor_of(path)) is not None:
        return os.fstat(descriptor)
    try:
        return os.stat(path)
    except (FileNotFoundError, NotADirectoryError):
        return None


@contextmanager
def atomic_output(
    path: Path,
    inputs: Sequence[os.stat_result] = (),
    before_rename: Callable[[Path], None] = lambda draft: None,
) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file when the block ends without an exception.

    The file keeps its permissions, and a link to it stays a link. A device, a pipe or a descriptor
    cannot be replaced, and is written in place. Raises OSError.

    The file is no more readable than any of `inputs`. `before_rename` is given the finished draft.
    """
    if (descriptor := descriptor_of(path)) is not None:
        # Opening it by name would empty the log that it appends to.
        with open(descriptor, "wb", closefd=False) as stream:
            yield stream
        return
    old = status_of(path)
    if old and not stat.S_ISREG(old.st_mode):
        with path.open("wb") as stream:
            yield stream
        return
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{path.name[:50]}.{os.urandom(6).hex()}.tmp")
    mode = 0o600 if old else 0o666 & _allowed(inputs)
    with temporary(draft):
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            _restrict(draft, inputs)
            yield stream
            stream.flush()
            with suppress(OSError):  # Some file systems cannot.
                os.fsync(stream.fileno())
        if old:
            _keep_permissions(draft, old)
            _restrict(draft, inputs)
        before_rename(draft)
        draft.replace(path)


def write_atomically(path: Path, content: bytes) -> None:
    """Write a file so that readers see the old one or the whole new one. Raises OSError."""
    with atomic_output(path) as stream:
        stream.write(content)


def _keep_permissions(draft: Path, old: os.stat_result) -> None:
    """As far as we are allowed to, and the file system has any."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def _allowed(inputs: Sequence[os.stat_result]) -> int:
    """The permission bits of the owner, and of each class of users that can read all inputs."""
    allowed = 0o7777
    for status in inputs:
        if not status.st_mode & stat.S_IRGRP:
            allowed &= ~stat.S_IRWXG
        if not status.st_mode & stat.S_IROTH:
            allowed &= ~stat.S_IRWXO
    return allowed


def _restrict(draft: Path, inputs: Sequence[os.stat_result]) -> None:
    """Take the draft's permissions from whoever cannot read an input."""
    groups = {status.st_gid for status in inputs if not status.st_mode & stat.S_IROTH}
    allowed = _allowed(inputs)
    if len(groups) == 1 and hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, -1, *groups)
    with suppress(OSError):
        own = draft.stat()
        if groups - {own.st_gid}:
            allowed &= ~stat.S_IRWXG
        if stat.S_IMODE(own.st_mode) & ~allowed:
            draft.chmod(own.st_mode & allowed)
