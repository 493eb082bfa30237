"""Values repeat endlessly in a file, and one copy of each is enough."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any


def sharer(most: int) -> Callable[[Any], Any]:
    """Gives the earlier copy of a value, if that is among the `most` latest."""
    return lru_cache(most)(lambda value: value)
