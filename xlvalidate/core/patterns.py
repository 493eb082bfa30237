"""Regular expressions that someone else wrote, run so that they cannot hang us."""

import math
import re
import time
import warnings
from typing import Literal

MOST_LENGTH = 2000
# The compiler unrolls counted repeats, so nested ones multiply.
MOST_REPEATS = 100_000
SECONDS = 1.0
# A match that takes this long counts against SECONDS; an ordinary one is a thousand times quicker.
_SLOW = 0.002


class PatternError(Exception):
    """Raised for a text that is not a regular expression."""


class PatternTooLarge(PatternError):
    """Raised for a regular expression that is too long, recursive, or repeats too often."""


class GuardedPattern:
    """A regular expression that runs within a time limit.

    PCRE syntax. Once slow matches have used up `SECONDS`, every answer is None.
    """

    def __init__(self, text: str) -> None:
        import regex

        counts = [int(n[:9]) for n in re.findall(r"\{\s*([0-9]+)", text[: MOST_LENGTH + 1])]
        nested = re.search(r"\)\s*\{", text) is not None
        repeats = math.prod(n or 1 for n in counts) if nested else sum(counts)
        # A recursive pattern can fill the memory before its time is up.
        if len(text) > MOST_LENGTH or repeats > MOST_REPEATS or _recurses(text):
            raise PatternTooLarge("it is too long, recursive, or repeats too often")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                self._compiled = regex.compile(text, cache_pattern=False)
        except RecursionError:
            raise PatternTooLarge("it is nested too deeply") from None
        except Exception as error:
            # Beside regex.error, its parser lets KeyError, ValueError and others through.
            raise PatternError(str(error)) from None
        self._left = SECONDS

    def search(self, text: str) -> bool | None:
        return self._run("search", text)

    def fullmatch(self, text: str) -> bool | None:
        return self._run("fullmatch", text)

    def groups(self, text: str) -> dict[str, str | None] | None:
        """The named groups of a match of the whole text, which are none if it does not match."""
        found = self._match("fullmatch", text)
        return None if found is None else found.groupdict() if found else {}

    def span(self, text: str) -> tuple[int, int] | None:
        """The span of the first match in `text`, if there is one."""
        found = self._match("search", text)
        return found.span() if found else None

    def spans(self, text: str) -> list[tuple[int, int]] | None:
        """The spans of all matches in `text`. None once the time is used up."""
        if self._left <= 0:
            return None
        try:
            found = self._compiled.finditer(text, overlapped=True, timeout=SECONDS)
            return [match.span() for match in found]
        except (TimeoutError, MemoryError):
            self._left = 0
            return None

    def _run(self, method: str, text: str) -> bool | None:
        found = self._match(method, text)
        return None if found is None else bool(found)

    def _match(self, method: str, text: str) -> "re.Match[str] | Literal[False] | None":
        if self._left <= 0:
            return None
        started = time.process_time()
        try:
            found = getattr(self._compiled, method)(text, timeout=SECONDS)
        except (TimeoutError, MemoryError):
            self._left = 0
            return None
        if (spent := time.process_time() - started) > _SLOW:
            self._left -= spent
        return found or False


def _recurses(text: str) -> bool:
    return re.search(r"\(\?(R|[+-]?[0-9]|&|P[>&])", text) is not None
