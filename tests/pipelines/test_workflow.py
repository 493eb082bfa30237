"""The archive workflow, under the real Snakemake."""

import json
import os
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.pipelines.files import BAD, GOOD, LIBRARY, write
from tests.support import ROOT

SNAKEMAKE = shutil.which("snakemake", path=os.path.dirname(sys.executable)) or shutil.which(
    "snakemake"
)
pytestmark = pytest.mark.skipif(not SNAKEMAKE, reason="needs pip install '.[workflow]'")


def snakemake(folder):
    command = shlex.join([sys.executable, "-m", "xlvalidate"])
    config = ["input=archive", "output=out", f"xlvalidate={command}", "options=--min-level info"]
    result = subprocess.run(
        [SNAKEMAKE, "--snakefile", ROOT / "workflow/Snakefile", "--cores=2", "--config", *config],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(ROOT), "XDG_CACHE_HOME": str(folder / "cache")},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    report = json.loads((folder / "out/report.json").read_text())
    assert report["settings"]["min_level"] == "info"
    return {file["path"].removeprefix("archive/"): file["passed"] for file in report["files"]}


@pytest.mark.slow
def test_an_archive_is_checked_merged_and_resumed(tmp_path):
    odd = "b/it's {a} $name.MZID"
    files = {"a/run.mzid": GOOD, "b/run.mzid": BAD, odd: GOOD, "a.mzSpecLib.txt": LIBRARY}
    archive = write(tmp_path / "archive", {**files, "notes.txt": ""})
    assert snakemake(tmp_path) == {name: text != BAD for name, text in files.items()}
    assert "Rules by producer" in (tmp_path / "out/report.html").read_text("utf-8")

    (untouched,) = (tmp_path / "out/files").glob("a_run.mzid-*.json")
    written = untouched.stat().st_mtime_ns
    (archive / "a.mzSpecLib.txt").unlink()
    write(archive, {"b/run.mzid": GOOD, odd: BAD})
    assert snakemake(tmp_path) == {"a/run.mzid": True, "b/run.mzid": True, odd: False}
    assert untouched.stat().st_mtime_ns == written
