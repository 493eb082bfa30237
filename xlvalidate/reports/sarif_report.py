"""SARIF 2.1.0, within what GitHub code scanning accepts."""

import gzip
import json
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

from xlvalidate.core.text import brief, printable
from xlvalidate.findings import FileReport, Finding, Report
from xlvalidate.reports import wording
from xlvalidate.reports.grouping import most_telling
from xlvalidate.reports.identity import Digests, Identity, repository_path
from xlvalidate.version import __version__

MAX_RESULTS = 25_000
MAX_GZIPPED_BYTES = 10_000_000
_MAX_RELATED = 100
_MAX_DESCRIPTION = 1024
_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {"error": "error", "warning": "warning", "info": "note"}


def render(report: Report) -> str:
    limit = min(MAX_RESULTS, len(report.findings))
    while True:
        log = {"$schema": _SCHEMA, "version": "2.1.0", "runs": [_run(report, limit)]}
        content = json.dumps(log, separators=(",", ":")) + "\n"
        if not limit or _fits(content):
            return content
        limit //= 2


def _fits(content: str) -> bool:
    return (
        len(content) < MAX_GZIPPED_BYTES
        or len(gzip.compress(content.encode(), compresslevel=1)) < MAX_GZIPPED_BYTES
    )


def _run(report: Report, limit: int) -> dict[str, Any]:
    uris = {file.path: _uri(file.path) for file in report.files}
    rules: list[dict[str, Any]] = []
    indexes: dict[str, int] = {}
    results = []
    digests = Digests()
    for file, group, finding in most_telling(report, limit):
        if finding.rule not in indexes:
            indexes[finding.rule] = len(rules)
            rules.append(_rule(finding))
        digest = digests.next(uris[file.path], tuple(Identity.of(finding)))
        results.append(
            {
                "ruleId": finding.rule,
                "ruleIndex": indexes[finding.rule],
                **_result(finding, uris[file.path]),
                # GitHub's upload adds primaryLocationLineHash, and warns of any other value there.
                "partialFingerprints": {"findingIdentity/v1": digest},
                "properties": {"timesInFile": group.count},
            }
        )
    driver = {"name": "xlvalidate", "semanticVersion": __version__, "rules": rules}
    return {
        "tool": {"driver": driver | {"version": __version__}},
        "invocations": [_invocation(report, len(results))],
        "columnKind": "unicodeCodePoints",
        "results": results,
        "properties": {"passed": report.passed, "vocabularies": report.vocabularies},
    }


def _rule(finding: Finding) -> dict[str, Any]:
    title = finding.rule.replace("-", " ").capitalize()
    hint = finding.hint.strip()
    basis = f"{finding.requirement}: {finding.source}." if finding.source else ""
    description = " ".join(filter(None, (f"{title}.", hint, basis)))
    explain = f"`xlvalidate explain {finding.rule}` shows the rule with examples."
    return {
        "id": finding.rule,
        "shortDescription": _message(title, _MAX_DESCRIPTION),
        "fullDescription": _message(description, _MAX_DESCRIPTION),
        "help": _message(" ".join(filter(None, (hint, basis, explain)))),
        "defaultConfiguration": {"level": _LEVELS[finding.level]},
    }


def _result(finding: Finding, uri: str) -> dict[str, Any]:
    result = {
        "level": _LEVELS[finding.level],
        "message": _message(finding.message),
        "locations": [_location(uri, finding.line, finding.column, finding.excerpt)],
    }
    if finding.related:
        result["relatedLocations"] = [
            _location(uri, place.line, place.column, place.excerpt)
            | {"id": number, "message": _message(place.message)}
            for number, place in enumerate(finding.related[:_MAX_RELATED], 1)
        ]
    return result


def _location(uri: str, line: int, column: int, excerpt: str) -> dict[str, Any]:
    """Marks the excerpt's first word, the tag's name: the rest may lie on further lines."""
    line, column = max(line, 1), max(column, 1)
    region = {
        "startLine": line,
        "startColumn": column,
        "endLine": line,
        "endColumn": column + max(len(excerpt.partition(" ")[0]), 1),
    }
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _invocation(report: Report, listed: int) -> dict[str, Any]:
    notes = wording.left_out(report) + wording.choices(report.settings)
    if over := len(report.findings) - listed:
        notes.insert(0, wording.over_limit(over, "GitHub takes 25,000 results and 10 MB"))
    notifications = [{"level": "note", "message": _message(note)} for note in notes]
    notifications += [
        _file_notification(file)
        for file in report.files
        if file.failure or file.baselined or not file.complete
    ]
    return {
        "executionSuccessful": report.exit_status != 2,
        "exitCode": report.exit_status,
        "toolExecutionNotifications": notifications,
    }


def _file_notification(file: FileReport) -> dict[str, Any]:
    return {
        "level": "error" if file.failure else "note",
        "message": _message(wording.file_verdict(file)),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": _uri(file.path)}}}],
    }


def _uri(path: str) -> str:
    relative = repository_path(path)
    if Path(relative).is_absolute():
        return Path(relative).as_uri()
    return quote(relative, errors="surrogateescape")


def _message(text: str, limit: int = 4096) -> dict[str, str]:
    """SARIF reads `{0}` as a placeholder and `[a](b)` as a link, even in plain text."""
    text = re.sub(r"[{}]", r"\g<0>\g<0>", printable(text))
    if "](" in text:
        text = re.sub(r"[][\\]", r"\\\g<0>", text)
    return {"text": brief(text, limit)}
