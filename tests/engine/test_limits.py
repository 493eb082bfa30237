"""Limits with units or several values, and what a rule is told when it cannot judge."""

import json

import jsonschema
import pytest
import yaml

from tests.engine.test_reach import ITEM, RESULT, judged
from tests.examples import edited
from tests.support import ROOT, run_main
from xlvalidate.session.rule_tests import RuleTester

PPM = 'value="10" unitCvRef="UO" unitAccession="UO:0000169" unitName="parts per million"'
DALTONS = 'value="3" unitCvRef="UO" unitAccession="UO:0000221" unitName="dalton"'
FDR = 'name="crosslinked PSM-level global FDR" value='
PLUS = "MS:1001412"


def ids(folder, rules, *edits):
    return [[f.id for f in found] for found in judged(folder, rules, edited(folder, *edits))]


def tolerance(limit):
    return {"at": "FragmentTolerance", "compare": {"value": PLUS, "at_most": limit}}


def written(folder, rule):
    rules = [{"id": "mine", "level": "MUST", **rule}]
    (path := folder / "own.yaml").write_text(yaml.safe_dump(rules, sort_keys=False))
    return path


def test_each_value_meets_the_limit_in_its_own_unit(tmp_path):
    limits = [["20 ppm", "0.02 Da"], ["5 Da", "5 ppm"], ["5 Da", "0.0005%"], ["3 Da", "10 ppm"]]
    as_condition = {
        "at": "FragmentTolerance",
        "require": {"compare": tolerance(limits[0])["compare"]},
    }
    rules = [*map(tolerance, limits), as_condition]
    assert ids(tmp_path, rules, (PPM, DALTONS)) == [["ms2"], ["ms3"], ["ms3"], [], ["ms2"]]


@pytest.mark.parametrize("command", ["check", "fix"])
def test_a_value_that_no_limit_fits_is_told_once(tmp_path, command):
    written(tmp_path, tolerance("20 ppm"))
    path = edited(tmp_path, *[(PPM, DALTONS)] * 8)
    words = "--rules", "own.yaml", "--select", "mine", "--format", "json"
    done = run_main(command, path, *words, cwd=tmp_path)
    (notice,) = json.loads(done.stdout)["files"][0]["notices"]
    assert notice.startswith("own.yaml:6: ")
    assert "(dalton)" in notice
    assert (done.returncode, done.stderr.count(notice)) == (0, 1)


@pytest.mark.parametrize(("limit", "problems"), [("20 ppm", 2), (["20 ppm", "5 Da"], 0)])
def test_it_fails_the_test_of_the_rule(tmp_path, limit, problems):
    examples = {"given": [[PPM, DALTONS]], "pass": f"{DALTONS} … <FragmentTolerance> … {PPM}"}
    examples["fail"] = examples["pass"].replace('"10"', '"30"')
    path = written(tmp_path, {**tolerance(limit), "examples": examples})
    (outcome,) = RuleTester((str(path),)).outcomes()
    assert ["not judged" in problem for problem in outcome.problems] == [True] * problems


@pytest.mark.parametrize("value", ['"0.05"', '"5" unitAccession="UO:0000187"'])
def test_equals_knows_percent(tmp_path, value):
    wanted = ["5%", "0.05", "1%"]
    rules = [{"at": "Threshold", "forbid": {"equals": {"MS:1003337": one}}} for one in wanted]
    assert ids(tmp_path, rules, (f'{FDR}"0.05"', FDR + value)) == [["ms2"], ["ms2"], []]


def test_every_value_of_a_limit_counts(tmp_path):
    own = {"value": "@peptide_ref"}
    cited = "PeptideEvidenceRef/@peptideEvidence_ref/@peptide_ref"
    rules = [
        {"at": ITEM, "compare": {**own, "equals": cited}},
        {"at": ITEM, "forbid": {"compare": {**own, "differs_from": cited}}},
    ]
    second = ('_ref="e_nc2_P10003"', '_ref="e_lin_P10001"')
    assert ids(tmp_path, rules, second) == [["i_nc2"], ["i_nc2"]]


def test_the_attributes_of_the_list_are_present_or_absent(tmp_path):
    rules = [
        {"at": RESULT, "require": "../@name"},
        {"at": ITEM, "forbid": "../../@name"},
    ]
    named = ('id="list_ms2"', 'id="list_ms2" name="first"')
    lacking, having = ids(tmp_path, rules, named)
    assert (lacking, len(having)) == (["r_stub1", "r_stub2"], 11)


@pytest.mark.parametrize(("ref", "unused"), [("nc1", ["lin"]), ("nowhere", [])])
def test_a_dangling_key_may_be_meant_for_what_seems_unused(tmp_path, ref, unused):
    rule = {"at": "Peptide", "reference": {"value": "@id", "to": ITEM, "key": "@peptide_ref"}}
    assert ids(tmp_path, [rule], ('_ref="lin" rank', f'_ref="{ref}" rank')) == [unused]


@pytest.mark.parametrize(
    ("size", "words"),
    [({"max": 1}, "at most 1"), ({"min": 3}, "at least 3"), ([3, 1], "1 or 3")],
)
def test_a_group_says_which_size_is_wanted(tmp_path, size, words):
    (found,) = judged(tmp_path, [{"at": ITEM, "group": {"by": "MS:1002511", "size": size}}])
    assert found[0].message == f"The group '1' has 2 members. The rule asks for a size of {words}."


def test_the_schema_takes_what_the_engine_does(tmp_path):
    rules = [
        tolerance(["20 ppm", 1]),
        {"at": ITEM, "each": {"pattern": {"value": "@rank", "regex": 1}}},
        {"at": ITEM, "require": {"matches": {"@rank": 1}}},
    ]
    judged(tmp_path, rules)
    schema = json.loads((ROOT / "xlvalidate/rulesets/rules.schema.json").read_text())
    jsonschema.validate(yaml.safe_load((tmp_path / "rules.yaml").read_text()), schema)
