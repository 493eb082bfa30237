"""Under the pride profile, advice points to the files that can be seen."""

from pathlib import Path

from tests.preparation.folders import FASTA, RESULT, SPECTRA, written
from tests.support import run_main


def checked(folder, files, command="check"):
    return run_main(
        command, "s", "--profile", "pride", cwd=written(folder / "s", files).parent
    ).stdout


def test_a_peak_list_in_a_sibling_folder(tmp_path):
    said = checked(tmp_path, {"results/a.mzid": RESULT, "peaks/mgf/complete.mgf": SPECTRA})
    assert f"It is in {Path('s/peaks/mgf')}." in said


def test_the_database(tmp_path):
    bare = RESULT.replace("<Seq>MGERSNFEELTGRAAPK</Seq>", "")
    files = {"a.mzid": bare, "complete.mgf": SPECTRA, "complete.fasta": FASTA, "b.fasta": FASTA}
    said = checked(tmp_path, files)
    assert (
        f"xlvalidate fix {Path('s/a.mzid')} --profile pride --fasta {Path('s/complete.fasta')}"
        in said
    )
    assert "Export again" not in said
    assert f"Is it {Path('s/complete.fasta')}?" in checked(tmp_path, {}, "fix")


def test_a_repaired_copy(tmp_path):
    faulty = RESULT.replace('isDecoy="false"', 'isDecoy="False"')
    said = checked(tmp_path, {"a.mzid": faulty, "a.fixed.mzid": RESULT, "complete.mgf": SPECTRA})
    assert "Upload only the repaired copy, and not the original a.mzid." in said
    assert "xlvalidate fix" not in said


def test_each_folder_has_its_own_checklist_and_an_empty_raw_file_is_none(tmp_path):
    files = {
        f"{it}/{name}": text
        for it in "xy"
        for name, text in (("a.mzid", RESULT), ("complete.mgf", SPECTRA))
    }
    said = checked(tmp_path, files | {"x/run.raw": "raw", "y/run.raw": ""})
    _, first, second = said.split("Submission checklist of ")
    assert "ok       The instrument's raw files" in first
    assert "Empty, as after a failed copy: run.raw." in second


def test_an_id_format_is_not_blamed_on_the_peak_list(tmp_path):
    combined = RESULT.replace("MS:1000774", "MS:1002653")
    said = checked(tmp_path, {"a.mzid": combined, "complete.mgf": SPECTRA})
    assert "failed   Spectra are named in a way that PRIDE reads" in said
    assert "converted again" not in said
