"""Links, copies, unpacks or archives a file, and takes its checksum in that same reading."""

import hashlib
import os
import shutil
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Literal, cast

from xlvalidate.core.folders import files_under
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.core.writing import atomic_output
from xlvalidate.errors import XlvalidateError

How = Literal["as it is", "unpacked", "zipped"]
# Is told how many more bytes of the input have been read.
Advance = Callable[[int], None]
_CHUNK = 1 << 20


class _Summed:
    """A stream that cannot seek, and takes the checksum of what is written."""

    def __init__(self, stream: IO[bytes] | None) -> None:
        self._stream = stream
        # It is what PRIDE's tools compute.
        self.sha1 = hashlib.sha1(usedforsecurity=False)

    def write(self, chunk: bytes) -> int:
        self.sha1.update(chunk)
        if self._stream:
            self._stream.write(chunk)
        return len(chunk)

    def flush(self) -> None:
        pass


def transfer(
    source: Path, target: Path, how: How, advance: Advance, member: str | None = None
) -> str:
    """Make `target`, which must not exist, and return its SHA-1. Raises OSError."""
    if how == "as it is" and _linked(source, target):
        summed = _Summed(None)
        for chunk in _chunks(source, advance):
            summed.write(chunk)
        return summed.sha1.hexdigest()
    with atomic_output(target, [source.stat()]) as stream:
        summed = _Summed(stream)
        if how == "zipped":
            _zip(source, summed, advance)
        elif how == "unpacked":
            _unpack(Source(source, member=member), summed, advance)
        else:
            for chunk in _chunks(source, advance):
                summed.write(chunk)
    return summed.sha1.hexdigest()


def alias(source: Path, target: Path) -> None:
    """Give a file a second name for a while, at the least cost that the disk allows."""
    with suppress(OSError):
        target.symlink_to(source.resolve())
        return
    if not _linked(source, target):
        shutil.copyfile(source, target)


def _linked(source: Path, target: Path) -> bool:
    try:
        os.link(os.path.realpath(source), target)
    except OSError:
        return False
    return True


def _chunks(path: Path, advance: Advance) -> Iterator[bytes]:
    try:
        with path.open("rb") as stream:
            while chunk := stream.read(_CHUNK):
                advance(len(chunk))
                yield chunk
    except OSError as error:
        raise XlvalidateError(f"Cannot read {path}: {error.strerror or error}.") from None


def _unpack(source: Source, output: _Summed, advance: Advance) -> None:
    done = 0
    try:
        for chunk in source.chunks():
            output.write(chunk)
            advance(source.done - done)
            done = source.done
    except Unreadable as error:
        raise XlvalidateError(f"Cannot unpack {source.path}: {error.cause}.") from None


def _zip(folder: Path, output: _Summed, advance: Advance) -> None:
    # Level 0 is as quick as storing, and Java can stream it without knowing the sizes first.
    stream = cast(IO[bytes], output)
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=0) as archive:
        for path in map(Path, filter(os.path.isfile, files_under(folder, hidden=True))):
            name = f"{folder.name}/{path.relative_to(folder).as_posix()}"
            is_large = path.stat().st_size > zipfile.ZIP64_LIMIT // 2
            with archive.open(name, "w", force_zip64=is_large) as content:
                content.writelines(_chunks(path, advance))
