"""What a Windows console and its shells leave to the program."""

import glob
import os
from typing import Any, TextIO

import click

_VIRTUAL_TERMINAL = 0x0004


def shows_color(stream: TextIO) -> bool:
    """Turns on escape codes, which a classic console has off and an old one lacks."""
    import ctypes
    from importlib import import_module

    try:
        kernel = getattr(ctypes, "windll").kernel32  # noqa: B009
        handle = ctypes.c_void_p(import_module("msvcrt").get_osfhandle(stream.fileno()))
    except (AttributeError, ImportError, OSError):
        return False
    mode = ctypes.c_uint32()
    if not kernel.GetConsoleMode(handle, ctypes.pointer(mode)):
        return False
    return bool(kernel.SetConsoleMode(handle, mode.value | _VIRTUAL_TERMINAL))


def expanding_paths(command: click.Command) -> click.Command:
    """A copy that expands `~`, variables and globs in paths. click would do so in rule ids too."""
    import copy

    def expand(_: click.Context, parameter: click.Parameter, value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(path for pattern in value for path in _matches(pattern))
        if value is None:
            return None
        first, *others = _matches(value)
        if others:
            raise click.BadParameter(f"{value!r} fits several files, and one is wanted.")
        return first

    command = copy.copy(command)
    command.params = [copy.copy(parameter) for parameter in command.params]
    for parameter in command.params:
        if isinstance(parameter.type, click.Path) and parameter.callback is None:
            parameter.callback = expand
    return command


def _matches(pattern: str) -> list[str]:
    """A name such as run[1].mzid that exists is no pattern."""
    if os.path.lexists(pattern):
        return [pattern]
    pattern = os.path.expandvars(os.path.expanduser(pattern))
    return sorted(glob.glob(pattern, recursive=True)) or [pattern]
