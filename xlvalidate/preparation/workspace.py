"""The output folder: whose it is, and how it is filled so that half a run never looks ready.

During a run, `files/` lies inside the hidden folder and the pages are gone. They return last.
"""

import json
import os
import shutil
import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from xlvalidate.core.text import listed
from xlvalidate.core.writing import write_atomically
from xlvalidate.errors import XlvalidateError
from xlvalidate.preparation.copying import Advance, How, transfer
from xlvalidate.preparation.manifest import (
    OWN_FOLDER,
    Made,
    Manifest,
    digest,
    is_output,
    state_of,
    version_of,
)

FILES, REPORT, TABLE, METHODS = "files", "report.html", "files.tsv", "methods.txt"
ANSWERS, SET_ASIDE = "answers.yaml", "set-aside"
# What file managers leave in any folder that they show.
LITTER = (".ds_store", "thumbs.db", "desktop.ini")
NOTHING_READY = "Nothing is ready, and your own files are as they were."
_ACCOUNT = ".account.json"


class Workspace:
    """The output folder of one run. Making one refuses a folder that is not ours to fill."""

    def __init__(self, folder: str, inputs: Sequence[str]) -> None:
        self.folder = Path(folder)
        own = self.folder / OWN_FOLDER
        self.staged, self.scratch, self._work = own / "unfinished", own / "scratch", own / "work"
        self.manifest = Manifest(self.folder)
        # What was set aside, in sentences.
        self.notes: list[str] = []
        self._used_work: set[str] = set()
        self._verify(folder, inputs)

    def _verify(self, given: str, inputs: Sequence[str]) -> None:
        folder = self.folder
        if given in ("", "-") or (os.path.lexists(folder) and not folder.is_dir()):
            raise XlvalidateError(f"--to takes a folder, and '{given}' is none.")
        for path in filter(self.holds, inputs):
            raise XlvalidateError(
                f"{path} lies in the output folder {folder}, so it cannot be an input. "
                "Give --to a new folder."
            )
        for outer in filter(is_output, folder.resolve().parents):
            raise XlvalidateError(
                f"{folder} lies in {outer}, an output of `prepare`. Give --to that folder itself, "
                "or a new one outside it."
            )
        if is_output(folder):
            self.manifest.load()
        elif strangers := [it for it in _names_in(folder) if it not in (ANSWERS, OWN_FOLDER)]:
            raise XlvalidateError(
                f"Will not write to {folder}: it holds {listed(strangers, most=3)}, which "
                "`prepare` did not make. Give --to a new or empty folder."
            )
        for own in (folder / OWN_FOLDER, folder / FILES, self.staged, self.scratch, self._work):
            if own.is_symlink() or own.is_file():
                raise XlvalidateError(f"Will not write to {own}: `prepare` did not make it.")

    def holds(self, path: str | Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(self.folder))

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Within the block, nothing in the folder looks ready until `finish` has been called."""
        self.manifest.path.parent.mkdir(parents=True, exist_ok=True)
        with (self.manifest.path.parent / "lock").open("wb") as lock:
            _take(lock.fileno(), self.folder)
            if is_output(self.folder):
                self.manifest.load()
            else:
                self.manifest.save()
            try:
                self._withdraw()
                yield
            finally:
                shutil.rmtree(self.scratch, ignore_errors=True)
                with suppress(OSError):
                    self.manifest.save()

    def _withdraw(self) -> None:
        for name in (REPORT, TABLE, METHODS):
            self._remove(self.folder / name, self.manifest.pages.pop(name, None))
        if (files := self.folder / FILES).is_dir():
            if self.staged.is_dir():
                # It was made by hand after an interrupted run.
                self._set_aside(files, "was not made by `prepare`")
            else:
                files.rename(self.staged)
        shutil.rmtree(self.scratch, ignore_errors=True)
        for folder in (self.staged, self.scratch, self._work):
            folder.mkdir(exist_ok=True)

    def strangers(self) -> list[str]:
        """The names in `files/` that somebody else has put there."""
        return [name for name in _names_in(self.staged) if name not in self.manifest.files]

    def place(self, source: Path, name: str, how: How, advance: Advance) -> Made:
        """Put a file among those to upload, unless the last run has done just that."""
        recipe, target = digest([version_of(source), how]), self.staged / name
        old = self.manifest.files.get(name)
        if old and old.recipe == recipe and target.is_file() and state_of(target) == old.state:
            return old
        draft = self.scratch / "placed"
        sha1 = transfer(source, draft, how, advance)
        if digest([version_of(source), how]) != recipe:
            raise XlvalidateError(f"{source} changed while it was read. Run the command again.")
        self._remove(target, old)
        copied = "" if self.holds(source) else os.path.abspath(source)
        made = self.manifest.files[name] = Made(recipe, state_of(draft), sha1, copied)
        # First, so that no file of ours is ever taken for a stranger's.
        self.manifest.save()
        draft.replace(target)
        return made

    def keep_only(self, names: Collection[str]) -> None:
        """Remove what an earlier run has made and this one has no use for."""
        there = set(_names_in(self.staged))
        for name in self.manifest.files.keys() - names:
            if name in there:
                self._remove(self.staged / name, self.manifest.files[name])
            del self.manifest.files[name]
        for name in set(_names_in(self._work)) - self._used_work:
            shutil.rmtree(self._work / name, ignore_errors=True)

    def _remove(self, path: Path, made: Made | None) -> None:
        """Remove a file of ours, unless that would lose an edit or the last copy of an input."""
        if not os.path.lexists(path):
            return
        if made is None or not path.is_file():
            self._set_aside(path, "was not made by `prepare`")
        elif made.source and path.stat().st_nlink > 1:
            path.unlink()
        elif made.state and state_of(path) != made.state:
            self._set_aside(path, "was edited")
        elif made.source and not os.path.exists(made.source):
            self._set_aside(path, "may be the last copy of an input that is gone")
        else:
            path.unlink()

    def _set_aside(self, path: Path, why: str) -> None:
        (folder := self.folder / SET_ASIDE).mkdir(exist_ok=True)
        names = (f"{number}_{path.name}" if number > 1 else path.name for number in count(1))
        target = next(folder / name for name in names if not os.path.lexists(folder / name))
        path.rename(target)
        self.notes.append(f"The earlier {path.name} {why}, so it is kept as {target}.")

    def work(
        self,
        recipe: str,
        make: Callable[[Path], dict[str, Any]],
        is_current: Callable[[dict[str, Any]], bool] = lambda account: True,
    ) -> tuple[Path, dict[str, Any]]:
        """The folder that `make` has filled for this recipe, now or earlier, and its account."""
        folder = self._work / recipe
        self._used_work.add(recipe)
        with suppress(OSError, ValueError, LookupError, TypeError):
            saved = json.loads((folder / _ACCOUNT).read_bytes())
            if saved["states"] == _states_in(folder) and is_current(saved["account"]):
                return folder, saved["account"]
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        account = make(folder)
        saved = {"states": _states_in(folder), "account": account}
        write_atomically(folder / _ACCOUNT, json.dumps(saved).encode())
        return folder, account

    def finish(self, pages: dict[str, bytes]) -> None:
        """Bring `files/` and the pages into view. From here on only names change."""
        for name, content in pages.items():
            write_atomically(self.scratch / name, content)
            self.manifest.pages[name] = Made(state=state_of(self.scratch / name))
        self.manifest.save()
        self.staged.rename(self.folder / FILES)
        for name in pages:
            (self.scratch / name).replace(self.folder / name)


def _names_in(folder: Path) -> list[str]:
    names = sorted(os.listdir(folder)) if folder.is_dir() else []
    return [name for name in names if name.lower() not in LITTER and not name.startswith("._")]


def _states_in(folder: Path) -> dict[str, str]:
    return {name: state_of(folder / name) for name in _names_in(folder) if name != _ACCOUNT}


def _take(lock: int, folder: Path) -> None:
    """The system frees the lock however the process ends. Some network drives have no locks."""
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise XlvalidateError(f"Another run is writing to {folder}.") from None
