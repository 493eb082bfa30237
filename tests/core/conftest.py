import shutil
import sys

import pytest

from tests.support import FIXTURES, ROOT
from xlvalidate.cli import main


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """A working folder with a result, its peak list and its database."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    for suffix in ("mzid", "mgf", "fasta"):
        shutil.copy(FIXTURES / f"complete.{suffix}", tmp_path)


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs the command in this process, and gives its exit status and all that it said."""
    monkeypatch.setattr("gc.freeze", lambda: None)
    monkeypatch.setattr("gc.set_threshold", lambda *numbers: None)

    def run(*args):
        monkeypatch.setattr(sys, "argv", ["xlvalidate", *map(str, args)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, "".join(capsys.readouterr())

    return run
