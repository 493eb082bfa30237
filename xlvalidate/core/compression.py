"""gzip, bzip2, xz and zip, told by content and unpacked a little at a time."""

import errno
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from io import BufferedIOBase, BufferedReader
from types import SimpleNamespace
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

# Real files pack 2 to 40 times. The ratio counts only beyond the grace size.
MOST_RATIO = 400
RATIO_GRACE = 32 << 20
MOST_BYTES = 200 * 10**9
MOST_LAYERS = 3
LEAST_BYTES_EACH = 2
# The endings of names, for searching folders. What a file is, only its content says.
PACKED_SUFFIXES = (".gz", ".zip", ".bz2", ".xz")
_SIP = 4096
_SIGNS = {b"\x1f\x8b": "gzip", b"PK\x03\x04": "zip", b"BZh": "bzip2", b"\xfd7zXZ\x00": "xz"}


class Unreadable(Exception):
    """The content cannot be read further. `fault` is "damaged", "limit" or "foreign"."""

    def __init__(self, fault: str, problem: str) -> None:
        super().__init__(fault, problem)
        self.fault = fault
        self.problem = problem

    def __str__(self) -> str:
        return self.problem

    @property
    def cause(self) -> str:
        """A whole clause, as the problem of a foreign file only names what that is."""
        return f"it is {self.problem}" if self.fault == "foreign" else self.problem


def packing_of(head: bytes) -> str | None:
    """One of "gzip", "zip", "bzip2" and "xz"; None for what is not packed."""
    return next((name for sign, name in _SIGNS.items() if head.startswith(sign)), None)


class Unpacking:
    """One pass over a file. Of a zip archive it takes `member`, else the one that fits."""

    def __init__(
        self, raw: BufferedReader, suffixes: tuple[str, ...] = (), member: str | None = None
    ) -> None:
        self.member = member
        # The outermost first. Known once the first chunk has come.
        self.layers: list[str] = []
        self.member_size = 0
        self._raw = raw
        self._suffixes = suffixes
        self._start = 0
        self._sipping = False

    @property
    def consumed(self) -> int:
        """Packed bytes so far."""
        return self._raw.tell() - self._start

    def chunks(self, size: int) -> Iterator[bytes]:
        """All that precedes any damage comes before `Unreadable`."""
        total, chunk = 0, bytearray()
        with ExitStack() as stack:
            try:
                stream = self._open(stack)
                while piece := stream.read1(_SIP if self._sipping else size):
                    chunk += piece
                    if len(chunk) >= size:
                        total += len(chunk)
                        _check_size(total, self.consumed)
                        yield bytes(chunk)
                        chunk.clear()
            except Unreadable:
                raise
            except Exception as error:
                # The four libraries raise a dozen types.
                if not self.layers or _is_the_machines(error):
                    raise
                if chunk:
                    yield bytes(chunk)
                raise Unreadable("damaged", _damage(self.layers[-1], error)) from None
        if chunk:
            yield bytes(chunk)

    def _open(self, stack: ExitStack) -> BufferedIOBase:
        stream: BufferedIOBase = self._raw
        for _ in range(MOST_LAYERS):
            packing = packing_of(cast(BufferedReader, stream).peek(8))
            if self.member and not self.layers:
                packing = "zip"  # An archive may begin with something else.
            if not packing:
                break
            self.layers.append(packing)
            inner = self._unzip(stack) if packing == "zip" else _decompress(stream, packing)
            stream = stack.enter_context(inner)
        else:
            if packing_of(cast(BufferedReader, stream).peek(8)):
                raise Unreadable("limit", f"it has more than {MOST_LAYERS} layers of compression")
        return stream

    def _unzip(self, stack: ExitStack) -> BufferedIOBase:
        if len(self.layers) > 1:
            # A zip archive is read from its end, which would unpack all that is around it.
            raise Unreadable("foreign", "a zip archive inside another archive")
        import zipfile

        from xlvalidate.core.archives import members, method_of

        archive = stack.enter_context(zipfile.ZipFile(self._raw))
        entries = members(archive)
        self.member = self.member or _choose(list(entries), self._suffixes)
        entry = entries[self.member]
        if entry.flag_bits & 1:
            raise Unreadable("damaged", "the zip archive needs a password")
        self._start, self.member_size = entry.header_offset, entry.compress_size
        # But for deflate, zipfile unpacks at once all that it has read, however much that makes.
        if entry.compress_type == zipfile.ZIP_BZIP2:
            return _decompress(stack.enter_context(_as_stored(archive, entry)), "bzip2")
        self._sipping = entry.compress_type == zipfile.ZIP_LZMA
        try:
            return cast(BufferedIOBase, archive.open(entry))
        except NotImplementedError:
            raise Unreadable(
                "foreign",
                f"a zip archive packed with {method_of(entry)}, which xlvalidate cannot read. "
                "Unpack it first, or pack the file with gzip",
            ) from None


def _decompress(stream: BufferedIOBase, packing: str) -> BufferedIOBase:
    # Reading far ahead, as gzip does from Python 3.12, would hide how much a bomb unpacks. gzip
    # asks for a round number less what is left of the last member, so this tops up to one sip.
    def sip(size: int) -> bytes:
        return stream.read(size % _SIP or min(size, _SIP))

    sips = cast(BufferedReader, SimpleNamespace(read=sip))
    if packing == "gzip":
        import gzip

        return gzip.GzipFile(fileobj=sips, mode="rb")
    if packing == "bzip2":
        import bz2

        return bz2.BZ2File(sips)
    import lzma

    return lzma.LZMAFile(sips)


def _as_stored(archive: "ZipFile", entry: "ZipInfo") -> BufferedIOBase:
    """A member's packed bytes."""
    import copy
    import zipfile

    stored = copy.copy(entry)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, entry.compress_size
    del stored.CRC  # It is that of the unpacked bytes, and bzip2 has its own.
    return cast(BufferedIOBase, archive.open(stored))


def _choose(names: list[str], suffixes: tuple[str, ...]) -> str:
    files = [n for n in names if not n.endswith("/") and not n.startswith("__MACOSX/")]
    files = [n for n in files if not n.rpartition("/")[2].startswith(".")] or files
    endings = tuple(suffix + packed for suffix in suffixes for packed in ("", *PACKED_SUFFIXES))
    wanted = [name for name in files if name.lower().endswith(endings)]
    if len(chosen := wanted or files) != 1:
        kind = f", {len(wanted)} of them of the kind wanted" if suffixes else ""
        raise Unreadable("foreign", f"a zip archive of {len(files)} files{kind}")
    return chosen[0]


def _is_the_machines(error: Exception) -> bool:
    """A failing disk, a lack of memory, or a Python that was built without one of the libraries."""
    if isinstance(error, OSError):
        return error.errno not in (None, errno.EINVAL)
    return isinstance(error, MemoryError | ImportError)


def _damage(packing: str, error: Exception) -> str:
    if isinstance(error, EOFError):
        return f"the {packing} data ends too early, as after an unfinished download or copy"
    detail = "invalid compressed data" if isinstance(error, zlib.error) else error
    return f"the {packing} data is corrupt or cannot be unpacked ({detail})"


def check_density(count: int, what: str, packed: int, grace: int) -> None:
    """For what costs time or memory by its number. No real record packs into so little."""
    if count > grace and count * LEAST_BYTES_EACH > packed:
        raise Unreadable("limit", f"it has more than {grace:,} {what}, which hold next to nothing")


def _check_size(unpacked: int, packed: int) -> None:
    if unpacked > RATIO_GRACE and unpacked > MOST_RATIO * packed:
        raise Unreadable("limit", f"it unpacks to more than {MOST_RATIO} times its size")
    if unpacked > MOST_BYTES:
        raise Unreadable("limit", f"it holds more than {MOST_BYTES // 10**9} GB")
