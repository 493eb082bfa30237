"""A file's findings at a terminal: in full, or a line for each cause."""

from collections import Counter
from collections.abc import Iterator, Sequence

from xlvalidate.core.text import brief, plural
from xlvalidate.findings import Cause, FileReport, Finding, Settings
from xlvalidate.reports import causes
from xlvalidate.reports.actors import MARKS, Actor, actor_of, mark_of
from xlvalidate.reports.grouping import Group, places, shared_hint
from xlvalidate.reports.terminal import Excerpt, Hanging, Line, Prose

STYLES = {
    "error": "bold red",
    "warning": "bold yellow",
    "info": "bold blue",
    "passed": "bold green",
    "failed": "bold red",
    "not checked": "bold magenta",
}
_FAR_COLUMN = 200
# So few findings are read as quickly as a list of their causes.
_FEW_FINDINGS = 5
_MOST_CAUSES_OF_A_RULE = 3
_LONGEST_CAUSE = 240


def overview(file: FileReport, settings: Settings) -> Iterator[Line]:
    """The list of causes with which the findings of a file begin, where they are many."""
    found = causes.overview(file, settings)
    if found is None or not file.causes or found.findings <= _FEW_FINDINGS:
        return
    yield [(f"{found.headline}:", "bold")]
    for cause in found.listed:
        yield [
            (f"  {plural(cause.count, cause.level)}", STYLES[cause.level]),
            (f"  {cause.rule}", "bold"),
            (f"  {'from ' * (cause.count > 1)}line {cause.line}", "dim"),
            _mark(file, cause.rule),
        ]
        yield Prose(brief(cause.message, _LONGEST_CAUSE), indent=4)
    if found.rest:
        yield Prose(found.rest, "dim", indent=2)
    yield ""


def in_brief(file: FileReport, chosen: Sequence[Group]) -> Iterator[Line]:
    """A line for each cause of some rules' findings, under their level and who must act."""
    found = causes.causes_of(file, chosen)
    digits = max((len(f"{cause.count:,}") for cause in found), default=0)
    for level in dict.fromkeys(cause.level for cause in found):
        for actor in MARKS:
            own = [it for it in found if it.level == level and actor_of(file, it.rule) == actor]
            if own:
                yield [(_title(level, actor), STYLES[level])]
                yield from _cause_lines(own, digits)
    if found:
        yield ""


def _title(level: str, actor: Actor | None) -> str:
    name = "Info" if level == "info" else f"{level.capitalize()}s"
    return f"{name} that fix mends" if actor == "fix" else f"{name} {MARKS[actor]}".rstrip()


def _cause_lines(found: Sequence[Cause], digits: int) -> Iterator[Line]:
    seen: Counter[str] = Counter()
    for cause in found:
        seen[cause.rule] += 1
        if seen[cause.rule] <= _MOST_CAUSES_OF_A_RULE:
            spans = [
                (f"  {cause.count:>{digits},}  ", "bold"),
                (brief(cause.message, _LONGEST_CAUSE), ""),
                (f"  {cause.rule}, line {cause.line}", "dim"),
            ]
            yield Hanging(spans, digits + 4, rows=2, elastic=1)
    for rule, count in seen.items():
        if count > _MOST_CAUSES_OF_A_RULE:
            more = plural(count - _MOST_CAUSES_OF_A_RULE, "more cause")
            yield Prose(f"{rule} has {more}.", "dim", indent=digits + 4)


def _mark(file: FileReport, rule: str) -> tuple[str, str]:
    mark = mark_of(file, rule)
    return f"  [{mark}]" if mark else "", "green" if actor_of(file, rule) == "fix" else "magenta"


def in_full(file: FileReport, group: Group, shown: list[Finding]) -> Iterator[Line]:
    """One rule's findings, with their source lines, the hint and the source of the rule."""
    times = ""
    if group.count > len(shown):
        times = f"  ({group.count:,} times, {len(shown):,} shown)"
    elif group.count > 1:
        times = f"  ({group.count:,} times)"
    yield [
        (group.level, STYLES[group.level]),
        (f"  {group.rule}", "bold"),
        (f"  {file.path}:{_position(shown[0])}", ""),
        (times, "dim"),
        _mark(file, group.rule),
    ]
    hint = shared_hint(shown)
    digits = len(str(max((place.line for it in shown for place in places(it)), default=0)))
    said = None
    for finding in shown:
        # Findings that read alike need only their source lines, unless those come in pairs.
        if finding.message != said or finding.related or hint is None:
            yield Prose(finding.message, indent=2)
        said = finding.message
        for place in places(finding):
            gutter = f"    {place.line:>{digits}} | "
            yield Excerpt(gutter, place.excerpt, place.message, finding.message)
        if hint is None and finding.hint:
            yield Prose(f"Fix: {finding.hint}", "green", indent=2)
    if hint:
        yield Prose(f"Fix: {hint}", "green", indent=2)
    if group.sources:
        yield Prose(f"Source: {'; '.join(group.sources)}", "dim", indent=2)


def _position(finding: Finding) -> str:
    """In a file that is one long line, only the column finds the place."""
    return f"{finding.line}:{finding.column}" if finding.column > _FAR_COLUMN else str(finding.line)
