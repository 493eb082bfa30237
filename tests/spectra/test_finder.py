import zipfile

import pytest

from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.spectra import PeakList, PeakListFinder


def folder_with(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    return PeakListFinder([folder])


@pytest.mark.parametrize(
    ("location", "name"),
    [
        ("C:\\data\\my run.mgf", "my run.mgf"),
        ("file:///C:/data/my%20run.mgf", "my run.mgf"),
        ("file:run.mgf", "run.mgf"),
        ("C:%5Cdata%5Crun.mgf", "run.mgf"),
        ("\\\\server\\share\\run.mgf", "run.mgf.gz"),
        ("10%ACN.mgf", "10%ACN.mgf"),
        ("caf%C3%A9.mgf", "cafe\u0301.mgf"),
        ("run.mgf", "deeper/run.mgf"),
    ],
)
def test_found_by_base_name(tmp_path, location, name):
    assert folder_with(tmp_path, name).find(location) == PeakList(tmp_path / name)


def test_a_location_never_leads_out_of_the_folders_given(tmp_path):
    folder_with(tmp_path, "outside.mgf", "given/other.mgf")
    finder = PeakListFinder([tmp_path / "given"])
    for location in ("../outside.mgf", "..%2Foutside.mgf", str(tmp_path / "outside.mgf"), "..", ""):
        assert finder.find(location) is None


def test_folders_tell_files_of_one_name_apart(tmp_path):
    finder = folder_with(tmp_path, "rep1/run.mgf", "rep2/run.mgf")
    assert finder.find("D:\\work\\rep2\\run.mgf") == PeakList(tmp_path / "rep2/run.mgf")


def test_zip_archives_are_searched_after_loose_files(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("a.mgf", "")
        archive.writestr("peaks/b.mgf", "")
    finder = folder_with(tmp_path, "a.mgf", "broken.zip")
    assert finder.find("a.mgf") == PeakList(tmp_path / "a.mgf")
    assert str(finder.find("b.mgf")) == "peaks/b.mgf in all.zip"
    assert finder.damaged == ["broken.zip"]


@pytest.mark.parametrize(
    "name", ["RUN_01.MGF", "run_01.mzML", "run_01.mgf.bz2", "recal_run_01.mgf", "run-01.mgf"]
)
def test_near_matches(tmp_path, name):
    finder = folder_with(tmp_path, name, "run_01.mzid", "unrelated.mgf")
    assert finder.find("run_01.mgf") is None
    assert [it.name for it in finder.near("run_01.mgf")] == [name]


def test_a_path_that_does_not_exist(tmp_path):
    with pytest.raises(XlvalidateError, match="does not exist"):
        PeakListFinder([tmp_path / "absent"])
