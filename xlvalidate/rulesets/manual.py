"""A rule in words, for `explain` and the rule reference."""

from dataclasses import dataclass
from itertools import groupby

from xlvalidate.engine.declarations import Declaration
from xlvalidate.findings import LEVELS, Level
from xlvalidate.rulesets.loading import ANY_FORMAT


@dataclass(frozen=True)
class Page:
    """The manual's entry for one rule: its demand, levels, sources, messages and examples."""

    id: str
    about: str
    format: str
    # The worst that it has in any version.
    level: Level
    requirement: str
    # Such as "warning in 1.1, 1.2; error in 1.3".
    levels: str
    versions: list[str]
    sources: list[str]
    messages: list[str]
    hints: list[str]
    tolerances: dict[str, float]
    failing: str
    passing: str
    # What `xlvalidate fix` does about a fault, and what it makes of the failing example.
    repair: str | None = None
    fixed: str | None = None


def page_of(declaration: Declaration) -> Page:
    versions = declaration.versions()
    rules = list(versions.values())[::-1]
    worst = min(rules, key=lambda rule: LEVELS.index(rule.level))
    spans = [
        (level, list(group)) for level, group in groupby(versions, lambda v: versions[v].level)
    ]
    levels = "; ".join(f"{level} in {', '.join(releases)}" for level, releases in spans)
    everywhere = len(spans) == 1 and len(versions) >= len(declaration.scope.releases)
    clauses = [clause for rule in rules for clause in rule.clauses]
    fixed = declaration.examples.get("fixed")
    return Page(
        declaration.id,
        declaration.about or clauses[0].message.text,
        "any format" if declaration.format == ANY_FORMAT else declaration.format,
        worst.level,
        worst.requirement,
        worst.level if everywhere else levels,
        [release for release in versions if release],
        list(dict.fromkeys(rule.source for rule in rules if rule.source)),
        list(dict.fromkeys(clause.message.text for clause in clauses)),
        list(dict.fromkeys(clause.hint.text for clause in clauses if clause.hint.text)),
        declaration.settings,
        declaration.examples.get("fail", "").strip("\n"),
        declaration.examples.get("pass", "").strip("\n"),
        next((rule.repair_spec.about for rule in rules if rule.repair_spec), None),
        None if fixed is None or "fixed_from" in declaration.examples else fixed.strip("\n"),
    )
