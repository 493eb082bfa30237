"""Zip archives as other programs write them: their names, their methods, and exact copies."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from typing import IO
from zipfile import ZipFile, ZipInfo

# The numbers are those of PKWARE's APPNOTE, sections 4.4.4, 4.4.5, 4.5.3 and 4.6.9.
_UTF8_FLAG = 0x800
_METHODS = {
    9: "Deflate64 (Windows Explorer's method for large files)",
    93: "Zstandard",
    95: "xz",
    98: "PPMd",
}
_ZIP64_FIELD, _UNICODE_PATH_FIELD = 0x0001, 0x7075
_CHUNK = 1 << 20


def members(archive: ZipFile) -> dict[str, ZipInfo]:
    """The entries of an archive, by the names that they are unpacked under."""
    return {_name_of(entry): entry for entry in archive.infolist()}


def method_of(entry: ZipInfo) -> str:
    return _METHODS.get(entry.compress_type, f"the method number {entry.compress_type}")


def _name_of(entry: ZipInfo) -> str:
    """Info-ZIP and macOS write UTF-8 without the flag, which zipfile takes for code page 437."""
    if entry.flag_bits & _UTF8_FLAG:
        return entry.filename
    written = _written_name(entry)
    with suppress(UnicodeDecodeError):
        for kind, field in _extra_fields(entry):
            if kind == _UNICODE_PATH_FIELD and field[4:9] == struct.pack(
                "<BL", 1, zlib.crc32(written)
            ):
                return field[9:].decode() or entry.filename
        if not written.isascii():
            return written.decode()
    return entry.filename


def _written_name(entry: ZipInfo) -> bytes:
    return entry.orig_filename.encode("utf-8" if entry.flag_bits & _UTF8_FLAG else "cp437")


def _extra_fields(entry: ZipInfo) -> Iterator[tuple[int, bytes]]:
    """The kind of each extra field, and the whole field."""
    at = 0
    while at + 4 <= len(entry.extra):
        kind, size = struct.unpack_from("<HH", entry.extra, at)
        yield kind, entry.extra[at : at + 4 + size]
        at += 4 + size


class _SameEntry(ZipInfo):
    """An entry of one archive for another, whose name keeps its bytes and its flag."""

    def __init__(self, entry: ZipInfo) -> None:
        for name in ZipInfo.__slots__:
            with suppress(AttributeError):
                setattr(self, name, getattr(entry, name))
        # That field holds sizes and an offset, and zipfile writes it anew where it is needed.
        self.extra = b"".join(field for kind, field in _extra_fields(entry) if kind != _ZIP64_FIELD)
        self._name, self._flag = _written_name(entry), entry.flag_bits & _UTF8_FLAG

    def _encodeFilenameFlags(self) -> tuple[bytes, int]:
        """zipfile has no public way to write a name in anything but ASCII or flagged UTF-8."""
        return self._name, self.flag_bits & ~_UTF8_FLAG | self._flag


@contextmanager
def replaced_member(stream: IO[bytes], original: Path, member: str) -> Iterator[IO[bytes]]:
    """Copy an archive to a stream, and give the place to write one member's new content.

    The other members are copied as packed, so they need no password and no known method.
    """
    with original.open("rb") as raw, ZipFile(raw) as old, ZipFile(stream, "w") as new:
        new.comment = old.comment
        replaced = members(old)[member]
        entries = [_SameEntry(entry) for entry in old.infolist()]
        own = entries[old.infolist().index(replaced)]
        starts = sorted({entry.header_offset for entry in entries})
        moved = {}
        for start, end in pairwise([*starts, old.start_dir]):
            moved[start] = new.start_dir = stream.tell()
            if start == replaced.header_offset:
                with new.open(own, "w", force_zip64=replaced.file_size > 1 << 30) as content:
                    yield content
            else:
                raw.seek(start)
                for at in range(start, end, _CHUNK):
                    stream.write(raw.read(min(_CHUNK, end - at)))
        for entry, earlier in zip(entries, old.infolist(), strict=True):
            entry.header_offset = moved[earlier.header_offset]
        # Writing gives Unix permissions to an entry that has none.
        own.external_attr = replaced.external_attr
        new.filelist, new.start_dir = [*entries], stream.tell()
