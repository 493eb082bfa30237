import shutil

import pytest

from tests.support import FIXTURES, ROOT, run_main


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """A working folder with a result, its peak list and its database."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    for suffix in ("mzid", "mgf", "fasta"):
        shutil.copy(FIXTURES / f"complete.{suffix}", tmp_path)


@pytest.fixture
def command():
    """Runs the command in this process, and gives its exit status and all that it said."""

    def run(*args):
        done = run_main(*args)
        return done.returncode, done.stdout + done.stderr

    return run
