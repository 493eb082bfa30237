"""Findings gathered by rule, and the arithmetic of what a report leaves out."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from xlvalidate.findings import (
    LEVELS,
    FileReport,
    Finding,
    Level,
    Related,
    Report,
    Settings,
    reaches,
)

UNKNOWN_PRODUCER = "unknown"
# With more files than these, a short report gives each only a line.
MOST_FILES_IN_FULL = 5


@dataclass(frozen=True)
class Group:
    """One rule in one file: its exact count, and the findings that were kept."""

    rule: str
    level: Level
    count: int
    findings: list[Finding]

    @property
    def sources(self) -> list[str]:
        return list(dict.fromkeys(finding.source for finding in self.findings if finding.source))

    def examples(self, limit: int) -> list[Finding]:
        """Up to `limit` findings in file order, preferring distinct messages. 0 means all."""
        return self.split(limit or len(self.findings), 0)[0]

    def split(self, first: int, limit: int) -> tuple[list[Finding], list[Finding]]:
        """The `first` best examples, and the next best up to `limit` in all."""
        seen: Counter[str] = Counter()
        ranked = []
        for position, finding in enumerate(self.findings):
            ranked.append((seen[finding.message], position))
            seen[finding.message] += 1
        best = [position for _, position in sorted(ranked)][: limit or None]
        return (
            [self.findings[position] for position in sorted(best[:first])],
            [self.findings[position] for position in sorted(best[first:])],
        )


def groups(file: FileReport) -> list[Group]:
    """The rules that a file breaks, worst level first."""
    by_rule: dict[str, list[Finding]] = {}
    for finding in file.findings:
        by_rule.setdefault(finding.rule, []).append(finding)
    found = [
        Group(
            rule,
            min((finding.level for finding in findings), key=LEVELS.index),
            max(file.rules.get(rule, 0), len(findings)),
            findings,
        )
        for rule, findings in by_rule.items()
    ]
    return sorted(found, key=lambda group: LEVELS.index(group.level))


def failing(file: FileReport, settings: Settings) -> list[Group]:
    """The groups of findings that fail a file, which are the first of its groups."""
    fail_on = "never" if file.passed else settings.fail_on_for(file.path)
    return [group for group in groups(file) if reaches(group.level, fail_on)]


def places(finding: Finding) -> list[Related]:
    """Each end of a fault, in file order. The finding's own has no message."""
    excerpt = finding.excerpt or " ".join(filter(None, (finding.element, finding.id)))
    own = Related(finding.line, "", finding.column, excerpt)
    # A finding about a whole file, such as a peak list, has nothing to quote.
    quoted = [own] if excerpt or finding.line > 1 else []
    return sorted([*quoted, *finding.related], key=lambda place: (place.line, place.column))


def shared_hint(findings: list[Finding]) -> str | None:
    """The hint that can be said once for all these findings; None when theirs differ."""
    hints = {finding.hint for finding in findings}
    return hints.pop() if len(hints) == 1 else None


def cut(file: FileReport) -> int:
    """How many findings `--max-per-rule` dropped."""
    kept = Counter(finding.rule for finding in file.findings)
    return sum(max(0, count - kept[rule]) for rule, count in file.rules.items())


def hidden(file: FileReport) -> dict[Level, int]:
    """The levels that `--min-level` hid, with their counts."""
    shown = {finding.level for finding in file.findings}
    return {
        level: file.counts[level] for level in LEVELS if file.counts[level] and level not in shown
    }


def totals(report: Report) -> dict[Level, int]:
    return {level: sum(file.counts[level] for file in report.files) for level in LEVELS}


def most_telling(
    report: Report, limit: int, level: Level | None = None
) -> list[tuple[FileReport, Group, Finding]]:
    """The findings to give a consumer that takes only `limit` of them, in the report's order.

    Worse levels come first, and within a level each rule of each file gets its first finding in
    before any gets its second.
    """
    every = [
        (file, group, finding, turn)
        for file in report.files
        for group in groups(file)
        for turn, finding in enumerate(group.findings)
        if level in (None, finding.level)
    ]
    ranked = sorted(
        range(len(every)), key=lambda at: (LEVELS.index(every[at][2].level), every[at][3])
    )
    return [every[at][:3] for at in sorted(ranked[:limit])]


@dataclass
class RuleTally:
    """How widely one rule is broken in the files of one producer."""

    rule: str
    level: Level
    files: int = 0
    findings: int = 0


def rules_by_producer(report: Report) -> Iterator[tuple[str, list[FileReport], list[RuleTally]]]:
    """Each producer, its files that were checked, and the rules that they break."""
    producers: dict[str, list[FileReport]] = {}
    for file in report.files:
        if not file.failure:
            producers.setdefault(file.summary.get("producer") or UNKNOWN_PRODUCER, []).append(file)
    for producer in sorted(producers, key=lambda name: (-len(producers[name]), name.casefold())):
        yield producer, producers[producer], rules_by_files(producers[producer])


def rules_by_files(files: Iterable[FileReport]) -> list[RuleTally]:
    """The rules that some files break: the worst level first, then the most files."""
    tallies: dict[tuple[str, Level], RuleTally] = {}
    for file in files:
        for group in groups(file):
            key = group.rule, group.level
            tally = tallies.setdefault(key, RuleTally(*key))
            tally.files += 1
            tally.findings += group.count
    return sorted(tallies.values(), key=lambda it: (LEVELS.index(it.level), -it.files, it.rule))
