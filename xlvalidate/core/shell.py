"""Commands that are printed for a person to paste into a shell."""

import re
import shlex
import sys
from collections.abc import Iterable

# What neither cmd nor PowerShell reads as more than a word.
_PLAIN_ON_WINDOWS = re.compile(r"[\w+:./\\-]+")


def shell_command(words: Iterable[str]) -> str:
    """A command line for this system's shell: cmd on Windows, and else a POSIX shell."""
    quote = _quoted_for_cmd if sys.platform == "win32" else shlex.quote
    return " ".join(map(quote, words))


def _quoted_for_cmd(word: str) -> str:
    """`subprocess.list2cmdline` would leave a name such as R&D bare, which cmd splits."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # A backslash escapes only where a quote follows it.
    doubled = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word)
    return '"' + doubled.replace('"', '""') + '"'
