"""Reports fit a screen, say who acts, and promise only what holds."""

import os
import re
import shlex
import shutil

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from tests.examples import edited
from tests.reports.samples import faulty, file_report, finding, report_of, unchecked
from tests.support import CORPUS, FIXTURES, ROOT, needs_shared, run_main
from xlvalidate.findings import Settings
from xlvalidate.reports import render
from xlvalidate.reports.offers import offer
from xlvalidate.reports.terminal import Command, Hanging, draw

WARNED = file_report(
    finding("b-odd", "warning", message="An odd thing."),
    finding("c-yours", "warning", message="A thing of yours."),
    more={"b-odd": 11},
    extra={"acts": {"b-odd": "exporter", "c-yours": "you"}},
)


def test_a_warning_takes_a_line_under_who_acts():
    assert render(report_of(WARNED), "text").splitlines()[2:6] == [
        "Warnings for you",
        "   1  A thing of yours.  c-yours, line 20412",
        "Warnings for the exporter's authors",
        "  12  An odd thing.  b-odd, line 20412",
    ]


def test_a_warning_is_shown_in_full_on_request_or_where_it_fails_the_file():
    hint = WARNED.findings[0].hint
    failed = file_report(*WARNED.findings, passed=False)
    assert hint not in render(report_of(WARNED), "text")
    assert hint in render(report_of(WARNED), "text", verbose=True)
    assert hint in render(report_of(failed, settings=Settings(fail_on="warning")), "text")


def test_a_batch_takes_few_lines_and_says_why_each_file_failed():
    rules = [finding(f"rule-{number}", message="Long words. " * 30) for number in range(30)]
    files = [file_report(*rules, path=f"{number}.mzid") for number in range(6)]
    lines = render(report_of(*files), "text", width=100).splitlines()
    assert len(lines) <= 4 * 6 + 20
    assert lines[1].startswith("    rule-0: Long words.")
    assert lines[-1] == "6 files: 6 failed; 180 errors"


def test_concise_has_a_line_for_each_finding():
    lines = render(report_of(faulty(), unchecked()), "concise").splitlines()
    assert f"run.mzid:20412:11: error pair-charge {finding().message}" in lines
    assert len(lines) == len(faulty().findings) + 1
    assert all(re.match(r".+:\d+:\d+: (error|warning|info) [\w-]+ \S", line) for line in lines)


@given(st.lists(st.text("ab ", max_size=30), min_size=1, max_size=9))
def test_no_word_is_broken_or_lost(texts):
    spans = [(text, "") for text in texts]
    words = "".join(texts).split()
    drawn = draw([Hanging(spans, 4)], width=40)
    assert drawn.split() == words
    assert all(len(row) <= 40 or len(row.split()) == 1 for row in drawn.splitlines())


@pytest.mark.skipif(os.name == "nt", reason="cmd continues a line in another way")
def test_a_wrapped_command_can_be_pasted():
    words = ["xlvalidate", "fix", "a long name/" * 2, "--profile", "pride", "--fasta", "a b.fasta"]
    drawn = draw([Command(shlex.join(words))], width=40)
    assert len(drawn.splitlines()) > 1
    assert shlex.split(drawn.replace("\\\n", "")) == words


def test_every_built_in_rule_says_who_acts():
    for path in (ROOT / "rules").glob("*/*.yaml"):
        content = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        assert "acts" in content or "rules" not in content, path


def test_the_command_that_is_offered_does_what_was_promised(tmp_path):
    shutil.copy(FIXTURES / "export.mzid", tmp_path)
    said = run_main("export.mzid", cwd=tmp_path).stdout
    assert "`fix` mends all 10 errors" in said
    assert [path.name for path in tmp_path.iterdir()] == ["export.mzid"]
    assert run_main(*said.splitlines()[-2].split()[1:], cwd=tmp_path).returncode == 0
    assert "`fix`" not in run_main("export.fixed.mzid", cwd=tmp_path).stdout


def test_a_repair_that_cannot_work_here_is_not_offered(tmp_path):
    shutil.copy(FIXTURES / "complete.mzid", tmp_path)
    result = run_main("complete.mzid", "--profile", "pride", cwd=tmp_path)
    assert (result.returncode, "xlvalidate fix" in result.stdout) == (1, False)
    assert "[for you]" in result.stdout
    path = edited(tmp_path, ('dBSequence_ref="db_P10001"', 'dBSequence_ref="nothing like it"'))
    assert "xlvalidate fix" not in run_main(path).stdout


def test_a_command_that_makes_a_file_pass_needs_nothing_filled_in():
    trial = {"passes": True, "mended": {"pair-charge": 1}, "assumes": 0}
    trial |= {"questions": [{"rule": "other"}], "needs_fasta": ["other"]}
    file = file_report(finding(), extra={"repairable": {"options": []}, "trial": trial})
    assert offer(file).command == "xlvalidate fix run.mzid"


def test_nothing_is_promised_of_a_file_that_is_too_large_to_try(monkeypatch):
    monkeypatch.setattr("xlvalidate.session.repair_trials.MOST_TRIED", 0)
    said = run_main(FIXTURES / "export.mzid").stdout
    assert "has repairs to try on 10 errors" in said
    assert "mends" not in said


def test_one_option_writes_a_baseline(tmp_path):
    known, path = tmp_path / "known.json", FIXTURES / "export.mzid"
    for _ in range(2):
        assert run_main(path, "--write-baseline", known).returncode == 0
    assert run_main(path, "--baseline", known).returncode == 0


@needs_shared
@pytest.mark.parametrize(
    ("line", "most"),
    [
        ("check PRIDE-reader/mgf_ecoli_dsso.mzid --profile pride", 45),
        ("fix PSI-1.2/xiFDR-CrossLinkExample_single_run.mzid.gz --suggested --to {out}", 70),
    ],
)
def test_real_reports_fit_a_screen(line, most, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    words = line.format(out=tmp_path / "out.mzid").split()
    lines = run_main(*words, cwd=CORPUS / "mzid").stdout.splitlines()
    assert 10 < len(lines) <= most
