"""`xlvalidate rules --test`."""

import gzip
import json

import pytest
import yaml

from tests.support import FIXTURES, ROOT, run_main
from xlvalidate.session.rule_tests import RuleTester

RULE = {
    "id": "low-charge",
    "level": "MUST",
    "at": "SpectrumIdentificationItem",
    "compare": {"value": "@chargeState", "at_most": 6},
}
RIGHT = {"pass": 'chargeState="4"', "fail": 'chargeState="7"'}


def written(folder, *examples):
    rules = [{**RULE, "id": f"rule-{n}", "examples": one} for n, one in enumerate(examples)]
    (folder / "own.yaml").write_text(yaml.safe_dump(rules))
    return str(folder / "own.yaml")


def test_the_command_passes_fails_and_says_what_it_did_not_test(tmp_path):
    result = run_main("rules", "--test", written(tmp_path, RIGHT, {}))
    assert result.returncode == 0, result.stderr
    assert result.stdout.splitlines()[-1] == "2 rules: 1 passed, 1 not tested."
    wrong = written(tmp_path, {**RIGHT, "fail": 'chargeState="5"'})
    result = run_main("rules", "--test", wrong, "--format", "json")
    assert result.returncode == 1
    assert "own.yaml:" in json.loads(result.stdout)[0]["problems"][0]


WRONG = [
    ({**RIGHT, "fail": 'chargeState="x"'}, "does not break the rule. It has this error"),
    ({**RIGHT, "given": [['chargeState="3"', 'chargeState="9"']]}, "`pass` breaks the rule"),
    ({**RIGHT, "pass": "nowhere"}, "not in the base file: nowhere"),
    ({**RIGHT, "fail": "<"}, "cannot be read to its end"),
    ({**RIGHT, "fail": "… …"}, "more gaps"),
    ({**RIGHT, "base": "absent.mzid"}, "'absent.mzid' is not beside"),
    ({**RIGHT, "in": "../own.yaml"}, "no companion"),
    ({**RIGHT, "given": ["a", "b"]}, "pairs"),
    ({**RIGHT, "options": {"baseline": "x"}}, "can set"),
    ({"fail": "x"}, "no `pass`"),
]


def test_an_example_that_does_not_do_what_it_says(tmp_path):
    outcomes = RuleTester((written(tmp_path, *[one for one, _ in WRONG]),)).outcomes()
    for outcome, (_, words) in zip(outcomes, WRONG, strict=True):
        assert words in outcome.problems[0]


@pytest.mark.parametrize("name", ["mine.mzid", "mine.mzid.gz"])
def test_a_base_file_of_ones_own(tmp_path, name):
    content = (FIXTURES / "labelled.mzid").read_bytes().replace(b'State="4"', b'State="6"')
    (tmp_path / name).write_bytes(gzip.compress(content) if name.endswith("gz") else content)
    examples = {**RIGHT, "base": name, "pass": 'chargeState="6"'}
    (outcome,) = RuleTester((written(tmp_path, examples),)).outcomes()
    assert (outcome.problems, outcome.untested) == ([], "")


def test_a_shipped_file_is_tested_like_any_other():
    outcomes = list(RuleTester((str(ROOT / "rules/pride/ordinary.yaml"),)).outcomes())
    assert [outcome.problems for outcome in outcomes if outcome.problems] == []
    assert {outcome.untested for outcome in outcomes} == {"", "its examples are in words"}
