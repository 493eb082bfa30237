"""A result file against its peak lists, with --spectra."""

import gzip
import re
import subprocess
import sys
import zipfile

import pytest

from tests.examples import edited
from tests.support import CORPUS, FIXTURES, ROOT, needs_shared, run_main
from tests.writers import peak_lists as writers
from xlvalidate import validate
from xlvalidate.formats.spectra import PeakList, read_spectra

OWN = ["peak-list-*", "spectrum-missing", "spectrum-numbering", "spectrum-precursor"]
OWN += ["spectrum-charge", "spectrum-precursor-number"]
ROWS = [
    (101 + 2 * spectrum.position, spectrum.precursor_mz, spectrum.charges[0], [(100.0, 1.0)])
    for spectrum in read_spectra(PeakList(FIXTURES / "complete.mgf"))
]
THERMO = "controllerType=0 controllerNumber=1 scan={}"
FORMATS = {"mgf": "1001062", "mzml": "1000584", "ms2": "1001466", "mzxml": "1000566"}


def judged(path, spectra=None, **options):
    (file,) = validate(path, spectra=spectra or path.parent, select=OWN, **options).files
    assert file.failure is None
    return file


def submission(folder, name_of, kind="mgf", id_format="1000774", rows=ROWS):
    """The usual fixture, with its spectra in another format or under other ids."""
    edits = [("complete.mgf", f"run.{kind}"), ("1001062", FORMATS[kind]), ("1000774", id_format)]
    path = edited(folder, *edits)
    path.write_text(re.sub(r"index=(\d+)", lambda it: name_of(int(it[1])), path.read_text()))
    (folder / f"run.{kind}").write_text(getattr(writers, kind)(rows))
    return path


@pytest.mark.parametrize(
    ("kind", "id_format", "name_of"),
    [
        ("mgf", "1000774", "index={}".format),
        ("mgf", "1001528", lambda n: f"query={n + 1}"),
        ("mgf", "1000776", lambda n: f"scan={ROWS[n][0]}"),
        ("mzml", "1001530", lambda n: THERMO.format(ROWS[n][0])),
        ("mzml", "1000768", lambda n: THERMO.format(ROWS[n][0])),
        ("mzml", "1000774", "index={}".format),
        ("ms2", "1000774", "index={}".format),
        ("ms2", "1000776", lambda n: f"scan={ROWS[n][0]}"),
        ("mzxml", "1000776", lambda n: f"scan={ROWS[n][0]}"),
        ("mgf", "1002653", lambda n: f"index={n},index=0"),
    ],
)
def test_each_id_format_resolves_and_a_lost_spectrum_is_named(kind, id_format, name_of, tmp_path):
    assert judged(submission(tmp_path, name_of, kind, id_format)).rules == {}
    short = judged(submission(tmp_path, name_of, kind, id_format, ROWS[:-1]))
    assert short.rules == {"spectrum-missing": 1}
    assert short.findings[0].id == "r_stub2"
    assert "holds 8 spectra" in short.findings[0].message


@pytest.mark.parametrize(
    ("id_format", "name_of", "cause", "missing"),
    [
        ("1000774", lambda n: f"index={n + 1}", "the indexes count from 1", 1),
        ("1000774", lambda n: f"index={n + 3}", "too high by 3", 3),
        ("1000774", lambda n: f"index={n - (n > 5)}", "too low by 1", 0),
        ("1000774", lambda n: f"index={ROWS[n][0]}", "are scan numbers, not places", 9),
        ("1000776", lambda n: f"scan={n + 1}", "are places in the file, not scan", 9),
    ],
)
def test_a_slip_in_numbering_is_said_once(id_format, name_of, cause, missing, tmp_path):
    file = judged(submission(tmp_path, name_of, id_format=id_format))
    assert file.rules.pop("spectrum-missing", 0) == missing
    assert file.rules == {"spectrum-numbering": 1}
    assert cause in file.findings[-1].message


def test_two_swapped_spectra_are_no_slip_and_each_hint_names_the_right_one(tmp_path):
    file = judged(submission(tmp_path, lambda n: f"index={n ^ 1 if n < 2 else n}"))
    assert file.rules == {"spectrum-precursor": 2}
    assert "that of 'index=0'" in file.findings[0].hint


@pytest.mark.parametrize(
    ("pepmass", "agrees"),
    [
        ("573.793982 51234.5", True),
        ("573.8055", True),
        ("573.79", True),
        (573.793982 + 2 * 1.00335 / 4, True),
        (573.793982 - 1.00335 / 4, True),
        (573.793982 + 6 * 1.00335 / 4, False),
        ("573.92", False),
    ],
)
def test_isotopes_and_recalibration_are_allowed(pepmass, agrees, tmp_path):
    path = edited(tmp_path, ("573.793982", str(pepmass)), name="complete.mgf")
    assert judged(path).rules == ({} if agrees else {"spectrum-precursor": 1})


def test_the_tolerance_can_be_changed(tmp_path):
    path = edited(tmp_path, ("573.793982", "573.92"), name="complete.mgf")
    assert judged(path, tolerances={"spectrum-precursor": {"mz": 0.5}}).rules == {}


@pytest.mark.parametrize("charge", ["CHARGE=3+ and 4+", "", "CHARGE=4"])
def test_an_open_charge_agrees(charge, tmp_path):
    assert judged(edited(tmp_path, ("CHARGE=4+", charge), name="complete.mgf")).rules == {}


@pytest.mark.parametrize(
    "location", [r"C:\\data\\complete.mgf", "file:///data/compl%65te.mgf", "../../complete.mgf"]
)
def test_a_location_is_read_for_its_base_name(location, tmp_path):
    assert judged(edited(tmp_path, ("complete.mgf", location))).rules == {}


def test_archives_are_read_in_place(tmp_path):
    path = edited(tmp_path)
    plain = tmp_path / "complete.mgf"
    with zipfile.ZipFile(tmp_path / "peaks.zip", "w") as archive:
        archive.writestr("inner/complete.mgf.gz", gzip.compress(plain.read_bytes()))
    plain.unlink()
    before = sorted(tmp_path.iterdir())
    file = judged(path, tmp_path / "peaks.zip")
    assert (file.rules, file.extra["peak_lists"]) == ({}, ["peaks.zip"])
    assert sorted(tmp_path.iterdir()) == before


def test_a_location_never_leads_out_of_the_paths_given(tmp_path):
    (tmp_path / "peaks").mkdir()
    path = edited(tmp_path, ("complete.mgf", str(tmp_path / "complete.mgf")))
    assert judged(path, tmp_path / "peaks").rules == {"peak-list-missing": 1}


def test_a_missing_peak_list_is_one_finding_with_the_near_match(tmp_path):
    (finding,) = judged(edited(tmp_path, ("complete.mgf", "complete.raw"))).findings
    assert "Did you mean 'complete.mgf'?" in finding.hint


def test_a_raw_file_under_the_name_of_a_peak_list_is_unreadable(tmp_path):
    path = edited(tmp_path)
    (tmp_path / "complete.mgf").write_bytes(b"\x01\xa1" + "Finnigan".encode("utf-16-le"))
    (finding,) = judged(path).findings
    assert (finding.rule, "Thermo raw file" in finding.message) == ("peak-list-unreadable", True)


@pytest.mark.parametrize("value", ["NaN", "INF", "1e308", "0", "-1"])
@pytest.mark.parametrize("charge", ["0", "-2", "9" * 400])
def test_odd_numbers_are_no_internal_error(value, charge, tmp_path):
    old = 'chargeState="2" experimentalMassToCharge="584.261150"'
    new = f'chargeState="{charge}" experimentalMassToCharge="{value}"'
    assert judged(edited(tmp_path, (old, new))).complete


@pytest.mark.parametrize("flag", ["--spectra", "--fasta"])
def test_a_path_that_does_not_exist_stops_the_run(flag, tmp_path):
    done = run_main("check", FIXTURES / "complete.mzid", flag, tmp_path / "nowhere")
    assert (done.returncode, done.stdout) == (2, "")
    assert "nowhere" in done.stderr


def test_nothing_is_loaded_unless_asked_for():
    code = "import sys, xlvalidate; xlvalidate.validate('fixtures/complete.mzid');"
    code += "print([m for m in sys.modules if m.endswith(('.spectra', '.fasta'))])"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"[]"


@needs_shared
@pytest.mark.parametrize(
    ("name", "folder"),
    [
        ("MS-GF+/201208-378803-msgf.mzid.gz", "MS-GF+"),
        ("MS-GF+/searchgui_tinyspectra1.msgf.mzid.gz", "MyriMatch"),
        ("MyriMatch/searchgui_tinyspectra1.myrimatch.mzid.gz", "MyriMatch"),
        ("Crux/psmconv-from-txt1.mzid.gz", "Crux"),
        ("OpenPepXL/OpenPepXLLF_output.mzid", "OpenPepXL"),
    ],
)
def test_real_files_resolve(name, folder):
    file = judged(CORPUS / "mzid" / name, CORPUS / "mzid" / folder)
    assert file.extra["peak_lists"]
    assert file.rules == {}


def test_a_file_of_another_format_is_one_finding(tmp_path):
    path = submission(tmp_path, "sample=1 period=1 cycle={} experiment=2".format, "mzml", "1000770")
    (tmp_path / "run.mzml").write_text(writers.mgf(ROWS))
    assert judged(path).rules == {"peak-list-format": 1}


def test_ids_in_another_form_are_not_said_to_be_shifted(tmp_path):
    file = judged(submission(tmp_path, lambda n: f"scan={ROWS[n][0]}", "mzml", "1001530"))
    (numbering,) = [it.message for it in file.findings if it.rule == "spectrum-numbering"]
    assert "the numbers are right" in numbering


def test_the_pride_profile_points_to_a_peak_list_in_a_subfolder(tmp_path):
    path = edited(tmp_path)
    (tmp_path / "peaks").mkdir()
    (tmp_path / "complete.mgf").rename(tmp_path / "peaks" / "complete.mgf")
    (finding,) = validate(path, profile="pride").findings
    assert finding.rule == "peak-list-missing"
    assert "in the subfolder 'peaks'" in finding.hint
