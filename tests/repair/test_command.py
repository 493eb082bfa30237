"""The contract of `xlvalidate fix` and of `xlvalidate.fix`."""

import gzip
import json
import re
import shutil
import subprocess
from pathlib import Path

import jsonschema
import pytest
import yaml
from click.testing import CliRunner

import xlvalidate
from tests.repair.helpers import COMPLETE, damaged, without_entry
from tests.support import FIXTURES, ROOT, run_cli
from xlvalidate.cli import cli

WRONG_END = ('start="49" end="58"', 'start="49"')
FAILING = ('"stub1" rank="1" passThreshold="true"', '"stub1" rank="1" passThreshold="false"')


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("run.mzid").write_text(damaged(WRONG_END), "utf-8")
    Path("asks.mzid").write_text(damaged(FAILING), "utf-8")
    Path("good.mzid").write_text(COMPLETE, "utf-8")
    return lambda *words, **more: CliRunner().invoke(cli, words, catch_exceptions=False, **more)


def names(folder="."):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*.*"))


def test_check_offers_the_command_and_fix_writes_beside_the_file(run):
    said = run("check", "run.mzid").output
    assert "`fix` mends the error" in said
    assert "\n  xlvalidate fix run.mzid\n" in said
    result = run("fix", ".")
    assert result.exit_code == 1
    assert names() == ["asks.mzid", "good.mzid", "run.fixed.mzid", "run.mzid"]
    assert "1  Set the end of evidence" in result.output
    assert "run.fixed.mzid: passed" in result.output
    assert "Which cut-off decided whether a match passes?" in result.output
    first = Path("run.fixed.mzid").read_bytes()
    run("fix", ".")
    assert (len(names()), Path("run.fixed.mzid").read_bytes()) == (4, first)


def test_a_pattern_can_be_given_again_when_it_holds_the_outputs(run):
    first = run("fix", *names())
    assert "run.fixed.mzid" in names()
    assert run("fix", *names()).output == first.output
    assert run("fix", "./run.fixed.mzid", "run.mzid").exit_code == 0
    assert "run.fixed.mzid: passed" in run("fix", "run.fixed.mzid").output
    assert len(names()) == 4


@pytest.mark.parametrize("paths", [["run.mzid"], ["run.fixed.mzid", "run.mzid"], ["."]])
def test_a_copy_that_was_mended_by_hand_is_kept(run, paths):
    shutil.copy("good.mzid", "run.fixed.mzid")
    assert "run.fixed.mzid.bak" in run("fix", *paths).output
    assert Path("run.fixed.mzid.bak").read_text("utf-8") == COMPLETE


def test_check_offers_nothing_that_fix_cannot_do(run):
    Path("cut.mzid").write_text(damaged(WRONG_END)[:-900], "utf-8")
    Path("charge.mzid").write_text(damaged(('_a" chargeState="4"', '_a" chargeState="3"')), "utf-8")
    assert "xlvalidate fix" not in run("check", "cut.mzid", "charge.mzid").output


def test_check_says_when_fix_needs_the_database(run):
    bare = re.sub("<Seq>.*</Seq>", "", COMPLETE)
    Path("bare.mzid").write_text(damaged(('start="49" end="58"', ""), text=bare), "utf-8")
    Path("end.mzid").write_text(damaged(WRONG_END, text=bare), "utf-8")
    shutil.copy(FIXTURES / "complete.fasta", "db.fasta")
    assert "fix bare.mzid --fasta db.fasta" in " ".join(run("check", "bare.mzid").output.split())
    for words in ["end.mzid"], ["bare.mzid", "--fasta", "db.fasta"]:
        assert "DATABASE" not in " ".join(run("check", *words).output.split())
        assert run("fix", *words).exit_code == 0


def test_the_subject_of_a_question_can_be_in_any_letter_case(run):
    Path("enzyme.mzid").write_text(damaged((' missedCleavages="2"', "")), "utf-8")
    assert xlvalidate.fix("enzyme.mzid", answers={"missed-cleavages/trypsin": 3}).passed


def test_in_place_leaves_a_sound_file_untouched(run):
    before = Path("good.mzid").stat()
    assert run("fix", "--in-place", "run.mzid", "good.mzid").exit_code == 0
    after = Path("good.mzid").stat()
    assert (before.st_ino, before.st_mtime_ns) == (after.st_ino, after.st_mtime_ns)
    assert 'end="58"' in Path("run.mzid").read_text("utf-8")
    assert len(names()) == 3


def test_to_a_folder_copies_what_needs_nothing_and_keeps_subfolders(run):
    Path("in/deep").mkdir(parents=True)
    shutil.copy("run.mzid", "in/deep")
    shutil.copy("good.mzid", "in")
    shutil.copy(FIXTURES / "mzspeclib/complete.mzSpecLib.txt", "in")
    result = run("fix", "in", "--to", "out")
    assert result.exit_code == 0
    assert names("out") == names("in")
    assert Path("out/good.mzid").read_bytes() == Path("good.mzid").read_bytes()
    assert "nothing to repair in this format" in result.output


def test_to_a_file_is_packed_as_its_name_says(run):
    assert run("fix", "run.mzid", "--to", "a.mzid.gz").exit_code == 0
    assert run("fix", "a.mzid.gz", "--to", "b.mzid").exit_code == 0
    assert gzip.decompress(Path("a.mzid.gz").read_bytes()) == Path("b.mzid").read_bytes()


def test_the_diff_writes_nothing_and_applies(run):
    shown = run("fix", "run.mzid", "--diff")
    assert (shown.exit_code, len(names())) == (0, 3)
    run("fix", "run.mzid")
    subprocess.run(["git", "apply", "-p0"], input=shown.stdout_bytes, check=True)
    assert Path("run.mzid").read_bytes() == Path("run.fixed.mzid").read_bytes()


@pytest.mark.parametrize(
    ("words", "problem"),
    [
        (["run.mzid", "--to", "run.mzid"], "it is an input"),
        (["run.mzid", "good.mzid", "--to", "."], "it is an input"),
        (["run.mzid", "good.mzid", "--to", "asks.mzid"], "not a folder"),
        (["run.mzid", "--to", "x.mzid", "--in-place"], "not both"),
        (["run.mzid", "--to", "x.mzid", "--output", "x.mzid"], "Two outputs"),
        (["run.mzid", "--questions", "good.mzid"], "it holds a result"),
        (["-"], "Say with --to"),
    ],
)
def test_a_target_that_would_lose_something_is_refused(run, words, problem):
    with pytest.raises(xlvalidate.XlvalidateError, match=problem):
        run("fix", *words)
    assert len(names()) == 3


def test_questions_are_written_filled_in_and_answered(run):
    assert run("fix", "asks.mzid", "--questions", "q.yaml").exit_code == 1
    text = Path("q.yaml").read_text("utf-8")
    assert yaml.safe_load(text) == {"answers_version": 1, "answers": {"threshold": None}}
    assert "# Suggested: not stated" in text
    assert run("fix", "asks.mzid", "--answers", "q.yaml").exit_code == 1
    Path("q.yaml").write_text(text.replace("  threshold:", "  threshold: xi:score = 5"), "utf-8")
    # Asking again loses no answer.
    run("fix", "asks.mzid", "--questions", "q.yaml")
    result = run("fix", "asks.mzid", "--answers", "q.yaml")
    assert result.exit_code == 0
    assert "By your answer to threshold: xi:score = 5" in result.output
    assert 'name="xi:score" value="5"/>' in Path("asks.fixed.mzid").read_text("utf-8")


LOOP = ("--answers", "q.yaml", "--questions", "./q.yaml")


def answers_in(name):
    return yaml.safe_load(Path(name).read_text("utf-8"))["answers"]


def test_one_file_serves_for_answers_and_questions(run):
    Path("asks.mzid").write_text(damaged(FAILING, (' missedCleavages="2"', "")), "utf-8")
    left = {"threshold": None, "missed-cleavages/Trypsin": None}
    assert (run("fix", "asks.mzid", *LOOP).exit_code, answers_in("q.yaml")) == (1, left)
    for key, answer, status in ("threshold", "not stated", 1), ("missed-cleavages/Trypsin", 2, 0):
        text = Path("q.yaml").read_text("utf-8")
        Path("q.yaml").write_text(text.replace(f"  {key}:", f"  {key}: {answer}"), "utf-8")
        left[key] = answer
        assert (run("fix", "asks.mzid", *LOOP).exit_code, answers_in("q.yaml")) == (status, left)


@pytest.mark.parametrize("exists", [False, True])
@pytest.mark.parametrize("option", ["--to", "--output"])
def test_no_other_output_replaces_that_file(run, option, exists):
    if exists:
        run("fix", "asks.mzid", *LOOP)
    with pytest.raises(xlvalidate.XlvalidateError, match=r"it is an input|Two outputs"):
        run("fix", "run.mzid", *LOOP, option, "q.yaml")
    assert Path("q.yaml").exists() == exists


def test_only_a_reply_that_was_accepted_is_saved(run):
    for replies, saved in ("0.01\n\n", None), ("0.01\ny\n", "not stated"):
        run("fix", "asks.mzid", "--ask", *LOOP, input=replies)
        assert answers_in("q.yaml") == {"threshold": saved}


@pytest.mark.parametrize(
    ("answers", "problem"),
    [
        ("answers_version: 2\nanswers:", "1: This release reads answers_version 1"),
        ("treshold: not stated", "3: There is no question 'treshold'. Did you mean 'threshold'"),
        ("threshold: PSM-level global FDR = 5", "3: threshold: .* fraction below 1"),
        ("threshold: Trypsin = 1", "3: threshold: 'Trypsin' is not .* a score"),
        ("missed-cleavages/Trypsin: two", "3: missed-cleavages/Trypsin: 'two' is not a whole"),
        ("enzyme: Mascot", "3: enzyme: 'Mascot' is not .* an enzyme"),
        ("enzyme: {name: Trypsin}", "3: Expected a text"),
    ],
)
def test_a_wrong_answer_is_refused_at_its_line_before_any_work(run, answers, problem):
    head = "" if "answers_version" in answers else "answers_version: 1\nanswers:\n  "
    Path("a.yaml").write_text(head + answers, "utf-8")
    with pytest.raises(xlvalidate.XlvalidateError, match=f"a.yaml:{problem}"):
        run("fix", "run.mzid", "--answers", "a.yaml")
    assert not Path("run.fixed.mzid").exists()


def test_ask_prompts_again_after_a_wrong_reply(run):
    assert run("fix", "asks.mzid", "--ask", input="\n").exit_code == 1
    result = run("fix", "asks.mzid", "--ask", input="0.01\ny\n")
    assert result.exit_code == 0
    assert "'0.01' is not" in result.output
    assert "threshold not stated" in Path("asks.fixed.mzid").read_text("utf-8")


def test_the_reports_show_before_and_after_and_a_saved_one_renders_the_same(run):
    name = ('name="xi:score"', 'name="xi:score &lt;b&gt;"')
    Path("run.mzid").write_text(damaged(WRONG_END, FAILING, name), "utf-8")
    run("fix", "run.mzid", "--suggested", "--report", "json:r.json", "--report", "html:r.html")
    saved, page = json.loads(Path("r.json").read_text("utf-8")), Path("r.html").read_text("utf-8")
    jsonschema.validate(saved, json.loads(run("schema", "report").output))
    fix = saved["files"][0]["fix"]
    assert (fix["input"], fix["output"], fix["before"]["error"]) == (
        "run.mzid",
        "run.fixed.mzid",
        2,
    )
    assert [each["question"] for each in fix["assumptions"]] == ["threshold"]
    assert "<mark>end=&#34;58&#34;</mark>" in page
    assert "<b>" not in page
    again = run("report", "r.json", "--format", "html").output
    assert re.findall("<figure.*?</figure>", again, re.S) == re.findall(
        "<figure.*?</figure>", page, re.S
    )


def test_a_rule_of_ones_own_can_have_a_repair_and_test_it(run):
    page = (ROOT / "docs/writing-rules.md").read_text("utf-8").split("\n## Repairs\n")[1]
    rule = re.search("```yaml\n(.*?)```", page, re.DOTALL)[1]
    Path("own.yaml").write_text(f"rules_version: 1\nrules:\n{rule}", "utf-8")
    assert run("rules", "--test", "own.yaml").exit_code == 0
    wrong = rule.replace("fixed: <", "fixed: <Other")
    Path("own.yaml").write_text(f"rules_version: 1\nrules:\n{wrong}", "utf-8")
    assert "`fixed` is not what the repair writes" in run("rules", "--test", "own.yaml").output


def test_the_function_keeps_its_name_and_takes_answers_as_a_mapping(run):
    report = xlvalidate.fix("asks.mzid", answers={"threshold": "not stated"}, dry_run=True)
    assert (report.passed, report.files[0].extra["fix"]["output"], len(names())) == (True, None, 3)
    assert callable(xlvalidate.fix)


def test_several_processes_and_standard_input(run):
    result = run_cli("fix", "run.mzid", "asks.mzid", "--suggested", "-j2")
    assert result.returncode == 0, result.stderr
    piped = run_cli("fix", "-", "--to", "piped.mzid", input=damaged(WRONG_END))
    assert piped.returncode == 0, piped.stderr
    assert Path("piped.mzid").read_text("utf-8") == Path("run.fixed.mzid").read_text("utf-8")
    assert len(without_entry(Path("piped.mzid").read_text("utf-8"))) == len(COMPLETE)


def test_the_hook_repairs_results_in_place(run):
    hook = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())[1]
    assert hook["id"] == "xlvalidate-fix"
    assert re.search(hook["files"], "a/b.MZID.gz")
    assert not re.search(hook["files"], "a.mzSpecLib.txt")
    assert run(*hook["entry"].split()[1:], "run.mzid").exit_code == 0
    assert run("check", "run.mzid").exit_code == 0
