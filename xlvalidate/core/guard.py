"""No file is both an input and an output of one run, whichever it is named as first.

Every input is noted as it is opened, so one that is reached through another file is covered too.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from xlvalidate.errors import XlvalidateError

# The device and the number of a file, which are the same under all of its names.
_Identity = tuple[int, int]


@dataclass
class _FilesOfRun:
    inputs: set[_Identity] = field(default_factory=set)
    outputs: dict[_Identity, str] = field(default_factory=dict)


_ledger: ContextVar[_FilesOfRun | None] = ContextVar("ledger", default=None)


@contextmanager
def guarded_run() -> Iterator[None]:
    """Keep inputs and outputs apart within the block. A nested block joins the outer one."""
    token = _ledger.set(_ledger.get() or _FilesOfRun())
    try:
        yield
    finally:
        _ledger.reset(token)


@contextmanager
def only_looking() -> Iterator[None]:
    """Files that are opened within the block, just to tell what they are, are no inputs."""
    token = _ledger.set(None)
    try:
        yield
    finally:
        _ledger.reset(token)


def note_input(status: os.stat_result) -> None:
    if (ledger := _ledger.get()) and (identity := _identity(status)):
        ledger.inputs.add(identity)
        _check(ledger)


def note_output(status: os.stat_result, name: str) -> None:
    if (ledger := _ledger.get()) and (identity := _identity(status)):
        ledger.outputs[identity] = name
        _check(ledger)


def _identity(status: os.stat_result) -> _Identity | None:
    """None for a terminal or a pipe, which lose nothing, and on a drive that numbers no files."""
    regular = stat.S_ISREG(status.st_mode)
    return (status.st_dev, status.st_ino) if regular and status.st_ino else None


def _check(ledger: _FilesOfRun) -> None:
    """All outputs, so that a refusal which some caller swallows comes again."""
    for identity in ledger.outputs.keys() & ledger.inputs:
        raise XlvalidateError(f"Will not write over {ledger.outputs[identity]}: it is an input.")
