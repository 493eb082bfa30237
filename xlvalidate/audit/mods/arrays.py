"""Array tools that the fragment indexes share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.molecule import Floats, Ints

# The summed height of peaks for each row, in units of VOTE. With two bytes for each, those of a
# large database fit the processor's cache.
Votes = NDArray[np.int16]
VOTE = 1 / 512

_BLOCK = 1024
_BINS_PER_DALTON = 1000
# In daltons. Its bin still fits the upper half of an entry.
_HEAVIEST = 2e6


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """The numbers of all the ranges in one array, and for each number the index of its range."""
    sizes = stops - starts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return np.arange(len(owners)) + (stops - np.cumsum(sizes))[owners], owners


def highest(values: NDArray[Any], count: int) -> Ints:
    """The indexes of the highest values, the highest first."""
    blocks = len(values) // _BLOCK
    if blocks <= count:
        pool = np.arange(len(values))
    else:
        # They lie in the blocks with the highest maxima, or in what is left after the last block.
        table = values[: blocks * _BLOCK].reshape(blocks, _BLOCK)
        maxima = table.max(axis=1)
        best = np.sort(np.argpartition(maxima, -count)[-count:])
        found = np.flatnonzero(table[best] >= maxima[best].min())
        within = best[found // _BLOCK] * _BLOCK + found % _BLOCK
        pool = np.concatenate([within, np.arange(table.size, len(values))])
    if len(pool) > count:
        pool = np.sort(pool[np.argpartition(-values[pool], count)[:count]])
    return pool[np.argsort(-values[pool], kind="stable")]


class Ballots:
    """Masses to look up in any number of indexes, each with its reach and the height it adds."""

    def __init__(self, masses: Floats, reach: Floats, heights: Floats, dtype: type) -> None:
        # Both edges of a mass in a row, and the masses in order, stay in the processor's cache.
        order = np.argsort(masses)
        edges = np.array([_bins(masses - reach), _bins(masses + reach) + 1], dtype=np.int32)
        self.edges = edges.T[order]
        self.heights: NDArray[Any] = heights[order].astype(dtype)


class FragmentIndex:
    """Which rows have a fragment of a mass. It takes four bytes for each fragment."""

    @staticmethod
    def entries(masses: Floats, rows: NDArray[np.integer[Any]]) -> Ints:
        """Each fragment as one number, which sorts by mass and then by row."""
        entries = _bins(masses)
        entries <<= 32
        entries |= rows
        return entries.ravel()

    def __init__(self, entries: Ints) -> None:
        entries.sort()
        self._rows = entries.astype(np.int32)
        entries >>= 32
        firsts = np.flatnonzero(np.append(bool(len(entries)), entries[1:] != entries[:-1]))
        self._bins = entries[firsts].astype(np.int32)
        self._starts = np.append(firsts, len(entries)).astype(np.int32)

    def vote(self, votes: NDArray[Any], ballots: Ballots) -> None:
        """Adds each height to the rows that have a fragment within reach of its mass."""
        starts, stops = self._starts[self._bins.searchsorted(ballots.edges)].T
        found = stops > starts
        if found.any():
            spans = zip(starts[found].tolist(), stops[found].tolist(), strict=True)
            rows = np.concatenate([self._rows[start:stop] for start, stop in spans], dtype=np.intp)
            np.add.at(votes, rows, np.repeat(ballots.heights, stops - starts))


def _bins(masses: Floats) -> Ints:
    scaled = masses.clip(-_HEAVIEST, _HEAVIEST)
    scaled *= _BINS_PER_DALTON
    return scaled.astype(np.int64)
