"""The scanner in a process of its own, so that parsing and checking use a core each."""

import marshal
from collections.abc import Iterator
from typing import Any

from xlvalidate.core.processes import streamed
from xlvalidate.core.streams import Source
from xlvalidate.formats.mzidentml.scanner import scan

# Messages that may wait, of 30 to 100 kB each.
_BACKLOG = 32


def scan_in_worker(source: Source, version: str, namespace: str) -> Iterator[tuple[Any, ...]]:
    """Yield what `scan` does, from a process that starts at once and reads ahead."""
    return map(marshal.loads, streamed(_marshalled, source, version, namespace, backlog=_BACKLOG))


def _marshalled(source: Source, version: str, namespace: str) -> Iterator[bytes]:
    """Quicker than pickle for so many small tuples."""
    return (marshal.dumps(tuple(message)) for message in scan(source, version, namespace))
