"""The pride profile: its verdicts, its words, and its checklist."""

import bz2
import gzip
import json
import shutil

import pytest

from tests.examples import edited
from tests.support import CORPUS, FIXTURES, SHARED, needs_shared, run_cli, run_main
from tests.writers.submissions import CASES, write
from xlvalidate import validate
from xlvalidate.engine.entries import read_yaml
from xlvalidate.errors import XlvalidateError

REFUSED = {case["seen"] for case in read_yaml(FIXTURES / "pride" / "refused.yaml").plain()}


def judged(path, **options):
    (file,) = validate(path, profile="pride", **options).files
    assert file.failure is None
    return file


def statuses(file):
    return {item["label"]: item["status"] for item in file.extra["checklist"]}


@pytest.mark.parametrize("seen", CASES)
def test_verdict(seen, tmp_path):
    file = judged(write(tmp_path, seen)[0])
    assert sorted(file.rules) == sorted(CASES[seen]["verdict"]), [f.message for f in file.findings]
    assert file.passed == (seen not in REFUSED)
    assert ("failed" in statuses(file).values()) == (seen in REFUSED)
    for finding in file.findings:
        assert finding.level != "error" or finding.source.startswith("PRIDE's ")


def test_every_rule_that_the_profile_names_exists():
    # Any choice of the user's has the whole rule set verified.
    assert judged(FIXTURES / "complete.mzid", ignore="pride-protein-accession").passed


def test_a_database_does_not_stand_in_for_seq(tmp_path):
    path, _ = write(tmp_path, "A target protein has no sequence.")
    assert judged(path, fasta=FIXTURES / "complete.fasta").rules == {"pride-protein-sequence": 1}


def test_another_fault_of_a_replaced_rule_is_still_shown(tmp_path):
    negative = ('<Modification location="5"', '<Modification location="-1"')
    beyond = ('<Modification location="3" residues="M"', '<Modification location="30" residues="M"')
    file = judged(edited(tmp_path, negative, beyond), max_per_rule=1)
    assert file.rules == {"pride-link-site": 1, "modification-location": 1}
    assert [finding.id for finding in file.findings] == ["x1_d", "lin"]


def test_a_rule_that_is_not_in_force_replaces_nothing(tmp_path):
    twice = ("<PeptideEvidence …/>", '<PeptideEvidence …/><PeptideEvidence id="again" {}/>')
    same = 'peptide_ref="lin" dBSequence_ref="db_P10001" start="49" end="58"'
    path = edited(tmp_path, (twice[0], twice[1].format(same)), base="ordinary.mzid")
    file = judged(path)
    assert (file.passed, file.rules["evidence-repeated"]) == (True, 1)
    path, _ = write(tmp_path, "Evidence is repeated.")
    assert judged(path, ignore="pride-evidence-repeated").rules == {"evidence-repeated": 1}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("checklist: [{label: A, rules: [no-such-rule]}]", "no rule 'no-such-rule'"),
        ("checklist: [{label: A}]", "either `rules` or `folder`"),
        ("sources: {no-such-rule: Us}", "no rule 'no-such-rule'"),
        (
            "rules: [{id: a-b, level: MUST, at: Peptide, require: '@name', replaces: id-*}]",
            "whole ids",
        ),
    ],
)
def test_a_slip_in_a_profile_is_refused(text, complaint, tmp_path):
    (tmp_path / "own.yaml").write_text(f"extends: standard\n{text}")
    with pytest.raises(XlvalidateError, match=complaint):
        validate(FIXTURES / "complete.mzid", profile=tmp_path / "own.yaml")


def test_peak_lists_elsewhere_count_only_when_they_are_given(tmp_path):
    path = edited(tmp_path)
    (tmp_path / "peaks").mkdir()
    shutil.move(tmp_path / "complete.mgf", tmp_path / "peaks")
    assert judged(path).rules == {"peak-list-missing": 1}
    assert judged(path, spectra=tmp_path / "peaks").rules == {}


def test_standard_input_has_no_folder():
    text = (FIXTURES / "complete.mzid").read_text()
    done = run_cli("check", "--profile", "pride", "-", input=text, cwd=FIXTURES)
    assert done.returncode == 1
    assert "standard input has no folder" in done.stdout


def test_what_could_not_be_checked_is_not_ticked_off(tmp_path):
    file = judged(write(tmp_path, "The peak list is absent.")[0])
    assert statuses(file)["Every peak list is there, in a format that PRIDE reads"] == "failed"
    assert statuses(file)["Every match leads to its own spectrum"] == "warning"
    assert statuses(file)["Every target protein has its sequence"] == "ok"


def test_the_checklist_knows_of_warnings_that_are_not_shown(tmp_path):
    path, _ = write(tmp_path, "The halves of a crosslink differ in charge.")
    file = judged(path, min_level="error")
    assert file.findings == []
    assert statuses(file)["The file follows the rest of the specification"] == "warning"


def test_a_sound_folder_has_everything_ticked_off(tmp_path):
    write(tmp_path, "The result holds crosslinks.")
    (tmp_path / "run.raw").write_text("raw")
    assert set(statuses(judged(tmp_path)).values()) == {"ok"}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_ends_with_one_checklist(jobs, tmp_path):
    write(tmp_path, "A donor has no mass.")
    write(tmp_path, "The result holds only linear peptides.")
    (tmp_path / "stray.mzML").touch()
    (tmp_path / "ordinary.mzid.gz").write_bytes(
        gzip.compress((tmp_path / "ordinary.mzid").read_bytes())
    )
    done = run_cli("check", "--profile", "pride", "-j", jobs, ".", cwd=tmp_path, spread=True)
    _, checklist = " ".join(done.stdout.split()).split("Submission checklist")
    assert done.returncode == 1
    assert "See pride-donor-mass in complete.mzid." in checklist
    assert "No result file names stray.mzML." in checklist
    assert "Keep one form of ordinary.mzid." in checklist


def test_the_checklist_tells_files_of_one_name_apart(tmp_path):
    for folder, case in (("a", "The result holds crosslinks."), ("b", "A donor has no mass.")):
        (tmp_path / folder).mkdir()
        write(tmp_path / folder, case)
    done = run_main("check", "--profile", "pride", "a", "b", cwd=tmp_path)
    assert "See pride-donor-mass." in done.stdout.partition("Submission checklist of b")[2]


def test_one_file_of_several_says_nothing_of_its_folder(tmp_path):
    write(tmp_path, "The result holds only linear peptides.")
    file = judged(write(tmp_path, "The result holds crosslinks.")[0])
    assert set(statuses(file).values()) == {"ok"}
    assert not [label for label in statuses(file) if "folder" in label]


def test_a_saved_report_keeps_its_checklist(tmp_path):
    saved = tmp_path / "saved.json"
    saved.write_text(json.dumps(validate(edited(tmp_path), profile="pride").to_dict()))
    assert "Every target protein has its sequence" in run_main("report", saved).stdout


@needs_shared
@pytest.mark.parametrize(
    "path",
    [
        CORPUS / "mzid" / "PRIDE-reader" / "mgf_ecoli_dsso.mzid",
        CORPUS / "mzid" / "PRIDE-reader" / "mzml_ecoli_dsso.mzid",
        SHARED / "samples" / "complete.mzid",
    ],
)
def test_what_the_reader_takes_passes(path):
    file = judged(path)
    assert file.passed
    assert file.extra["peak_lists"]


def test_a_peak_list_packed_with_bzip2_is_not_found_under_its_plain_name(tmp_path):
    path, _ = write(tmp_path, "The result holds crosslinks.")
    peaks = tmp_path / "complete.mgf"
    peaks.write_bytes(bz2.compress(peaks.read_bytes()))
    assert judged(path).rules == {"pride-peak-list-place": 1}


def test_a_misread_id_is_reported_at_its_line(tmp_path):
    path, _ = write(tmp_path, "A protein's id holds an apostrophe.")
    (finding,) = judged(path).findings
    assert "<DBSequence id=\"db_5'" in path.read_text().splitlines()[finding.line - 1]
    assert finding.id == "db_5'-nucleotidase"
