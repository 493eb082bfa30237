"""The report for a person at a terminal."""

from collections.abc import Iterator

from xlvalidate.core.text import plural
from xlvalidate.findings import FileReport, Report, Settings
from xlvalidate.reports import offers, sections, text_batch, text_findings, wording
from xlvalidate.reports.grouping import (
    MOST_FILES_IN_FULL,
    failing,
    groups,
    rules_by_producer,
)
from xlvalidate.reports.sections import fix
from xlvalidate.reports.terminal import Command, Hanging, Line, Prose, Span, table
from xlvalidate.reports.text_findings import STYLES

# Keys of `extra` by which a command says what it has done to a file.
_WORK = ("fix", "convert")
# Those of an audit, whose findings are what was asked for.
_AUDITS = ("levels", "candidates")


def lines(report: Report, examples: int, by_producer: bool, verbose: bool) -> Iterator[Line]:
    """Yield the lines of the text report.

    Details come first and verdicts last, where a long report leaves the reader.
    """
    is_audit = any(map(_is_audit, report.files))
    # Audits are shown in full however many they are, unless many checks were merged with them.
    checks = [it for it in report.files if not _is_audit(it) and it.complete]
    is_batch = len(checks if is_audit else report.files) > MOST_FILES_IN_FULL and not verbose
    bodies = [
        _Body(file, report.settings, examples, verbose or _is_audit(file))
        for file in report.files
        if _is_audit(file) or not is_batch
    ]
    for body in bodies:
        if body.lines:
            yield from (_heading(body.file), "", *body.lines)
    if is_batch:
        yield from text_batch.files(report, _verdict)
        if not by_producer:
            yield from text_batch.rules(report)
        yield from text_batch.next_steps(report)
    if by_producer:
        yield from _by_producer(report)
    yield from _notes(report, bodies, is_batch)
    verdicts = [] if is_batch else [_verdict(file) for file in report.files]
    if len(report.files) != 1:
        status = "warning" if wording.reservation(*report.files) else wording.overall_status(report)
        verdicts.append([(wording.verdict(report), STYLES[status])])
    yield from verdicts[:-1]
    if listed := [file for file in report.files if "checklist" in file.extra]:
        from xlvalidate.reports.sections import checklist

        yield from ("", *checklist.text(*listed, in_brief=is_batch), "")
    for body in bodies:
        yield from _offer(body.file, named=len(bodies) > 1)
    yield verdicts[-1]


def _is_audit(file: FileReport) -> bool:
    return any(key in file.extra for key in _AUDITS)


class _Body:
    """The lines between a file's heading and its verdict, and a count of what they leave out."""

    def __init__(self, file: FileReport, settings: Settings, examples: int, in_full: bool) -> None:
        self.file = file
        self.lines: list[Line] = []
        # Findings of rules that are shown in full, and of those that are not.
        self.cut = self.summed_up = 0
        was_changed = any(key in file.extra for key in _WORK)
        serious = failing(file, settings) or [it for it in groups(file) if it.level == "error"]
        shown = groups(file) if in_full else serious
        self.first_rule = shown[0].rule if shown else None
        others = [group for group in groups(file) if group not in shown]
        if shown and (in_full or not was_changed):
            self.lines += text_findings.overview(file, settings)
        if not was_changed:
            self.lines += text_findings.in_brief(file, others)
        self.summed_up = sum(group.count for group in others)
        for group in shown:
            found = group.examples(1 if was_changed and not in_full else examples)
            self.cut += group.count - len(found)
            self.lines += [*text_findings.in_full(file, group, found), ""]
        for section in sections.of(file, but="checklist"):
            self.lines += [*section.text(file), ""]
        if "fix" in file.extra:
            self.lines += [*fix.text(file), ""]


def _notes(report: Report, bodies: list[_Body], is_batch: bool) -> Iterator[Line]:
    """What the report leaves out, and what shaped its verdicts."""
    is_short = is_batch or any(body.summed_up for body in bodies)
    left_out = wording.left_out(report, sum(body.cut for body in bodies))
    if is_short:
        left_out = [" ".join(["--verbose shows every finding in full.", *left_out])]
    yield from (Prose(note, "dim") for note in (*left_out, *wording.choices(report.settings)))
    if rule := next((body.first_rule for body in bodies if body.first_rule), None):
        yield Prose(f"More about a rule: xlvalidate explain {rule}", "dim")
    if report.vocabularies:
        used = f"Vocabularies: {wording.vocabularies(report)}"
        yield Hanging([(used, "dim")], 2, rows=1 if is_short else None)


def _offer(file: FileReport, named: bool = False) -> Iterator[Line]:
    if found := offers.offer(file):
        yield Prose(f"{file.path}: {found.text}" if named else found.text)
        yield Command(found.command)


def _heading(file: FileReport) -> Line:
    producer = file.summary.get("producer")
    about = ", ".join(filter(None, (wording.format_name(file), producer and f"from {producer}")))
    return [(file.path, "bold underline"), (about and f"  {about}", "dim")]


def _verdict(file: FileReport) -> Line:
    status = wording.status(file)
    return [
        (f"{file.path}: ", "bold"),
        (status, STYLES["warning" if wording.reservation(file) else status]),
        (f": {wording.outcome(file)}", ""),
    ]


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
                [t.rule, (t.level, STYLES[t.level]), f"{t.files:,}", f"{t.findings:,}"]
                for t in tallies
            ]
            yield from table(("Rule", "Level", "Files", "Findings"), rows, align="<<")
    yield ""
