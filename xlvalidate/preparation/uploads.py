"""The files to upload: their names, PRIDE's types for them, and what belongs to what."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any

from xlvalidate.core.folders import files_under
from xlvalidate.core.progress import Progress
from xlvalidate.preparation.copying import How
from xlvalidate.preparation.kinds import Found, Kind
from xlvalidate.preparation.names import Names, how_placed
from xlvalidate.preparation.workspace import Workspace

# As PRIDE's upload tool calls them, in the order in which they are listed.
TYPES: dict[Kind, str] = {
    "result": "RESULT",
    "peak list": "PEAK",
    "raw": "RAW",
    "fasta": "FASTA",
    "table": "SEARCH",
    "settings": "SEARCH",
    "other": "OTHER",
}


@dataclass(eq=False)
class Upload:
    """One file in `files/`."""

    name: str
    type: str
    origin: Path
    size: int
    sha1: str
    # What was done to it, such as "renamed".
    done: list[str] = field(default_factory=list)
    # The results that it belongs to or, for a result, its other files.
    related: "dict[Upload, None]" = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "type": self.type,
            "bytes": self.size,
            "sha1": self.sha1,
            "origin": str(self.origin),
            "belongs_to": [other.name for other in self.related],
            "done": list(self.done),
        }


class Uploads:
    """Fills `files/`, one file at a time."""

    def __init__(self, workspace: Workspace, names: Names, progress: Progress) -> None:
        self._workspace, self.names, self._progress = workspace, names, progress
        self.by_source: dict[Found, Upload] = {}
        # For files under one progress bar: the bytes before each, and the bytes of all.
        self._shares: dict[Found, tuple[int, int]] = {}

    def expect(self, files: Sequence[Found]) -> None:
        """Let one progress bar run over these files, which will be added in this order."""
        *starts, total = accumulate((_size(found.path) for found in files), initial=0)
        self._shares = {found: (start, total) for found, start in zip(files, starts, strict=True)}

    def add(self, found: Found, content: Path | None = None) -> Upload:
        """Place a file, once. `content` is what we have made of it, if it had to change."""
        if found in self.by_source:
            return self.by_source[found]
        name, source = self.names.of(found), content or found.path
        how: How = "as it is" if content else how_placed(found)
        done, total = self._shares.get(found) or (0, _size(source))

        def advance(size: int) -> None:
            nonlocal done
            done += size
            self._progress(f"Checksum of {name}", done, total)

        sha1 = self._workspace.place(source, name, how, advance).sha1
        upload = Upload(name, TYPES[found.kind], found.origin, _size(self.path_of(name)), sha1)
        if how != "as it is":
            upload.done.append(how)
        elif name != found.origin.name:
            upload.done.append("renamed")
        self.by_source[found] = upload
        return upload

    def remove(self, found: Found) -> None:
        """Take back a file. It leaves the folder with those of earlier runs."""
        upload = self.by_source.pop(found)
        for other in upload.related:
            del other.related[upload]

    def path_of(self, name: str) -> Path:
        return self._workspace.staged / name

    def in_order(self) -> list[Upload]:
        order = list(TYPES.values())
        return sorted(self.by_source.values(), key=lambda it: (order.index(it.type), it.name))


def relate(result: Upload, other: Upload) -> None:
    result.related[other] = other.related[result] = None


def _size(path: Path) -> int:
    inside = (
        filter(os.path.isfile, files_under(path, hidden=True)) if path.is_dir() else [str(path)]
    )
    return sum(map(os.path.getsize, inside))
