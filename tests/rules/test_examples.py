"""Every built-in rule is sound and documented, and its two examples mean what they say."""

import re
from pathlib import Path

import pytest

from tests.filters import LOST_TO_A_FILTER, comparable, filters_off, filters_on
from tests.writers import fdr_recipes, submissions
from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import read_yaml
from xlvalidate.rulesets.examples import IN_WORDS, example_options, write_example
from xlvalidate.rulesets.manual import page_of
from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import load_vocabulary

DOCUMENTS = [read_yaml(path).plain() for path in sorted(bundled("rules").glob("*/**/*.yaml"))]
IDS = [rule["id"] for document in DOCUMENTS for rule in document.get("rules", ())]
JUDGED = {}


@pytest.fixture(scope="module")
def declarations():
    return built_in_rules(load_vocabulary(), strict=True).declarations


def judge(declaration, folder, failing):
    examples, key = declaration.examples, "fail" if failing else "pass"
    folder.mkdir()
    options = example_options(declaration, folder)
    if examples.get("base") == IN_WORDS:
        writer = fdr_recipes if Path(declaration.entry.file).stem == "fdr" else submissions
        path, more = writer.write(folder, examples[key])
        options |= more
    else:
        path = write_example(declaration, key, folder)
    # Most passing examples are an unchanged fixture, which need be judged only once.
    files = {it.relative_to(folder): it.read_bytes() for it in folder.rglob("*") if it.is_file()}
    given = path.name, repr(options), frozenset(files.items())
    if given not in JUDGED:
        chosen = Options(min_level="info", **options)
        with filters_off():
            (JUDGED[given],) = check_files([str(path)], chosen).files
        if failing:
            with filters_on():
                (filtered,) = check_files([str(path)], chosen).files
            assert comparable(filtered) == comparable(JUDGED[given]), LOST_TO_A_FILTER
            assert filtered.rules == JUDGED[given].rules, LOST_TO_A_FILTER
    assert JUDGED[given].failure is None
    return JUDGED[given]


def test_every_rule_is_loaded_and_no_id_is_used_twice(declarations):
    assert sorted(declarations) == sorted(IDS)


@pytest.mark.parametrize("rule", IDS)
def test_examples(rule, declarations, tmp_path, monkeypatch):
    monkeypatch.setenv("XLVALIDATE_DEBUG", "1")
    declaration = declarations[rule]
    page = page_of(declaration)
    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)+", rule)
    assert "about" in declaration.keys
    assert page.sources
    assert page.hints
    assert declaration.notices == []

    passing = judge(declaration, tmp_path / "pass", failing=False)
    failing = judge(declaration, tmp_path / "fail", failing=True)
    also = set(declaration.examples.get("also", ()))
    serious = {f.rule: f.message for f in passing.findings if f.level != "info"}
    assert rule not in passing.rules
    assert serious.keys() <= also, serious

    found = [finding for finding in failing.findings if finding.rule == rule]
    others = {f.rule: f.message for f in failing.findings if f.level != "info" and f.rule != rule}
    assert found, others
    assert others.keys() <= also, others
    assert also <= {*failing.rules, *passing.rules}, "an excuse that is not needed"
    for finding in found:
        assert not re.search(r"\{[a-z_@]+\}", finding.message + finding.hint)
