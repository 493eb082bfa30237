"""No answer is ignored: it is used, or it is named."""

from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import xlvalidate
from tests.repair.helpers import COMPLETE, damaged, fixed, tree
from xlvalidate.cli import cli
from xlvalidate.engine.entries import Entry
from xlvalidate.questions.answers import Answers
from xlvalidate.questions.topics import Question
from xlvalidate.vocabulary import load_vocabulary

NO_COUNT = (' id="enzyme_ms2" missedCleavages="2"', ' id="enzyme_ms2"')
TOLERANCES = {"parent-tolerance": "10ppm", "fragment-tolerance": "± 10\u00a0PPM"}


def without(tag, text=COMPLETE, last=False, leaving=""):
    find = text.rindex if last else text.index
    return text[: find(f"<{tag}>")] + leaving + text[find(f"</{tag}>") + len(tag) + 3 :]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("run.mzid").write_text(damaged(NO_COUNT), "utf-8")
    return lambda *words, **more: CliRunner().invoke(cli, words, catch_exceptions=False, **more)


def said(result):
    return " ".join(result.output.split())


def test_a_misspelt_key_is_named_and_keeps_the_suggestion_out(run):
    answers = {"missed-cleavages/Trypsine": 4, "enzyme": "Lys-C"}
    fix = xlvalidate.fix("run.mzid", answers=answers, suggested=True).files[0].extra["fix"]
    assert fix["output"] is None
    withheld, misspelt, needless = fix["notes"]
    assert "suggestion for missed-cleavages/Trypsin was not taken" in withheld
    assert "Trypsine was not used" in misspelt
    assert misspelt.endswith("The nearest key is missed-cleavages/Trypsin.")
    assert "enzyme was not used" in needless


def test_an_answer_that_one_of_the_files_uses_is_not_named(run):
    Path("sound.mzid").write_text(COMPLETE, "utf-8")
    report = xlvalidate.fix(".", answers={"missed-cleavages": 4})
    assert [file.extra["fix"]["notes"] for file in report.files] == [[], []]


@pytest.mark.parametrize("empty", [{}, {"software/B": ""}])
def test_a_suggestion_is_taken_where_the_other_answer_is_not_meant_for_it(empty):
    entries = Entry.of({"software/A": "as named", **empty}, "answers").mapping()
    answers = Answers(load_vocabulary(), entries, suggested=True)
    questions = [Question("software", "", (), "as named", name) for name in "BA"[: 2 - len(empty)]]
    taken = answers.settle("run.mzid", lambda: [answers.to(each) for each in questions])
    assert taken[0].suggested


def test_the_short_report_of_many_files_names_an_unused_answer(run):
    for number in range(5):
        Path(f"{number}.mzid").write_text(COMPLETE, "utf-8")
    Path("a.yaml").write_text("answers_version: 1\nanswers: {enzyme: Lys-C}")
    assert "enzyme (a.yaml:2) was not used" in said(run("fix", ".", "--answers", "a.yaml"))


def test_a_filled_in_questions_file_that_is_not_used_is_named(run):
    run("fix", "run.mzid", "--questions", "q.yaml")
    Path("q.yaml").write_text(Path("q.yaml").read_text().replace("Trypsin:", "Trypsin: 4"))
    result = run("fix", "run.mzid", "--questions", "q.yaml", "--suggested")
    assert "To use it, give --answers q.yaml" in said(result)
    assert not Path("run.fixed.mzid").exists()
    result = run("fix", "run.mzid", "--questions", "q.yaml", "--answers", "q.yaml")
    assert "not used" not in said(result)
    assert 'missedCleavages="4"' in Path("run.fixed.mzid").read_text("utf-8")


def test_choices_have_numbers_and_the_question_names_its_file(run):
    Path("asks.mzid").write_text(without("Threshold", last=True), "utf-8")
    result = run("fix", "asks.mzid", "--ask", "--questions", "q.yaml", input="9\n1\n")
    assert result.stderr.count("asks.mzid: Which cut-off") == 2
    assert "  1) not stated\n" in result.stderr
    assert "  - a term and a value" in result.stderr
    assert "protein-threshold: not stated" in Path("q.yaml").read_text()


def test_a_number_is_itself_where_the_answer_is_a_number(run):
    run("fix", "run.mzid", "--ask", input="1\n")
    assert 'missedCleavages="1"' in Path("run.fixed.mzid").read_text("utf-8")


def test_a_reply_that_the_file_contradicts_is_asked_again():
    replies, problems = iter(["1", "3"]), []

    def prompt(inquiry):
        problems.append(inquiry.problem)
        return next(replies)

    def work():
        answer = answers.to(question := Question("missed-cleavages", "", ()))
        return answers.refuse(question, "Too few.") if answer.value == "1" else answer.value

    answers = Answers(load_vocabulary(), prompt=prompt)
    assert (answers.settle("run.mzid", work), problems) == ("3", ["", "Too few."])


@pytest.mark.parametrize("leaving", ["", "<Threshold/>"])
def test_an_absent_threshold_is_asked_for_and_never_suggested(tmp_path, leaving):
    text = without("Threshold", leaving=leaving)
    file, content = fixed(tmp_path, text, suggested=True)
    assert ([each["key"] for each in file.extra["fix"]["questions"]], content) == (
        ["threshold"],
        None,
    )
    file, content = fixed(tmp_path, text, {"threshold": "crosslinked PSM-level global FDR = 5%"})
    assert file.passed
    assert b'name="crosslinked PSM-level global FDR" value="0.05"' in content


def test_an_absent_threshold_can_be_none(tmp_path):
    content = fixed(tmp_path, without("Threshold"), {"threshold": "none"})[1]
    assert content.count(b'name="no threshold"') == 2


def test_another_topic_is_not_called_the_nearest_key(tmp_path):
    (path := tmp_path / "run.mzid").write_text(without("FragmentTolerance"), "utf-8")
    (file,) = xlvalidate.fix(path, answers={"parent-tolerance": "1 Da"}).files
    assert file.extra["fix"]["notes"][0].endswith("does not replace what it states.")


def test_answers_give_back_the_true_tolerances_and_ions(tmp_path):
    text = without("FragmentTolerance", without("ParentTolerance"))
    ions = '<cvParam cvRef="PSI-MS" accession="MS:1001118" … name="param: y ion"/>'
    text = damaged((ions, ""), text=text)
    asked = {each["key"] for each in fixed(tmp_path, text)[0].extra["fix"]["questions"]}
    assert asked == {*TOLERANCES, "ion-series"}
    file, content = fixed(tmp_path, text, TOLERANCES)
    assert tree(content) == tree(damaged((ions, "")).encode())
    file, content = fixed(tmp_path, text, {**TOLERANCES, "ion-series": ["b", "y ions"]})
    assert not file.counts["warning"]
    assert content.count(b'param: b ion"') == content.count(b'param: y ion"') == 2


def test_a_tolerance_is_taken_where_no_rule_asks_for_it(tmp_path):
    text = without("ParentTolerance", last=True)
    term = '<cvParam cvRef="PSI-MS" accession="MS:1002494" name="crosslinking search"/>'
    plain = '<cvParam cvRef="PSI-MS" accession="MS:1002495" name="no special processing"/>'
    text = plain.join(text.rsplit(term, 1))
    options = {"select": ("crosslink-search-tolerances",)}
    file, content = fixed(tmp_path, text, **options)
    assert (file.rules, file.extra["fix"]["questions"], content) == ({}, [], None)
    answers = {"parent-tolerance": "1 Da", "parent-tolerance/ms3": "0.5 Da"}
    assert fixed(tmp_path, text, answers, **options)[1].count(b'value="0.5" unitCvRef') == 2


@pytest.mark.parametrize("answer", ["10", "0 ppm", "-5 ppm", "1e999 Da", "ppm", "0,5 Da"])
def test_a_tolerance_needs_a_size_and_a_unit(answer):
    with pytest.raises(ValueError, match="is not a tolerance"):
        Question("parent-tolerance", "", ()).read(answer, load_vocabulary())


@seed(1)
@settings(max_examples=60, deadline=None)
@given(st.lists(st.sampled_from(["b", "y", "z+1", "q", ",", " ", " and ", "10", "ppm", "."])))
def test_an_answer_is_refused_or_read_as_something_that_reads_as_itself(parts):
    for topic in ("ion-series", "fragment-tolerance"):
        question = Question(topic, "", ())
        try:
            value = question.read("".join(parts), load_vocabulary())
        except ValueError:
            continue
        written = value.replace(" ", ",") if topic == "ion-series" else value
        assert question.read(written, load_vocabulary()) == value
