"""The scanner in a process of its own, so that parsing and checking use a core each."""

import marshal
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from xlvalidate.core.processes import streamed
from xlvalidate.core.streams import Source
from xlvalidate.formats import SUFFIXES

# Messages that may wait, of up to 400 kB each. About so many are read while the rules are loaded.
_BACKLOG = 12
# The scans that `reading_ahead` has begun, and that no reader has asked for yet.
_begun: dict[Path, Generator[bytes, None, None]] = {}


@contextmanager
def reading_ahead(name: str) -> Iterator[None]:
    """Begin to scan a file, for the first reader of it within the block."""
    # A file that cannot be read is reported when it is opened.
    with suppress(OSError):
        source = Source(Path(name).resolve(), SUFFIXES)
        _begun[source.path] = streamed(_marshalled, source, backlog=_BACKLOG)
    try:
        yield
    finally:
        while _begun:
            _begun.popitem()[1].close()


def scan_in_worker(source: Source) -> Iterator[tuple[Any, ...]]:
    """Yield what `scan` does, from a process that starts at once and reads ahead."""
    messages = _begun.pop(source.path, None) or streamed(_marshalled, source, backlog=_BACKLOG)
    return map(marshal.loads, messages)


def _marshalled(source: Source) -> Iterator[bytes]:
    """Quicker than pickle for so many small tuples."""
    # Imported here, so that the other process has started before this one loads lxml.
    from xlvalidate.formats.mzidentml.opening import Opening, read_opening
    from xlvalidate.formats.mzidentml.scanner import scan

    if isinstance(opening := read_opening(source), Opening):
        for message in scan(source, opening.schema, opening.namespace):
            yield marshal.dumps(tuple(message))
