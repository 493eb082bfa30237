"""The text of a well-formed document as tags and what lies between them, with nothing lost.

In comments, CDATA sections and processing instructions, each `<` is held as `HIDDEN`, which XML
does not allow. So they are part of the text between two tags, and every `<` opens a tag.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from xlvalidate.core.chunks import read_on
from xlvalidate.formats.mzidentml.writing.escaping import escaped

HIDDEN = "\0"
# The text before a tag, and the tag. At the end of the document the tag is empty.
Piece = tuple[str, str]

_ASIDE = re.compile(r"<!--.*?(-->|\Z)|<!\[CDATA\[.*?(]]>|\Z)|<\?.*?(\?>|\Z)", re.DOTALL)
HIDDEN_ASIDE = re.compile(r"(\0!--.*?-->|\0!\[CDATA\[.*?]]>|\0\?.*?\?>)", re.DOTALL)
_PIECE = re.compile(r"""([^<]*)(<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>|\Z)""")
_NAME = re.compile(r"</?([^\s/>:]+:)?([^\s/>]+)")
ATTRIBUTE = re.compile(r"""(\s+)([^\s=]+)(\s*=\s*)("[^"]*"|'[^']*')""")
_REFERENCE = re.compile(r"&(?:#x([0-9A-Fa-f]+)|#([0-9]+)|(\w+));")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


def blocks(texts: Iterable[str]) -> Iterator[str]:
    """The text, with its asides hidden, in blocks that split no tag and no aside."""
    rest, texts = "", iter(texts)
    for chunk in texts:
        text, rest = read_on(rest, chunk, texts), ""
        if "<!" in text or "<?" in text:
            text, rest = _hide_asides(text)
        if not rest:
            cut = max(text.rfind("<"), 0)
            text, rest = text[:cut], text[cut:]
        yield text
    yield "".join(_hide_asides(rest))


def _hide_asides(text: str) -> tuple[str, str]:
    """Also gives the aside that is not closed yet, if there is one."""
    unclosed = ""

    def hide(found: re.Match[str]) -> str:
        nonlocal unclosed
        if any(found.groups()):
            return found[0].replace("<", HIDDEN)
        unclosed = found[0]
        return ""

    return _ASIDE.sub(hide, text), unclosed


def pieces(texts: Iterable[str]) -> Iterator[list[Piece]]:
    """Yield the text split at its tags, as a list of pieces for each block."""
    lead, each = "", blocks(texts)
    for block in each:
        found: list[Piece] = _PIECE.findall(read_on(lead, block, each))
        lead = ""
        while found and not found[-1][1]:
            lead = found.pop()[0] + lead
        yield found
    yield [(lead, "")]


def name_of(tag: str) -> str:
    return _named(tag)[2]


def prefix_of(tag: str) -> str:
    """The namespace prefix of a tag, with its colon."""
    return _named(tag)[1] or ""


def _named(tag: str) -> re.Match[str]:
    found = _NAME.match(tag)
    assert found, tag
    return found


def is_empty(tag: str) -> bool:
    return tag[-2] == "/"


def attributes_of(tag: str) -> dict[str, str]:
    """The attributes of a start tag, with their values as a parser gives them."""
    return {name: _parsed(value[1:-1]) for _, name, _, value in ATTRIBUTE.findall(tag)}


def _parsed(value: str) -> str:
    if not value.isprintable():
        value = re.sub("\r\n|[\t\n\r]", " ", value)
    return unescaped(value)


def unescaped(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        return (
            _ENTITIES[found[3]]
            if found[3]
            else chr(int(found[1] or found[2], 16 if found[1] else 10))
        )

    return _REFERENCE.sub(character, text) if "&" in text else text


def text_of(lead: str) -> str:
    """The characters that a parser finds between two tags."""
    parts = HIDDEN_ASIDE.split(lead)
    parts[::2] = map(unescaped, parts[::2])
    parts[1::2] = [part[9:-3] if part.startswith("\0![") else "" for part in parts[1::2]]
    return "".join(parts).replace(HIDDEN, "<")


@lru_cache(256)
def _finder(name: str) -> re.Pattern[str]:
    """It steps over whole values, so that it never finds the name inside one."""
    values = r"""[^"']*?(?:(?:"[^"]*"|'[^']*')[^"']*?)*?"""
    return re.compile(rf"""{values}(\s+)({re.escape(name)})\s*=\s*("[^"]*"|'[^']*')""")


def with_attribute(tag: str, name: str, value: str | None, quote: str) -> str:
    """A start tag with one attribute set.

    A new attribute comes last, and is written like the one before it.
    """
    if name in tag and (found := _finder(name).match(tag)):
        start, end = found.span(3)
        if value is None:
            return tag[: found.start(1)] + tag[end:]
        return tag[: start + 1] + escaped(value, tag[start]) + tag[end - 1 :]
    if value is None:
        return tag
    space, end = " ", _named(tag).end()
    if others := list(ATTRIBUTE.finditer(tag)):
        space, quote, end = others[-1][1], others[-1][4][0], others[-1].end()
    return f"{tag[:end]}{space}{name}={quote}{escaped(value, quote)}{quote}{tag[end:]}"


def with_name(tag: str, name: str, new_name: str) -> str:
    found = _finder(name).match(tag)
    return tag[: found.start(2)] + new_name + tag[found.end(2) :] if found else tag
