"""Gives a file to lxml, a chunk at a time, and says what stopped it."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from lxml import etree

from xlvalidate.core.decoding import texts
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.formats.mzidentml.positions import with_line_feeds
from xlvalidate.formats.mzidentml.record_text import whole_records

MOST_BETWEEN_TAGS = 10_000_000
AFTER_THE_END = "ERR_DOCUMENT_END"
# Only a name that XML 1.0 allows, in production 81. The parser refuses any other.
DECLARED_ENCODING = re.compile(
    r"""<\?xml\s[^>]*?encoding\s*=\s*(["'])([A-Za-z][\w.-]*)\1""", re.ASCII
)


class Break(NamedTuple):
    """Why and where reading stopped."""

    # "syntax", "unfinished" (an error at the end of the data), "stalled", or Unreadable's fault.
    cause: str
    problem: str
    code: str = ""
    line: int = 1
    column: int = 1


class Feeder:
    """Owns the lxml parser of one file, and keeps the `Break` at which it stopped."""

    def __init__(
        self,
        source: Source,
        target: Any,
        trusted_prolog: bool,
        root_is_closed: Callable[[], bool] = lambda: False,
    ) -> None:
        self.source = source
        self._root_is_closed = root_is_closed
        self.stopped: Break | None = None
        # Where the latest chunk ends.
        self.offset, self.line, self.column = 0, 1, 1
        # Without a DTD, only the five predefined entities exist. Left unresolved, lxml would
        # hand over `&amp;` as `&#38;`.
        self.parser = etree.XMLParser(
            target=target,
            encoding="utf-8",
            resolve_entities="internal" if trusted_prolog else False,
            huge_tree=trusted_prolog,
            load_dtd=False,
            no_network=True,
        )

    def feed(self, route: Callable[[str], Iterable[str]] = lambda text: [text]) -> Iterator[int]:
        """Yields after each chunk, with its length. `route` gives what of it the parser gets."""
        try:
            for number, text in enumerate(whole_records(with_line_feeds(texts(self.source)))):
                for piece in route(text if number else _declared_as_utf8(text)):
                    self.parser.feed(piece.encode("utf-8", "surrogatepass"))
                if self._errors():
                    raise SyntaxError
                self.offset += len(text)
                self.line += text.count("\n")
                last = text.rfind("\n")
                self.column = len(text) - last if last >= 0 else self.column + len(text)
                yield len(text)
            self.close("unfinished")
        except Unreadable as error:
            self.stopped = Break(error.fault, error.problem, "", self.line, self.column)
        except SyntaxError as error:
            self._stop("syntax", error)

    def close(self, cause: str) -> None:
        try:
            self.parser.close()
            if self._errors():
                self._stop("syntax", SyntaxError())
        except SyntaxError as error:
            self._stop(cause, error)

    def _errors(self) -> list[Any]:
        return list(self.parser.feed_error_log.filter_from_errors())

    def _stop(self, cause: str, error: SyntaxError) -> None:
        self.stopped = Break(cause, str(error))
        for entry in self._errors()[:1]:
            message = entry.message.strip()
            self.stopped = Break(cause, message, entry.type_name, entry.line, entry.column)
        # Before 2.12, libxml2 has one code for data that ends early and for data that goes on.
        if self._root_is_closed():
            self.stopped = self.stopped._replace(code=AFTER_THE_END)
        elif self.stopped.code == AFTER_THE_END:
            self.stopped = Break(cause, "Premature end of data", "", self.line, self.column)


def _declared_as_utf8(start: str) -> str:
    """The start of the decoded text, for a parser that gets UTF-8. All else stays as it is."""
    if start.startswith("\ufeff"):
        # The parser would take it for the one mark that a file may have.
        raise Unreadable("malformed", "it starts with two byte-order marks")
    if not (found := DECLARED_ENCODING.match(start)):
        return start
    # The padding keeps the columns of the first line.
    return start[: found.start(1)] + '"UTF-8"'.rjust(len(found[2]) + 2) + start[found.end() :]
