"""Paths and helpers that tests share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
SHARED = ROOT.parent / "shared"
CORPUS = SHARED / "corpus"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
# For `python -c`: the command, with processes for `--jobs` however small the files are.
SPREADING = (
    "import xlvalidate.cli, xlvalidate.session.jobs as jobs; "
    "jobs.WORTH_A_PROCESS = 0; xlvalidate.cli.main()"
)


def run_cli(*args, cwd=None, env=None, spread=False, **options):
    """Run the real command in a process of its own."""
    options.setdefault("text", True)
    return subprocess.run(
        [sys.executable, *(("-c", SPREADING) if spread else ("-m", "xlvalidate")), *map(str, args)],
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": str(ROOT), **(env or {})},
        capture_output=True,
        check=False,
        **options,
    )
