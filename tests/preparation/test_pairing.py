"""Which files `prepare` finds, pairs, names and leaves out."""

import bz2
import gzip
import io
import os
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.preparation.folders import (
    FASTA,
    OTHER_SPECTRA,
    RESULT,
    SPECTRA,
    TABLES,
    located,
    said,
    types,
    written,
)
from xlvalidate import convert, fix, prepare, validate
from xlvalidate.model.pride_names import pride_takes_name
from xlvalidate.preparation.names import plain_name

XI = {
    "xi/search.csv": TABLES / "xisearch/search.csv",
    "xi/search.config": TABLES / "xisearch/search.config",
    "search.fasta": TABLES / "search.fasta",
    "run1.mgf": TABLES / "run1.mgf",
}


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize("location", ["", "UNKNOWN", "D:\\data\\run.raw", "old name.mgf"])
def test_precursors_find_the_peak_list(prepared, tmp_path, location):
    report = prepared(
        {"r/a.mzid": located(location), "p/x [1].mgf": SPECTRA, "b.mgf": OTHER_SPECTRA}
    )
    assert types(report) == {"a.mzid": "RESULT", "x_1.mgf": "PEAK"}
    assert (tmp_path / "out/files/a.mzid").read_text() == located("x_1.mgf")
    assert validate(tmp_path / "out/files", profile="pride", fail_on="error").passed
    assert [it["path"] for it in report.preparation["left_out"]] == [str(tmp_path / "in/b.mgf")]


@pytest.mark.parametrize("location", ["", "UNKNOWN", "run.raw"])
def test_fix_finds_it_too(tmp_path, location):
    written(tmp_path, {"a.mzid": located(location), "p/x.mgf": SPECTRA, "p/y.mgf": OTHER_SPECTRA})
    assert fix(tmp_path / "a.mzid", profile="pride", spectra=tmp_path / "p").passed
    assert 'location="x.mgf"' in (tmp_path / "a.fixed.mzid").read_text()


def test_one_wrong_precursor_is_no_pair(prepared):
    report = prepared({"a.mzid": RESULT, "x.mgf": SPECTRA.replace("=584.26", "=684.26")})
    assert report.exit_status == 1
    assert "The peak list complete.mgf is missing" in said(report, "missing")


def test_two_that_fit_are_left_to_the_user(prepared, tmp_path):
    report = prepared({"a.mzid": located(""), "x.mgf": SPECTRA, "y.mgf": f"COM=y\n{SPECTRA}"})
    assert "each have the precursors" in said(report, "missing")
    assert types(prepared(spectra=tmp_path / "in/y.mgf")) == {"a.mzid": "RESULT", "y.mgf": "PEAK"}


def test_a_name_yields_to_the_precursors(prepared):
    report = prepared({"a.mzid": RESULT, "complete.mgf": OTHER_SPECTRA, "damaged.zip": "PK"})
    assert "but other precursors" in said(report, "missing")
    report = prepared({"p/right.mgf": SPECTRA})
    assert types(report) == {"a.mzid": "RESULT", "right.mgf": "PEAK"}


def test_files_of_one_name_stay_two(prepared, tmp_path):
    files = {"a.mzid": RESULT, "complete.mgf": SPECTRA, "complete.raw": "raw"}
    report = prepared({f"{rep}/{name}": it for rep in "xy" for name, it in files.items()})
    assert report.passed
    related = {file["name"]: file["belongs_to"] for file in report.preparation["files"]}
    for rep in "xy":
        assert related[f"{rep}_a.mzid"] == [f"{rep}_complete.mgf", f"{rep}_complete.raw"]
        assert (tmp_path / f"out/files/{rep}_a.mzid").read_text() == located(f"{rep}_complete.mgf")


def test_names_that_become_one_in_one_folder(prepared):
    report = prepared({"a.mzid": RESULT, "complete.mgf": SPECTRA, "x y.raw": "1", "x_y.raw": "2"})
    assert list(types(report))[2:] == ["x_y.raw", "x_y_2.raw"]


def test_packed_files_and_raw_folders_get_a_form_that_pride_takes(prepared, tmp_path):
    report = prepared(
        {
            "a.mzID.bz2": bz2.compress(RESULT.encode()),
            "all.zip": zipped({"deep/complete.mgf": SPECTRA, "complete.fasta": FASTA}),
            "one.raw.gz": gzip.compress(b"raw"),
            "two.d/analysis.tdf": "frames",
            "three.raw": "",
        }
    )
    assert report.passed
    assert list(types(report)) == [
        "a.mzid",
        "complete.mgf",
        "one.raw",
        "two.d.zip",
        "complete.fasta",
    ]
    assert (tmp_path / "out/files/one.raw").read_text() == "raw"
    with zipfile.ZipFile(tmp_path / "out/files/two.d.zip") as archive:
        assert archive.read("two.d/analysis.tdf") == b"frames"
    assert "empty" in report.preparation["left_out"][0]["why"]


def test_files_are_known_by_their_content(prepared):
    report = prepared({"a.xml": RESULT, "peaks.txt": SPECTRA, "db.txt": FASTA})
    assert types(report) == {"a.mzid": "RESULT", "peaks.txt.mgf": "PEAK", "db.txt": "FASTA"}


def test_the_database_is_found_by_its_proteins_and_supplies_sequences(prepared, tmp_path):
    bare = RESULT.replace("<Seq>MGERSNFEELTGRAAPK</Seq>", "")
    report = prepared({"a.mzid": bare, "complete.mgf": SPECTRA, "other.fasta": ">Q1\nMKR\n"})
    assert "FASTA file that was searched (complete.fasta)" in said(report, "missing")
    report = prepared({"db/my db.fasta": FASTA})
    assert report.passed
    assert "taken as the database of a.mzid, which does not name it" in report.render()
    text = (tmp_path / "out/files/a.mzid").read_text()
    assert "<Seq>MGERSNFEELTGRAAPK</Seq>" in text
    assert 'location="complete.fasta"' in text


@pytest.mark.parametrize("copy", ["a.fixed.mzid", "mended/b.mzid"])
def test_a_repaired_copy_stands_for_its_original(prepared, tmp_path, copy):
    faulty = RESULT.replace('isDecoy="false"', 'isDecoy="False"')
    folder = written(tmp_path / "in", {"a.mzid": faulty, "complete.mgf": SPECTRA, copy: ""})
    fix(folder / "a.mzid", to=folder / copy)
    report = prepared()
    assert list(types(report)) == [copy.split("/")[-1], "complete.mgf"]
    assert "is its repaired copy" in report.preparation["left_out"][0]["why"]


def test_a_result_that_breaks_off_at_an_ampersand_is_mended_first(prepared):
    broken = located("old.mgf").replace('name="xi" version', 'name="x & i" version')
    report = prepared({"a.mzid.gz": gzip.compress(broken.encode()), "new.mgf": SPECTRA})
    assert report.passed
    assert "repaired" in report.preparation["files"][0]["done"]


def test_a_table_is_converted_with_its_scattered_and_renamed_files(prepared, tmp_path):
    names = ["a/b/my table.csv", "c/d/xi (1).config", "e/db [2].fasta", "f/peaks (copy).mgf"]
    report = prepared(dict(zip(names, XI.values(), strict=True)))
    assert report.passed
    assert list(types(report).values()) == ["RESULT", "PEAK", "FASTA", "SEARCH", "SEARCH"]
    alone = convert(TABLES / "xisearch", to=tmp_path / "alone.mzid").files[0]
    assert report.files[0].summary["matches"] == alone.summary["matches"]
    assert not [rule for rule in report.files[0].rules if rule.startswith("pride-upload")]


def test_a_table_goes_along_with_its_mzidentml_unless_that_has_faults(prepared, tmp_path):
    convert(written(tmp_path / "in", XI) / "xi", to=(own := tmp_path / "in/own.mzid"))
    assert [name for name, it in types(prepared()).items() if it == "RESULT"] == ["own.mzid"]
    own.write_text(own.read_text().replace(' spectrumID="index=', ' spectrumID="index=99', 1))
    report = prepared()
    assert report.passed
    assert [name for name, it in types(report).items() if it == "RESULT"] == ["search.mzid"]


@pytest.mark.slow
def test_every_engine_in_one_folder(tmp_path):
    report = prepare(TABLES, to=tmp_path / "out", suggested=True)
    assert report.passed, report.render()
    engines = {file.extra["convert"]["engine"] for file in report.files}
    assert engines >= {"pLink", "MeroX", "Kojak", "MaxLynx", "Scout", "MetaMorpheus", "xiFDR"}


def test_an_archive_alone_brings_its_spectra(prepared):
    report = prepared({"my search.zhrm": TABLES / "merox/search.zhrm"})
    assert report.passed
    assert list(types(report).values()) == ["RESULT", "PEAK", "SEARCH"]
    assert "only the spectra that MeroX reported" in said(report, "warnings")


def test_a_named_result_takes_only_what_it_needs_from_beside_it(tmp_path):
    written(tmp_path, {"a.mzid": RESULT, "b.mzid": RESULT, "complete.mgf": SPECTRA, "x.raw": "x"})
    report = prepare(tmp_path / "a.mzid", to=tmp_path / "out")
    assert types(report) == {"a.mzid": "RESULT", "complete.mgf": "PEAK"}


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text(max_size=300))
def test_any_name_becomes_one_that_pride_takes(name):
    assert pride_takes_name(plain_name(name))
    assert plain_name(f"{name}.mgf").endswith(".mgf")


def test_replicates_with_the_same_names_keep_their_own_files(prepared):
    report = prepared({f"{rep}/{name}": it for rep in "xy" for name, it in XI.items()})
    assert report.passed
    results = [file for file in report.preparation["files"] if file["type"] == "RESULT"]
    for rep, result in zip("xy", results, strict=True):
        assert {f"{rep}_run1.mgf", f"{rep}_search.fasta"} <= set(result["belongs_to"])
        assert result["origin"].endswith(os.path.join(rep, "xi", "search.csv"))
