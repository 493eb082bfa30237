"""The path patterns of a config file. They read like those of .gitignore."""

import glob
import os
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import PurePath
from typing import NamedTuple

_ANY_FOLDERS = "**"


class Globs(NamedTuple):
    """Some path patterns, with the folder to which they are relative."""

    patterns: tuple[str, ...] = ()
    # The real path of the config file's folder.
    folder: str = ""

    def holds(self, path: str) -> bool:
        """Whether a pattern names this file or a folder above it, as given or through links."""
        if path == "-" or not self.patterns:
            return False
        parent, name = os.path.split(path)
        spellings = {os.path.abspath(path), os.path.join(os.path.realpath(parent), name)}
        return any(self._fits(p, spelling) for p in self.patterns for spelling in spellings)

    def _fits(self, pattern: str, path: str) -> bool:
        pattern = pattern.replace("\\", "/")
        parts = PurePath(path).parts
        if "/" in pattern.rstrip("/"):
            anchored = os.path.normpath(os.path.join(glob.escape(self.folder), pattern))
            return _starts(parts, PurePath(anchored).parts)
        # The folders above the config file are no part of the project.
        inside = PurePath(path).is_relative_to(self.folder)
        own = parts[len(PurePath(self.folder).parts) :] if inside else parts[-1:]
        return (inside and pattern == ".") or any(fnmatch(p, pattern.rstrip("/")) for p in own)


def _starts(parts: Sequence[str], pattern: Sequence[str]) -> bool:
    """Whether the pattern fits the first parts of a path."""
    reached = {0}
    for step in pattern:
        if step == _ANY_FOLDERS:
            reached = set(range(min(reached), len(parts) + 1))
        else:
            reached = {at + 1 for at in reached if at < len(parts) and fnmatch(parts[at], step)}
        if not reached:
            return False
    return True
