"""Array tools that the fragment indexes share."""

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.molecule import Floats, Ints

# One for each row. In single precision, those of a large database fit the processor's cache.
Votes = NDArray[np.float32]

_COLUMNS = 512


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """The numbers of all the ranges in one array, and for each number the index of its range."""
    sizes = stops - starts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return np.arange(len(owners)) + (stops - np.cumsum(sizes))[owners], owners


def highest(values: NDArray[np.floating], count: int) -> Ints:
    """The indexes of the highest values, the highest first."""
    pool = np.arange(len(values))
    if len(values) <= 4 * _COLUMNS or count > _COLUMNS:
        pool = np.arange(len(values))
    else:
        # At least `count` values are as high as the count-th highest of the columns' maxima.
        maxima = values[: len(values) // _COLUMNS * _COLUMNS].reshape(-1, _COLUMNS).max(axis=0)
        pool = np.flatnonzero(values >= np.partition(maxima, -count)[-count])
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

    def vote(self, votes: Votes, masses: Floats, reach: Floats, heights: Floats) -> None:
        """Adds each height to the rows that have a fragment within reach of its mass."""
        if not len(masses):
            return
        # Both edges of a mass in a row, and the masses in order, stay in the processor's cache.
        order = np.argsort(masses)
        edges = np.array([masses - reach, masses + reach], dtype=np.float32).T[order]
        starts, stops = np.searchsorted(self._masses, edges).T
        found = stops > starts
        if found.any():
            spans = zip(starts[found].tolist(), stops[found].tolist(), strict=True)
            rows = np.concatenate([self._rows[start:stop] for start, stop in spans], dtype=np.intp)
            np.add.at(votes, rows, np.repeat(heights[order].astype(np.float32), stops - starts))
