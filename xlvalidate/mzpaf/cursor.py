"""A position in a string, for the parsers of the small notations."""

import re


class Malformed(Exception):
    """The text breaks the grammar at `offset`, counted from 0."""

    def __init__(self, offset: int, problem: str) -> None:
        super().__init__(problem)
        self.offset = offset
        self.problem = problem


class Cursor:
    """Steps through a text token by token, and raises `Malformed` where it does not fit."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    def sees(self, start: str | tuple[str, ...]) -> bool:
        return self.text.startswith(start, self.at)

    def skip(self, start: str) -> bool:
        found = self.text.startswith(start, self.at)
        if found:
            self.at += len(start)
        return found

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.at)
        if found:
            self.at = found.end()
        return found

    def need(self, pattern: re.Pattern[str], wanted: str) -> re.Match[str]:
        found = self.take(pattern)
        if not found:
            raise self.expected(wanted)
        return found

    def enclosed(self, opening: str, closing: str) -> str:
        """What stands between a pair of brackets, which may hold further pairs."""
        if not self.sees(opening):
            raise self.expected(f"'{opening}'")
        start, depth, end = self.at + 1, 1, self.at
        while depth:
            after = end + 1
            end = self.text.find(closing, after)
            if end < 0:
                raise Malformed(self.at, f"this '{opening}' is never closed")
            depth += self.text.count(opening, after, end) - 1
        if not self.text[start:end].strip():
            raise Malformed(self.at, f"there is nothing between '{opening}' and '{closing}'")
        self.at = end + 1
        return self.text[start:end]

    def expected(self, wanted: str) -> Malformed:
        found = repr(self.text[self.at]) if self.at < len(self.text) else "the end"
        found = "a space" if found == "' '" else found
        return Malformed(self.at, f"expected {wanted}, found {found}")
