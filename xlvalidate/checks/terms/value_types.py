"""The value types that a vocabulary gives its terms."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from xlvalidate.core.text import listed
from xlvalidate.core.values import NUMBER, TYPE_PATTERNS
from xlvalidate.vocabulary import Term, Vocabulary

_WHOLE = r"[+-]?[0-9]+"
_REAL = rf"{NUMBER}|[+-]?INF"
_DATE = r"-?[0-9]{4,}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"
_TIME = r"(?:[01][0-9]|2[0-4]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?"
_ZONE = r"(?:Z|[+-][0-9]{2}:[0-9]{2})?"
# Any other type, such as xsd:string, accepts every text.
_TYPES = {
    "xsd:double": (_REAL, "a number"),
    "xsd:float": (_REAL, "a number"),
    "xsd:decimal": (NUMBER, "a number"),
    "xsd:int": (_WHOLE, "a whole number"),
    "xsd:integer": (_WHOLE, "a whole number"),
    "xsd:long": (_WHOLE, "a whole number"),
    "xsd:nonNegativeInteger": (r"\+?[0-9]+|-0+", "a whole number from 0 up"),
    "xsd:positiveInteger": (r"\+?0*[1-9][0-9]*", "a whole number from 1 up"),
    "xsd:boolean": ("true|false|1|0", "true or false"),
    "xsd:date": (_DATE + _ZONE, "a date such as 2024-06-24"),
    "xsd:dateTime": (f"{_DATE}T{_TIME}{_ZONE}", "a time such as 2024-06-24T15:30:00"),
}


class ValueType(NamedTuple):
    """A test for the values of a term, with the words that describe what it accepts."""

    accepts: Callable[[str], object]
    description: str


def type_of(term: Term, vocabulary: Vocabulary, nan: bool) -> ValueType | None:
    """The type of a term's value, or None for any text. `nan` lets NaN count as a number."""
    names = []
    for name in term.value_types:
        # A list type is a term, whose own type is that of the items.
        of_list = vocabulary.get(name)
        items = of_list.value_types if of_list else (name,)
        if not items or any(item not in _TYPES for item in items):
            return None
        names += [(item, of_list is not None) for item in items]
    return _compiled(tuple(names), nan) if names else None


@cache
def _compiled(names: tuple[tuple[str, bool], ...], nan: bool) -> ValueType:
    patterns, words = [], []
    for name, is_list in names:
        pattern, word = _TYPES[name]
        if nan and pattern == _REAL:
            pattern += "|NaN"
        patterns.append(rf"(?:{pattern})(?:[\s,]+(?:{pattern}))*" if is_list else pattern)
        words.append(f"a list, each item {word}" if is_list else word)
    accepts = re.compile(rf"\s*(?:{'|'.join(patterns)})\s*").fullmatch
    return ValueType(accepts, listed(list(dict.fromkeys(words)), "or"))


def advice(value: str, kind: ValueType) -> str:
    """What to do about a value that is not of its type, by the usual causes."""
    text = value.strip()
    if not text or text.casefold() in ("nan", "null", "none", "na", "n/a"):
        return "Give it a value, or leave the term out where there is none."
    if kind.accepts(text.lower()):
        return f"Write it in lower case: {text.lower()}."
    if kind.accepts(text.replace(",", ".")):
        return "Write numbers with a decimal point and no commas, whatever the computer's locale."
    if re.fullmatch(r"[+-]?inf(inity)?", text, re.IGNORECASE) and kind.accepts("INF"):
        return "Write infinity as INF or -INF."
    if text.endswith("%") and kind.accepts(text[:-1]):
        return (
            "Write it as a fraction, such as 0.05 for 5%, or give it the unit percent (UO:0000187)."
        )
    if re.fullmatch(TYPE_PATTERNS["number"], text) is None and kind.accepts(text.split()[0]):
        return "Write one bare value. A unit has a place of its own."
    return "Write the value in that form, or use a term that fits it."
