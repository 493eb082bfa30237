"""JSON read a value at a time, with the offset of each."""

import json
import re
from collections.abc import Iterator
from typing import Any

from xlvalidate.core.streams import Unreadable
from xlvalidate.formats.mzspeclib.sections import MOST_CHARACTERS

_SPACE = re.compile(r"[ \t\r\n]*")
# The usual cases, where what follows is in the buffer too.
_COMMA = re.compile(r"[ \t\r\n]*,[ \t\r\n]*(?=[^ \t\r\n])")
_KEY = re.compile(r'"(\w+)": ?(?=[^ \t\r\n])')
# Python's writer lets NaN and Infinity out. As text they are reported where a number is due.
_DECODER = json.JSONDecoder(parse_constant=str)
# A value that ends or fails this near the end of the buffer may only have been cut off.
_MARGIN = 32


class JsonStream:
    """A cursor over a JSON text that is too large to decode whole.

    Raises Unreadable with the fault "json", and `offset` at the break.
    """

    def __init__(self, chunks: Iterator[str]) -> None:
        self._chunks = chunks
        self._text = ""
        self._at = 0
        self._dropped = 0
        self._ended = False
        self._damage: Unreadable | None = None

    @property
    def offset(self) -> int:
        return self._dropped + self._at

    def peek(self) -> str:
        """The next character that is not white space; empty at the end."""
        while True:
            self._at = at = _SPACE.match(self._text, self._at).end()  # type: ignore[union-attr]
            if at < len(self._text) or not self._fill():
                return self._text[self._at : self._at + 1]

    def value(self) -> Any:
        if self._text[self._at : self._at + 1] in " \t\r\n":
            self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                unended = error.msg.startswith("Unterminated")
                if (unended or error.pos + _MARGIN > len(self._text)) and self._fill():
                    continue
                self._at = len(self._text) if unended else error.pos
                raise self._broken(error.msg.lower().removesuffix(" at")) from None
            except (RecursionError, ValueError):
                raise Unreadable(
                    "limit", "a value is nested too deeply or has too many digits"
                ) from None
            if end + _MARGIN <= len(self._text) or not self._fill():
                self._at = end
                return value

    def items(self) -> Iterator[int]:
        """The offset of each value of an array. The caller reads the value."""
        return self._elements("]")

    def members(self) -> Iterator[str]:
        """Each key of an object, with `offset` at its value. The caller reads the value."""
        for _ in self._elements("}"):
            if plain := _KEY.match(self._text, self._at):
                self._at = plain.end()
                yield plain[1]
                continue
            if self.peek() != '"':
                raise self._broken("expecting a key in double quotes")
            key = self.value()
            if self.peek() != ":":
                raise self._broken("expecting ':'")
            self._at += 1
            self.peek()
            yield key

    def skip(self) -> None:
        """Pass over the next value, which may be an array of any size."""
        for _ in self.items() if self.peek() == "[" else [0]:
            self.value()

    def seek(self, ending: str, key: re.Pattern[str]) -> str | None:
        """Go to the value of the next such key, at any depth, without parsing what is before it.

        `ending` is plain text that `key` ends with, since that is found much faster.
        """
        while True:
            end = self._text.find(ending, self._at)
            if end < 0:
                self._at = max(self._at, len(self._text) - 2 * _MARGIN)
                if not self._fill():
                    return None
                continue
            start, self._at = max(self._at, end - _MARGIN), end + len(ending)
            if (found := key.search(self._text, start, self._at)) and self.peek() == ":":
                self._at += 1
                self.peek()
                return found[1]

    def is_closed(self) -> bool:
        """After a `seek` has failed: whether the text ends as an object does."""
        return not self._damage and self._text.rstrip()[-1:] in ("}", "")

    def finish(self) -> None:
        if self.peek() or self._damage:
            raise self._broken("there is more text after the library")

    def _elements(self, closing: str) -> Iterator[int]:
        self._at += 1
        if self.peek() != closing:
            while True:
                yield self._dropped + self._at
                if comma := _COMMA.match(self._text, self._at):
                    self._at = comma.end()
                elif (found := self.peek()) == ",":
                    self._at += 1
                    self.peek()
                else:
                    break
            if found != closing:
                raise self._broken(f"expecting ',' or '{closing}'")
        self._at += 1

    def _fill(self) -> bool:
        """Double what is unread, so that a long value is parsed only a few times."""
        pieces = [self._text[self._at :]]
        size = unread = len(pieces[0])
        if unread > MOST_CHARACTERS:
            raise Unreadable("limit", f"a value has more than {MOST_CHARACTERS:,} characters")
        while not self._ended and size <= 2 * unread:
            try:
                pieces.append(next(self._chunks))
                size += len(pieces[-1])
            except StopIteration:
                self._ended = True
            except Unreadable as error:
                self._ended, self._damage = True, error
        if size > unread:
            self._text, self._dropped, self._at = "".join(pieces), self.offset, 0
        return size > unread

    def _broken(self, problem: str) -> Unreadable:
        if self._damage and self._at + _MARGIN > len(self._text):
            return self._damage
        if self._at >= len(self._text):
            problem = "it ends too early, as after an unfinished export or download"
        return Unreadable("json", problem)
