"""Advice names a cause only where the file bears it out."""

import pytest

from tests.examples import edited
from tests.rules.consistency import COMPLETE, ONE, after, before, term
from xlvalidate import validate
from xlvalidate.reports.causes import overview

Q_VALUE = '"MS:1002354" name="PSM-level q-value" value="0.002"'
SCORING = after("<AdditionalSearchParams>", term("MS:1002490", "peptide-level scoring"))
ON_ITEM = "</SpectrumIdentificationItem>"


def words(folder, rule, *edits, base=ONE):
    findings = validate(edited(folder, *edits, base=base), select=[rule]).findings
    assert findings
    return " ".join(f"{finding.message} {finding.hint}" for finding in findings)


@pytest.mark.parametrize(
    ("score", "is_percent"),
    [
        ('"MS:1002357" name="PSM-level probability" value="97.5"', True),
        ('"MS:1002354" name="PSM-level q-value" value="1.04"', False),
        ('"MS:1002354" name="PSM-level q-value" value="250"', False),
        ('"MS:1002352" name="PSM-level p-value" value="16.3"', False),
    ],
)
def test_what_is_called_a_percentage(score, is_percent, tmp_path):
    assert ("percentage" in words(tmp_path, "probability-range", (Q_VALUE, score))) == is_percent


@pytest.mark.parametrize("rule", ["peptide-group-missing", "peptide-verdict-missing"])
def test_a_declaration_may_go_only_if_it_is_unused(rule, tmp_path):
    assert "remove MS:1002490" in words(tmp_path, rule, SCORING)
    scored = before(ON_ITEM, term("MS:1001868", "distinct peptide-level q-value", 0.01))
    assert "remove" not in words(tmp_path, rule, SCORING, scored)


def test_a_threshold_is_no_use_of_the_declaration(tmp_path):
    stated = after("<Threshold>", term("MS:1001868", "distinct peptide-level q-value", 0.01))
    assert "remove MS:1002490" in words(tmp_path, "peptide-group-missing", SCORING, stated)


def test_one_bare_item_among_scored_ones_leaves_the_declaration(tmp_path):
    group = term("MS:1002520", "peptide group ID", "ELMCDAGTVR").replace(" />", "/>")
    assert "remove" not in words(tmp_path, "peptide-group-missing", (group, ""), base=COMPLETE)


@pytest.mark.parametrize(
    ("accession", "name"),
    [
        ("MS:1002490", "peptide-level scoring"),
        ("MS:1002491", "modification localization scoring"),
        ("MS:1002635", "proteogenomics search"),
    ],
)
def test_an_unused_declaration_is_one_cause(accession, name, tmp_path):
    declared = '"MS:1002495" name="no special processing"', f'"{accession}" name="{name}"'
    scored = before(ON_ITEM, term("MS:1002545", "xi:score", 15))
    report = validate(edited(tmp_path, declared, scored, base=ONE))
    errors = [finding for finding in report.findings if finding.level == "error"]
    assert errors
    assert all(f"remove {accession}" in finding.hint for finding in errors)
    assert overview(report.files[0], report.settings).causes == 1


def test_a_later_value_can_show_that_the_first_is_no_percentage(tmp_path):
    score = 'crosslinked PSM-level global FDR" value="0.01"'
    first, later = ((score, score.replace("0.01", text)) for text in ("20", "250"))
    assert "percentage" in words(tmp_path, "probability-range", first, base=COMPLETE)
    assert "percentage" not in words(tmp_path, "probability-range", first, later, base=COMPLETE)


def test_an_id_with_another_number_is_no_misspelling(tmp_path):
    ref = 'peptide_ref="x1_a" rank'
    other = words(tmp_path, "reference-dangling", (ref, ref.replace("1", "9")), base=COMPLETE)
    slip = words(tmp_path, "reference-dangling", (ref, ref.replace("_a", "-a")), base=COMPLETE)
    assert "Did you mean" not in other
    assert "Did you mean 'x1_a'" in slip


def test_an_obsolete_term_leads_to_the_one_in_its_comment(tmp_path):
    obsolete = before(ON_ITEM, term("MS:1001114", "retention time(s)", 600))
    assert "MS:1000016" in words(tmp_path, "term-obsolete", obsolete)


def test_a_wrong_mass_is_not_blamed_on_another_residue(tmp_path):
    # Carbamidomethyl can sit on lysine too, but this one is on a cysteine.
    with_cysteine, with_lysine = (
        words(tmp_path, "modification-mass", ('Delta="57.021464"', f'Delta="{mass}"'))
        for mass in (160.030649, 185.116427)
    )
    assert "includes the residue C" in with_cysteine
    assert "includes the residue" not in with_lysine


def test_a_charge_is_compared_as_a_number(tmp_path):
    grouped = before(ON_ITEM, term("MS:1002520", "peptide group ID", "a"))
    again = before(
        "</SpectrumIdentificationResult>",
        '<SpectrumIdentificationItem id="again" chargeState="+2" experimentalMassToCharge="576.26" '
        f'peptide_ref="pep" rank="2" passThreshold="true">{term("MS:1002520", "x", "b")}{ON_ITEM}',
    )
    assert "group 'b' here" in words(tmp_path, "peptide-group-split", SCORING, grouped, again)


def test_a_looplink_without_values_is_not_two_links(tmp_path):
    edits = [(f'crosslink {end}" value="4"', f'crosslink {end}"') for end in ("donor", "acceptor")]
    path = edited(tmp_path, *edits)
    (finding,) = validate(path, profile="pride", select=["pride-two-links"]).findings
    assert "the two ends have no value" in finding.message


def test_a_pair_has_one_finding_however_its_score_is_spelled(tmp_path):
    score = 'crosslinked PSM-level global FDR" value="0.01"'
    edits = [(score, score.replace("0.01", text)) for text in ("0.2", "2E-1")]
    (file,) = validate(edited(tmp_path, *edits)).files
    assert file.rules == {"passes-despite-threshold": 1}


def test_a_wrong_file_format_does_not_blame_the_ids(tmp_path):
    ids = (
        '"MS:1000774" name="multiple peak list nativeID format"',
        '"MS:1001530" name="mzML unique identifier"',
    )
    (file,) = validate(edited(tmp_path, ids, ("one-match.mgf", "a.mzML"), base=ONE)).files
    assert file.rules == {"spectra-format-extension": 1}
