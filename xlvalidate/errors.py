"""The error that means "could not do the job", and help for wording it."""

import re
from collections.abc import Iterable


class XlvalidateError(Exception):
    """Bad usage, an unreadable path, or a faulty rule or config file. Exit status 2."""


class ValidationError(XlvalidateError):
    """A file did not pass. Only `Report.raise_for_failure` raises it."""


def did_you_mean_id(wanted: str, ids: Iterable[str]) -> str:
    """A sentence naming the closest id, or "". One with other numbers is no misspelling."""
    own = _numbers(wanted)
    return did_you_mean(wanted, [it for it in ids if not own or _numbers(it) in (own, [])])


def _numbers(text: str) -> list[str]:
    return [digits.lstrip("0") for digits in re.findall("[0-9]+", text)]


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence naming the closest choice, with a leading space; empty when none is close."""
    import difflib

    folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word[:200].casefold(), folded, n=1)
    return f" Did you mean '{folded[close[0]]}'?" if close else ""
