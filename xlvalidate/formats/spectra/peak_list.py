"""A peak list on disk or inside a zip archive, opened without unpacking it."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import Source, Unreadable, zip_names
from xlvalidate.formats.spectra.spectrum import PeakListError, PeakListLimitError

# Told a label, the bytes done and the bytes in all.

SUFFIXES = (".mgf", ".mzml", ".mzxml", ".ms2")


@dataclass(frozen=True)
class PeakList:
    """The address of a peak list: a path, and its member if that is a zip archive."""

    path: Path
    # Its name in the zip archive at `path`.
    member: str | None = None

    @property
    def parts(self) -> list[str]:
        """The folders that lead to the peak list, and its name."""
        if self.member is None:
            return list(self.path.parts)
        return self.member.replace("\\", "/").split("/")

    @property
    def name(self) -> str:
        return self.parts[-1]

    def __str__(self) -> str:
        return self.name if self.member is None else f"{self.member} in {self.path.name}"

    def chunks(self, progress: Progress | None = None) -> Iterator[bytes]:
        """Yield the content of the peak list, decompressed."""
        try:
            source = Source(self.path, SUFFIXES, self.member)
            for chunk in source.chunks():
                if progress:
                    progress(self.name, source.done, source.size)
                yield chunk
        except Unreadable as error:
            kind = PeakListLimitError if error.fault == "limit" else PeakListError
            raise kind(error.cause) from None
        except OSError as error:
            raise PeakListError(f"it cannot be opened ({error.strerror or error})") from None


def zip_members(path: Path) -> list[PeakList]:
    """The files in a zip archive; none unless the path ends in .zip."""
    try:
        names = zip_names(path) if path.suffix.lower() == ".zip" else []
    except Unreadable as error:
        raise PeakListError(error.problem) from None
    return [PeakList(path, name) for name in names]
