"""Every rule that has a repair has a `fixed` example, and the repair makes it."""

from functools import cache

import pytest

from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import read_yaml
from xlvalidate.repair.mzidentml import NAMES
from xlvalidate.rulesets.examples import example_options
from xlvalidate.session.fixed_examples import problem_of_fixed
from xlvalidate.session.options import Options
from xlvalidate.session.rule_sets import built_in_rules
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


@pytest.mark.parametrize("rule", [rule["id"] for rule in REPAIRED])
def test_the_repair_makes_the_fixed_example(rule, tmp_path, monkeypatch):
    monkeypatch.setenv("XLVALIDATE_DEBUG", "1")
    declaration = declarations()[rule]
    assert declaration.examples["fixed"].strip()
    for name in ("complete.fasta", "complete.mgf"):
        (tmp_path / name).write_bytes((bundled("fixtures") / name).read_bytes())
    judge = validator(**example_options(declaration, tmp_path))
    assert problem_of_fixed(declaration, tmp_path, judge) is None


def test_every_built_in_repair_is_used_and_every_repair_is_described():
    assert {rule["repair"]["use"] for rule in REPAIRED if "use" in rule["repair"]} == set(NAMES)
    assert [rule["id"] for rule in REPAIRED if not rule["repair"].get("about")] == []
