"""Temporary files that go when their work ends, even if SIGTERM ends it."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
# With the process that made each, since a forked child must leave its parent's files alone.
_temporary: dict[Path, int] = {}
# Each is told of a temporary file before it is made.
watchers: list[Callable[[Path], None]] = []


@contextmanager
def temporary(path: Path) -> Iterator[None]:
    """Remove the file after the block. A program's own signal handlers are left as they are."""
    _temporary[path] = os.getpid()
    for watcher in watchers:
        watcher(path)
    caught = []
    # Only the main thread may set a handler.
    with suppress(ValueError):
        for number in _ENDINGS:
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, _end)
                caught.append(number)
    try:
        yield
    finally:
        with suppress(OSError):
            path.unlink()
        del _temporary[path]
        with suppress(ValueError):
            for number in caught:
                signal.signal(number, signal.SIG_DFL)


def remove_temporary_files() -> None:
    """Remove this process's temporary files, when it is about to end without unwinding."""
    for path, owner in list(_temporary.items()):
        if owner == os.getpid():
            with suppress(OSError):
                path.unlink()


def _end(number: int, _: object) -> None:
    remove_temporary_files()
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    # The first process of a container is immune to a signal that it does not handle.
    os._exit(128 + number)
