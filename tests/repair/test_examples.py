"""Every rule that has a repair has a `fixed` example, which it makes, and a near miss."""

from functools import cache

import pytest

from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import read_yaml
from xlvalidate.repair.mzidentml import NAMES
from xlvalidate.rulesets.examples import example_options
from xlvalidate.session.fixed_examples import problem_of_fixed, problem_of_near_miss
from xlvalidate.session.options import Options
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.session.rule_tests import RuleTester
from xlvalidate.session.validator import Validator
from xlvalidate.vocabulary import load_vocabulary

DOCUMENTS = [read_yaml(path).plain() for path in sorted(bundled("rules").glob("*/**/*.yaml"))]
REPAIRED = [rule for it in DOCUMENTS for rule in it.get("rules", ()) if "repair" in rule]


@cache
def declarations():
    return built_in_rules(load_vocabulary()).declarations


@cache
def validator(**options):
    return Validator(Options(**options))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XLVALIDATE_DEBUG", "1")
    for name in ("complete.fasta", "complete.mgf"):
        (tmp_path / name).write_bytes((bundled("fixtures") / name).read_bytes())
    return tmp_path


@pytest.mark.parametrize("rule", [rule["id"] for rule in REPAIRED])
def test_the_repair_makes_the_fixed_example(rule, folder):
    declaration = declarations()[rule]
    assert declaration.examples["fixed"].strip()
    judge = validator(**example_options(declaration, folder))
    assert problem_of_fixed(declaration, folder, judge) is None


@pytest.mark.parametrize("rule", [rule["id"] for rule in REPAIRED])
def test_the_repair_leaves_its_near_miss_alone(rule, folder):
    declaration = declarations()[rule]
    assert "near_miss" in declaration.examples, "what else could have produced this fault?"
    judge = validator(**example_options(declaration, folder))
    assert problem_of_near_miss(declaration, folder, judge) is None


@pytest.mark.parametrize(("version", "status"), [(' version="2"', 0), ("", 1)])
def test_a_curators_near_miss_is_run(tmp_path, version, status):
    (tmp_path / "own.yaml").write_text(f"""
rules:
- id: database-has-version
  level: MUST
  at: SearchDatabase
  require: "@version"
  message: No version.
  repair: {{set: {{"@version": "1"}}}}
  examples:
    pass: location="complete.fasta"
    near_miss: location="complete.fasta"{version}
""")
    (outcome,) = RuleTester((str(tmp_path / "own.yaml"),)).outcomes()
    assert sum("`near_miss` is not left alone" in it for it in outcome.problems) == status


def test_every_built_in_repair_is_used_and_every_repair_is_described():
    assert {rule["repair"]["use"] for rule in REPAIRED if "use" in rule["repair"]} == set(NAMES)
    assert [rule["id"] for rule in REPAIRED if not rule["repair"].get("about")] == []
