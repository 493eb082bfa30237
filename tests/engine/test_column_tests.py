"""Testing a batch a column at a time changes no finding."""

import re
from unittest.mock import patch

import pytest

from tests.writers.synthetic import Synthetic
from xlvalidate import validate
from xlvalidate.core import streams
from xlvalidate.engine import column_tests

TEXT = "".join(Synthetic(90))
# One late value, among many that are right.
FAULTS = {
    "rank-below-one": (r'(?<=rank=")1', "0"),
    "reference-dangling": (r'(?<=peptideEvidence_ref=")\w+', "gone"),
    "crosslink-pair-size": (r'(?<=identification item" value=")\d+', " "),
    "term-value-type": (r'(?<=xi:score" value=")[^"]+', "high"),
    "probability-range": (r'(?<=global FDR" value=")[^"]+', "-3"),
    "passes-despite-threshold": (r'(?<=global FDR" value=")[^"]+', "0.9"),
}


def findings(path):
    with patch.object(streams, "CHUNK", 30_000):
        return validate(path).files[0].findings


@pytest.mark.parametrize("rule", FAULTS)
def test_one_wrong_value_in_a_column(tmp_path, rule):
    pattern, wrong = FAULTS[rule]
    start, end = list(re.finditer(pattern, TEXT))[-20].span()
    (path := tmp_path / "run.mzid").write_text(TEXT[:start] + wrong + TEXT[end:])
    found = findings(path)
    assert rule in {finding.rule for finding in found}
    with patch.object(column_tests, "LEAST_TESTED", float("inf")):
        assert findings(path) == found


def test_a_sound_file_is_spared_visits(tmp_path):
    (path := tmp_path / "run.mzid").write_text(TEXT)
    answers, is_idle = [], column_tests._is_idle

    def noted(visit, nodes):
        answers.append(is_idle(visit, nodes))
        return answers[-1]

    with patch.object(column_tests, "_is_idle", noted):
        assert findings(path) == []
    assert sum(answers) > len(answers) / 4
