"""What `prepare` has made in a folder, so that a later run redoes and removes only that."""

import json
import os
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from xlvalidate.core.folders import files_under
from xlvalidate.core.writing import write_atomically
from xlvalidate.errors import XlvalidateError
from xlvalidate.version import __version__

MANIFEST_VERSION = 1
# Within the output folder.
OWN_FOLDER, MANIFEST = ".xlvalidate", "manifest.json"


class Made(NamedTuple):
    """One file that we wrote. All is empty while it is being written."""

    # A digest of all that its content follows from.
    recipe: str = ""
    # Its size and time, by which an edit shows.
    state: str = ""
    sha1: str = ""
    # The input of which it is a copy, if it is one.
    source: str = ""


class Manifest:
    """The files in `files/` and the pages beside it, by name."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / OWN_FOLDER / MANIFEST
        self.files: dict[str, Made] = {}
        self.pages: dict[str, Made] = {}

    def load(self) -> None:
        try:
            saved = json.loads(self.path.read_bytes())
            if saved["manifest_version"] != MANIFEST_VERSION:
                raise XlvalidateError(
                    f"{self.path} is of another release of xlvalidate. Give --to a new folder."
                )
            self.files, self.pages = _entries(saved["files"]), _entries(saved["pages"])
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise XlvalidateError(f"{self.path} is damaged. Give --to a new folder.") from None

    def save(self) -> None:
        saved = {
            "manifest_version": MANIFEST_VERSION,
            "files": {name: made._asdict() for name, made in self.files.items()},
            "pages": {name: made._asdict() for name, made in self.pages.items()},
        }
        write_atomically(self.path, json.dumps(saved, indent=1).encode())


def _entries(saved: Any) -> dict[str, Made]:
    return {name: Made(*(str(it[key]) for key in Made._fields)) for name, it in saved.items()}


def is_output(folder: Path) -> bool:
    """Whether `prepare` has written this folder."""
    return os.path.isfile(folder / OWN_FOLDER / MANIFEST)


def state_of(path: Path) -> str:
    """The size and time of a file, or of each file in a folder."""
    if path.is_dir():
        inside = filter(os.path.isfile, files_under(path, hidden=True))
        return digest([(os.path.relpath(name, path), state_of(Path(name))) for name in inside])
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns}"


def version_of(path: Path) -> str:
    """What tells an input from any other, and from itself before a change."""
    return f"{os.path.realpath(path)} {path.stat().st_ino} {state_of(path)}"


def digest(parts: object) -> str:
    return sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:24]


def recipe_of(*parts: object) -> str:
    """The digest of what a file is made from, for one that another release may make otherwise."""
    return digest([__version__, *parts])
