"""Workflow commands that GitHub Actions turns into annotations."""

from xlvalidate.core.text import printable
from xlvalidate.findings import LEVELS, FileReport, Finding, Report
from xlvalidate.reports import terminal, wording
from xlvalidate.reports.grouping import Group, cut, most_telling
from xlvalidate.reports.identity import repository_path

# GitHub shows no more than this of each level in one step.
MAX_PER_LEVEL = 10
_COMMANDS = {"error": "error", "warning": "warning", "info": "notice"}


def render(report: Report) -> str:
    unchecked = [file for file in report.files if file.failure][:MAX_PER_LEVEL]
    # One notice is kept free, to say what was left out.
    room = {"error": MAX_PER_LEVEL - len(unchecked), "info": MAX_PER_LEVEL - 1}
    chosen = [
        place
        for level in LEVELS
        for place in most_telling(report, room.get(level, MAX_PER_LEVEL), level)
    ]
    commands = [
        _command(
            "error", [file.failure or ""], file=repository_path(file.path), title="Not checked"
        )
        for file in unchecked
    ]
    commands += [_annotation(*place) for place in chosen]
    if over := len(report.findings) + sum(map(cut, report.files)) - len(chosen):
        note = wording.over_limit(over, "GitHub shows ten annotations of each level")
        commands.append(_command("notice", [note], title="xlvalidate"))
    log = wording.left_out(report, not_shown=0) + wording.choices(report.settings)
    if len(report.files) > 1:
        log += [wording.file_verdict(file) for file in report.files if not file.passed]
    log.append(wording.verdict(report))
    return "".join(commands) + terminal.draw(f"xlvalidate: {line}" for line in log)


def _annotation(file: FileReport, group: Group, finding: Finding) -> str:
    return _command(
        _COMMANDS[finding.level],
        [finding.message, *wording.advice(finding)],
        file=repository_path(file.path),
        line=str(finding.line),
        col=str(finding.column),
        title=finding.rule + (f" ({group.count} times)" if group.count > 1 else ""),
    )


def _command(name: str, lines: list[str], **properties: str) -> str:
    listed = ",".join(
        f"{key}={_escape(value).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in properties.items()
    )
    message = _escape("\n".join(map(printable, lines)))
    return f"::{name} {listed}::{message}\n"


def _escape(text: str) -> str:
    return printable(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))
