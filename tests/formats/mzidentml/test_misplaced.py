"""A section in the wrong place is one error, and its content is still checked."""

from unittest.mock import patch

import pytest
from lxml import etree

from tests.examples import edit
from tests.support import FIXTURES
from xlvalidate import validate
from xlvalidate.core import streams

TEXT = (FIXTURES / "complete.mzid").read_text()
FAULTY = edit(TEXT, 'id="i_x1_a" chargeState="4"', 'id="i_x1_a" chargeState="3"')


def findings(folder, text):
    (path := folder / "run.mzid").write_text(text)
    report = validate(path)
    assert report.files[0].complete
    return report.findings


def moved(text, tag, parent, first=False):
    root = etree.fromstring(text.encode())
    target = next(root.iter("{*}" + parent))
    at = 0 if first else len(target)
    target[at:at] = list(root.iter("{*}" + tag))
    return etree.tostring(root, encoding="unicode")


@pytest.mark.parametrize(
    ("tag", "parent", "first"),
    [
        ("AnalysisData", "MzIdentML", False),
        ("AnalysisData", "Inputs", False),
        ("Inputs", "AnalysisData", True),
        ("SequenceCollection", "DataCollection", True),
        ("SequenceCollection", "AnalysisSoftwareList", False),
        ("AnalysisProtocolCollection", "AnalysisCollection", False),
        ("SpectrumIdentificationProtocol", "SpectrumIdentification", False),
        ("SpectrumIdentificationList", "DataCollection", False),
        ("SpectrumIdentificationResult", "AnalysisData", False),
        ("ProteinDetectionList", "SpectrumIdentificationList", False),
        ("SpectraData", "DataCollection", True),
        ("PeptideEvidence", "Peptide", False),
        ("AnalysisSoftware", "MzIdentML", True),
    ],
)
def test_one_error_and_the_content_is_checked(tmp_path, tag, parent, first):
    # Small chunks end within the record that holds the section.
    with patch.object(streams, "CHUNK", 500):
        found = findings(tmp_path, moved(FAULTY, tag, parent, first))
    assert [finding.rule for finding in found] == ["crosslink-pair-charge", "schema-element"]
    assert found[1].element == tag
    assert found[1].message.startswith(f"<{tag}> belongs in <")


@pytest.mark.parametrize(
    ("tag", "parent"),
    [
        ("ModificationParams", "AdditionalSearchParams"),
        ("AdditionalSearchParams", "ModificationParams"),
        ("Threshold", "AdditionalSearchParams"),
        ("SearchType", "AdditionalSearchParams"),
        ("ParentTolerance", "FragmentTolerance"),
        ("Enzymes", "SearchModification"),
        ("SearchModification", "SpectrumIdentificationProtocol"),
        ("SearchModification", "AdditionalSearchParams"),
        ("SpectrumIDFormat", "FileFormat"),
        ("PeptideSequence", "Modification"),
    ],
)
def test_a_part_in_a_wrong_place_of_its_record(tmp_path, tag, parent):
    root = etree.fromstring(FAULTY.encode())
    part = next(root.iter("{*}" + tag))
    target = next(it for up in part.iterancestors() for it in up.iter("{*}" + parent))
    target.append(part)
    found = findings(tmp_path, etree.tostring(root, encoding="unicode"))
    assert [finding.rule for finding in found] == ["crosslink-pair-charge", "schema-element"]
    assert found[1].message.startswith(f"<{tag}> belongs in <")


def test_a_wrapper_within_a_record_that_is_left_out(tmp_path):
    text = TEXT.replace("<ModificationParams>", "", 1).replace("</ModificationParams>", "", 1)
    assert [finding.element for finding in findings(tmp_path, text)] == ["SearchModification"]


def test_the_content_of_such_a_part_is_checked(tmp_path):
    text = edit(
        TEXT,
        "</AdditionalSearchParams> … </ModificationParams>",
        "…</ModificationParams></AdditionalSearchParams>",
    )
    text = edit(text, 'massDelta="0"', 'massDelta="1"')
    rules = {finding.rule for finding in findings(tmp_path, text)}
    assert rules == {"schema-element"} | {
        f.rule for f in findings(tmp_path, edit(TEXT, 'massDelta="0"', 'massDelta="1"'))
    }
    assert len(rules) > 1


def test_an_item_inside_its_partner_is_still_paired(tmp_path):
    root = etree.fromstring(FAULTY.encode())
    first, second, *_ = root.iter("{*}SpectrumIdentificationItem")
    first.append(second)
    found = findings(tmp_path, etree.tostring(root, encoding="unicode"))
    assert [finding.rule for finding in found] == ["crosslink-pair-charge", "schema-element"]


def test_a_part_is_not_given_to_one_of_several_items(tmp_path):
    root = etree.fromstring(TEXT.encode())
    ref = next(root.iter("{*}PeptideEvidenceRef"))
    ref.getparent().addnext(ref)
    found = findings(tmp_path, etree.tostring(root, encoding="unicode"))
    assert any("its content is not checked" in finding.message for finding in found)


def test_a_wrapper_that_is_left_out(tmp_path):
    text = TEXT.replace("<Inputs>", "").replace("</Inputs>", "")
    assert [(each.rule, each.element) for each in findings(tmp_path, text)] == [
        ("schema-element", "SearchDatabase"),
        ("schema-element", "SpectraData"),
    ]


def test_a_section_that_is_nowhere_is_still_missing(tmp_path):
    root = etree.fromstring(moved(TEXT, "SpectraData", "MzIdentML"))
    etree.strip_elements(root, "{*}AnalysisData")
    messages = [each.message for each in findings(tmp_path, etree.tostring(root).decode())]
    assert "<DataCollection> has no <AnalysisData>." in messages


def test_a_misspelling_is_not_taken_for_a_section(tmp_path):
    (finding,) = findings(tmp_path, TEXT.replace("<PeptideEvidenceRef ", "<PeptideEvidence ", 1))
    assert "Did you mean 'PeptideEvidenceRef'" in finding.message
