"""The distinct things that must change in a file, which lead its text and HTML report."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlvalidate.core.text import plural
from xlvalidate.findings import LEVELS, Cause, FileReport, Level, Report, Settings
from xlvalidate.reports.actors import actor_of
from xlvalidate.reports.grouping import Group, failing, groups
from xlvalidate.reports.wording import tally

MOST_LISTED = 10


class Overview(NamedTuple):
    """The opening of a file's report: a headline, the listed causes, and a line for the rest."""

    # Such as "64,466 errors have 20 causes".
    headline: str
    # The worst level first, then the most findings.
    listed: list[Cause]
    # A sentence about the causes that are not listed, if there are any.
    rest: str
    findings: int
    causes: int


def overview(file: FileReport, settings: Settings) -> Overview | None:
    """The causes of what fails a file or, if it passes, of its errors and warnings."""
    chosen = failing(file, settings) or [it for it in groups(file) if it.level != "info"]
    if not (causes := causes_of(file, chosen)):
        return None
    counts: dict[Level, int] = defaultdict(int)
    for group in chosen:
        counts[group.level] += group.count
    total = sum(counts.values())
    unsorted = sum(cause.count for cause in causes) < total
    verb = "has" if total == 1 else "have"
    headline = f"{tally(counts)} {verb} {'more than ' * unsorted}{plural(len(causes), 'cause')}"
    listed = causes[:MOST_LISTED]
    others = total - sum(cause.count for cause in listed)
    rest = f"Other causes give {plural(others, 'more finding')}." if others else ""
    return Overview(headline, listed, rest, total, len(causes))


def causes_of(file: FileReport, chosen: Sequence[Group]) -> list[Cause]:
    """The causes of some of a file's rules: the worst level first, then the most findings."""
    by_rule: dict[str, list[Cause]] = defaultdict(list)
    for cause in file.causes:
        by_rule[cause.rule].append(cause)
    causes: list[Cause] = []
    for group in chosen:
        first = group.findings[0]
        # A report of 0.1.0, or one under a baseline, knows only the rules.
        whole = Cause(group.rule, group.level, group.count, first.message, first.line)
        causes += by_rule.get(group.rule) or [whole]
    return sorted(_merged(causes), key=lambda cause: (LEVELS.index(cause.level), -cause.count))


def leading_cause(file: FileReport, settings: Settings) -> Cause | None:
    """The cause of the most findings among those that fail a file, or else that warn."""
    found = overview(file, settings)
    if found is None:
        return None
    # What `fix` cannot mend says more about why the file is stuck.
    return min(
        found.listed, key=lambda it: (LEVELS.index(it.level), actor_of(file, it.rule) == "fix")
    )


def files_by_leading_cause(report: Report) -> list[tuple[Cause, list[FileReport]]]:
    """One cause for each rule that leads in some file, with those files. The worst come first."""
    by_rule: dict[tuple[str, Level], tuple[Cause, list[FileReport]]] = {}
    for file in report.files:
        if cause := leading_cause(file, report.settings):
            by_rule.setdefault((cause.rule, cause.level), (cause, []))[1].append(file)
    return sorted(by_rule.values(), key=lambda it: (LEVELS.index(it[0].level), -len(it[1])))


def _merged(causes: list[Cause]) -> list[Cause]:
    """One cause can break several rules. It then stands under the one that it breaks most."""
    merged: dict[tuple[Level, str], Cause] = {}
    for cause in sorted(causes, key=lambda cause: -cause.count):
        key = cause.level, cause.message
        if first := merged.get(key):
            cause = replace(first, count=first.count + cause.count)
        merged[key] = cause
    return list(merged.values())
