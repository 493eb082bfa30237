"""A user's file as a stream of bytes, whatever it was packed in."""

import os
import shutil
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from io import BufferedIOBase, BufferedReader
from itertools import islice
from pathlib import Path
from types import SimpleNamespace
from typing import cast

from xlvalidate.errors import XlvalidateError

CHUNK = 1 << 17
# Real results pack 5 to 40 times. The ratio counts only beyond the grace size.
MOST_RATIO = 400
RATIO_GRACE = 32 << 20
MOST_BYTES = 200 * 10**9
_MOST_LAYERS = 3
_SIP = 8192
_PACKED = {b"\x1f\x8b": "gzip", b"PK\x03\x04": "zip", b"BZh": "bzip2", b"\xfd7zXZ\x00": "xz"}


class Unreadable(Exception):
    """The content cannot be read further. `fault` is "damaged", "limit" or "foreign"."""

    def __init__(self, fault: str, problem: str) -> None:
        super().__init__(problem)
        self.fault = fault
        self.problem = problem


class Source:
    """A regular file that can be read any number of times."""

    def __init__(self, path: Path, suffixes: tuple[str, ...] = ()) -> None:
        self.path = path
        self.size = path.stat().st_size
        # What to look for in a zip archive of several files.
        self.suffixes = suffixes
        # Bytes of the file that the latest reading has consumed.
        self.done = 0

    def chunks(self) -> Iterator[bytes]:
        """The unpacked content. All that precedes any damage comes before `Unreadable`."""
        chunks = self._chunks()
        # The first chunk tells the format, also of a file that is refused.
        yield from islice(chunks, 1)
        if self._bomb:
            raise self._bomb
        yield from chunks

    @cached_property
    def _bomb(self) -> Unreadable | None:
        """Unpacking the start of a bomb takes a moment; checking as much would take long."""
        try:
            for _ in self._chunks():
                if self.done > 2 * RATIO_GRACE // MOST_RATIO:
                    break
        except Unreadable as error:
            return error if error.fault == "limit" else None
        return None

    def _chunks(self) -> Iterator[bytes]:
        with ExitStack() as stack:
            raw = stack.enter_context(self.path.open("rb"))
            total, packing = 0, None
            chunk = bytearray()
            try:
                stream: BufferedIOBase = raw
                for _ in range(_MOST_LAYERS):
                    if not (inner := _packing(stream)):
                        break
                    packing = inner
                    stream = stack.enter_context(self._unpack(stream, packing, stack))
                while piece := stream.read1(CHUNK):
                    chunk += piece
                    if len(chunk) >= CHUNK:
                        total += len(chunk)
                        self.done = raw.tell()
                        _check_size(total, self.done)
                        yield bytes(chunk)
                        chunk.clear()
            except Unreadable:
                raise
            except Exception as error:
                # The four libraries raise a dozen types; only a failing disk is not the file's.
                if packing is None or isinstance(error, MemoryError) or _is_disk_error(error):
                    raise
                if chunk:
                    yield bytes(chunk)
                raise Unreadable("damaged", _damage(packing, error)) from None
            self.done = self.size
            if chunk:
                yield bytes(chunk)

    def head(self) -> bytes:
        """The first chunk, for telling the format; empty when it cannot be had."""
        try:
            return next(self.chunks(), b"")
        except Unreadable:
            return b""

    def _unpack(self, stream: BufferedIOBase, packing: str, stack: ExitStack) -> BufferedIOBase:
        if packing == "gzip":
            import gzip

            # From Python 3.12 it reads far ahead, which would hide how much a bomb unpacks.
            sips = SimpleNamespace(read=lambda size: stream.read(min(size, _SIP)))
            return gzip.GzipFile(fileobj=cast(BufferedReader, sips), mode="rb")
        if packing == "bzip2":
            import bz2

            return bz2.BZ2File(stream)
        if packing == "xz":
            import lzma

            return lzma.LZMAFile(cast(BufferedReader, stream))
        if not isinstance(stream, BufferedReader):
            # A zip archive is read from its end, which would unpack all that is around it.
            raise Unreadable("foreign", "a zip archive inside another archive")
        import zipfile

        archive = stack.enter_context(zipfile.ZipFile(stream))
        return cast(BufferedIOBase, archive.open(self._member(archive.namelist())))

    def _member(self, names: list[str]) -> str:
        files = [n for n in names if not n.endswith("/") and not n.startswith("__MACOSX/")]
        wanted = [n for n in files if n.lower().removesuffix(".gz").endswith(self.suffixes)]
        if len(chosen := wanted or files) != 1:
            raise Unreadable(
                "foreign", f"a zip archive of {len(files)} files, {len(wanted)} of them results"
            )
        return chosen[0]


def _packing(stream: BufferedIOBase) -> str | None:
    start = cast(BufferedReader, stream).peek(8)
    return next((name for magic, name in _PACKED.items() if start.startswith(magic)), None)


def _is_disk_error(error: Exception) -> bool:
    import errno

    return isinstance(error, OSError) and error.errno not in (None, errno.EINVAL)


def _damage(packing: str, error: Exception) -> str:
    if isinstance(error, EOFError):
        return f"the {packing} data ends too early, as after an unfinished download or copy"
    detail = "invalid compressed data" if isinstance(error, zlib.error) else error
    return f"the {packing} data is corrupt or cannot be unpacked ({detail})"


def _check_size(unpacked: int, packed: int) -> None:
    if unpacked > RATIO_GRACE and unpacked > MOST_RATIO * packed:
        raise Unreadable("limit", f"it unpacks to more than {MOST_RATIO} times its size")
    if unpacked > MOST_BYTES:
        raise Unreadable("limit", f"it holds more than {MOST_BYTES // 10**9} GB")


@contextmanager
def open_source(name: str, suffixes: tuple[str, ...] = ()) -> Iterator[Source]:
    """A path, or `-`. A pipe is copied to a temporary file, since lines are found afterwards."""
    with ExitStack() as stack:
        try:
            stream = sys.stdin.buffer if name == "-" else stack.enter_context(open(name, "rb"))
            path = Path(name)
            if name == "-" or not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
                import tempfile

                path = Path(stack.enter_context(tempfile.TemporaryDirectory()), "input")
                with path.open("wb") as copy:
                    shutil.copyfileobj(stream, copy)
            source = Source(path.resolve(), suffixes)
        except OSError as error:
            raise XlvalidateError(f"Cannot read {name}: {error.strerror}.") from None
        yield source
