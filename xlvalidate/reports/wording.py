"""The sentences that several formats share."""

from collections import Counter
from collections.abc import Mapping
from typing import Literal

from xlvalidate.core.text import plural
from xlvalidate.findings import (
    LEVELS,
    Changes,
    FileReport,
    Finding,
    Level,
    Report,
    Settings,
    Submission,
)
from xlvalidate.reports.grouping import cut, hidden, totals
from xlvalidate.reports.sections import fdr_verdict

Status = Literal["passed", "failed", "not checked"]

MATCH_KINDS = {
    "crosslink": "crosslinks",
    "looplink": "looplinks",
    "noncovalent": "noncovalent pairs",
    "monolink": "monolinks",
    "stub": "cleaved stubs",
    "linear": "linear peptides",
}


def tally(counts: Mapping[Level, int]) -> str:
    """Counts by level in words, such as "2 errors, 1 warning"."""
    parts = [plural(counts[level], level) for level in LEVELS if counts.get(level)]
    return ", ".join(parts) or "no findings"


def status(file: FileReport) -> Status:
    if file.failure:
        return "not checked"
    return "passed" if file.passed else "failed"


def overall_status(report: Report) -> Status:
    statuses: tuple[Status, ...] = ("passed", "failed", "not checked")
    return statuses[report.exit_status]


def reservation(*files: FileReport) -> str | None:
    """For files that all pass: "errors" or "warnings", when they pass in spite of those."""
    if not all(file.passed for file in files):
        return None
    serious: tuple[Level, ...] = ("error", "warning")
    return next((f"{level}s" for level in serious if any(f.counts[level] for f in files)), None)


def format_name(file: FileReport) -> str:
    return " ".join(filter(None, (file.format, file.format_version)))


def outcome(file: FileReport) -> str:
    """What stands behind a file's status."""
    if file.failure:
        return file.failure
    # An audit with no finding has not approved a result: it says what it compared.
    parts = [compared] if (compared := fdr_verdict.comparison(file)) else []
    if any(file.counts.values()) or not parts:
        parts.append(tally(file.counts))
    if file.baselined:
        parts.append(f"{file.baselined:,} more known to the baseline")
    if not file.complete:
        parts.append("not read to its end")
    return "; ".join(parts)


def file_tally(report: Report) -> str:
    """A report's files in words, such as "3 files: 2 passed, 1 failed"."""
    statuses = Counter(status(file) for file in report.files)
    order: tuple[Status, ...] = ("passed", "failed", "not checked")
    parts = ", ".join(f"{statuses[name]:,} {name}" for name in order if statuses[name])
    return f"{plural(len(report.files), 'file')}: {parts or 'nothing to report'}"


def file_verdict(file: FileReport) -> str:
    return f"{file.path}: {status(file)}: {outcome(file)}"


def verdict(report: Report) -> str:
    """The whole run in one line."""
    if isinstance(report, Submission):
        return "Ready to upload." if report.passed else "Not ready."
    if len(report.files) == 1:
        return file_verdict(report.files[0])
    parts = file_tally(report), tally(totals(report)), fdr_verdict.judged_apart(report.files)
    return "; ".join(filter(None, parts))


def left_out(report: Report, not_shown: int | None = None) -> list[str]:
    """What `--max-per-rule` and `--min-level` keep from the reader, and how to get it."""
    notes = []
    if not_shown is None:
        not_shown = sum(map(cut, report.files))
    if not_shown:
        notes.append(f"{plural(not_shown, 'more finding')} not shown: --max-per-rule 0 shows all.")
    below: Counter[Level] = Counter()
    for file in report.files:
        below.update(hidden(file))
    if below:
        lowest = max(below, key=LEVELS.index)
        notes.append(f"{tally(below)} not shown: --min-level {lowest} shows them.")
    return notes


def over_limit(count: int, limit: str) -> str:
    return (
        f"{plural(count, 'more finding')} not shown: {limit}. "
        "--report json:FILE with --max-per-rule 0 saves all."
    )


def choices(settings: Settings) -> list[str]:
    """Each way in which the run departs from a plain check."""
    plain = Settings()
    notes = _labelled(
        {
            "Config": settings.config,
            "Profile": settings.profile if settings.profile != plain.profile else "",
            "Added rules": ", ".join(settings.rule_files),
            "Replaced rules": ", ".join(settings.replaced),
            "Fails on": settings.fail_on if settings.fail_on != plain.fail_on else "",
            **_changes(settings),
            "Excluded": plural(len(settings.excluded), "file") if settings.excluded else "",
        }
    )
    for each in settings.overrides:
        where = f"For {', '.join(each.paths)} ({plural(len(each.files), 'file')})"
        if own := _labelled({"Profile": each.profile, "Fails on": each.fail_on, **_changes(each)}):
            notes.append(f"{where}: {'; '.join(note[0].lower() + note[1:] for note in own)}")
    return notes


def _changes(changes: Changes) -> dict[str, str | None]:
    tolerances = [
        f"{rule} {name} {value:g}"
        for rule, numbers in changes.tolerances.items()
        for name, value in numbers.items()
    ]
    return {
        "Only these rules ran": ", ".join(changes.selected),
        "Ignored": ", ".join(changes.ignored),
        "Inherited rules capped at": changes.cap,
        "Re-leveled": ", ".join(f"{rule} to {level}" for rule, level in changes.releveled.items()),
        "Tolerances": ", ".join(tolerances),
    }


def _labelled(values: Mapping[str, str | None]) -> list[str]:
    return [f"{label}: {value}" for label, value in values.items() if value]


def vocabularies(report: Report) -> str:
    return ", ".join(f"{name} {version}" for name, version in report.vocabularies.items())


def advice(finding: Finding) -> list[str]:
    """A finding's related places, hint and source, for formats that have no field for them."""
    related = [f"See line {place.line}: {place.message}" for place in finding.related]
    source = finding.source and f"Source: {finding.source}"
    return [part for part in (*related, finding.hint.strip(), source) if part]
