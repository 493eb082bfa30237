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
