"""The command: its files, its reports and its exit status."""

import json

import jsonschema
import pytest

from tests.conversion.support import convert, copy_of, edit, matches
from tests.support import ROOT, run_main
from xlvalidate.formats.mzidentml.writing import results


@pytest.fixture
def folder(tmp_path):
    return copy_of("plink", tmp_path)


def test_the_report_says_what_was_taken_and_renders_again(folder):
    result = run_main(
        "convert", "plink", "--report", "json:r.json", "--report", "html:r.html", cwd=folder.parent
    )
    assert result.returncode == 0
    for said in ("7 rows of pLink", "search.plink", "search.fasta", "run1.mgf"):
        assert said in result.stdout
        assert said in (folder.parent / "r.html").read_text()
    schema = json.loads((ROOT / "xlvalidate/reports/report.schema.json").read_text())
    jsonschema.validate(json.loads((folder.parent / "r.json").read_text()), schema)
    assert "7 rows of pLink" in run_main("report", "r.json", cwd=folder.parent).stdout


def test_a_refusal_has_status_2_and_its_questions_can_be_answered(folder):
    edit(folder / "search.filtered_regular_spectra.csv", "FTEDAVLNGIR", "<b>FTEDAVLNGIR")
    flags = "--questions", "a.yaml", "--answers", "a.yaml"
    result = run_main("convert", ".", *flags, "--report", "html:r.html", cwd=folder)
    assert result.returncode == 2
    assert "search.filtered_regular_spectra.csv:2:" in result.stdout
    assert "<b>F" not in (folder / "r.html").read_text()
    edit(folder / "a.yaml", "failed-rows/reading:", "failed-rows/reading: leave out")
    assert run_main("convert", ".", *flags, cwd=folder).returncode == 0
    assert "1 are left out" in (folder / "search.mzid").read_text()


def test_reports_in_the_engines_folder_can_be_written_again(folder):
    for _ in range(2):
        flags = "--report", "json:r.json", "--questions", "q.yaml", "--to", "a.mzid.gz"
        assert run_main("convert", ".", *flags, cwd=folder).returncode == 0


def test_a_file_that_convert_did_not_make_is_never_replaced(folder):
    text = (ROOT / "fixtures" / "complete.mzid").read_text()
    (folder / "search.mzid").write_text(text)
    for flags in ((), ("--to", "search.mzid"), ("--to", "search.plink")):
        result = run_main("convert", ".", *flags, cwd=folder)
        assert (result.returncode, "Will not write over" in result.stderr) == (2, True)
    assert (folder / "search.mzid").read_text() == text


def test_its_own_file_is_replaced_and_kept_if_it_was_edited(folder):
    convert(folder)
    convert(folder)
    assert not list(folder.glob("*.bak"))
    edit(folder / "search.mzid", 'name="Trypsin"', 'name="Mine"')
    convert(folder)
    assert 'name="Mine"' in (folder / "search.mzid.bak").read_text()


def test_a_name_that_ends_in_gz_is_packed(folder):
    file, account = convert(folder, to=folder / "a.mzid.gz", profile="pride")
    assert (file.passed, len(matches(account["output"]))) == (True, 7)


def test_one_table_of_several_draws_a_note(folder):
    _, account = convert(folder / "search.filtered_cross-linked_spectra.csv")
    assert "search.filtered_loop-linked_spectra.csv" in account["notes"][0]


def test_a_missing_fasta_is_asked_for(folder):
    (folder.parent / "search.fasta").unlink()
    assert "--fasta" in convert(folder)[0].failure


def test_a_refusal_offers_the_command_that_goes_on(folder):
    edit(folder / "search.filtered_regular_spectra.csv", "FTEDAVLNGIR", "FTEDAVLNIGR")
    result = run_main("convert", "plink", "--to", "a b.mzid", cwd=folder.parent)
    assert "\n  xlvalidate convert plink --to 'a b.mzid' --ask\n" in result.stdout
    # In the list of rows, and in the verdict.
    assert result.stdout.count("FTEDAVLNIGR") == 2
    assert "--fasta" in result.stderr


@pytest.mark.parametrize("slip", [{"rank": 2}, {"values": [0.5] * 9}])
def test_a_file_that_does_not_read_back_is_not_kept(folder, monkeypatch, slip):
    def slipped(match):
        changed = match._replace(**slip)
        return changed._replace(values=changed.values[: len(match.values)])

    write = results.ResultWriter._items
    monkeypatch.setattr(
        results.ResultWriter,
        "_items",
        lambda self, match, number: write(self, slipped(match), number),
    )
    before = sorted(folder.iterdir())
    assert "does not read back" in convert(folder)[0].failure
    assert sorted(folder.iterdir()) == before
