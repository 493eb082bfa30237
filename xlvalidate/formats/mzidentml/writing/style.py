"""How a file lays out its elements, so that new ones look like their neighbours."""

import re
from typing import NamedTuple

from xlvalidate.formats.mzidentml.writing.elements import NewElement
from xlvalidate.formats.mzidentml.writing.escaping import escaped

_LAST_LINE = re.compile(r"(\r\n|\n|\r)[ \t]*\Z")
_QUOTE = re.compile(r"""<[^?!][^<>=]*=\s*(["'])""")
_EMPTY_END = re.compile(r"""["'](\s?/>|></)""")
_INDENTS = re.compile(r"(?m)^([ \t]*)<[^/?!][^<]*[^/]>\s*[\r\n]\1([ \t]*)<[^/]")


def margin(lead: str) -> str:
    """The line break and the indentation that end the text before a tag, if they do."""
    found = _LAST_LINE.search(lead, max(len(lead) - 400, 0))
    return found[0] if found else ""


class Style(NamedTuple):
    """A file's quote character, indentation, and way of ending an empty tag."""

    quote: str = '"'
    # One level of indentation.
    indent: str = "  "
    # "/>", " />", or "></" for an end tag.
    empty_end: str = "/>"

    @classmethod
    def of(cls, head: str) -> "Style":
        """The style that the start of a file shows."""
        quote, ends = _QUOTE.search(head), _EMPTY_END.findall(head)
        indents = [indent for _, indent in _INDENTS.findall(head[:20_000].replace("\r", "\n"))]
        return cls(
            quote[1] if quote else '"',
            max(dict.fromkeys(indents), key=indents.count, default="  "),
            max(dict.fromkeys(ends), key=ends.count, default="/>"),
        )

    def deeper(self, outer: str) -> str:
        return outer and outer + self.indent

    def write(self, element: NewElement, prefix: str, outer: str) -> str:
        """An element as text. `outer` is its own margin, which is not written before it."""
        name, quote = prefix + element.name, self.quote
        written = [f" {k}={quote}{escaped(v, quote)}{quote}" for k, v in element.attributes]
        start = f"<{name}{''.join(written)}"
        if element.children:
            inner = self.deeper(outer)
            children = [inner + self.write(child, prefix, inner) for child in element.children]
            return f"{start}>{''.join(children)}{outer}</{name}>"
        if not element.text and self.empty_end != "></":
            return start + self.empty_end
        lines = escaped(element.text).replace("\n", self.deeper(outer) or "\n")
        return f"{start}>{lines}</{name}>"


def indented(element: NewElement, depth: int) -> str:
    """An element of a new document as text, after a line break and at this depth."""
    style = Style()
    outer = "\n" + style.indent * depth
    return outer + style.write(element, "", outer)
