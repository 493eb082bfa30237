"""Real files keep their reviewed verdicts.

The counts in corpus_counts.yaml are model-labelled: each rule that fires was checked, by samples,
against the XML and the specification. After a reviewed change: python -m tests.test_corpus
"""

import subprocess
import sys

import pytest
import yaml

from tests.support import CORPUS, ROOT, SHARED, needs_shared
from xlvalidate import validate
from xlvalidate.files.inputs import expand

COUNTS = ROOT / "tests/corpus_counts.yaml"
FOLDER = CORPUS / "mzid"
EXPECTED = yaml.safe_load(COUNTS.read_text()) if COUNTS.exists() else {}
pytestmark = needs_shared


def counts(name):
    (file,) = validate(FOLDER / name, max_per_rule=1).files
    assert file.failure is None
    assert file.complete or any(rule.startswith("file-") for rule in file.rules)
    found = {}
    for finding in file.findings:
        found.setdefault(finding.level, {})[finding.rule] = file.rules[finding.rule]
    return found


@pytest.mark.parametrize("name", EXPECTED)
def test_counts(name):
    assert counts(name) == EXPECTED[name]


def test_the_official_examples_name_an_acceptor_a_donor():
    report = validate(FOLDER / "PSI-1.3/scores_and_thresholds_1_3_0_draft.mzid", select="term-name")
    assert any("MS:1002510" in f.message and "MS:1002509" in f.message for f in report.findings)


def test_the_samples_are_clean(tmp_path):
    command = [sys.executable, SHARED / "samples/synth.py", tmp_path / "synth.mzid", "900"]
    subprocess.run(command, check=True, capture_output=True)
    report = validate([SHARED / "samples/complete.mzid", tmp_path / "synth.mzid"])
    assert (report.passed, report.findings) == (True, [])


if __name__ == "__main__":
    names = sorted(path.removeprefix(f"{FOLDER}/") for path in expand([str(FOLDER)]))
    COUNTS.write_text(yaml.safe_dump({name: counts(name) for name in names}))
