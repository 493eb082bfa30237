"""docs/conformance.md agrees with the rules."""

import re
from typing import NamedTuple

import pytest

from tests.support import ROOT
from xlvalidate.engine.entries import read_yaml
from xlvalidate.rulesets.manual import page_of
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import load_vocabulary

TITLES = read_yaml(ROOT / "rules" / "documents.yaml").plain()
# Each table's heading, and the version whose levels it gives.
RELEASES = {
    TITLES["core-1.3.0"]: "1.3",
    TITLES["core-1.2.0"]: "1.2",
    TITLES["crosslinking-1.0.0"]: "1.3",
}
USUAL_LEVEL = {"MUST": "error", "SHOULD": "warning", "MAY": "info", "Implied": "warning"}
SECTION = r"[0-9]+(?:\.[0-9]+)*"
TEXT = (ROOT / "docs" / "conformance.md").read_text("utf-8")


class Row(NamedTuple):
    document: str
    sections: list
    level: str
    # Each id, with the level that is written after it, if any.
    rules: dict
    answer: str


def rows_of(text):
    for part in text.split("\n## ")[1:]:
        document, *lines = part.splitlines()
        for line in [line for line in lines if line.startswith("|")][2:]:
            sections, level, _, answer = (cell.strip() for cell in line.strip("|").split("|"))
            rules = dict(re.findall(r"`([^` ]+)`(?: \((error|warning|info)\))?", answer))
            yield Row(document, re.findall(SECTION, sections), level, rules, answer)


def disagreements(text, declarations):
    rows = list(rows_of(text))
    for row in rows:
        where = f"{row.document}, {', '.join(row.sections)}"
        if not row.answer:
            yield f"{where}: neither a rule nor a reason"
        for name, written in row.rules.items():
            if name not in declarations:
                yield f"{where}: there is no rule {name}"
                continue
            rule = declarations[name].on(RELEASES[row.document])
            level = rule.level if rule else page_of(declarations[name]).level
            too_strong = level == "error" and row.level in ("SHOULD", "MAY")
            if too_strong or level != (written or USUAL_LEVEL[row.level]):
                yield f"{where}: {name} reports at the level {level}, in a {row.level} row"
    listed = {
        (r.document, section, name) for r in rows for section in r.sections for name in r.rules
    }
    for name, declaration in declarations.items():
        for source in page_of(declaration).sources:
            document, _, sections = source.partition(", ")
            for section in re.findall(SECTION, sections) if document in RELEASES else ():
                if (document, section, name) not in listed:
                    yield f"{document}, {section}: {name} cites it, and needs a place in its rows"


@pytest.fixture(scope="module")
def declarations():
    return built_in_rules(load_vocabulary()).declarations


def test_the_tables_and_the_rules_agree(declarations):
    assert {row.document for row in rows_of(TEXT)} == set(RELEASES)
    found = list(disagreements(TEXT, declarations))
    assert not found, "\n".join(["Update docs/conformance.md:", *found])


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("`filter-empty`", "`filter-void`", "there is no rule filter-void"),
        ("| 6.19, 6.30 | MUST", "| 6.19, 6.30 | SHOULD", "filter-empty reports at the level error"),
        ("`enzyme-term-missing` (warning)", "`enzyme-term-missing`", "level warning, in a MUST"),
        ("| 6.19, 6.30 |", "| 6.19 |", "6.30: filter-empty cites it"),
        ("`filter-empty`", "", "neither a rule nor a reason"),
    ],
)
def test_a_disagreement_is_found(old, new, expected, declarations):
    found = disagreements(TEXT.replace(old, new), declarations)
    assert any(expected in line for line in found)
