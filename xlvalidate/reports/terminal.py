"""Styled lines, and how they are drawn. All text is escaped here, and none is read as markup."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from xlvalidate.core.text import brief, printable

# Text, and a rich style for it such as "bold red".
Span = tuple[str, str]

_NARROWEST = 40
_LONGEST_TAG = 1000
_ATTRIBUTE = re.compile(r"""( [\w:.-]+=(?:"[^"]*"?|'[^']*'?))""")
# What GitHub Actions would obey if it met it in a log.
_WORKFLOW_COMMAND = re.compile(r"(?m)^( *):(?=:)|(?<=##)\[")


@dataclass(frozen=True)
class Prose:
    """A paragraph, wrapped to the terminal at spaces only."""

    text: str
    style: str = ""
    indent: int = 0


@dataclass(frozen=True)
class Excerpt:
    """A line of the source, cut to the terminal."""

    gutter: str
    text: str
    label: str = ""
    # The message. The attributes that it speaks of are the last to be cut.
    about: str = ""


# A plain string or a row of spans is never wrapped.
Line = str | Sequence[Span] | Prose | Excerpt


def table(
    header: Sequence[str], rows: Iterable[Sequence[str | Span]], align: str = "", indent: int = 2
) -> Iterator[Line]:
    """Aligned columns. `align` has a "<" or ">" for each; by default only the first is "<"."""
    styled = [[(cell, "") if isinstance(cell, str) else cell for cell in row] for row in rows]
    cells = [
        [(printable(text), style) for text, style in row]
        for row in ([(title, "bold") for title in header], *styled)
    ]
    widths = [max(len(text) for text, _ in column) for column in zip(*cells, strict=True)]
    sides = (align or "<").ljust(len(widths), ">")
    if sides[len(widths) - 1] == "<":
        # Padding there would wrap into blank lines in a narrow terminal.
        widths[-1] = 0
    for row in cells:
        line = [(" " * indent, "")]
        for (text, style), side, width in zip(row, sides, widths, strict=True):
            line += [(f"{text:{side}{width}}", style), ("  ", "")]
        yield line


def draw(lines: Iterable[Line], color: bool = False, width: int | None = None) -> str:
    width = width and max(width, _NARROWEST)
    rows = (row for line in lines for row in _fit(line, width))
    if color:
        return _in_color(rows)
    plain = "".join("".join(text for text, _ in row).rstrip() + "\n" for row in rows)
    return _disarm(plain)


def _fit(line: Line, width: int | None) -> list[list[Span]]:
    if isinstance(line, str):
        return [[(printable(line), "")]]
    if isinstance(line, Prose):
        text = printable(line.text.strip())
        parts = [text]
        if width:
            room = width - line.indent
            parts = textwrap.wrap(text, room, break_long_words=False, break_on_hyphens=False)
        return [[(" " * line.indent + part, line.style)] for part in parts]
    if isinstance(line, Excerpt):
        text, label = printable(line.text), printable(line.label and f"  <- {line.label}")
        if width:
            room = max(width - len(line.gutter) - len(label), _NARROWEST // 2)
            text = brief(_focused(text, line.about, room), room)
        return [[(line.gutter, "dim"), (text, "cyan"), (label, "dim")]]
    return [[(printable(text), style) for text, style in line]]


def _focused(tag: str, about: str, room: int) -> str:
    """Leaves out attributes until the tag fits: first the last of those that are not spoken of."""
    if len(tag) <= room or len(tag) > _LONGEST_TAG:
        return tag
    parts = _ATTRIBUTE.split(tag)
    words = {word.strip(".:") for word in re.findall(r"[\w.:+-]+", about)}

    def worth(at: int) -> int:
        name, _, value = parts[at].strip().partition("=")
        if name in words or name == "value":
            return 3
        return 2 if len(value) > 4 and value[1:-1] in about else name == "id"

    # The worthiest stays, even if it must be cut short.
    for at in sorted(range(1, len(parts), 2), key=lambda at: (worth(at), -at))[:-1]:
        parts[at] = " ..."
        tag = re.sub(r"( \.\.\.)+", " ...", "".join(parts))
        if len(tag) <= room:
            break
    return tag


def _disarm(text: str) -> str:
    return _WORKFLOW_COMMAND.sub(lambda found: f"{found[0][:-1]}\\x{ord(found[0][-1]):x}", text)


def _in_color(rows: Iterable[list[Span]]) -> str:
    from rich.color import ColorSystem
    from rich.style import Style

    def paint(text: str, style: str) -> str:
        if not style:
            return text
        return Style.parse(style).render(text, color_system=ColorSystem.STANDARD)

    painted = ("".join(paint(_disarm(text), style) for text, style in row) for row in rows)
    return "".join(row.rstrip() + "\n" for row in painted)
