"""A line for each finding, as editors and grep read them."""

from xlvalidate.findings import Report
from xlvalidate.reports import terminal


def render(report: Report) -> str:
    """Lines of the form `path:line:column: level rule message`, in the order of each file."""
    lines = []
    for file in report.files:
        if file.failure:
            lines.append(f"{file.path}:1:1: error not-checked {file.failure}")
        for it in sorted(file.findings, key=lambda finding: (finding.line, finding.column)):
            lines.append(f"{file.path}:{it.line}:{it.column}: {it.level} {it.rule} {it.message}")
    return terminal.draw(lines)
