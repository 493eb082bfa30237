"""What differs on Windows, or in a broken installation, as far as it can be shown anywhere."""

import _thread
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from tests.support import FIXTURES, run_cli
from tests.writers.chores import hold_a_draft
from xlvalidate import validate
from xlvalidate.core.failures import failure_in_words
from xlvalidate.core.processes import mapped
from xlvalidate.core.shell import shell_command


@pytest.mark.parametrize(
    ("system", "words", "wanted"),
    [
        ("linux", ["my run.mzid", "it's"], """'my run.mzid' 'it'"'"'s'"""),
        ("win32", ["--fasta", r"C:\data\Müller.fasta"], r"--fasta C:\data\Müller.fasta"),
        ("win32", ["my run.mzid", "R&D.mzid", "it's"], '"my run.mzid" "R&D.mzid" "it\'s"'),
        ("win32", ["D:\\peak lists\\", ""], r'"D:\peak lists\\" ""'),
    ],
)
def test_a_command_is_quoted_for_the_shell_of_the_system(monkeypatch, system, words, wanted):
    monkeypatch.setattr(sys, "platform", system)
    assert shell_command(words) == wanted


@pytest.mark.parametrize("name", ["$RECYCLE.BIN", "$Recycle.Bin", "System Volume Information"])
def test_the_system_folders_of_a_drive_are_not_searched(tmp_path, name):
    (folder := tmp_path / "drive" / name).mkdir(parents=True)
    (folder / "$I1.mzid").write_bytes(b"\2\0\0\0")
    shutil.copy(FIXTURES / "complete.mzid", folder.parent)
    assert [file.passed for file in validate(folder.parent).files] == [True]


def test_ctrl_c_does_not_wait_for_a_worker_and_leaves_no_draft(tmp_path, monkeypatch):
    """As on Windows, the signal does not end a wait, and a worker is ended without notice."""
    monkeypatch.setattr(subprocess.Popen, "terminate", subprocess.Popen.kill)
    drafts = [tmp_path / "a.tmp", tmp_path / "b.tmp"]
    over = threading.Event()

    def interrupt():
        while not over.wait(0.02):
            if all(map(Path.exists, drafts)):
                return _thread.interrupt_main()

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            list(mapped(hold_a_draft, drafts, 2))
    finally:
        over.set()
        signal.signal(signal.SIGINT, handler)
    assert not [*tmp_path.glob("*.tmp"), *tmp_path.glob("*.done")]


@pytest.mark.parametrize("package", ["click", "lxml"])
def test_a_dependency_that_cannot_be_imported_is_named(tmp_path, package):
    (tmp_path / f"{package}.py").write_text("raise ImportError('DLL load failed')")
    path = os.pathsep.join([str(tmp_path), str(FIXTURES.parent)])
    run = run_cli(FIXTURES / "complete.mzid", env={"PYTHONPATH": path})
    assert run.returncode == 2
    assert f"The package {package}, which xlvalidate needs, cannot be imported" in run.stderr
    assert "Traceback" not in run.stderr


def test_a_compiled_part_is_named_by_its_package(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(tmp_path)
    error = ImportError("DLL load failed", name="etree", path=str(tmp_path / "lxml" / "etree.pyd"))
    assert failure_in_words(error).startswith("The package lxml,")
    assert failure_in_words(ImportError(name="xlvalidate.gone")).startswith("Internal error")
