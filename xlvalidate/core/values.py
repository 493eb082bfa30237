"""Numbers and booleans as XML Schema writes them."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache

NUMBER = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?"
# A written value may have white space around it; what is inside must be exact.
TYPE_PATTERNS = {
    "number": rf"\s*(?:{NUMBER}|[+-]?INF|NaN)\s*",
    "integer": r"\s*[+-]?[0-9]+\s*",
    "boolean": r"\s*(?:true|false|1|0)\s*",
}
BOOLEANS: dict[str | None, bool] = {"true": True, "1": True, "false": False, "0": False}

_WRITTEN = re.compile(r"\s*[+-]?[0-9]*(?:\.([0-9]*))?(?:[Ee]([+-]?[0-9]{1,3}))?\s*")


def number(text: str | None) -> float | None:
    """The finite number that `text` holds, or None."""
    if text is None:
        return None
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def finite_numbers(texts: Sequence[str | None]) -> Sequence[float | None]:
    """Each text as a finite number or None, in a third of the time where all are numbers."""
    with suppress(TypeError, ValueError):
        if math.isfinite(sum(values := [*map(float, texts)])):  # type: ignore[arg-type]
            return values
    return [*map(number, texts)]


def integer(text: str | None) -> int | None:
    try:
        return None if text is None else int(text)
    except ValueError:
        return None


def boolean(text: str | None) -> bool | None:
    return None if text is None else BOOLEANS.get(text.strip())


@lru_cache(maxsize=1024)
def rounding(text: str) -> float:
    """Half a unit of the last written digit."""
    written = _WRITTEN.fullmatch(text)
    if not written:
        return 0.0
    return 0.5 * 10.0 ** min(int(written[2] or 0) - len(written[1] or ""), 0)


def same(one: str | None, other: str | None) -> bool:
    """Whether two values are equal as text, as numbers or as booleans."""
    if one == other:
        return True
    if (value := number(one)) is not None and (its := number(other)) is not None:
        return value == its
    return (truth := boolean(one)) is not None and truth == boolean(other)


def plain_number(text: str) -> str:
    """One spelling for each number, so that +2, 02 and 2.0 are one key. Other text is kept."""
    if (whole := integer(text)) is not None:
        return str(whole)
    value = number(text)
    return text if value is None else str(int(value)) if value.is_integer() else repr(value)


def plain_boolean(text: str) -> str:
    return text if (truth := boolean(text)) is None else str(truth).lower()


def numbers(texts: Iterable[str]) -> list[float]:
    """Each text as a number, with a NaN, which fails every comparison, where it is none."""
    try:
        return list(map(float, texts))
    except ValueError:
        return [float("nan")]
