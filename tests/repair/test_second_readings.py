"""Faults where the half that a repair would overwrite may be the right one."""

import re
from urllib.parse import unquote

import pytest

from tests.repair.helpers import COMPLETE, damaged, fixed
from tests.support import FIXTURES

MGF = (FIXTURES / "complete.mgf").read_bytes()
ORDINARY = (FIXTURES / "ordinary.mzid").read_text("utf-8")
SPECTRA_DATA = re.search(r"(?s)<SpectraData .*?</SpectraData>", COMPLETE)[0]
COUNT = 'identified proteins" value="2"', 'identified proteins" value="1"'


def is_left(folder, text, **options):
    file, output = fixed(folder, text, suggested=True, **options)
    return bool(file.rules) and (file.failure, output) == (None, None)


@pytest.mark.parametrize(
    ("written", "other", "at_hand", "is_renamed"),
    [
        ("first.mgf", "second.mgf", "second.mgf", False),
        ("run_CID.mgf", None, "run_ETD.mgf", False),
        ("run.raw", "run.mgf", "run.mgf", True),
        ("acid_HCD.mgf", None, "renamed_hcd.mgf", True),
    ],
)
def test_the_same_precursors_may_be_other_scans(tmp_path, written, other, at_hand, is_renamed):
    (tmp_path / at_hand).write_bytes(MGF)
    entries = SPECTRA_DATA.replace("complete.mgf", written)
    if other:
        entries += SPECTRA_DATA.replace("complete.mgf", other).replace('"sd"', '"other"')
    file, output = fixed(tmp_path, COMPLETE.replace(SPECTRA_DATA, entries), spectra=(tmp_path,))
    assert (file.passed, bool(output)) == (is_renamed, is_renamed)


@pytest.mark.parametrize("is_declared", [True, False])
@pytest.mark.parametrize("is_true", [True, False])
def test_an_id_format_must_lead_to_the_precursors(tmp_path, is_true, is_declared):
    (tmp_path / "complete.mgf").write_bytes(MGF)
    scans = range(1, 10) if is_true else range(9, 0, -1)
    text = re.sub(r'"index=(\d)"', lambda found: f'"scan={scans[int(found[1])]}"', COMPLETE)
    if not is_declared:
        text = damaged(("<SpectrumIDFormat> … </SpectrumIDFormat>", ""), text=text)
    file, output = fixed(tmp_path, text, suggested=True, spectra=(tmp_path,))
    assert (file.passed, bool(output)) == (is_true, is_true)


def test_a_cv_ref_that_goes_with_the_name_stays(tmp_path):
    assert is_left(tmp_path, damaged(('accession="UNIMOD:35"', 'accession="MOD:00035"')))


def test_a_count_that_the_proteins_bear_out_stays(tmp_path):
    failing = 'db_P10001" passThreshold="true"', 'db_P10001" passThreshold="false"'
    assert is_left(tmp_path, damaged(COUNT, failing))
    assert not is_left(tmp_path, damaged(COUNT))


def test_a_namespace_of_another_release_stays(tmp_path):
    text = re.sub(r'mzIdentML/1\.\d"', 'mzIdentML/1.2.0"', ORDINARY)
    assert is_left(tmp_path, re.sub(r'version="1\.\d\.0"', 'version="1.1.0"', text))
    assert not is_left(tmp_path, re.sub(r'version="1\.\d\.0"', 'version="1.2.0"', text))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("1%FA_5%_run.mgf", "1%FA_5%_run.mgf"),
        ("1%FA[2].mgf", "1%FA[2].mgf"),
        ("my%20runs/5%_run.mgf", "my runs/5%_run.mgf"),
    ],
)
def test_an_escaped_location_names_the_same_file(tmp_path, written, meant):
    _, output = fixed(tmp_path, damaged(("complete.mgf", written)))
    assert unquote(re.search(r'location="([^"]*mgf)"', output.decode())[1]) == meant


@pytest.mark.parametrize(("mz", "is_merged"), [("584.260274", True), ("589.264409", False)])
def test_peptides_of_different_calculated_masses_are_not_merged(tmp_path, mz, is_merged):
    peptide = re.search(r'(?s)<Peptide id="lin">.*?</Peptide>', COMPLETE)[0]
    evidence = re.search(r'<PeptideEvidence id="e_lin[^>]*>', COMPLETE)[0]
    result = re.search(r'(?s)<(SpectrumIdentificationResult) id="r_lin".*?</\1>', COMPLETE)[0]
    text = COMPLETE
    for each in (peptide, evidence, result):
        twin = re.sub(r'(["_])lin(["_])', r"\1heavy\2", each).replace("index=6", "index=9")
        text = text.replace(each, each + re.sub(r'"584\.26\d+"', f'"{mz}"', twin))
    file, output = fixed(tmp_path, text, suggested=True)
    assert (file.passed, bool(output)) == (is_merged, is_merged)


def test_a_length_and_a_flank_that_agree_on_a_shorter_protein_stay(tmp_path):
    last = 'end="58" pre="R" post="Q"', 'end="58" pre="R" post="-"'
    assert is_left(tmp_path, damaged(last, ('length="64"', 'length="58"')))


def test_no_name_is_given_to_an_accession_that_the_mass_denies(tmp_path):
    assert is_left(tmp_path, damaged(('UNIMOD:35" name="Oxidation"', 'UNIMOD:1" name=""')))
