"""The temporary files that a repair goes through. Only one that has been verified is kept."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from xlvalidate.core.cleanup import temporary
from xlvalidate.core.streams import Source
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

    def keep(self) -> None:
        assert self._target is not None
        if self.current is self.original and self._layers != self.original.layers:
            with self._next() as stream:
                stream.writelines(self.original.chunks())
        now, then = self.original.path.stat(), self._status
        if (now.st_size, now.st_mtime_ns) != (then.st_size, then.st_mtime_ns):
            raise XlvalidateError(
                f"{self._name} changed while it was repaired. Nothing was written."
            )
        with (
            self._explained(),
            self.current.path.open("rb") as draft,
            atomic_output(Path(self._target)) as stream,
        ):
            shutil.copyfileobj(draft, stream)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            where = self._target or "a temporary file"
            raise XlvalidateError(f"Cannot write {where}: {error.strerror or error}.") from None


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
