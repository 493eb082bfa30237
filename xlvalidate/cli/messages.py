"""The width of a terminal, and messages in lines that it need not break."""

import os
import sys
import textwrap
from typing import TextIO


def width_of(stream: TextIO | None) -> int | None:
    """The columns to wrap at: those of a terminal, or of COLUMNS. A pipe else gets whole lines."""
    # A parent that has loaded readline hands on COLUMNS together with LINES, unasked.
    is_asked = os.environ.get("COLUMNS", "").isdigit() and "LINES" not in os.environ
    if not (is_asked or (stream is not None and stream.isatty())):
        return None
    import shutil

    return max(shutil.get_terminal_size().columns, 40)


def fitted(message: str) -> str:
    """The message, wrapped at spaces to the width of standard error, if that has one."""
    if (width := width_of(sys.stderr)) is None:
        return message
    return "\n".join(_wrapped(line, width) for line in message.split("\n"))


def _wrapped(line: str, width: int) -> str:
    if len(line) <= width:
        return line
    indent = " " * (len(line) - len(line.lstrip()) + 2)
    return textwrap.fill(
        line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
