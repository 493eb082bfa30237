"""What `prepare` says and writes beside the files."""

import csv
import hashlib
import json

import jsonschema
import pytest

from tests.preparation.folders import RESULT, SPECTRA, TABLES, located, said, written
from tests.support import run_main
from xlvalidate import XlvalidateError

SOUND = {"a.mzid": RESULT, "complete.mgf": SPECTRA}


def test_a_ready_folder_says_what_to_choose(tmp_path):
    written(tmp_path / "in", SOUND)
    done = run_main("prepare", "in", "--to", "out", "--report", "json:a.json", cwd=tmp_path)
    assert done.returncode == 0
    assert "choose Complete Submission" in done.stdout
    assert "raw files were not found" in done.stdout
    assert done.stdout.splitlines()[-1].startswith("Ready to upload, with 1 warning: 2 files")
    saved = json.loads((tmp_path / "a.json").read_text())
    assert saved["prepare"]["ready"]
    jsonschema.validate(saved, json.loads(run_main("schema", "report").stdout))
    assert run_main("report", "a.json", cwd=tmp_path).returncode == 0
    page = (tmp_path / "out/report.html").read_text()
    assert page.index("Ready to upload") < page.index("checklist</h3>") < page.index("files to upl")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.mzid": located("run.raw")}, 'msconvert "run.raw"'),
        (
            {"complete.mgf": SPECTRA.replace("complete.2.2.3", "complete.1.1.4")},
            "repeated: 'complete.1.1.4' (2 times)",
        ),
        ({"a.mzid": RESULT.replace('"index=0"', '"index=0,index=1"')}, "Partial Submission"),
        ({"a.mzid": RESULT[:20_000]}, "a.mzid: "),
    ],
    ids=["raw", "title", "combined", "cut"],
)
def test_what_is_missing_has_its_next_step(prepared, files, words):
    report = prepared(files if "msconvert" in words else SOUND | files)
    assert report.exit_status == 1
    assert len(report.preparation["missing"]) == 1
    assert words in report.render()
    assert "Ready" not in report.render()


def test_a_table_that_is_not_read_leaves_a_partial_submission(prepared):
    report = prepared({"a.xls": "Rank\tId\tld-Score\n", "run.raw": "raw"})
    assert not report.passed
    assert "Partial Submission" in report.render()
    assert [file["type"] for file in report.preparation["files"]] == ["RAW", "SEARCH"]


def test_a_folder_without_a_result_is_refused(prepared):
    with pytest.raises(XlvalidateError, match="No result found"):
        prepared({"complete.mgf": SPECTRA})


def test_one_search_without_a_result_keeps_the_folder_from_being_ready(prepared):
    report = prepared(SOUND | {"xi/t.csv": TABLES / "xisearch/search.csv"})
    assert report.files[0].passed
    assert report.exit_status == 1


def test_answers_are_read_from_the_folder(prepared, tmp_path):
    text = located("complete.mgf").replace("index=6", "scan=7")
    assert "spectrum-ids" in said(prepared({"a.mzid": text, "complete.mgf": SPECTRA}), "missing")
    answers = tmp_path / "out/answers.yaml"
    answers.write_text(answers.read_text().replace("ids:", "ids: from the peak list"))
    assert prepared().passed
    assert "spectrum-ids: from the peak list" in answers.read_text()
    answers.unlink()
    assert not prepared().passed


def test_the_table_has_checksums_and_no_formula(tmp_path):
    written(
        tmp_path, {"=1+1/a.mzid": RESULT, '=1+1/x\t"y";@z.raw': "r", "=1+1/complete.mgf": SPECTRA}
    )
    assert run_main("prepare", "=1+1", "--to", "out", cwd=tmp_path).returncode == 0
    with (tmp_path / "out/files.tsv").open() as stream:
        rows = list(csv.DictReader(stream, dialect="excel-tab"))
    assert [row["type"] for row in rows] == ["RESULT", "PEAK", "RAW"]
    assert rows[2]["origin"] == "'=1+1/x\\t\"y\";'@z.raw"
    for row in rows:
        content = (tmp_path / "out/files" / row["file"]).read_bytes()
        assert (row["sha1"], row["bytes"]) == (hashlib.sha1(content).hexdigest(), str(len(content)))


def test_a_name_stays_text_in_the_report(prepared, tmp_path):
    prepared(SOUND | {"<img src=x>.txt": "notes"})
    page = (tmp_path / "out/report.html").read_text()
    assert "&lt;img src=x&gt;.txt" in page
    assert "<img src=x" not in page


def test_the_methods_state_what_the_file_does_and_mark_the_rest(prepared, tmp_path):
    prepared(SOUND | {"a.mzid": RESULT.replace(' name="xi" version="1"', ' name="xi"')})
    text = (tmp_path / "out/methods.txt").read_text()
    for stated in (
        "processed with xi [MISSING: version].",
        "The database was complete.fasta.",
        "Trypsin, with up to 2 missed cleavages",
        "BS3 (+138.0681 Da) with sites at K, S, T and Y",
        "Fixed modifications: Carbamidomethyl (+57.0215 Da) on C.",
        "10 ppm for precursors and 10 ppm for fragments",
        "residue-pair-level global FDR of 5%",
        "crosslink matches pass, giving",
    ):
        assert stated in text
