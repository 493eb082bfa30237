"""Lets several processes read one copy of a large index."""

import mmap
import os
import pickle
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from xlvalidate.core.cleanup import temporary

Value = TypeVar("Value")

_ALIGNMENT = 64


class Shared(Generic[Value]):
    """A value whose arrays can move to a temporary file, which each process then maps."""

    def __init__(self, value: Value) -> None:
        self.__dict__["value"] = value
        self.path: Path | None = None
        # The pickled value without its arrays, and where each of those lies in the file.
        self._skeleton = b""
        self._spans: list[slice] = []

    @cached_property
    def value(self) -> Value:
        assert self.path
        with self.path.open("rb") as file:
            content = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        buffers = [content[span] for span in self._spans]
        return cast(Value, pickle.loads(self._skeleton, buffers=buffers))

    def __getstate__(self) -> dict[str, Any]:
        return {key: it for key, it in vars(self).items() if key != "value" or not self.path}

    @contextmanager
    def in_file(self) -> Iterator[None]:
        """Move the arrays to a file, which ends with the block. With no room, `path` stays None."""
        with ExitStack() as stack:
            with suppress(OSError), ExitStack() as attempt:
                descriptor, name = tempfile.mkstemp(prefix="xlvalidate-", suffix=".index")
                attempt.enter_context(temporary(Path(name)))
                self._write(descriptor)
                self.path = Path(name)
                del self.value
                stack.enter_context(attempt.pop_all())
                # Windows cannot remove a file that is still mapped.
                stack.callback(vars(self).pop, "value", None)
            yield

    def _write(self, descriptor: int) -> None:
        buffers: list[pickle.PickleBuffer] = []
        with os.fdopen(descriptor, "wb") as file:
            self._skeleton = pickle.dumps(self.value, protocol=5, buffer_callback=buffers.append)
            for buffer in buffers:
                start = file.tell()
                self._spans.append(slice(start, start + file.write(buffer.raw())))
                file.write(bytes(_ALIGNMENT - file.tell() % _ALIGNMENT))
