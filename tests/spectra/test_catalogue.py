import pytest

from tests.writers.peak_lists import ROWS, WRITERS
from xlvalidate.formats.spectra import Catalogue, PeakList, split_ids

THERMO = "controllerType=0 controllerNumber=1 scan=12"


def catalogue(folder, text):
    (folder / "run").write_text(text)
    return Catalogue(PeakList(folder / "run"))


@pytest.mark.parametrize(
    ("format", "spectrum_id", "id_format", "position"),
    [
        *[(format, "index=1", "MS:1000774", 1) for format in WRITERS],
        *[(format, "index=3", "MS:1000774", None) for format in WRITERS],
        *[(format, "scan=0015", "MS:1000776", 2) for format in WRITERS],
        *[(format, "scan=13", "MS:1000776", None) for format in WRITERS],
        *[(format, THERMO, "MS:1000768", 1) for format in WRITERS],
        ("mzML", THERMO, "MS:1001530", 1),
        ("mzML", "scan=12", "MS:1001530", None),
        ("MGF", "2", "MS:1000774", 2),
        ("MGF", "query=1", "MS:1001528", 0),
        ("MGF", "query=0", "MS:1001528", None),
        ("MGF", "run.12.12.3", None, 1),
        ("MGF", "file=f1", "MS:1000775", None),
        ("MGF", "index=" + "9" * 5000, "MS:1000774", None),
        ("MS2", "12-12", None, 1),
        ("MS2", "", None, None),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_an_id_means(tmp_path, format, spectrum_id, id_format, position):
    spectrum = catalogue(tmp_path, WRITERS[format]()).find(spectrum_id, id_format)
    assert (spectrum and spectrum.position) == position


def test_a_file_with_a_single_spectrum(tmp_path):
    assert catalogue(tmp_path, WRITERS["MGF"](ROWS[:1])).find("file=f1", "MS:1000775").position == 0


def test_mascot_queries_count_by_mass_or_by_place(tmp_path):
    spectra = catalogue(tmp_path, WRITERS["MGF"]())
    assert spectra.find("query=1", "MS:1001528", mz=434.5).position == 2
    assert spectra.find("query=1", "MS:1001528", mz=573.79).position == 0


def test_a_native_id_kept_in_a_title(tmp_path):
    native = "sample=1 period=1 cycle=4 experiment=2"
    text = WRITERS["MGF"]().replace("run.15.15.2", f'run File:"run.wiff", NativeID:"{native}"')
    assert catalogue(tmp_path, text).find(native, "MS:1000770").position == 2


def test_combined_ids():
    assert split_ids("index=1, index=2") == ["index=1", "index=2"]
    assert split_ids("1,2") == ["1", "2"]
    assert split_ids("Cmpd 6, +MSn(730.4)") == ["Cmpd 6, +MSn(730.4)"]
