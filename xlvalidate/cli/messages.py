"""Messages for standard error, in lines that a terminal need not break."""

import os
import sys
import textwrap


def fitted(message: str) -> str:
    """The message, wrapped at spaces for a terminal or for COLUMNS. A pipe gets whole lines."""
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    if not (is_terminal or os.environ.get("COLUMNS", "").isdigit()):
        return message
    import shutil

    width = max(shutil.get_terminal_size().columns, 40)
    return "\n".join(_wrapped(line, width) for line in message.split("\n"))


def _wrapped(line: str, width: int) -> str:
    if len(line) <= width:
        return line
    indent = " " * (len(line) - len(line.lstrip()) + 2)
    return textwrap.fill(
        line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
