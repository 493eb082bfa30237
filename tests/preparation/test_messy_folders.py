"""Folders with copies, wrong databases and awkward names."""

import os

import pytest

from tests.preparation.folders import FASTA, RESULT, SPECTRA, TABLES, located, said, types
from xlvalidate import XlvalidateError, prepare

STUDY = {"a.mzid": RESULT, "complete.mgf": SPECTRA, "complete.raw": "raw"}
STRICTER = RESULT.replace('passThreshold="true"', 'passThreshold="false"', 2)
EDITED = RESULT.replace(
    'experimentalMassToCharge="573.793982"', 'experimentalMassToCharge="573.795"'
)


def origins(report, tmp_path):
    files = report.preparation["files"]
    return {it["name"]: os.path.relpath(it["origin"], tmp_path / "in") for it in files}


@pytest.mark.parametrize("fasta", [">Q1\nMKR\n", FASTA.replace("AAFTKQ", "AAFTRQ")])
def test_a_database_that_does_not_fit_is_warned_of_on_every_run(prepared, fasta):
    assert not prepared(STUDY | {"complete.fasta": FASTA}).preparation["warnings"]
    for report in (prepared({"complete.fasta": fasta}), prepared()):
        assert "complete.fasta may not be what was searched for a.mzid" in said(report, "warnings")


def test_rows_are_left_out_only_as_the_last_remedy(prepared):
    files = {name: TABLES / "xisearch" / name for name in ("search.csv", "search.config")}
    report = prepared(files | {"run1.mgf": TABLES / "run1.mgf", "search.fasta": ">Q1\nMKR\n"})
    assert report.preparation["missing"][0]["remedy"].startswith("Make sure that the files")


@pytest.mark.parametrize("name", ["b [1].mgf", "5% FDR.mgf"])
def test_a_location_that_is_no_uri_still_names_its_file(prepared, name):
    report = prepared({"a.mzid": located(f"C:\\data\\{name}")})
    assert f"The peak list {name} is missing" in said(report, "missing")
    # One precursor differs, so only the name can pair them.
    assert prepared({name: SPECTRA.replace("PEPMASS=", "PEPMASS=1", 1)}).passed


def test_a_peak_list_is_found_in_its_raw_folder(prepared):
    run = {"run.d/analysis.tdf": "frames", "run.d/complete.mgf": SPECTRA, "run.d/x.mgf": SPECTRA}
    report = prepared({"a.mzid": RESULT} | run)
    assert report.passed
    assert types(report) == {"a.mzid": "RESULT", "complete.mgf": "PEAK", "run.d.zip": "RAW"}


def test_an_original_with_a_new_threshold_wins_over_its_old_repair(prepared, tmp_path):
    prepared(STUDY | {"a.mzid": STRICTER, "a.fixed.mzid": RESULT})
    os.utime(tmp_path / "in/a.fixed.mzid", (0, 0))
    assert [name for name in types(prepared()) if name.endswith(".mzid")] == ["a.mzid"]


@pytest.mark.parametrize("copy", [{"old/a.mzid": RESULT}, {"a.fixed.mzid": EDITED}])
def test_two_copies_of_a_search_are_warned_of(prepared, copy):
    assert "two copies of one search" in said(prepared(STUDY | copy), "warnings")


def test_the_folder_that_tells_files_apart_names_them(prepared, tmp_path):
    report = prepared(STUDY | {"one/raw/x.raw": "1", "two/raw/x.raw": "2"})
    assert origins(report, tmp_path)["two_x.raw"] == os.path.join("two", "raw", "x.raw")


def test_a_sound_name_is_not_lost_to_a_renamed_file(prepared, tmp_path):
    report = prepared(STUDY | {"x y.raw": "1", "x_y.raw": "2"})
    assert origins(report, tmp_path)["x_y.raw"] == "x_y.raw"


def test_an_output_is_not_put_into_another(prepared, tmp_path):
    prepared(STUDY)
    with pytest.raises(XlvalidateError, match="an output of `prepare`"):
        prepare(tmp_path / "in", to=tmp_path / "out/files/again")


def test_a_peak_list_is_numbered_as_its_raw_file(prepared, tmp_path):
    files = {"a.mzid": located("样品.mgf"), "样品.mgf": SPECTRA, "样品.raw": "1", "对照.raw": "2"}
    named = origins(prepared(files), tmp_path)
    assert (named["file_2.mgf"], named["file_2.raw"]) == ("样品.mgf", "样品.raw")


def test_runs_that_differ_in_case_keep_their_raw_files(prepared, tmp_path):
    files = {"a.mzid": located("Run.mgf"), "Run.mgf": SPECTRA, "Run.raw": "1"}
    report = prepared(files | {"b.mzid": located("run.mgf"), "run.mgf": SPECTRA, "run.raw": "2"})
    if len(os.listdir(tmp_path / "in")) < 6:
        pytest.skip("This disk ignores letter case.")
    assert report.preparation["files"][1]["belongs_to"] == ["run_2.mgf", "run_2.raw"]


def test_sequences_that_the_database_lacks_are_asked_for(prepared):
    bare = RESULT.replace("<Seq>MGERSNFEELTGRAAPK</Seq>", "")
    report = prepared(STUDY | {"a.mzid": bare, "complete.fasta": ">Q1\nMKR\n"})
    assert "complete.fasta has none that fits" in said(report, "missing")


def test_a_result_is_named_after_the_table_of_crosslinks(prepared):
    files = {path.name: path for path in (TABLES / "metamorpheus").iterdir()}
    report = prepared(files | {name: TABLES / name for name in ("run1.mgf", "search.fasta")})
    assert types(report)["XL_Interlinks.mzid"] == "RESULT"
