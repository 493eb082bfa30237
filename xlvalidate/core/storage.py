"""Where our own files live."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

from xlvalidate.errors import XlvalidateError

_PACKAGE = Path(__file__).parent.parent


def bundled(folder: str) -> Path:
    """The path of `rules` or `cv`: inside the package in a wheel, beside it in a checkout."""
    packaged = _PACKAGE / "data" / folder
    return packaged if packaged.is_dir() else _PACKAGE.parent / folder


def psims_file(relative: str) -> Path:
    """A data file of psims, found without importing it: psims tries the network."""
    spec = find_spec("psims")
    if spec is None or spec.origin is None:
        raise XlvalidateError("The package psims, which holds the vocabularies, is not installed.")
    return Path(spec.origin).parent / relative


def cache_dir() -> Path:
    """The folder for what can be rebuilt. It may not exist, and may not be writable."""
    return _user_dir("cache")


def data_dir() -> Path:
    """The folder for what the user has installed. It may not exist, and may not be writable."""
    return _user_dir("data")


def _user_dir(kind: str) -> Path:
    if chosen := os.environ.get(f"XLVALIDATE_{kind.upper()}_DIR"):
        return Path(chosen)
    # The usual case is spelled out: importing platformdirs takes as long as loading the cache.
    home = os.environ.get("HOME", "")
    moved = f"XDG_{kind.upper()}_HOME" in os.environ
    if sys.platform == "linux" and os.path.isabs(home) and not moved:
        return Path(home, ".cache" if kind == "cache" else ".local/share", "xlvalidate")
    import platformdirs

    find = platformdirs.user_cache_path if kind == "cache" else platformdirs.user_data_path
    try:
        return find("xlvalidate", appauthor=False)
    except RuntimeError:
        # A container's user may have no home. Nothing can be read or made under this path.
        return Path(os.devnull)
