"""Four things that are two pairs, such as the light and the heavy form of a crosslink."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Half = TypeVar("Half")


def two_pairs(
    four: Sequence[Half], weight: Callable[[Half], float], misfit: Callable[[Half, Half], float]
) -> tuple[tuple[Half, Half], tuple[Half, Half]]:
    """The pairs that fit best, the lighter first. In a tie, the two lightest belong together."""
    a, b, c, d = sorted(four, key=weight)
    splits = ((a, b), (c, d)), ((a, c), (b, d)), ((a, d), (b, c))
    return min(splits, key=lambda two: misfit(*two[0]) + misfit(*two[1]))
