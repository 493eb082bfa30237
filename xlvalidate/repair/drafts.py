"""The temporary files that a repair goes through. Only one that has been verified is kept."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from xlvalidate.core.backups import DerivedOutput
from xlvalidate.core.cleanup import temporary
from xlvalidate.core.streams import Source, is_pipe
from xlvalidate.core.writing import atomic_output, descriptor_of
from xlvalidate.errors import XlvalidateError
from xlvalidate.repair.writer.files import packed, packing_named, text_writer


class Drafts:
    """The successive versions of a file under repair.

    `current` is the latest, and at first the original. A target of None keeps nothing.
    """

    def __init__(self, original: Source, name: str, target: str | None) -> None:
        original.head()
        self.original = self.current = original
        self._name = name
        self._target = target
        self._status = original.path.stat()
        self._layers = [] if target is None else _layers(original, name, target)
        self._files = ExitStack()

    def close(self) -> None:
        self._files.close()

    @contextmanager
    def writer(self, encoding: str) -> Iterator[Callable[[str], object]]:
        """Writes the next draft."""
        with self._next() as stream, text_writer(stream, encoding) as write:
            yield write

    @contextmanager
    def _next(self) -> Iterator[IO[bytes]]:
        target, original = self._target, self.original
        # Beside the target, since a temporary folder is often small.
        regular = target and descriptor_of(target) is None and not _is_device(target)
        folder = Path(target or "").resolve().parent if regular else Path(tempfile.gettempdir())
        path = folder / f".xlvalidate-{os.urandom(6).hex()}.tmp"
        with ExitStack() as files, self._explained():
            files.enter_context(temporary(path))
            with (
                open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as raw,
                packed(raw, self._layers, original, os.path.basename(target or "")) as stream,
            ):
                yield stream
            member = original.member if "zip" in self._layers else None
            self.current = Source(path, original.suffixes, member)
            self._files.close()
            self._files = files.pop_all()

    def keep(self) -> str | None:
        """Write the current draft to the target. Returns the name of a backup, if one was made."""
        assert self._target is not None
        if self.current is self.original and self._layers != self.original.layers:
            with self._next() as stream:
                stream.writelines(self.original.chunks())
        self._verify_input()
        target, inputs = Path(self._target), [] if is_pipe(self._name) else [self.original.path]
        output = DerivedOutput(self._target, inputs)
        if self._target == self._name:
            opened = atomic_output(target, before_rename=lambda draft: self._verify_input())
        else:
            opened = output.open(self._verify_input)
        with self._explained(), opened as stream, self.current.path.open("rb") as draft:
            shutil.copyfileobj(draft, stream)
        return output.backup

    def _verify_input(self) -> None:
        with suppress(FileNotFoundError):
            if _state(self.original.path.stat()) == _state(self._status):
                return
        raise XlvalidateError(f"{self._name} changed while it was repaired. Nothing was written.")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            where = self._target or "a temporary file"
            raise XlvalidateError(f"Cannot write {where}: {error.strerror or error}.") from None


def _state(status: os.stat_result) -> tuple[int, int, int]:
    """An editor may save by a rename, and a copy may keep the time."""
    return status.st_ino, status.st_size, status.st_mtime_ns


def _is_device(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _layers(original: Source, name: str, target: str) -> list[str]:
    """As the file was, unless the target's name asks for something else."""
    wanted = packing_named(target)
    if wanted == packing_named(name) and name != "-":
        return list(original.layers)
    if wanted:
        return list(original.layers) if original.layers[:1] == [wanted] else [wanted]
    return [] if target.lower().endswith((*original.suffixes, ".xml")) else list(original.layers)
