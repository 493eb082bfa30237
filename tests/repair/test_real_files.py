"""Real exports, and imitations of three producers."""

import shutil

import pytest

import xlvalidate
from tests.repair.helpers import results
from tests.support import CORPUS, SHARED, needs_shared
from xlvalidate.core.streams import read_whole

pytestmark = needs_shared


@pytest.mark.parametrize(
    ("name", "suggested"),
    [
        ("Mascot/carb.mzid", False),
        ("MS-GF+/MzIdentML_3runs.mzid", False),
        ("PSI-1.2/OpenxQuest_example.mzid", False),
        ("PSI-1.3/noncovalently_assoc_1_3_0_draft.mzid", False),
        ("OpenXQuest/OpenProXL_output.mzid.gz", True),
        ("OpenMS/PSMFeatureExtractor_2_out.mzid", True),
    ],
)
def test_it_passes_with_the_same_results(tmp_path, name, suggested):
    path, output = CORPUS / "mzid" / name, tmp_path / "out.mzid"
    (file,) = xlvalidate.fix(path, to=output, suggested=suggested).files
    assert (file.passed, bool(file.extra["fix"]["assumptions"])) == (True, suggested)
    assert results(output.read_bytes()) == results(read_whole(path, 10**8))


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        # Its Seq is the peptide.
        ("Crux/psmconv-from-txt1.mzid.gz", "evidence-position-invalid"),
        # Every item is marked as failing.
        ("PSI-1.1/55merge_omssa_include_fragmentation.mzid", "no-threshold-fails"),
        # It has two peptides.
        ("MS-GF+/test_msgf.mzid", "enzyme-missed-cleavages"),
    ],
)
def test_no_pass_is_bought_with_a_guess(name, rule):
    (file,) = xlvalidate.fix(CORPUS / "mzid" / name, dry_run=True, suggested=True).files
    fix = file.extra["fix"]
    assert rule in {*fix["advice"], *(question["rule"] for question in fix["questions"])}
    assert rule not in {change["rule"] for change in (*fix["repairs"], *fix["assumptions"])}


@pytest.mark.parametrize("producer", ["annika", "kojak", "scout13"])
def test_each_producer_is_fit_for_pride(tmp_path, producer):
    for path in (SHARED / "samples/producers" / producer).iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    assert xlvalidate.fix(tmp_path, profile="pride").passed
