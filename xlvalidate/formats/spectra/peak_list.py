"""A peak list on disk or inside a zip archive, opened without unpacking it."""

import gzip
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast

from xlvalidate.formats.spectra.spectrum import PeakListError

# Told a label, the bytes done and the bytes in all.
Progress = Callable[[str, int, int], None]

CHUNK = 1 << 20
# Real peak lists shrink to between a half and a twentieth.
MAX_EXPANSION = 200
ALWAYS_ALLOWED = 256 << 20


@dataclass(frozen=True)
class PeakList:
    path: Path
    # Its name in the zip archive at `path`.
    member: str | None = None

    @property
    def parts(self) -> list[str]:
        """The folders that lead to it, and its name."""
        if self.member is None:
            return list(self.path.parts)
        return self.member.replace("\\", "/").split("/")

    @property
    def name(self) -> str:
        return self.parts[-1]

    def __str__(self) -> str:
        return self.name if self.member is None else f"{self.member} in {self.path.name}"

    def chunks(self, progress: Progress | None = None) -> Iterator[bytes]:
        """Its content, decompressed."""
        with _explained(), ExitStack() as stack:
            stored: IO[bytes]
            if self.member is None:
                stored = stack.enter_context(self.path.open("rb"))
                size = packed_size = self.path.stat().st_size
            else:
                archive = stack.enter_context(zipfile.ZipFile(self.path))
                entry = archive.getinfo(self.member)
                if entry.flag_bits & 1:
                    raise PeakListError("its zip archive needs a password")
                stored = stack.enter_context(archive.open(entry))
                size, packed_size = entry.file_size, entry.compress_size
            stream = stored
            if stored.read(2) == b"\x1f\x8b":
                stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=stored)))
            stored.seek(0)
            allowed = max(ALWAYS_ALLOWED, packed_size * MAX_EXPANSION)
            while chunk := stream.read(CHUNK):
                allowed -= len(chunk)
                if allowed < 0:
                    raise PeakListError(f"it unpacks to more than {MAX_EXPANSION} times its size")
                if progress:
                    progress(self.name, stored.tell(), size)
                yield chunk


def zip_members(path: Path) -> list[PeakList]:
    """The files in it; none unless its name ends in .zip."""
    if path.suffix.lower() != ".zip":
        return []
    try:
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        raise PeakListError("it cannot be opened as a zip archive") from None
    return [PeakList(path, entry.filename) for entry in entries if not entry.is_dir()]


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except EOFError:
        raise PeakListError("its compressed data is cut short") from None
    except (gzip.BadGzipFile, zipfile.BadZipFile, zlib.error) as error:
        raise PeakListError(f"its compressed data is damaged ({error})") from None
    except NotImplementedError:
        raise PeakListError("its zip archive uses a method other than deflate") from None
    except OSError as error:
        raise PeakListError(f"it cannot be opened ({error.strerror or error})") from None
