"""What is no report fits 80 columns too, and merged reports stay short."""

import io
import json

import pytest

from tests.support import FIXTURES, run_main
from xlvalidate.cli.messages import width_of
from xlvalidate.reports.terminal import draw, table

COMPLETE = FIXTURES / "complete.mzid"


@pytest.mark.parametrize(
    "args",
    [
        ["check", COMPLETE, "--ignore", "no-such-rule-with-a-long-name"],
        ["fdr", COMPLETE, "--export", "-"],
        ["fdr", COMPLETE, "--format", "sarif"],
    ],
)
def test_a_message_is_wrapped_at_spaces(args, monkeypatch):
    monkeypatch.delenv("COLUMNS", raising=False)
    whole = run_main(*args).stderr
    monkeypatch.setenv("COLUMNS", "80")
    done = run_main(*args)
    assert max(map(len, done.stderr.splitlines())) <= 80 < max(map(len, whole.splitlines()))
    assert done.returncode == 2
    assert " ".join(whole.split()).endswith(" ".join(done.stderr.split()))


def test_an_audit_as_markdown_names_its_untested_claims_once():
    title = run_main("fdr", COMPLETE, "--format", "markdown").stdout.splitlines()[0]
    assert title.startswith("# ")
    assert title.count("could not be tested") == 1


def test_an_audit_among_many_checks_leaves_them_short(tmp_path):
    checks = json.loads(run_main("check", FIXTURES / "faulty.mzid", "--format", "json").stdout)
    checks["files"] = [checks["files"][0] | {"path": f"{n}.mzid"} for n in range(6)]
    (tmp_path / "checks.json").write_text(json.dumps(checks))
    (tmp_path / "audit.json").write_text(run_main("fdr", COMPLETE, "--format", "json").stdout)
    text = run_main("report", "checks.json", "audit.json", cwd=tmp_path).stdout
    assert "Error control" in text
    assert "<SpectrumIdentificationItem" not in text


@pytest.mark.parametrize(("width", "start"), [(100, "  a"), (80, "  a"), (76, "a")])
def test_the_columns_of_a_table_move_closer_before_a_row_breaks(width, start):
    lines = draw(table(["a" * 10] * 7, [["1"] * 7]), width=width).splitlines()
    assert len(lines) == 2
    assert len(lines[0]) == len(lines[1]) <= width
    assert lines[0].startswith(start)


def test_a_width_that_readline_exports_wraps_no_pipe(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    assert width_of(io.StringIO()) == 40
    monkeypatch.setenv("LINES", "24")
    assert width_of(io.StringIO()) is None
