"""The numbers and truth values in a table's cells, as engines and spreadsheets write them."""

import re
from math import isfinite, nan

from xlvalidate.core.text import brief
from xlvalidate.core.values import rounding

# What engines, spreadsheets and data frames write where there is no value.
ABSENT = frozenset(
    ("", "-", "---", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", "None")
)
_TRUTHS = {
    **dict.fromkeys(("true", "1", "1.0", "yes", "wahr", "vrai", "verdadero", "vero", "waar"), True),
    **dict.fromkeys(("false", "0", "0.0", "no", "falsch", "faux", "falso", "onwaar"), False),
}
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,.' \xa0\u202f])[0-9]{3}(?:\1[0-9]{3})*")
_HALF_UNITS = [0.5 * 10.0**-decimals for decimals in range(40)]
_MOST_CHARGE = 100


class RowError(Exception):
    """A row cannot be read. The message is a clause without a full stop."""


def real(text: str, what: str) -> float:
    """A finite number, with a decimal point or a decimal comma. `what` names it in an error."""
    try:
        value = float(text)
    except ValueError:
        try:
            value = float(_with_point(text))
        except ValueError:
            raise unfit(text, what, "a number") from None
    if not isfinite(value):
        raise unfit(text, what, "a number")
    return value


def _with_point(text: str) -> str:
    """A number with a decimal point, and with no marks between its thousands."""
    text = text.replace("\u2212", "-")
    mark = max(text.rfind(","), text.rfind("."))
    if mark < 0:
        return re.sub("[^0-9+-]", "", text) if _GROUPED.fullmatch(text) else text
    integer = text[:mark]
    if text[mark] not in integer and _GROUPED.fullmatch(integer):
        integer = re.sub("[^0-9+-]", "", integer)
    return f"{integer}.{text[mark + 1 :]}"


def precision(text: str) -> float:
    """Half a unit of the last digit of a number that `real` has read."""
    decimals = text.partition(".")[2]
    if decimals.isdigit() and len(decimals) < len(_HALF_UNITS):
        return _HALF_UNITS[len(decimals)]
    return rounding(_with_point(text))


def mass(text: str, what: str) -> tuple[float, float]:
    """A mass or an m/z above zero, and its precision."""
    value, rounded = real(text, what), precision(text)
    if value <= 0:
        raise unfit(text, what, "above zero")
    if rounded >= 0.5 and "E" in text.upper():
        raise RowError(
            f"{what} '{brief(text)}' has lost its digits, as when a spreadsheet saves a number "
            "the way it shows it; use the engine's own file"
        )
    return value, rounded


def whole(text: str, what: str) -> int:
    """A whole number, also as `3.0` or `12,345`."""
    if len(text) < 16:
        try:
            return int(text)
        except ValueError:
            pass
    if _GROUPED.fullmatch(text) and len(text) < 16:
        if len(text) < 8 and text.endswith((".000", ",000")):
            raise RowError(f"{what} '{text}' may have decimals or thousands; write it plainly")
        return int(re.sub("[^0-9+-]", "", text))
    value = real(text, what)
    if not value.is_integer() or abs(value) > 1e15:
        raise unfit(text, what, "a whole number")
    return int(value)


def optional_whole(text: str, what: str) -> int | None:
    return None if text in ABSENT else whole(text, what)


def charge(text: str) -> int:
    value = whole(text, "the charge")
    if not 0 < value <= _MOST_CHARGE:
        raise unfit(text, "the charge", f"from 1 to {_MOST_CHARGE}")
    return value


def seconds(text: str, unit: int = 1) -> float | None:
    """A retention time, given in units of so many seconds. NaN for one that cannot be read."""
    if text in ABSENT:
        return None
    try:
        value = real(text, "the retention time")
    except RowError:
        return nan
    return round(value * unit, 4) if value >= 0 else None


def truth(text: str, what: str) -> bool | None:
    """A truth value, also in the words of a spreadsheet in another language; None if absent."""
    value = _TRUTHS.get(text.lower())
    if value is None and text not in ABSENT:
        raise unfit(text, what, "true or false")
    return value


def unfit(text: str, what: str, wanted: str) -> RowError:
    """The error for a cell that does not hold what it should."""
    if not text:
        return RowError(f"{what} is missing")
    return RowError(f"{what} '{brief(text)}' is not {wanted}")
