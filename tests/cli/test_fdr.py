import csv
import json
import re

import jsonschema
import lxml.html
import pytest
from click.testing import CliRunner

from tests.support import FIXTURES, run_cli
from tests.writers.fdr_results import Match, Peptide, links, written
from xlvalidate.cli import cli
from xlvalidate.errors import XlvalidateError
from xlvalidate.reports.json_report import SCHEMA


def invoke(*args):
    return CliRunner().invoke(cli, list(map(str, args)), catch_exceptions=False)


def file_of(*args):
    return json.loads(invoke(*args, "--format", "json").stdout)["files"][0]


@pytest.fixture
def result(tmp_path):
    matches = links("self", 40, 2) + links("heteromeric", 30, 12, 2, score=4)
    return written(tmp_path, matches, thresholds={"csm": 0.05})


def test_json_is_the_same_each_time_and_renders_again(result, tmp_path):
    (groups := tmp_path / "groups.tsv").write_text("P0\ta\nQ0\tb\n")
    args = ["fdr", result, "--before", result, "--filter", "ec", "--at-fdr", "5%"]
    args += ["--groups", groups]
    saved = [run_cli(*args, "--format", "json", env={"PYTHONHASHSEED": n}).stdout for n in "12"]
    assert saved[0] == saved[1]
    jsonschema.validate(json.loads(saved[0]), json.loads(SCHEMA.read_text()))
    (path := tmp_path / "saved.json").write_text(saved[0])
    for format in ("text", "html"):
        shown = invoke("report", path, "--format", format).stdout
        assert all(words in shown for words in ("Entrapment", "proves nothing", "survive at 5%"))


def test_a_doubtful_fdr_fails_only_when_asked(result):
    assert invoke("fdr", result).exit_code == 0
    assert invoke("fdr", result, "--fail-on", "warning").exit_code == 1


def test_with_no_decoys_an_upper_bound_is_printed(tmp_path):
    outcome = invoke("fdr", written(tmp_path, links("self", 40)), "--fail-on", "warning")
    assert outcome.exit_code == 0
    assert "at most 9.2%" in outcome.stdout


@pytest.mark.parametrize("format", ["text", "html"])
def test_what_is_no_rate_is_put_in_words(tmp_path, format):
    path = written(tmp_path, links("self", 10, 1, 3) + links("heteromeric", 10, 40, 2))
    shown = invoke("fdr", path, "--format", format).stdout
    assert all(words in shown for words in ("the decoys give no estimate", "too high"))
    assert not re.search(r"380%|-28\b", shown)


def test_the_decoy_prefix_may_be_repeated(tmp_path):
    matches = links("self", 3, 1, prefix="aa") + links("self", 3, 1, first=10, prefix="bb")
    path = written(tmp_path, matches)
    path.write_text(path.read_text().replace('isDecoy="1"', ""))
    file = file_of("fdr", path, "--decoy-prefix", "aa", "--decoy-prefix", "bb")
    assert file["levels"]["csm"]["self"]["TD"] == 2


def test_residue_pairs_are_exported_with_all_that_supports_them(tmp_path):
    short, longer = Peptide("AKR", "A:10"), Peptide("GRAKR", "A:8", site=4)
    partner = Peptide("GSKR", "B:5")
    matches = [
        Match(short, partner, score=5, run="one"),
        Match(partner, longer, score=9, run="two"),
        Match(short, partner, score=4, run="one"),
        Match(short, partner, passes=False, run="three"),
    ]
    table = tmp_path / "pairs.tsv"
    invoke("fdr", written(tmp_path, matches), "--level", "residue_pair", "--export", table)
    (row,) = csv.DictReader(table.read_text().splitlines(), dialect="excel-tab")
    ends = [[row[f"{key}{n}"] for key in ("proteins", "residues", "amino_acid")] for n in "12"]
    assert ends == [["A", "11", "K"], ["B", "6", "S"]]
    assert (row["matches"], row["linker_mass"]) == ("3", "138.07")
    assert row["spectra_files"] == "two.mgf;one.mgf"
    assert row["item_ids"] == "i1_0,i1_1;i0_0,i0_1;i2_0,i2_1"


def test_the_true_positive_test_of_two_files(tmp_path):
    before = links("heteromeric", 100, 80, 20, passes=False)
    earlier = written(tmp_path, before, "before.mzid")
    sound = file_of("fdr", written(tmp_path, before[::2]), "--all", "--before", earlier)
    faulty = file_of("fdr", written(tmp_path, before[:105]), "--all", "--before", earlier)
    assert not sound["findings"]
    assert faulty["fdr"]["before"]["test"]["heteromeric"]["gain"] == 55
    assert "fdr-true-positives-rise" in faulty["rules"]
    swapped = invoke("fdr", earlier, "--before", tmp_path / "made.mzid")
    assert "the earlier file lacks: 95" in swapped.stdout


def test_an_earlier_file_must_be_whole(result, tmp_path):
    (cut := tmp_path / "cut.mzid").write_text(result.read_text()[:-500])
    with pytest.raises(XlvalidateError, match="cannot be read to its end"):
        invoke("fdr", result, "--before", cut)


def test_the_export_lists_the_survivors_and_holds_no_formula(tmp_path):
    odd = Match(Peptide("AKR", "=1+1:5"), Peptide("GKR", "@B:7"), score=-1, run="-a\tb")
    path = written(tmp_path, [odd, *links("heteromeric", 1, 1, score=-2)])
    invoke("fdr", path, "--at-fdr", "0.01", "--export", table := tmp_path / "kept.tsv")
    (row,) = csv.DictReader(table.read_text().splitlines(), dialect="excel-tab")
    cells = [row[key] for key in ("proteins1", "proteins2", "run", "score", "residues1")]
    assert cells == ["'=1+1", "'@B", "'-a\\tb.mgf", "-1.0", "6"]


@pytest.mark.parametrize("option", ["--export", "--output"])
def test_no_output_replaces_an_input(result, tmp_path, option):
    (groups := tmp_path / "groups.tsv").write_text("P0\ta\nQ0\tb\n")
    with pytest.raises(XlvalidateError, match="it is an input"):
        invoke("fdr", result, "--groups", groups, option, groups)


@pytest.mark.parametrize(
    ("args", "said"),
    [
        (["--at-fdr", "5"], "such as 0.02 or 2%"),
        (["--threshold", "nan"], "such as 0.02 or 2%"),
        (["--better", "lower"], "needs --score"),
        ([FIXTURES / "complete.mzid", "--export", "x.tsv"], "lists one result"),
    ],
)
def test_bad_usage(result, args, said):
    outcome = invoke("fdr", result, *args)
    assert outcome.exit_code == 2
    assert said in outcome.stderr


def test_html_has_plots_and_keeps_the_files_text_as_text(tmp_path):
    term = '<userParam name="&lt;script&gt;x" value="3"/>'
    path = written(
        tmp_path, links("self", 4, 1, terms=term) + links("heteromeric", 4, 1, terms=term)
    )
    page = invoke("fdr", path, "--format=html", "--score=<script>x", "--better=lower").stdout
    assert all(title in page for title in ("Scores of self links", "FDR of heteromeric links"))
    assert "&lt;script&gt;x" in page
    assert "<script>x" not in page


def test_check_recounts_only_for_html_and_finds_the_same(result, tmp_path):
    plain = file_of("check", result)
    with_page = file_of("check", result, "--report", f"html:{tmp_path / 'page.html'}")
    assert with_page == plain
    assert "Error control" in (tmp_path / "page.html").read_text("utf-8")


def test_a_library_is_no_result_to_audit():
    library = min((FIXTURES / "mzspeclib").glob("*.txt"))
    outcome = invoke("fdr", library)
    assert outcome.exit_code == 2
    assert "this is mzSpecLib" in outcome.stderr


def test_a_doubtful_fdr_is_no_plain_pass(result, tmp_path):
    page = lxml.html.fromstring(invoke("fdr", result, "--format", "html").stdout_bytes)
    verdict = page.find_class("verdict")[0]
    assert "passed" not in verdict.classes
    assert "Passed, with warnings" in verdict.text_content()
    assert "above the claimed 5%" in verdict.text_content()
    colored = run_cli("fdr", result, env={"FORCE_COLOR": "1", "NO_COLOR": ""}).stdout
    assert "\x1b[1;33mpassed" in colored


def test_a_high_fdr_with_no_claim_warns_unless_raw_output_is_expected(tmp_path):
    path = written(tmp_path, links("self", 100, 40) + links("heteromeric", 100, 90, 5))
    assert list(file_of("fdr", path)["rules"]) == ["fdr-unfiltered"]
    assert not file_of("fdr", path, "--before", path)["rules"]


def test_a_cut_off_with_no_decoys_says_that_it_cut_nothing(tmp_path):
    path = written(tmp_path, links("self", 40, 2) + links("heteromeric", 30))
    text = invoke("fdr", path, "--at-fdr", "2%").stdout
    assert "No heteromeric link is a decoy, so none was cut" in text
    assert "No self link" not in text
