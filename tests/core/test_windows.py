"""Windows is simulated: its name, click's view of it, and the calls of its console."""

import ctypes
import io
import json
import os
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

from tests.support import FIXTURES
from xlvalidate import validate
from xlvalidate.cli.output import Outputs


@pytest.fixture
def windows(monkeypatch):
    validate("complete.mzid")  # What this imports must see the real system.
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))


def checked(command, *args):
    return json.loads(command(*args, "--format=json")[1])["files"]


def test_a_pattern_of_rules_is_not_expanded_against_the_folder(command, windows):
    shutil.copy(FIXTURES / "faulty.mzid", "crosslink-run.mzid")
    (file,) = checked(command, "crosslink-run.mzid", "--select", "crosslink-*")
    assert file["rules"] and all(rule.startswith("crosslink-") for rule in file["rules"])


def test_paths_are_expanded(command, windows, monkeypatch):
    monkeypatch.setenv("HOME", os.getcwd())
    monkeypatch.setenv("USERPROFILE", os.getcwd())
    shutil.copy("complete.mzid", "run[1].mzid")
    shutil.copy("complete.mzid", "run1.mzid")
    files = checked(command, "comp*.mzid", "run[1].mzid", "--fasta", "*.fasta", "--spectra", "~")
    assert [(file["path"], file["passed"]) for file in files] == [
        ("complete.mzid", True),
        ("run[1].mzid", True),
    ]


def test_a_pattern_for_one_file_must_fit_one(command, windows):
    for name in ("a.txt", "b.txt"):
        Path(name).write_text("notes")
    status, said = command("complete.mzid", "--output", "*.txt")
    assert (status, "fits several files" in said) == (2, True)


class Console(io.TextIOWrapper):
    def isatty(self):
        return True

    def fileno(self):
        return 1


@pytest.mark.parametrize("modern", [True, False])
def test_escape_codes_go_only_to_a_console_that_was_switched_to_them(windows, modern, monkeypatch):
    modes = []

    def get_mode(handle, mode):
        mode.contents.value = 3
        return True

    kernel = SimpleNamespace(
        GetConsoleMode=get_mode, SetConsoleMode=lambda handle, mode: modes.append(mode) or modern
    )
    report = validate(FIXTURES / "faulty.mzid")
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
    monkeypatch.setattr(sys, "stdout", Console(io.BytesIO(), encoding="utf-8"))
    for name in ("NO_COLOR", "FORCE_COLOR", "TERM"):
        monkeypatch.delenv(name, raising=False)
    Outputs("text", None).write(report)
    assert (b"\x1b" in sys.stdout.buffer.getvalue(), modes) == (modern, [7])
