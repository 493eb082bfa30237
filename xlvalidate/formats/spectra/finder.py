"""Find a peak list by the base name of a SpectraData location.

A location is only ever compared with names already listed, so it cannot lead anywhere else.
"""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from difflib import get_close_matches
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from urllib.parse import unquote

from xlvalidate.core.folders import files_under
from xlvalidate.core.streams import is_pipe
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.spectra.peak_list import SUFFIXES, PeakList, zip_members
from xlvalidate.formats.spectra.spectrum import PeakListError

_COMPRESSION = re.compile(r"\.(gz|zip|bz2|xz|7z)$")
_SPECTRA_SUFFIX = re.compile(r"\.(mgf|mzml|mzxml|ms2|raw|wiff|apl|pkl|dta|mzdata)$")


def base_name(location: str) -> str:
    """The file name in a Windows path, a POSIX path or a URI."""
    return _steps(unquote(location))[-1]


def _steps(location: str) -> list[str]:
    return re.split(r"[/\\]", re.sub(r"^(file|[A-Z]):", "", location.strip(), flags=re.I))


def _composed(name: str) -> str:
    # macOS stores accents apart from their letters.
    return unicodedata.normalize("NFC", name)


def _unpacked(name: str) -> str:
    return _COMPRESSION.sub("", _composed(name).casefold())


def _stem(name: str) -> str:
    return os.path.splitext(_unpacked(name))[0]


class PeakListFinder:
    """Finds peak lists by name among some files, folders and zip archives."""

    def __init__(self, paths: Iterable[str | Path], *, subfolders: bool = True) -> None:
        self.paths = [Path(path) for path in paths]
        self._subfolders = subfolders
        # Names of the zip archives that could not be listed.
        self.damaged: list[str] = []
        for path in self.paths:
            if is_pipe(str(path)):
                raise XlvalidateError(
                    f"Cannot read peak lists from {path}: it is a pipe, and they are found by "
                    "name. Give a file, a folder or a zip archive."
                )
            if not path.exists():
                raise XlvalidateError(f"Cannot read peak lists from {path}: it does not exist.")
            if not os.access(path, os.R_OK):
                raise XlvalidateError(f"Cannot read peak lists from {path}: permission denied.")

    def find(self, location: str) -> PeakList | None:
        """The file of that name, or else of that name with .gz; loose before archived."""
        # A name may hold a real per cent sign, so the location is also tried as written.
        for steps in (_steps(unquote(location)), _steps(location)):
            name = _composed(steps[-1])
            found = self._by_name.get(name, []) + self._by_name.get(f"{name}.gz", [])
            if found:
                return max(found, key=lambda it: (_shared_folders(steps, it), it.member is None))
        return None

    def near(self, location: str) -> list[PeakList]:
        """Files that may be the one meant: other case, compression or extension, or a slip."""
        wanted = base_name(location)
        spectra = [name for name in self._by_name if _SPECTRA_SUFFIX.search(_unpacked(name))]
        names = (
            [name for name in self._by_name if _unpacked(name) == _unpacked(wanted)]
            or [name for name in spectra if _stem(name) in (_stem(wanted), _unpacked(wanted))]
            or [name for name in spectra if _stem(wanted) and _stem(name).endswith(_stem(wanted))]
            or get_close_matches(wanted[:255], spectra, n=1, cutoff=0.85)
        )
        return [self._by_name[name][0] for name in names]

    def all(self) -> list[PeakList]:
        """Every file that is named as a peak list."""
        names = [name for name in self._by_name if _unpacked(name).endswith(SUFFIXES)]
        return [it for name in names if not name.startswith(".") for it in self._by_name[name]]

    @cached_property
    def _by_name(self) -> dict[str, list[PeakList]]:
        by_name = defaultdict(list)
        for path in self._files():
            for peak_list in self._members(path) or [PeakList(path)]:
                by_name[_composed(peak_list.name)].append(peak_list)
        return dict(by_name)

    def _files(self) -> Iterator[Path]:
        for path in self.paths:
            if path.is_file():
                yield path
            elif self._subfolders:
                yield from map(Path, filter(os.path.isfile, files_under(path)))
            else:
                with suppress(OSError):
                    yield from filter(os.path.isfile, sorted(path.iterdir()))

    def _members(self, path: Path) -> list[PeakList]:
        try:
            return zip_members(path)
        except PeakListError:
            self.damaged.append(path.name)
            return []


def _shared_folders(steps: list[str], peak_list: PeakList) -> int:
    """How many folders above the name agree, which tells rep1/run.mgf from rep2/run.mgf."""
    same = map(str.__eq__, steps[-2::-1], peak_list.parts[-2::-1])
    return sum(takewhile(bool, same))
