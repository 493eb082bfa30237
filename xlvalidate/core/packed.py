"""A table and a list for millions of small values, which hold no object for each.

A short text costs Python about 60 bytes, a number 32, and an entry of a dict 40 more.
"""

import marshal
import zlib
from collections.abc import Hashable, Iterable, Iterator
from heapq import nsmallest
from itertools import chain
from operator import itemgetter
from typing import Any, Generic, TypeVar

Item = TypeVar("Item")

# Up to so many keys, a table is a dict, which is four times as quick.
PLAIN_KEYS = 40_000
BLOCK = 128
# The later blocks of a list are compressed, which takes a microsecond for each item.
PLAIN_BLOCKS = 256
# Buckets are multiplied by `_GROWTH` when they hold `_FULL` keys on average.
_FULL, _GROWTH = 32, 4
_MOST_RECENT = 4_000


class PackedTable:
    """A whole number for each key.

    A large table keeps printable keys in buckets, by their hash. A bucket is one text, with NUL
    before and after each entry, and a tab between its key and its number.
    """

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._plain: dict[Hashable, int] = {}
        self._buckets: list[str] = []
        self._mask = self._room = 0
        # Several rules ask for the same key in turn.
        self._recent: dict[Hashable, int] = {}

    def get(self, key: Hashable) -> int | None:
        if not self._mask:
            return self._plain.get(key)
        if key in self._recent:
            return self._recent[key]
        if type(key) is not str or not key.isprintable():
            return self._plain.get(key)
        rest = self._buckets[hash(key) & self._mask].partition(f"\0{key}\t")[2]
        if not rest:
            return None
        if len(self._recent) > _MOST_RECENT:
            self._recent.clear()
        found = self._recent[key] = int(rest.partition("\0")[0])
        return found

    def __contains__(self, key: Hashable) -> bool:
        return self.get(key) is not None

    def setdefault(self, key: Hashable, number: int) -> int:
        if not self._mask or type(key) is not str or not key.isprintable():
            found = self._plain.setdefault(key, number)
            if not self._mask and len(self._plain) > PLAIN_KEYS:
                self._pack()
            return found
        bucket = self._buckets[at := hash(key) & self._mask]
        if f"\0{key}\t" in bucket:
            return self.get(key) or 0
        self._buckets[at] = f"{bucket}{key}\t{number}\0"
        self._room -= 1
        if self._room < 0:
            self._grow()
        return number

    def replace(self, key: Hashable, number: int) -> None:
        """For a key that it has."""
        if key in self._plain:
            self._plain[key] = number
            return
        at, old = hash(key) & self._mask, self.get(key)
        self._buckets[at] = self._buckets[at].replace(f"\0{key}\t{old}\0", f"\0{key}\t{number}\0")
        self._recent[key] = number

    def first_keys(self, count: int) -> list[Hashable]:
        """Those with the lowest numbers."""
        entries = (entry.partition("\t") for bucket in self._buckets for entry in _entries(bucket))
        packed = ((key, int(number)) for key, _, number in entries)
        everything = chain(self._plain.items(), packed)
        return [key for key, _ in nsmallest(count, everything, key=itemgetter(1))]

    def _pack(self) -> None:
        plain, self._plain = self._plain, {}
        self._buckets = buckets = ["\0"] * (1 << PLAIN_KEYS.bit_length() - 1)
        self._mask = mask = len(buckets) - 1
        self._room = len(buckets) * _FULL - len(plain)
        for key, number in plain.items():
            if type(key) is str and key.isprintable():
                buckets[hash(key) & mask] += f"{key}\t{number}\0"
            else:
                self._plain[key] = number

    def _grow(self) -> None:
        old = self._buckets
        self._buckets = buckets = ["\0"] * (len(old) * _GROWTH)
        self._mask = mask = len(buckets) - 1
        self._room = (len(buckets) - len(old)) * _FULL
        while old:
            for entry in _entries(old.pop()):
                buckets[hash(entry.partition("\t")[0]) & mask] += f"{entry}\0"


def _entries(bucket: str) -> list[str]:
    return bucket.split("\0")[1:-1]


class PackedList(Generic[Item]):
    """Values that `marshal` can write. They are quickest to read in their order."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self._blocks: list[bytes] = []
        self._latest: list[Any] = []
        # The block that was last read, and its number.
        self._open: tuple[int, list[Any]] = -1, []
        for item in items:
            self.append(item)

    def append(self, item: Item) -> None:
        self._latest.append(item)
        if len(self._latest) == BLOCK:
            block = marshal.dumps(self._latest)
            is_plain = len(self._blocks) < PLAIN_BLOCKS
            self._blocks.append(block if is_plain else zlib.compress(block, 1))
            self._latest = []

    def __getitem__(self, index: int) -> Item:
        number, within = divmod(index, BLOCK)
        if number != self._open[0] and number < len(self._blocks):
            self._open = number, self._block(number)
        item: Item = (self._open[1] if number < len(self._blocks) else self._latest)[within]
        return item

    def __iter__(self) -> Iterator[Item]:
        blocks = map(self._block, range(len(self._blocks)))
        return chain(chain.from_iterable(blocks), self._latest)

    def _block(self, number: int) -> list[Any]:
        block = self._blocks[number]
        items: list[Any] = marshal.loads(block if number < PLAIN_BLOCKS else zlib.decompress(block))
        return items
