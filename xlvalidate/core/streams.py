"""A user's file as a stream of bytes, whatever it was packed in. Every input is opened here."""

import errno
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from io import BufferedReader, BytesIO, UnsupportedOperation
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from xlvalidate.core import compression as packing
from xlvalidate.core.cleanup import temporary
from xlvalidate.core.compression import Unpacking
from xlvalidate.core.compression import Unreadable as Unreadable
from xlvalidate.core.guard import note_input
from xlvalidate.core.writing import descriptor_of
from xlvalidate.errors import XlvalidateError

CHUNK = 1 << 17


class Source:
    """A regular file, or a member of a zip archive, that can be read any number of times."""

    def __init__(
        self, path: Path, suffixes: tuple[str, ...] = (), member: str | None = None
    ) -> None:
        status = path.stat()
        note_input(status)
        self.path = path
        self.size = status.st_size
        # What to look for in a zip archive of several files, unless `member` names one.
        self.suffixes = suffixes
        self.member = member
        # How it is packed, the outermost first. This and `member` are known after any reading.
        self.layers: list[str] = []
        # Bytes of the file that the latest reading has consumed.
        self.done = 0

    def chunks(self) -> Iterator[bytes]:
        """The unpacked content. All that precedes any damage comes before `Unreadable`."""
        chunks = self._chunks()
        # The first chunk tells the format, also of a file that is refused.
        yield from islice(chunks, 1)
        if self.layers and self._bomb:
            raise self._bomb
        yield from chunks

    def head(self) -> bytes:
        """The first chunk, for telling the format; empty when it cannot be had."""
        try:
            return next(self.chunks(), b"")
        except Unreadable:
            return b""

    @cached_property
    def _bomb(self) -> Unreadable | None:
        """Unpacking the start of a bomb takes a moment; checking as much would take long."""
        try:
            for _ in self._chunks():
                if self.done > 2 * packing.RATIO_GRACE // packing.MOST_RATIO:
                    break
        except Unreadable as error:
            return error if error.fault == "limit" else None
        return None

    def _chunks(self) -> Iterator[bytes]:
        with self.path.open("rb") as raw:
            unpacking = Unpacking(raw, self.suffixes, self.member)
            self.layers = unpacking.layers
            for chunk in unpacking.chunks(CHUNK):
                self.member, self.size = unpacking.member, unpacking.member_size or self.size
                whole = len(chunk) < CHUNK
                self.done = self.size if whole else min(unpacking.consumed, self.size)
                yield chunk
        self.done = self.size


def is_pipe(name: str | Path) -> bool:
    """Whether it can be read only once, or only by this process: `-`, a pipe, /dev/fd/3."""
    if name == "-" or descriptor_of(name) is not None:
        return True
    return os.path.exists(name) and not (os.path.isfile(name) or os.path.isdir(name))


@contextmanager
def open_source(name: str, suffixes: tuple[str, ...] = ()) -> Iterator[Source]:
    """A path, or `-`. A pipe is copied to a temporary file, since lines are found afterwards."""
    with ExitStack() as stack:
        try:
            stream = stack.enter_context(_opened(name))
            path = Path(name)
            if is_pipe(name):
                path = stack.enter_context(_copied(stream))
            source = Source(path.resolve(), suffixes)
        except OSError as error:
            raise XlvalidateError(f"Cannot read {name}: {error.strerror}.") from None
        yield source


def read_whole(name: str | Path, most: int, suffixes: tuple[str, ...] = ()) -> bytes:
    """The unpacked content of a path or `-`, up to `most` bytes. Raises Unreadable and OSError."""
    with _opened(name) as stream:
        content = _joined(iter(lambda: stream.read(CHUNK), b""), most)
    return unpack(content, most, suffixes)


def unpack(content: bytes, most: int, suffixes: tuple[str, ...] = ()) -> bytes:
    """The same for a file that is in memory."""
    if not packing.packing_of(content):
        return content
    return _joined(Unpacking(BufferedReader(BytesIO(content)), suffixes).chunks(CHUNK), most)


def zip_names(path: Path) -> list[str]:
    """The files in a zip archive."""
    import zipfile

    from xlvalidate.core.archives import members

    try:
        with zipfile.ZipFile(path) as archive:
            return [name for name in members(archive) if not name.endswith("/")]
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        raise Unreadable("damaged", "it cannot be opened as a zip archive") from None


def _joined(chunks: Iterable[bytes], most: int) -> bytes:
    content = BytesIO()
    for chunk in chunks:
        if content.tell() + len(chunk) > most:
            size = most >> 20 if most % 10**6 else most // 10**6
            raise Unreadable("limit", f"it is larger than the limit of {size} MB")
        content.write(chunk)
    return content.getvalue()


@contextmanager
def _opened(name: str | Path) -> Iterator[BinaryIO]:
    if name == "-" and (sys.stdin is None or sys.stdin.closed):
        raise OSError(errno.EBADF, "standard input is closed")
    with ExitStack() as stack:
        stream = sys.stdin.buffer if name == "-" else stack.enter_context(open(name, "rb"))
        with suppress(UnsupportedOperation):  # A program may have put any object in its place.
            note_input(os.fstat(stream.fileno()))
        yield stream


@contextmanager
def _copied(stream: BinaryIO) -> Iterator[Path]:
    import shutil
    import tempfile

    path = Path(tempfile.gettempdir(), f"xlvalidate-{os.urandom(8).hex()}")
    with temporary(path):
        with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as copy:
            shutil.copyfileobj(stream, copy)
        yield path
