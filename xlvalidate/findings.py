"""What a run produces. Reports know these types and nothing else."""

import math
from dataclasses import asdict, dataclass, field
from importlib import import_module
from typing import Any, Literal

from xlvalidate.errors import ValidationError
from xlvalidate.version import __version__

REPORT_VERSION = 1
# Keys of `extra` that JSON leaves out, like the summary's "levels" and "links". They are worked
# out only for formats that people read, and JSON must not depend on what else is written.
NOT_SAVED = ("trial",)

Level = Literal["error", "warning", "info"]
LEVELS: tuple[Level, ...] = ("error", "warning", "info")
LEVEL_OF: dict[str, Level] = {"MUST": "error", "SHOULD": "warning", "MAY": "info"}


def reaches(level: str, threshold: str) -> bool:
    """Whether `level` is at least as bad as `threshold`. Nothing reaches "never"."""
    order: tuple[str, ...] = LEVELS
    return threshold != "never" and order.index(level) <= order.index(threshold)


@dataclass(frozen=True)
class Related:
    """Another place that takes part in a fault, such as the other half of a pair."""

    line: int
    message: str
    column: int = 1
    excerpt: str = ""


@dataclass(frozen=True)
class Finding:
    """One fault at one place. The message never holds a line number."""

    rule: str
    level: Level
    requirement: str
    message: str
    hint: str
    source: str
    line: int = 1
    column: int = 1
    element: str | None = None
    # The id of the element, or of the nearest one around it that has an id.
    id: str | None = None
    related: tuple[Related, ...] = ()
    # The source text at the place, on one line and cut to a readable length.
    excerpt: str = ""
    # For a fault that is reported once, however often it stands in the file: how often it does.
    occurrences: int | None = None


@dataclass(frozen=True)
class Cause:
    """One thing to change, and the exact number of findings that it gives."""

    rule: str
    level: Level
    count: int
    message: str
    # That of its first finding.
    line: int = 1


@dataclass
class FileReport:
    """The verdict on one file."""

    path: str
    format: str | None = None
    format_version: str | None = None
    passed: bool = False
    # Whether the file was read to its end.
    complete: bool = False
    # Exact, and of every level, whatever is shown.
    counts: dict[Level, int] = field(default_factory=lambda: dict.fromkeys(LEVELS, 0))
    # The exact count of each rule at a level that is shown, however few findings were kept.
    rules: dict[str, int] = field(default_factory=dict)
    # Worst level first, then by rule, then by place.
    findings: list[Finding] = field(default_factory=list)
    # What the file holds: producer, crosslinkers, matches, mass_error.
    summary: dict[str, Any] = field(default_factory=dict)
    # Keys that an audit or a profile adds to the file in JSON: levels, candidates, checklist.
    extra: dict[str, Any] = field(default_factory=dict)
    # How many findings a baseline already knew. They are in neither `counts` nor `findings`.
    baselined: int = 0
    # Why the tool could not judge this file. It is never a pass, and means exit status 2.
    failure: str | None = None
    # Up to 100 for each rule at a level that is shown. A baseline leaves none.
    causes: list[Cause] = field(default_factory=list)

    def __repr__(self) -> str:
        status = "not checked" if self.failure else "passed" if self.passed else "failed"
        counts = ", ".join(f"{level}s={self.counts[level]}" for level in LEVELS[:2])
        return f"<FileReport {self.path!r}: {status}, {counts}>"


@dataclass(kw_only=True)
class Changes:
    """What a user changed about the rules, by id or pattern."""

    selected: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    releveled: dict[str, Level] = field(default_factory=dict)
    # The worst level that a user's profile leaves to the rules that it inherits.
    cap: Level | None = None
    tolerances: dict[str, dict[str, float]] = field(default_factory=dict)


@dataclass
class PathSettings(Changes):
    """An override of the config file, and the files of the run that it applied to."""

    paths: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    profile: str | None = None
    fail_on: str | None = None


@dataclass
class Settings(Changes):
    """The choices that shaped a report, so that its reader can tell what was left out."""

    profile: str = "standard"
    fail_on: str = "error"
    min_level: Level = "warning"
    config: str | None = None
    rule_files: list[str] = field(default_factory=list)
    # Rules that a user's file declared again.
    replaced: list[str] = field(default_factory=list)
    overrides: list[PathSettings] = field(default_factory=list)
    # Files that the config kept out of a search of folders.
    excluded: list[str] = field(default_factory=list)

    def fail_on_for(self, path: str) -> str:
        own = [each.fail_on for each in self.overrides if each.fail_on and path in each.files]
        return own[-1] if own else self.fail_on


@dataclass
class Report:
    """The verdict on all the files of a run."""

    files: list[FileReport]
    vocabularies: dict[str, str] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)

    @property
    def passed(self) -> bool:
        return all(file.passed for file in self.files)

    @property
    def findings(self) -> list[Finding]:
        return [finding for file in self.files for finding in file.findings]

    @property
    def exit_status(self) -> int:
        if any(file.failure for file in self.files):
            return 2
        return 0 if self.passed else 1

    def __repr__(self) -> str:
        if len(self.files) == 1:
            return repr(self.files[0]).replace("<FileReport", "<Report", 1)
        passed = sum(file.passed for file in self.files)
        return f"<Report of {len(self.files)} files: {passed} passed>"

    def render(self, format: str = "text", *, verbose: bool = False) -> str:
        """The report in one of the formats of `--format`. `verbose` shows every kept finding."""
        # By name, since the reports are built on this module and load only when they are wanted.
        render = import_module("xlvalidate.reports").render
        return str(render(self, format, examples=0 if verbose else 3, verbose=verbose))

    def raise_for_failure(self) -> None:
        """Raise `ValidationError`, with the text report as its message, unless every file passed.

        A report itself is always true, so `assert validate(path)` tests nothing.
        """
        if not self.passed:
            raise ValidationError(self.render())

    def to_dict(self) -> dict[str, Any]:
        """The content of the JSON report."""
        return {
            "report_version": REPORT_VERSION,
            "tool": {"name": "xlvalidate", "version": __version__},
            "vocabularies": dict(self.vocabularies),
            "settings": asdict(self.settings),
            "passed": self.passed,
            "files": [_file(file) for file in self.files],
        }


@dataclass(repr=False)
class Submission(Report):
    """The report of `prepare`: the verdicts on the results to upload, and what was done."""

    # With `ready`, `missing`, `warnings`, `notes`, `questions`, `files` and `left_out`.
    preparation: dict[str, Any] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether the folder is ready. It is not while some search has no result in it."""
        return bool(self.preparation["ready"])

    @property
    def exit_status(self) -> int:
        return super().exit_status if self.files else 2

    def __repr__(self) -> str:
        return f"<Submission {self.preparation['folder']!r}: {'' if self.passed else 'not '}ready>"

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"prepare": _plain(self.preparation)}


def _file(file: FileReport) -> dict[str, Any]:
    summary = {key: value for key, value in file.summary.items() if key not in ("levels", "links")}
    own = {
        "path": file.path,
        "format": file.format,
        "format_version": file.format_version,
        "passed": file.passed,
        "complete": file.complete,
        "failure": file.failure,
        "counts": {level: file.counts[level] for level in LEVELS},
        "baselined": file.baselined,
        "rules": dict(file.rules),
        "summary": _plain(summary),
        "findings": [_finding(finding) for finding in file.findings],
    }
    if file.causes:
        own["causes"] = [asdict(cause) for cause in file.causes]
    extra = {key: value for key, value in file.extra.items() if key not in (*own, *NOT_SAVED)}
    return own | {key: _plain(value) for key, value in extra.items()}


def _finding(finding: Finding) -> dict[str, Any]:
    content = vars(finding) | {"related": [dict(vars(place)) for place in finding.related]}
    if finding.occurrences is None:
        del content["occurrences"]
    return content


def _plain(value: Any) -> Any:
    """A copy that JSON can hold: it has no tuples, no NaN and no infinity."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
