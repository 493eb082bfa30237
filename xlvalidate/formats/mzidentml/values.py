"""The schema's types of value: what is plainly right, and where libxml2 departs from XML Schema."""

import re
from collections.abc import Callable

from xlvalidate.core.values import NUMBER

_INTEGER = r"[+-]?[0-9]{1,9}"
# For each type: values that are plainly right, which need not go to libxml2, and its description.
_TYPES = {
    "double": (NUMBER, "a number such as 12.5 or 1.25E1, or exactly NaN or INF"),
    "float": (NUMBER, "a number such as 12.5 or 1.25E1, or exactly NaN or INF"),
    "int": (_INTEGER, "a whole number of 32 bits"),
    "long": (_INTEGER, "a whole number"),
    "boolean": ("true|false|1|0", "true, false, 1 or 0"),
    "dateTime": (None, "a date and time such as 2026-01-31T09:30:00"),
    "anyURI": (None, "a URI or path, with % only in escapes, and [ and ] written %5B and %5D"),
    "sequence": ("[A-Z]*", "capital letters only, with no white space"),
    "chars": ("[A-Z]", "one capital letter"),
    "listOfChars": ("[A-Z](?: [A-Z])*", "capital letters separated by spaces"),
    "listOfCharsOrAny": (r"[A-Z](?: [A-Z])*|\.", "capital letters separated by spaces, or '.'"),
    "listOfIntegers": (f"{_INTEGER}(?: {_INTEGER})* ?", "whole numbers separated by spaces"),
    "listOfFloats": (f"{NUMBER}(?: {NUMBER})* ?", "numbers separated by spaces"),
    "allowed_frames": ("-?[123]", "a frame from -3 to 3, not 0"),
    "listOfAllowedFrames": (None, "frames from -3 to 3, separated by spaces"),
}
_MOST_REMEMBERED = 20_000
# libxml2 takes `1e` and `1e+` for numbers. XML Schema does not, and no program can read them.
_BARE_EXPONENT = re.compile(r"[0-9.][Ee][+-]?(?!\S)")
# Up to where a URI may hold brackets: after the start of an opaque part (`D:\`), or in a query.
_BEFORE_BRACKETS = re.compile(r"\s*[A-Za-z][A-Za-z0-9+.-]*:[^/\[\]]|[^?]*\?")


class SimpleType:
    """A type of value. `plain` is a quick test that accepts most right values."""

    def __init__(self, name: str, description: str, judge: Callable[[str, str], bool]) -> None:
        pattern, described = _TYPES.get(name, (None, description))
        self.name = name
        self.description = described
        self._judge = judge
        self._right: set[str] = set()
        self._wrong: set[str] = set()
        self._matches = re.compile(pattern or "(?!)").fullmatch
        repeats = name not in ("double", "sequence", "listOfFloats", "listOfIntegers")
        self.plain: Callable[[str], object] = self._right.__contains__ if repeats else self._matches

    def accepts(self, value: str) -> bool:
        if value in self._wrong:
            return False
        right = bool(self._matches(value)) or (
            self._judge(self.name, value)
            and not (
                self.name in ("double", "float", "listOfFloats") and _BARE_EXPONENT.search(value)
            )
        )
        known = self._right if right else self._wrong
        if len(known) < _MOST_REMEMBERED and len(value) < 100 and value == value.strip():
            known.add(value)
        return right

    def accepts_as_it_is(self, value: str) -> bool:
        """Whether a value is of this type, with no white space to strip."""
        return value == value.strip() and self.accepts(value)

    def only_libxml2_refuses(self, value: str) -> bool:
        """Whether XML Schema allows a value that libxml2 does not accept.

        XML Schema 1.0 defines anyURI by RFC 2396 and RFC 2732. libxml2 follows the later RFC 3986,
        which allows brackets in fewer places.
        """
        if self.name != "anyURI" or not (start := _BEFORE_BRACKETS.match(value)):
            return False
        rest = value[start.end() :].replace("[", "%5B").replace("]", "%5D")
        return self.accepts(start[0] + rest)
