"""A table and a list for millions of small values, which hold no object for each.

A short text costs Python about 60 bytes, a number 32, and an entry of a dict 40 more.
"""

import marshal
import sys
import zlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from hashlib import blake2s
from heapq import nsmallest
from itertools import chain, compress, islice
from operator import itemgetter, ne
from typing import Any, Generic, TypeVar

Item = TypeVar("Item")

# Up to so many keys, a table is a dict, which is four times as quick.
PLAIN_KEYS = 20_000
BLOCK = 128
# The later blocks of a list are compressed, which takes a microsecond for each item.
PLAIN_BLOCKS = 128
# Buckets are multiplied by `_GROWTH` when they hold `_FULL` keys on average.
_FULL, _GROWTH = 32, 4
_MOST_RECENT = 4_000
# A digest takes two letters for each byte, and must save this many to be worth its time.
_DIGEST_BYTES, _WORTH_A_DIGEST = 10, 12


class _Numbers(dict[Hashable, int]):
    """Asks `find` for a key that it lacks, so that only a miss costs a call of ours."""

    def __init__(self, find: Callable[[Hashable], int | None]) -> None:
        self._find = find

    def __missing__(self, key: Hashable) -> int | None:
        return self._find(key)


class CompactTable:
    """A map from keys to whole numbers that holds no object for each entry.

    A large table keeps printable keys in buckets, by their hash. A bucket is one text, with NUL
    before and after each entry, and a tab between its key and its number. Unless it `keeps_keys`, a
    bucket has only a digest of a long key. The chance that two of 100 million keys get one digest
    is 1 in 200 million.
    """

    def __init__(self, keeps_keys: bool = True, is_read_often: bool = False) -> None:
        self._most_plain = PLAIN_KEYS * (2 if is_read_often else 1)
        self._longest = sys.maxsize if keeps_keys else 2 * _DIGEST_BYTES + _WORTH_A_DIGEST
        # All keys of a small table. Of a large one the latest, since rules ask for a key in turn.
        self._at_hand = _Numbers(self._find)
        self.get: Callable[[Hashable], int | None] = self._at_hand.__getitem__
        self.clear()

    def clear(self) -> None:
        self._at_hand.clear()
        self._buckets: list[str] = []
        self._unprintable: dict[Hashable, int] = {}
        self._mask = self._room = 0

    def _find(self, key: Hashable) -> int | None:
        if not self._mask or type(key) is not str or not key.isprintable():
            return self._unprintable.get(key)
        entry = key if len(key) <= self._longest else _digest(key)
        rest = self._buckets[hash(entry) & self._mask].partition(f"\0{entry}\t")[2]
        if not rest:
            return None
        if len(self._at_hand) > _MOST_RECENT:
            self._at_hand.clear()
        found = self._at_hand[key] = int(rest.partition("\0")[0])
        return found

    def __contains__(self, key: Hashable) -> bool:
        return self.get(key) is not None

    def setdefault(self, key: Hashable, number: int) -> int:
        if not self._mask:
            found = self._at_hand.setdefault(key, number)
            if len(self._at_hand) > self._most_plain:
                self._pack()
            return found
        if type(key) is not str or not key.isprintable():
            return self._unprintable.setdefault(key, number)
        entry = key if len(key) <= self._longest else _digest(key)
        bucket = self._buckets[at := hash(entry) & self._mask]
        if f"\0{entry}\t" in bucket:
            return self.get(key) or 0
        self._buckets[at] = f"{bucket}{entry}\t{number}\0"
        self._room -= 1
        if self._room < 0:
            self._grow()
        return number

    def repeats(self, keys: Sequence[Hashable], numbers: Sequence[int]) -> list[int]:
        """Enter keys as `setdefault` does, and return the numbers of those that had another."""
        fits = not self._mask and len(self._at_hand) + len(keys) <= self._most_plain
        firsts = map(self._at_hand.setdefault if fits else self.setdefault, keys, numbers)
        return [*compress(numbers, map(ne, firsts, numbers))]

    def replace(self, key: Hashable, number: int) -> None:
        """Set the number of a key that the table already has."""
        if key in self._unprintable:
            self._unprintable[key] = number
            return
        if self._mask and type(key) is str:
            entry = key if len(key) <= self._longest else _digest(key)
            at, old = hash(entry) & self._mask, f"\0{entry}\t{self.get(key)}\0"
            self._buckets[at] = self._buckets[at].replace(old, f"\0{entry}\t{number}\0")
        self._at_hand[key] = number

    def first_keys(self, count: int) -> list[Hashable]:
        """The `count` keys with the lowest numbers. Only for a table that keeps its keys."""
        entries = (entry.partition("\t") for bucket in self._buckets for entry in _entries(bucket))
        packed = ((key, int(number)) for key, _, number in entries)
        everything = chain((self._unprintable if self._mask else self._at_hand).items(), packed)
        return [key for key, _ in nsmallest(count, everything, key=itemgetter(1))]

    def _pack(self) -> None:
        self._buckets = ["\0"] * (2 << (self._most_plain // _FULL).bit_length())
        self._mask, self._room = len(self._buckets) - 1, len(self._buckets) * _FULL
        buckets, mask, longest = self._buckets, self._mask, self._longest
        # The keys differ, so no bucket need be searched.
        for key, number in self._at_hand.items():
            if type(key) is str and key.isprintable():
                entry = key if len(key) <= longest else _digest(key)
                buckets[hash(entry) & mask] += f"{entry}\t{number}\0"
            else:
                self._unprintable[key] = number
        self._room -= len(self._at_hand)
        self._at_hand.clear()

    def _grow(self) -> None:
        old = self._buckets
        self._buckets = buckets = ["\0"] * (len(old) * _GROWTH)
        self._mask = mask = len(buckets) - 1
        self._room = (len(buckets) - len(old)) * _FULL
        while old:
            for entry in _entries(old.pop()):
                buckets[hash(entry.partition("\t")[0]) & mask] += f"{entry}\0"


def _digest(key: str) -> str:
    """Its first letter is in no printable key."""
    return "\1" + blake2s(key.encode(), digest_size=_DIGEST_BYTES).hexdigest()


def _entries(bucket: str) -> list[str]:
    return bucket.split("\0")[1:-1]


class CompactList(Generic[Item]):
    """A list of values that `marshal` can write. They are quickest to read in their order."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self._blocks: list[bytes] = []
        self._latest: list[Any] = []
        # The block that was last read, and its number.
        self._open: tuple[int, list[Any]] = -1, []
        self.extend(items)

    def append(self, item: Item) -> None:
        self._latest.append(item)
        if len(self._latest) == BLOCK:
            self._close_block()

    def extend(self, items: Iterable[Item]) -> None:
        rest = iter(items)
        while True:
            self._latest += islice(rest, BLOCK - len(self._latest))
            if len(self._latest) < BLOCK:
                return
            self._close_block()

    def _close_block(self) -> None:
        block = marshal.dumps(self._latest)
        self._blocks.append(block if len(self._blocks) < PLAIN_BLOCKS else zlib.compress(block, 1))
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
