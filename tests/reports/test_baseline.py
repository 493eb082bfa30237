import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.reports.samples import faulty, file_report, finding, report_of, unchecked
from xlvalidate.errors import XlvalidateError
from xlvalidate.reports import render
from xlvalidate.reports.baseline import Baseline

OLD = finding()


@pytest.fixture(autouse=True)
def in_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def baseline_of(*files, fail_on="error"):
    Path("known.json").write_text(render(report_of(*files), "json"))
    return Baseline.load(Path("known.json").absolute(), fail_on)


def excuses(baseline, path):
    return baseline.apply(file_report(OLD, path=str(path)), "error").passed


def test_a_known_finding_passes_wherever_it_has_moved():
    moved = replace(OLD, line=7, column=1, excerpt="<reformatted")
    after = baseline_of(file_report(OLD)).apply(file_report(moved), "error")
    assert after == file_report(baselined=1)


@pytest.mark.parametrize("change", ["rule", "element", "id"])
def test_a_finding_that_differs_is_new(change):
    new = replace(OLD, **{change: "other"})
    after = baseline_of(file_report(OLD)).apply(file_report(new, OLD), "error")
    assert after == file_report(new, baselined=1)


def test_an_empty_id_is_no_id():
    baseline = baseline_of(file_report(replace(OLD, id="")))
    assert baseline.apply(file_report(replace(OLD, id=None)), "error").passed


def reference(to, message, more=""):
    return replace(OLD, message=message.format(to), excerpt=f'<Ref id="r" to="{to}"{more}/>')


@pytest.mark.parametrize(
    ("now", "known"),
    [
        (reference("gone", "Nothing is called {}."), True),
        (reference("gone", "A dangling reference."), True),
        (reference("gone", "Nothing is called {}.", ' name="added"'), True),
        (replace(OLD, message="Other words.", excerpt="<Ref  to = 'gone' id='r' >"), True),
        (reference("fresh", "There is no {}."), False),
        (reference("fresh", "Nothing is called {}."), False),
    ],
)
def test_words_may_change_but_another_fault_may_not_take_the_place(now, known):
    baseline = baseline_of(file_report(reference("gone", "There is no {}.")))
    assert baseline.apply(file_report(now), "error").passed == known


def test_among_reworded_findings_of_one_element_the_added_one_is_new():
    baseline = baseline_of(file_report(*(reference(to, "Old {}") for to in "ab")))
    now = [reference(to, "New words.") for to in "acb"]
    assert baseline.apply(file_report(*now), "error").findings == [now[1]]


@pytest.mark.parametrize("format", ["sarif", "gitlab"])
def test_fingerprints_do_not_depend_on_words(format):
    def prints(*findings):
        return re.findall('"([0-9a-f]{32})"', render(report_of(file_report(*findings)), format))

    assert prints(OLD) == prints(replace(OLD, message="Other.", hint="Other.", line=3))
    assert len({*prints(OLD, OLD), *prints(replace(OLD, id="other"))}) == 3


def test_one_more_of_the_same_is_new():
    after = baseline_of(file_report(OLD, OLD)).apply(file_report(OLD, OLD, OLD), "error")
    assert (after.passed, after.rules, after.baselined) == (False, {"pair-charge": 1}, 2)


def test_what_is_left_is_judged_by_fail_on():
    baseline, file = baseline_of(file_report(OLD)), file_report(OLD, finding("odd", "warning"))
    assert baseline.apply(file, "error").passed
    assert not baseline.apply(file, "warning").passed


def test_a_file_that_was_not_read_to_its_end_never_passes():
    truncated = file_report(finding("xml-syntax"), complete=False)
    assert not baseline_of(truncated).apply(truncated, "error").passed
    assert not baseline_of(unchecked()).apply(unchecked(), "never").passed


def test_a_cut_report_is_refused_with_the_command_for_a_whole_one():
    command = "xlvalidate check run.mzid --write-baseline .*known.json"
    with pytest.raises(XlvalidateError, match=f"cut 311 findings of run.mzid(.|\n)*{command}"):
        baseline_of(faulty())


def test_a_report_written_through_a_baseline_is_refused():
    with pytest.raises(XlvalidateError, match="itself written with --baseline"):
        baseline_of(file_report(baselined=2))


def test_levels_absent_from_the_baseline_matter_only_when_they_can_fail():
    saved = file_report(OLD, unlisted={"info": 1})
    note = finding("note", "info")
    after = baseline_of(saved).apply(file_report(OLD, note), "warning")
    assert (after.passed, after.findings) == (True, [note])
    with pytest.raises(XlvalidateError, match="--min-level info --write-baseline"):
        baseline_of(saved, fail_on="info")


@pytest.mark.parametrize(
    "then", ["./data/run.mzid", "data\\run.mzid", "/gone/data/run.mzid", "run.mzid", "-"]
)
def test_the_path_may_have_been_spelled_differently(then):
    assert excuses(baseline_of(file_report(OLD, path=then)), "data/run.mzid")


def test_the_file_is_known_from_another_working_folder(tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/run.mzid").touch()
    baseline = baseline_of(file_report(OLD, path="data/run.mzid"))
    assert excuses(baseline, tmp_path / "data/run.mzid")
    monkeypatch.chdir("data")
    assert excuses(baseline, "run.mzid")


def test_another_file_with_the_same_faults_is_not_excused(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "run.mzid").touch()
    baseline = baseline_of(file_report(OLD, path="a/run.mzid"))
    assert not excuses(baseline, "a/other.mzid")
    assert not excuses(baseline, "b/run.mzid")


def test_namesakes_are_told_apart_by_their_folders():
    baseline = baseline_of(
        file_report(OLD, path="/x/a/run.mzid"), file_report(path="/x/b/run.mzid")
    )
    assert [excuses(baseline, f"{folder}/run.mzid") for folder in "abc"] == [True, False, False]
