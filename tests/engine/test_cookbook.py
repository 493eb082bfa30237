"""The rules of docs/writing-rules.md do what their examples say, and its figures are true."""

import re

from tests.support import ROOT
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.session.rule_tests import RuleTester
from xlvalidate.vocabulary import load_vocabulary

PAGE = (ROOT / "docs/writing-rules.md").read_text("utf-8")
PAIRING = (
    *("crosslink-pair-peptides", "crosslink-half-alone", "looplink-peptide", "looplink-unmarked"),
    *("noncovalent-linked", "crosslink-end-reference", "interaction-ends"),
)


def test_each_recipe_passes_and_fails_as_it_says(tmp_path):
    recipes = re.findall(r"```yaml\n(- id: .*?)```", PAGE, re.DOTALL)
    assert len(recipes) >= 8
    assert all("pass:" in recipe and "fail:" in recipe for recipe in recipes)
    (tmp_path / "cookbook.yaml").write_text("".join(recipes), "utf-8")
    outcomes = list(RuleTester((str(tmp_path / "cookbook.yaml"),)).outcomes())
    assert [(one.problems, one.untested) for one in outcomes] == [([], "")] * len(recipes)


def test_the_share_of_rules_that_python_tests():
    rules = built_in_rules(load_vocabulary()).declarations
    in_python = {
        name
        for name, declaration in rules.items()
        if any(c.kind.fault for rule in declaration.versions().values() for c in rule.clauses)
    }
    assert in_python.isdisjoint(PAIRING)
    stated = int(re.search(r"About (\d+)% of the built-in rules", PAGE)[1])
    assert abs(100 * len(in_python) / len(rules) - stated) < 3
