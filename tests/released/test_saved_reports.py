"""The audits' reports that a release saved still render, in every format."""

import json

import pytest

from tests.support import ROOT, run_main
from xlvalidate.reports import FORMATS

SAVED = {"fdr-report-0.1.0.json": "residue pairs", "mods-report-0.1.0.json": "+79.9670"}


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", SAVED)
def test_a_saved_audit_renders(name, format):
    path = ROOT / "tests/released" / name
    files = json.loads(path.read_text())["files"]
    done = run_main("report", path, "--format", format)
    assert done.returncode == 0, done.stderr
    assert files[0]["findings"][0]["rule"] in done.stdout
    if format == "json":
        assert json.loads(done.stdout)["files"] == files
    elif format in ("text", "html"):
        assert SAVED[name] in done.stdout
