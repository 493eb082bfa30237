"""Styled lines, and how they are drawn. All text is escaped here, and none is read as markup."""

import re
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from xlvalidate.core.text import brief, printable

# Text, and a rich style for it such as "bold red".
Span = tuple[str, str]

_NARROWEST = 40
_LONGEST_TAG = 1000
_ATTRIBUTE = re.compile(r"""( [\w:.-]+=(?:"[^"]*"?|'[^']*'?))""")
_SHELL_WORD = re.compile(r"""(?:'[^']*'|"[^"]*"|\S)+""")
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


@dataclass(frozen=True)
class Hanging:
    """Spans that go on under an indent. With `rows`, the span `elastic` is cut to fit so many."""

    spans: Sequence[Span]
    indent: int
    rows: int | None = None
    elastic: int = 0


@dataclass(frozen=True)
class Command:
    """A command to copy. Where it must be wrapped, each row ends as the shell wants it."""

    text: str


@dataclass(frozen=True)
class TableRow:
    """Cells that are padded to their columns, which move closer where the table would not fit."""

    cells: Sequence[Span]
    indent: int
    # Of all columns together, without the gaps.
    length: int


# A plain string is never wrapped. A row of spans is, at spaces, and only where it does not fit.
Line = str | Sequence[Span] | Prose | Excerpt | Hanging | Command | TableRow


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
    length = sum(widths)
    if sides[len(widths) - 1] == "<":
        # Padding there would wrap into blank lines in a narrow terminal.
        widths[-1] = 0
    for row in cells:
        padded = [
            (f"{text:{side}{width}}", style)
            for (text, style), side, width in zip(row, sides, widths, strict=True)
        ]
        yield TableRow(padded, indent, length)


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
    if isinstance(line, Command):
        return _continued(printable(line.text), width)
    if isinstance(line, TableRow):
        line = _spaced(line, width)
    if not isinstance(line, Hanging):
        first = line[0][0] if line else ""
        line = Hanging(line, len(first) - len(first.lstrip()) + 4)
    spans = [(printable(text), style) for text, style in line.spans]
    if not width:
        return [spans]
    rows, (text, style) = _wrapped(spans, width, line.indent), [*spans, ("", "")][line.elastic]
    while line.rows and len(rows) > line.rows and " " in text:
        text = text.rpartition(" ")[0]
        spans[line.elastic] = f"{text} ...", style
        rows = _wrapped(spans, width, line.indent)
    return rows


def _spaced(row: TableRow, width: int | None) -> list[Span]:
    """The row with the most generous indent and gaps that let its table fit, if any do."""
    layouts = [(row.indent, 2), (row.indent, 1), (0, 1)]
    room = width - row.length if width else 0
    fitting = (it for it in layouts if it[0] + it[1] * (len(row.cells) - 1) <= room)
    indent, gap = next(fitting, layouts[0])
    return [(" " * indent, ""), *(span for cell in row.cells for span in (cell, (" " * gap, "")))]


def _wrapped(spans: Sequence[Span], width: int, indent: int) -> list[list[Span]]:
    """Rows that end at spaces only, since a terminal would break them anywhere."""
    if len("".join(text for text, _ in spans).rstrip()) <= width:
        return [list(spans)]
    # Each word with the spaces before it. A word can run on from one span into the next.
    words: list[list[Span]] = []
    is_within_word = False
    for text, style in spans:
        for piece in re.findall(" +|[^ ]+", text):
            if not words or (piece.isspace() and is_within_word):
                words.append([])
            words[-1].append((piece, style))
            is_within_word = not piece.isspace()
    rows: list[list[Span]] = [[]]
    used = 0
    for word in words:
        letters = [span for span in word if not span[0].isspace()]
        if letters and used > indent and used + _length(word) > width:
            word = [(" " * indent, ""), *letters]
            rows.append([])
            used = 0
        rows[-1] += word if letters else []
        used += _length(word)
    return rows


def _length(spans: Iterable[Span]) -> int:
    return sum(len(text) for text, _ in spans)


def _continued(command: str, width: int | None) -> list[list[Span]]:
    rows = [" "]
    for word in _SHELL_WORD.findall(command):
        if width and rows[-1].strip() and len(rows[-1]) + len(word) + 3 > width:
            rows[-1] += " ^" if sys.platform == "win32" else " \\"
            rows.append("   ")
        rows[-1] += f" {word}"
    return [[(row, "bold green")] for row in rows]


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
