"""Array tools that the fragment indexes share."""

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.molecule import Floats, Ints


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """The numbers of all the ranges in one array, and for each number the index of its range."""
    sizes = stops - starts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return np.arange(len(owners)) + (stops - np.cumsum(sizes))[owners], owners


def highest(values: Floats, count: int) -> Ints:
    """The indexes of the highest values, the highest first."""
    pool = np.arange(len(values))
    if len(values) <= 64 * count:
        pool = np.arange(len(values))
    else:
        # Each of `count` slices holds a value as high as the least of their maxima.
        slices = values[: len(values) // count * count].reshape(count, -1)
        pool = np.flatnonzero(values >= slices.max(axis=1).min())
    if len(pool) > count:
        pool = np.sort(pool[np.argpartition(-values[pool], count)[:count]])
    return pool[np.argsort(-values[pool], kind="stable")]


class FragmentIndex:
    """Which rows have a fragment of a mass."""

    def __init__(self, masses: NDArray[np.floating], rows: NDArray[np.int32]) -> None:
        # Single precision is good to 0.1 ppm, and halves the memory.
        masses = masses.astype(np.float32, copy=False)
        order = np.argsort(masses)
        self._masses, self._rows = masses[order], rows[order]

    def vote(self, votes: Floats, masses: Floats, reach: Floats, heights: Floats) -> None:
        """Adds each height to the rows that have a fragment within reach of its mass."""
        # Both edges of a mass in a row, and the masses in order, stay in the processor's cache.
        order = np.argsort(masses)
        edges = np.array([masses - reach, masses + reach], dtype=np.float32).T[order]
        starts, stops = np.searchsorted(self._masses, edges).T
        found = stops > starts
        if found.any():
            spans = zip(starts[found].tolist(), stops[found].tolist(), strict=True)
            rows = np.concatenate([self._rows[start:stop] for start, stop in spans])
            np.add.at(votes, rows, np.repeat(heights[order], stops - starts))
