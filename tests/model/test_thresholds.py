import pytest

from tests.examples import edited
from tests.writers.fdr_results import audit_file

DECLARED = 'name="crosslinked PSM-level global FDR" value="0.05"'
PERCENT = 'unitCvRef="UO" unitAccession="UO:0000187" unitName="percent"'
AGAIN = '/><cvParam cvRef="PSI-MS" accession="MS:1003337" name="crosslinked PSM-level global FDR"'


@pytest.mark.parametrize(
    ("written", "claimed"),
    [
        (f'"0.5" {PERCENT}', 0.005),
        (f'"1" {PERCENT}', 0.01),
        (f'"5" {PERCENT}', 0.05),
        (f'"100" {PERCENT}', None),
        ('"5"', None),
        ('"low"', None),
        (f'"0.01"{AGAIN} value="2" {PERCENT}', 0.02),
    ],
)
def test_the_declared_fdr(tmp_path, written, claimed):
    path = edited(tmp_path, (DECLARED, DECLARED.replace('"0.05"', written)))
    claims = {c["level"]: c["threshold"] for c in audit_file(path).extra["fdr"]["claims"]}
    assert claims.get("csm") == claimed
