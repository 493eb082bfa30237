"""A rule file that names a check which has since become YAML fires as it did in 0.1.0."""

import json

import pytest

from tests.examples import edited
from tests.support import ROOT
from xlvalidate import validate
from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import read_yaml

LOOP = 'accession="MS:1003329" name="looplink spectrum identification item"'
PAIR = 'accession="MS:1002511" name="crosslink spectrum identification item" value="1"/>'
NONCOVALENT = 'accession="MS:1003331" value="1"/>'
SCORE = '<cvParam cvRef="PSI-MS" accession="MS:1002677" value="11.a:9:0.01:true"/>'
SECOND_END = 'value="11.b:9:0.01:true"/>'
HEAVY = '<SpectrumIdentificationItem id="i_heavy_long" … </SpectrumIdentificationResult>'
LIGHT = 'id="i_light_short" chargeState="4" experimentalMassToCharge="57'
SEARCH = '<SpectrumIdentification id="search_ms3" … </SpectrumIdentification>'
DETECTION = "<ProteinDetection id= … </ProteinDetection>"
# For each check: a message with all of its values, and the edits that make it fire.
CASES = {
    "link-items.not-linked": (
        "{value} {problem}",
        [('peptide_ref="x1_a" rank', 'peptide_ref="x2_a" rank')],
    ),
    "link-items.two-precursors": (
        "{value} {values}",
        [(HEAVY, "</SpectrumIdentificationResult>"), (f"{LIGHT}3", f"{LIGHT}4")],
    ),
    "link-items.lonely-half": ("{peptide}", [('_ref="lin" rank', '_ref="x1_a" rank')]),
    "link-items.no-loop": ("{peptide}", [('_ref="loop" rank', '_ref="lin" rank')]),
    "link-items.unmarked-loop": ("{peptide}", [(LOOP, 'accession="MS:1001117"')]),
    "link-items.linked": ("{peptide}", [(PAIR, NONCOVALENT)] * 2),
    "link-ends.wrong-end": ("{role} {ref} {found}", [('ref" value="BS3_d"', 'ref" value="BS3_a"')]),
    "link-ends.two-reagents": (
        "{donor} {acceptor}",
        [('ref" value="BS3_a"', 'ref" value="DSSO_a"')],
    ),
    "interactions.one-sided": ("{level} {pair} {side} {missing}", [('"22.b:33', '"22.a:33')]),
    "interactions.two-groups": ("{level} {pair} {side}", [(SECOND_END, SECOND_END + SCORE)]),
    "interactions.positioned": ("{value}", [('"10.a:null', '"10.a:9')]),
    "link-masses.code-without-unimod": (
        "{id}",
        [
            (
                '"UNIMOD:1842" name="Xlink:DSSO"/> <cvParam cvRef="PSI-MS" accession="MS:1003347"',
                '"XLMOD:02126"/><cvParam cvRef="PSI-MS" accession="MS:1003347"',
            )
        ],
    ),
    "pride.empty-peptide": ("{id}", [(">VLNEEGSAFDR<", "><")]),
    "pride.no-search": ("{id}", [(SEARCH, "")]),
    "searches.unsearched": ("{search} {list} {id}", [(SEARCH, ""), (DETECTION, "")]),
    "ion-types.not-zero": (
        "{index} {ion}",
        [('"MS:1001220" name="frag: y ion"', '"MS:1002670" name="frag: TMT reporter ion"')],
    ),
}
RECORDED = json.loads((ROOT / "tests/released/retired-0.1.0.json").read_text())


def findings(folder, check):
    message, edits = CASES[check]
    base = "labelled.mzid" if check.endswith("precursors") else "complete.mzid"
    rules = folder / "own.yaml"
    rules.write_text(
        json.dumps([{"id": "own", "level": "MUST", "check": check, "message": message}])
    )
    report = validate(edited(folder, *edits, base=base), rules=rules, select="own")
    return [[found.element, found.id, found.message] for found in report.findings]


@pytest.mark.parametrize("check", read_yaml(bundled("rules") / "retired.yaml").mapping())
def test_it_fires_on_the_same_elements_with_the_same_values(tmp_path, check):
    assert findings(tmp_path, check) == RECORDED[check] != []
