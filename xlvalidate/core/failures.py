"""Words for a failure that is no fault of the user's file."""

import sys
from pathlib import Path

_OURS = __name__.partition(".")[0]


def failure_in_words(error: Exception) -> str:
    if isinstance(error, ImportError) and (package := _package_of(error)) not in ("", _OURS):
        cure = "Install xlvalidate again with its dependencies, best in a new environment."
        if package.lstrip("_") in sys.stdlib_module_names:
            cure = "Use a Python that was built with it."
        reason = " ".join(str(error).split())[:300]
        return (
            f"The package {package}, which xlvalidate needs, cannot be imported ({reason}). {cure}"
        )
    return f"Internal error, not a fault of your file: {error!r}. Please report it."


def _package_of(error: ImportError) -> str:
    """The package that we imported. A compiled part that fails to load names only itself."""
    from traceback import walk_tb

    entered = ""
    for frame, _ in walk_tb(error.__traceback__):
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        if package == _OURS:
            entered = ""
        elif not entered and "importlib" not in package:
            entered = package
    if entered:
        return entered
    path = Path(error.path or "")
    for folder in sorted(filter(None, sys.path), key=len, reverse=True):
        if path.parent.is_relative_to(folder):
            return path.relative_to(folder).parts[0].partition(".")[0]
    return (error.name or "").partition(".")[0]
