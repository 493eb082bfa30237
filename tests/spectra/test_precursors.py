"""Precursors and arrays as instruments and converters write them."""

import base64
import re
import struct
import zlib

import pytest

from tests.spectra.test_reading import saved
from tests.submission.test_peak_lists import ROWS, THERMO, judged, submission
from tests.writers import peak_lists as writers
from xlvalidate.formats.spectra import PeakListError, read_spectra

MZ, CHARGE = ROWS[0][1:3]
PROTONATED = MZ * CHARGE - (CHARGE - 1) * 1.007276
ION = (
    '<selectedIon><cvParam accession="MS:1000744" value="300.1"/>'
    '<cvParam accession="MS:1000041" value="7"/></selectedIon>'
)
WINDOW = f'<isolationWindow><cvParam accession="MS:1000827" value="{MZ}"/></isolationWindow>'


def rules_after(folder, kind, pattern, new):
    """The findings once the first spectrum of a sound peak list is rewritten."""
    path = submission(folder, "index={}".format, kind)
    text, count = re.subn(pattern, new, (folder / f"run.{kind}").read_text(), count=1, flags=re.S)
    assert count
    (folder / f"run.{kind}").write_text(text)
    return set(judged(path).rules)


@pytest.mark.parametrize(
    ("kind", "pattern", "new"),
    [
        ("mgf", "PEPMASS", "PEPMASS=300.1\nPEPMASS"),
        ("mgf", "CHARGE=4.", "CHARGE=4+\nPEPMASS=300.1 20 7+"),
        ("mgf", "CHARGE=4.", "CHARGE=4+\nPEPMASS=300.1\nCHARGE=7+"),
        ("mgf", "PEPMASS=.*?CHARGE=4.", f"PEPMASS={PROTONATED - 1.007276}\nCHARGE=Mr"),
        ("ms2", f"{MZ}", f"{MZ + 0.37}"),
        ("ms2", "Z\t", "Z\t7\t2000.5\nZ\t"),
        ("ms2", r"Z\t4\t\S+", "Z\t4\t2290.9"),
        ("ms2", r"Z\t4\t\S+", "Z\t4\t0"),
        ("ms2", rf"{MZ}.*?Z\t4\t\S+", f"573.4\nI\tEZ\t4\t{PROTONATED}\t1\t1"),
        ("mzml", "<selectedIon>", f"{ION}<selectedIon>"),
        ("mzml", "<precursor>", f"<precursor>{ION}</precursor><precursor>"),
        ("mzml", f"<precursor>(.*?){MZ}", rf"<precursor>{WINDOW}\g<1>573.4"),
        ("mzxml", "<precursorMz", "<precursorMz>300.1</precursorMz><precursorMz"),
        ("mzxml", 'precursorCharge="4"', 'precursorCharge="3" possibleCharges="3,4"'),
    ],
)
def test_an_item_may_have_any_precursor(kind, pattern, new, tmp_path):
    assert rules_after(tmp_path, kind, pattern, new) == set()


@pytest.mark.parametrize(
    ("kind", "pattern", "new", "rule"),
    [
        ("mgf", f"{MZ}", "300.1\nPEPMASS=400.2", "spectrum-precursor"),
        ("mgf", f"{MZ}", f"300.1 1 4+\nPEPMASS={MZ} 1 2+", "spectrum-charge"),
        ("mgf", "PEPMASS=.*?CHARGE=4.", "PEPMASS=1500.7\nCHARGE=Mr", "spectrum-precursor"),
        ("ms2", rf"{MZ}.*?Z\t4\t\S+", "300.1\nZ\t4\t1197.4", "spectrum-precursor"),
        ("ms2", rf"{MZ}.*?Z\t4\t\S+", "\nZ\t4\t1197.4", "spectrum-precursor"),
    ],
)
def test_but_it_must_have_one_with_its_charge(kind, pattern, new, rule, tmp_path):
    assert rules_after(tmp_path, kind, pattern, new) == {rule}


@pytest.mark.parametrize("kind", ["mgf", "mzml", "mzxml", "ms2"])
def test_a_precursor_that_is_no_plain_number_is_never_passed_in_silence(kind, tmp_path):
    pattern, odd = rf"{MZ}(\nI.*?Z\t4\t\S+)?", {"spectrum-precursor-number"}
    assert rules_after(tmp_path, kind, pattern, str(MZ).replace(".", ",")) == odd
    assert rules_after(tmp_path, kind, pattern, "n/a") == odd
    assert rules_after(tmp_path, kind, pattern, "111,5") == {*odd, "spectrum-precursor"}


@pytest.mark.parametrize(
    ("name", "term", "rule"),
    [
        ("run.mzMLb", "1002838", "peak-list-unchecked"),
        ("run.h5", "1002838", "peak-list-unchecked"),
        ("run.mzMLb", "1000584", "peak-list-format"),
        ("run.mzML", "1000584", "peak-list-unreadable"),
    ],
)
def test_mzmlb_is_a_format_that_is_not_read(name, term, rule, tmp_path):
    path = submission(tmp_path, THERMO.format, "mzml", "1001530")
    path.write_text(path.read_text().replace("run.mzml", name).replace("1000584", term))
    (tmp_path / "run.mzml").unlink()
    # It holds the text of an mzML file, among other things.
    (tmp_path / name).write_bytes(b"\x89HDF\r\n\x1a\n" + bytes(99) + writers.mzml().encode())
    assert judged(path).rules == {rule: 1}


def with_mz_array(folder, term, numbers):
    packed = base64.b64encode(zlib.compress(struct.pack("<4d", *numbers))).decode()
    text = writers.mzml([(1, 500.0, 2, [(1.0, 1.0)] * 4)]).replace("MS:1000574", term)
    file = saved(folder, re.sub("<binary>[^<]*", f"<binary>{packed}", text, count=1))
    return list(next(read_spectra(file, peaks=True)).mz)


@pytest.mark.parametrize(
    ("term", "stored"),
    [
        ("MS:1003088", [100, 110, 125, 145]),
        ("MS:1003089", [100, 110, 115, 120]),
        ("MS:1003090", [100, 110, 115, 115]),
    ],
)
def test_each_zlib_variant_is_read(term, stored, tmp_path):
    assert with_mz_array(tmp_path, term, stored) == [100, 110, 125, 145]


@pytest.mark.parametrize(
    ("term", "name"),
    [("MS:1003780", "zstd"), ("MS:1002746", "MS-Numpress linear"), ("MS:1003826", "grid")],
)
def test_any_other_compression_is_named(term, name, tmp_path):
    with pytest.raises(PeakListError, match=f"{name}.*{term}"):
        with_mz_array(tmp_path, term, [1, 2, 3, 4])
