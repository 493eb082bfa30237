"""GitLab Code Quality: one array, with no room for anything but issues."""

import json
from collections.abc import Iterator
from typing import Any

from xlvalidate.core.text import plural, printable
from xlvalidate.findings import FileReport, Report
from xlvalidate.reports.grouping import groups
from xlvalidate.reports.identity import Digests, Identity, repository_path
from xlvalidate.reports.wording import outcome

_SEVERITIES = {"error": "major", "warning": "minor", "info": "info"}


def render(report: Report) -> str:
    digests = Digests()
    issues = [issue for file in report.files for issue in _issues(file, digests)]
    return json.dumps(issues, indent=2) + "\n"


def _issues(file: FileReport, digests: Digests) -> Iterator[dict[str, Any]]:
    path = repository_path(file.path)

    def issue(name: str, severity: str, text: str, line: int, key: object) -> dict[str, Any]:
        return {
            "description": printable(text.strip()),
            "check_name": name,
            "severity": severity,
            "fingerprint": digests.next(path, key),
            "location": {"path": printable(path), "lines": {"begin": max(line, 1)}},
        }

    if file.failure:
        yield issue("not-checked", "blocker", f"Not checked: {file.failure}", 1, "not-checked")
    elif not file.passed and not file.findings:
        yield issue("verdict", "major", f"Failed: {outcome(file)}, not shown.", 1, "verdict")
    for group in groups(file):
        rest = group.count - len(group.findings)
        note = f" ({plural(rest, 'more finding')} of this rule not shown.)" if rest else ""
        for finding in group.findings:
            text = f"{finding.message} {finding.hint.strip()}{note}"
            severity = _SEVERITIES[finding.level]
            yield issue(finding.rule, severity, text, finding.line, tuple(Identity.of(finding)))
