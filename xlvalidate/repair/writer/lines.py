"""Changes of line breaks and quotes, after which a parser reads the same document."""

import re

from xlvalidate.repair.writer import tags
from xlvalidate.repair.writer.edits import BeginLine, JoinLinesBefore, LineEdit

_BREAK = re.compile(r"\r\n|\r|\n")


def laid_out(lead: str, tag: str, edit: LineEdit, line_break: str) -> tags.Piece:
    """A start tag and the text before it, after one edit of their layout."""
    lines = _BREAK.split(lead)
    if isinstance(edit, BeginLine):
        is_first = len(lines) > 1 and tags.HIDDEN not in lines[-1]
        return lead if is_first else lead + line_break, tag
    if isinstance(edit, JoinLinesBefore):
        if len(lines) <= edit.line:
            return lead, tag
        joined = " ".join(filter(None, (line.strip(" \t") for line in lines[1:])))
        return lines[0] + line_break + (joined and joined + line_break), tag
    return lead, _unwrapped(tag, edit.attribute)


def _unwrapped(tag: str, attribute: str) -> str:
    def written(found: re.Match[str]) -> str:
        space, name, equals, value = found.groups()
        if name == attribute:
            equals, value = "=", '"' + value[1:-1].replace('"', "&quot;") + '"'
        return (" " if _BREAK.search(space) else space) + name + equals + value

    # Within a value too, a parser reads a line break as one space.
    return _BREAK.sub(" ", tags.ATTRIBUTE.sub(written, tag))
