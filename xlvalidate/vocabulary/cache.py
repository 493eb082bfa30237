"""Results kept on disk under a digest of all that they were made from.

A file is a CRC-32 and then the data. One that is missing, damaged or unreadable is built again.
Processes that race write the same bytes, each atomically, so no lock is needed.
"""

import json
import os
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from xlvalidate.core.storage import cache_dir
from xlvalidate.core.writing import write_atomically
from xlvalidate.version import __version__

_KEPT_PER_KIND = 16


def folder() -> Path:
    return cache_dir() / "vocabulary"


def cached(kind: str, inputs: Iterable[bytes], build: Callable[[], bytes]) -> bytes:
    path = folder() / f"{kind}-{_digest([_compiler(), *inputs]).hex()[:32]}.cache"
    # Unbuffered, or the data would be copied once more.
    with suppress(OSError), path.open("rb", buffering=0) as file:
        checksum, content = file.read(4), file.read()
        if content and checksum == _checksum(content):
            with suppress(OSError):
                os.utime(path)  # so that pruning spares what is in use
            return content
    content = build()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, _checksum(content) + content)
        _prune(kind)
    return content


def cached_json(kind: str, inputs: Iterable[bytes], build: Callable[[], object]) -> Any:
    return json.loads(cached(kind, inputs, lambda: json.dumps(build()).encode()))


def _prune(kind: str) -> None:
    """Each edit of a user's OBO file leaves an entry behind."""
    entries = sorted(folder().glob(f"{kind}-*.cache"), key=lambda path: path.stat().st_mtime)
    for path in entries[:-_KEPT_PER_KIND]:
        path.unlink(missing_ok=True)


@cache
def _compiler() -> bytes:
    """This package's code stands for its version, so nobody has to remember to raise one."""
    modules = sorted(Path(__file__).parent.glob("*.py"))
    return _digest([__version__.encode(), *(path.read_bytes() for path in modules)])


def _digest(parts: Iterable[bytes]) -> bytes:
    return sha256(b"".join(sha256(part).digest() for part in parts)).digest()


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4, "big")
