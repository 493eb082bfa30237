"""Hints that show an exporter's author what to write. Where they show markup, it is tried."""

import re

import pytest

from tests.examples import edited
from tests.rules.consistency import after, term
from tests.rules.test_link_consistency import on_the_link
from xlvalidate import validate

MGF = 'accession="MS:1001062" name="Mascot MGF format"'
INDEX = 'accession="MS:1000774" name="multiple peak list nativeID format"'
SOFTWARE = '<cvParam cvRef="PSI-MS" accession="MS:1002544" name="xi"/>'


def findings(folder, *edits, **options):
    (file,) = validate(edited(folder, *edits), **options).files
    assert file.failure is None
    return file.findings


def advice(folder, rule, *edits):
    found = findings(folder, *edits, select=rule, min_level="info")[0]
    return f"{found.message} {found.hint}"


@pytest.mark.parametrize(
    ("rule", "right", "wrong"),
    [
        (
            "schema-element",
            f'<FileFormat>\n          <cvParam cvRef="PSI-MS" {MGF} … </FileFormat>',
            "",
        ),
        ("schema-element", "<FileFormat> … </FileFormat>", ""),
        ("cv-ref-undeclared", '<cv id="XLMOD" …/>', ""),
        ("software-name-term", SOFTWARE, term("MS:1000531", "software")),
        ("term-only-free-text", SOFTWARE, '<userParam name="ours"/>'),
    ],
)
def test_the_markup_of_a_hint_mends_the_file(rule, right, wrong, tmp_path):
    markup = re.search(r"<\w+[ >].*>", findings(tmp_path, (right, wrong), select=rule)[0].hint)[0]
    assert findings(tmp_path, (right, markup)) == []


@pytest.mark.parametrize(
    ("reagent", "mass", "product"),
    [
        (("XLMOD:02000", "BS3"), 156.0786, "XLMOD:01000 (hydrolyzed BS3)"),
        (("XLMOD:02000", "BS3"), 155.0946, "XLMOD:01001"),
        (("XLMOD:02000", "BS3"), 259.142, "UNIMOD:1877"),
        (("XLMOD:02048", "DTSSP-d8"), 200.0417, "XLMOD:01033"),
        (("UNIMOD:1898", "Xlink:DSS[138]"), 156.0786, "UNIMOD:1020"),
        (("XLMOD:02048", "DTSSP-d8"), 303.105, "MS:1001460"),
    ],
)
def test_a_dead_end_is_named(reagent, mass, product, tmp_path):
    assert product in advice(tmp_path, "modification-mass", on_the_link(*reagent, mass, 2))


def test_a_link_mass_that_is_split(tmp_path):
    lighter = ('monoisotopicMassDelta="138.06808"', 'monoisotopicMassDelta="100"')
    rest = on_the_link("MS:1001460", "unknown modification", 38.06808)
    assert "+38.0681 Da" in advice(tmp_path, "crosslink-donor-mass", lighter, rest)
    assert "another" not in advice(tmp_path, "crosslink-donor-mass", lighter)


def test_three_linked_peptides(tmp_path):
    third = term("MS:1002511", "crosslink spectrum identification item", "1")
    item = (
        '<SpectrumIdentificationItem id="third" chargeState="4" experimentalMassToCharge="573.79" '
        f'peptide_ref="x2_a" rank="1" passThreshold="true">{third}</SpectrumIdentificationItem>'
    )
    edit = after("</SpectrumIdentificationItem>", item)
    assert "does not support" in advice(tmp_path, "crosslink-pair-size", edit)


def test_the_id_of_merged_timstof_scans(tmp_path):
    edits = [
        (MGF, 'accession="MS:1000584" name="mzML format"'),
        (INDEX, 'accession="MS:1002818" name="Bruker TDF nativeID format"'),
        ("index=0", "merged=8 frame=5 scanStart=797 scanEnd=821"),
    ]
    assert "declare MS:1001530" in advice(tmp_path, "spectrum-id-definition", *edits)


def test_ids_that_pride_would_refuse(tmp_path):
    assert "PRIDE refuses" in advice(tmp_path, "spectrum-id-form", ("index=0", "scan=1"))
    scans = (INDEX, 'accession="MS:1000776" name="scan number only nativeID format"')
    assert "PRIDE would refuse" in advice(tmp_path, "spectrum-id-not-for-pride", scans)
    under_pride = findings(tmp_path, scans, profile="pride", min_level="info")
    assert "spectrum-id-not-for-pride" not in {finding.rule for finding in under_pride}
