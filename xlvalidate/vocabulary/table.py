"""A map from text to JSON that is searched in place, so that opening it costs nothing.

It is one `key<TAB>JSON` line per entry, sorted by key. Keys hold no tab or line break.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any


def pack(entries: Mapping[str, object]) -> bytes:
    dump = json.JSONEncoder(separators=(",", ":")).encode
    rows = sorted((_encode(key), dump(value).encode()) for key, value in entries.items())
    return b"".join(b"%s\t%s\n" % row for row in rows)


class Table:
    """Sorted lines of a key and its JSON value, in which a key is found by bisection."""

    def __init__(self, packed: bytes) -> None:
        self._packed = packed

    def get(self, key: str, default: Any = None) -> Any:
        wanted = _encode(key)
        found, value = next(self._rows_from(wanted), (None, b""))
        return json.loads(value) if found == wanted else default

    def starting(self, prefix: str) -> Iterator[tuple[str, Any]]:
        """The entries whose key starts with `prefix`, which is cut off."""
        wanted = _encode(prefix)
        for key, value in self._rows_from(wanted):
            if not key.startswith(wanted):
                return
            yield key[len(wanted) :].decode(errors="surrogatepass"), json.loads(value)

    def _rows_from(self, key: bytes) -> Iterator[tuple[bytes, bytes]]:
        packed = self._packed
        low, high = 0, len(packed)
        while low < high:
            start = packed.rfind(b"\n", 0, (low + high) // 2) + 1
            if packed[start : packed.index(b"\t", start)] < key:
                low = packed.index(b"\n", start) + 1
            else:
                high = start
        while low < len(packed):
            tab, end = packed.index(b"\t", low), packed.index(b"\n", low)
            yield packed[low:tab], packed[tab + 1 : end]
            low = end + 1


def _encode(key: str) -> bytes:
    return key.encode(errors="surrogatepass")
