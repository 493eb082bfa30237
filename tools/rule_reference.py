"""Writes docs/rules.md from the rule files: python -m tools.rule_reference"""

from itertools import groupby
from pathlib import Path

from xlvalidate.rulesets.manual import page_of
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import load_vocabulary

TARGET = Path(__file__).parent.parent / "docs/rules.md"
HEAD = """\
# Rule reference

Generated from `rules/` by `python -m tools.rule_reference`. `xlvalidate explain RULE` prints the
same. In an example, `-` marks what fails and `+` what passes; `…` stands for text in between.
"""


def prose(text):
    for sign in "<*|[":
        text = text.replace(sign, "\\" + sign)
    return text


def entry(page):
    tolerances = ", ".join(f"`{name}: {value:g}`" for name, value in page.tolerances.items())
    facts = {
        "Level": page.levels,
        "Source": prose("; ".join(page.sources)),
        "Fix": prose(" ".join(page.hints)),
        "Repaired by `xlvalidate fix`": prose(page.repair or ""),
        "Tolerances": tolerances,
    }
    yield from (f"### {page.id}", "", prose(page.about), "")
    yield from (f"- {name}: {fact}" for name, fact in facts.items() if fact)
    yield from ("", "```diff")
    for sign, example in (("-", page.failing), ("+", page.passing)):
        yield from (f"{sign} {line}".rstrip() for line in (example or "(left out)").splitlines())
    yield from ("```", "")


def reference():
    declarations = built_in_rules(load_vocabulary()).declarations.values()
    topics = groupby(
        declarations, lambda d: "/".join(Path(d.entry.file).with_suffix("").parts[-2:])
    )
    lines = [HEAD]
    for topic, rules in topics:
        lines += [f"## {topic}", ""]
        lines += [line for rule in rules for line in entry(page_of(rule))]
    return "\n".join(lines)


if __name__ == "__main__":
    TARGET.write_text(reference(), "utf-8")
