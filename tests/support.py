"""Paths and helpers that tests share."""

import io
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from xlvalidate.cli import main

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
SHARED = ROOT.parent / "shared"
CORPUS = SHARED / "corpus"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
# For `python -c`: the command, with processes for `--jobs` however small the files are.
SPREADING = (
    "import xlvalidate.cli, xlvalidate.session.workload as workload; "
    "workload.WORTH_A_PROCESS = 0; xlvalidate.cli.main()"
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


def run_main(*args, cwd=None):
    """The same in this process, at a fifth of the cost, where the process is not what is tested."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace") for _ in range(2))
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(out), redirect_stderr(err):
        patch.chdir(cwd or ".")
        patch.setattr(sys, "argv", ["xlvalidate", *map(str, args)])
        patch.setattr("gc.freeze", lambda: None)
        patch.setattr("gc.set_threshold", lambda *numbers: None)
        with pytest.raises(SystemExit) as stopped:
            main()
    for stream in (out, err):
        stream.seek(0)
    return subprocess.CompletedProcess(args, stopped.value.code or 0, out.read(), err.read())
