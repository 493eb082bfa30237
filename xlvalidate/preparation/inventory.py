"""Finds every file under the paths given, at any depth and inside zip archives."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from xlvalidate.conversion.sources import unpacked_name
from xlvalidate.core.folders import files_under
from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import Unreadable, is_pipe, zip_names
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.inputs import refuse_unreadable
from xlvalidate.formats.spectra.peak_list import SUFFIXES as PEAK_LISTS
from xlvalidate.preparation.copying import transfer
from xlvalidate.preparation.kinds import RAW_NAME, Found, Kind, identify
from xlvalidate.preparation.manifest import digest, is_output, version_of
from xlvalidate.preparation.workspace import LITTER, Workspace

_COMPANIONS = ("peak list", "fasta", "settings")
_WANTED = {"peak list": "peak lists", "fasta": "a FASTA file", "settings": "an engine's settings"}
_UNPACKED = (
    *(".mzid", ".mgf", ".mzml", ".ms2", ".mzxml", ".fasta", ".fa", ".csv", ".tsv", ".psmtsv"),
    *(".txt", ".xlsx", ".zhrm", ".plink", ".ini", ".mxf", ".conf", ".config", ".toml", ".json"),
    *(".xml", ".pdanalysis"),
)
# The files by which Bruker's, Agilent's and Waters' folders are known.
_IN_RAW_FOLDERS = ("analysis.tdf", "analysis.baf", "analysis.yep", "acqdata", "_header.txt")


class Inventory:
    """The files of one run by kind, and what is left out with the reason."""

    def __init__(self, workspace: Workspace, progress: Progress) -> None:
        self._workspace, self._progress = workspace, progress
        self._by_path: dict[str, Found] = {}
        self.left_out: dict[str, str] = {}

    def __iter__(self) -> Iterator[Found]:
        return iter(list(self._by_path.values()))

    def of(self, kind: Kind) -> list[Found]:
        return [found for found in self if found.kind == kind]

    def search(self, path: str) -> None:
        """Add a file, or all that is in a folder."""
        top = Path(os.path.normpath(path))
        if not top.is_dir() or _is_raw_folder(top):
            self._add(top, named=True)
            return
        for inner in self._under(top):
            self._add(inner, named=False)

    def search_for(self, kind: Kind, path: str, option: str) -> None:
        """Add the files of one kind that an option names. They win over those that are found."""
        own = Inventory(self._workspace, self._progress)
        own.search(path)
        if not own.of(kind):
            raise XlvalidateError(f"{option} takes {_WANTED[kind]}, and {path} has none.")
        for found in own.of(kind):
            self._by_path.setdefault(os.path.realpath(found.path), found).named = True

    def look_beside(self, path: str) -> None:
        """Add the peak lists, databases and settings beside a result or table that is named."""
        found = self._by_path.get(os.path.realpath(path))
        if found and found.kind in ("result", "table"):
            for name in sorted(os.listdir(found.path.parent)):
                other = found.path.parent / name
                if not name.startswith(".") and os.path.isfile(other):
                    self._add_companion(other)

    def _add_companion(self, path: Path) -> None:
        if (real := os.path.realpath(path)) in self._by_path or not os.access(path, os.R_OK):
            return
        found = identify(path, path)
        if found.kind in _COMPANIONS and not self._workspace.holds(path):
            found.beside, self._by_path[real] = True, found

    def adopt(self, path: Path) -> Found:
        """A file that the converter has taken, which may lie outside the paths given."""
        if (real := os.path.realpath(path)) not in self._by_path:
            self._by_path[real] = identify(path, path)
        return self._by_path[real]

    def _under(self, top: Path) -> Iterator[Path]:
        # For each folder, the one at or above it that is taken or left out whole, if any.
        wholes: dict[Path, Path | None] = {top: None}

        def whole_at(folder: Path) -> Path | None:
            if folder not in wholes:
                own = folder if is_output(folder) or _is_raw_folder(folder) else None
                wholes[folder] = whole_at(folder.parent) or own
            return wholes[folder]

        if is_output(top):
            raise XlvalidateError(f"{top} is an output of `prepare`. Give the original files.")
        for path in map(Path, files_under(top, refuse_unreadable)):
            whole = whole_at(path.parent)
            if self._workspace.holds(path) or _is_litter(path.name):
                continue
            if whole and is_output(whole):
                self.left_out[str(whole)] = "It is an output of `prepare`."
            else:
                yield whole or path

    def _add(self, path: Path, named: bool, origin: Path | None = None) -> None:
        origin, real = origin or path, os.path.realpath(path)
        if known := self._by_path.get(real):
            known.named |= named
            known.beside = False
            if os.path.abspath(known.origin) != os.path.abspath(origin):
                self.left_out[str(origin)] = f"It is the same file as {known.origin}."
            return
        self._progress("Looking at the files", len(self._by_path), 0)
        if path.is_dir():
            self._by_path[real] = Found(path, "raw", origin, named=named)
            # Bruker's software writes a run's peak list into the run's folder.
            for inner in sorted(path.iterdir()):
                if unpacked_name(inner.name).lower().endswith(PEAK_LISTS) and inner.is_file():
                    self._add_companion(inner)
        elif not path.exists():
            self.left_out[str(origin)] = "It is a link that leads nowhere."
        elif is_pipe(path):
            self.left_out[str(origin)] = "It is not a regular file."
        else:
            try:
                found = identify(path, origin)
            except OSError as error:
                raise XlvalidateError(f"Cannot read {origin}: {error.strerror}.") from None
            found.named = named
            if found.kind != "result" and not path.stat().st_size:
                self.left_out[str(origin)] = "It is empty. Did a copy fail?"
            elif not (origin == path and self._is_opened(found)):
                self._by_path[real] = found

    def _is_opened(self, found: Found) -> bool:
        """Add what a zip archive holds. One with raw data is also uploaded as it is."""
        is_whole = found.kind == "raw" or (found.table and found.table.archive)
        if is_whole or found.path.suffix.lower() != ".zip":
            return False
        try:
            names = zip_names(found.path)
        except Unreadable as error:
            if found.kind == "result":
                return False
            self.left_out[str(found.origin)] = f"It is damaged: {error.cause}."
            return True
        members = {name: PurePosixPath(name.replace("\\", "/")).parts for name in names}
        raw = {name for name, parts in members.items() if any(map(RAW_NAME.search, parts))}
        for name, parts in members.items():
            origin = found.origin.joinpath(*(part for part in parts if part != "/"))
            if name in raw or not parts or _is_litter(parts[-1]):
                continue
            if unpacked_name(name).lower().endswith(_UNPACKED):
                self._add(self._unpacked(found.path, name), False, origin)
            else:
                self.left_out[str(origin)] = "It is of no kind that a submission needs."
        if raw:
            found.kind, found.table = "raw", None
        return not raw

    def _unpacked(self, archive: Path, member: str) -> Path:
        name = unpacked_name(PurePosixPath(member.replace("\\", "/")).name).replace(":", "_")

        def unpack(folder: Path) -> dict[str, Any]:
            transfer(archive, folder / name, "unpacked", lambda size: None, member)
            return {}

        return self._workspace.work(digest([version_of(archive), member]), unpack)[0] / name


def _is_raw_folder(folder: Path) -> bool:
    if not RAW_NAME.search(folder.name):
        return False
    names = [name.lower() for name in os.listdir(folder)]
    return any(name in _IN_RAW_FOLDERS or name.startswith("_func") for name in names)


def _is_litter(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in LITTER


def verify_paths(paths: Iterable[str]) -> None:
    for path in paths:
        if is_pipe(path):
            raise XlvalidateError(f"Cannot prepare {path}: give a file or a folder, not a pipe.")
        if not os.path.exists(path):
            raise XlvalidateError(f"Cannot read {path}: No such file or directory.")
