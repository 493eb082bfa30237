"""The report for a person at a terminal."""

from collections.abc import Iterator

from xlvalidate.core.text import brief, plural
from xlvalidate.findings import FileReport, Finding, Report, Settings
from xlvalidate.reports import causes, sections, wording
from xlvalidate.reports.grouping import Group, groups, places, rules_by_producer, shared_hint
from xlvalidate.reports.sections import fix
from xlvalidate.reports.terminal import Excerpt, Line, Prose, Span, table

_FAR_COLUMN = 200
# So few findings are read as quickly as a list of their causes.
_FEW_FINDINGS = 5
_STYLES = {
    "error": "bold red",
    "warning": "bold yellow",
    "info": "bold blue",
    "passed": "bold green",
    "failed": "bold red",
    "not checked": "bold magenta",
}


def lines(report: Report, examples: int, by_producer: bool) -> Iterator[Line]:
    """Yield the lines of the text report.

    Details come first and verdicts last, where a long report leaves the reader.
    """
    not_shown = 0
    for file in report.files:
        body = list(_causes(file, report.settings))
        for group in groups(file):
            shown = group.examples(examples)
            not_shown += group.count - len(shown)
            body += [*_group(file, group, shown), ""]
        for section in sections.of(file, but="checklist"):
            body += [*section.text(file), ""]
        body += _repairs(file)
        if body:
            yield from (_heading(file), "", *body)
    if by_producer:
        yield from _by_producer(report)
    notes = wording.left_out(report, not_shown) + wording.choices(report.settings)
    if example := next((file.findings[0].rule for file in report.files if file.findings), None):
        notes.append(f"More about a rule: xlvalidate explain {example}")
    if report.vocabularies:
        notes.append(f"Vocabularies: {wording.vocabularies(report)}")
    yield from (Prose(note, "dim") for note in notes)
    verdicts = [_verdict(file) for file in report.files]
    if len(report.files) != 1:
        status = "warning" if wording.reservation(*report.files) else wording.overall_status(report)
        verdicts.append([(wording.verdict(report), _STYLES[status])])
    yield from verdicts[:-1]
    if listed := [file for file in report.files if "checklist" in file.extra]:
        from xlvalidate.reports.sections import checklist

        yield from ("", *checklist.text(*listed), "")
    yield verdicts[-1]


def _heading(file: FileReport) -> Line:
    producer = file.summary.get("producer")
    about = ", ".join(filter(None, (wording.format_name(file), producer and f"from {producer}")))
    return [(file.path, "bold underline"), (about and f"  {about}", "dim")]


def _causes(file: FileReport, settings: Settings) -> Iterator[Line]:
    found = causes.overview(file, settings)
    if found is None or not file.causes or found.findings <= _FEW_FINDINGS:
        return
    yield [(f"{found.headline}:", "bold")]
    for cause in found.listed:
        yield [
            (f"  {plural(cause.count, cause.level)}", _STYLES[cause.level]),
            (f"  {cause.rule}", "bold"),
            (f"  {'from ' * (cause.count > 1)}line {cause.line}", "dim"),
        ]
        yield Prose(brief(cause.message, 240), indent=4)
    if found.rest:
        yield Prose(found.rest, "dim", indent=2)
    yield ""


def _repairs(file: FileReport) -> Iterator[Line]:
    """What `fix` did, or what it could do."""
    if "fix" in file.extra:
        yield from (*fix.text(file), "")
    elif offer := fix.offer(file):
        yield from (Prose(offer[0]), [(f"  {offer[1]}", "bold green")], "")


def _verdict(file: FileReport) -> Line:
    status = wording.status(file)
    return [
        (f"{file.path}: ", "bold"),
        (status, _STYLES["warning" if wording.reservation(file) else status]),
        (f": {wording.outcome(file)}", ""),
    ]


def _group(file: FileReport, group: Group, shown: list[Finding]) -> Iterator[Line]:
    times = ""
    if group.count > len(shown):
        times = f"  ({group.count:,} times, {len(shown):,} shown)"
    elif group.count > 1:
        times = f"  ({group.count:,} times)"
    yield [
        (group.level, _STYLES[group.level]),
        (f"  {group.rule}", "bold"),
        (f"  {file.path}:{_position(shown[0])}", ""),
        (times, "dim"),
    ]
    hint = shared_hint(shown)
    digits = len(str(max(place.line for finding in shown for place in places(finding))))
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


def _by_producer(report: Report) -> Iterator[Line]:
    yield [("Rules by producer", "bold underline")]
    for producer, files, tallies in rules_by_producer(report):
        passed = sum(file.passed for file in files)
        yield ""
        yield [
            (producer, "bold"),
            (f"  {plural(len(files), 'file')}, {passed:,} passed", ""),
        ]
        if tallies:
            rows: list[list[str | Span]] = [
                [t.rule, (t.level, _STYLES[t.level]), f"{t.files:,}", f"{t.findings:,}"]
                for t in tallies
            ]
            yield from table(("Rule", "Level", "Files", "Findings"), rows, align="<<")
    yield ""
