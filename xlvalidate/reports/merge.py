"""Joins saved reports into one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from xlvalidate.findings import LEVELS, FileReport, PathSettings, Report, Settings, reaches
from xlvalidate.reports.grouping import groups

_THRESHOLDS = ("never", *LEVELS)


def merge(
    reports: Sequence[Report], fail_on: str | None = None, max_per_rule: int | None = None
) -> Report:
    """Join several reports into one.

    Each file keeps its saved verdict, unless `fail_on` asks for a new one.
    """
    files = [file for report in reports for file in report.files]
    if fail_on:
        files = [_judged(file, fail_on) for file in files]
    if max_per_rule:
        files = [_thinned(file, max_per_rule) for file in files]
    names = _distinct(name for report in reports for name in report.vocabularies)
    vocabularies = {
        name: _joined(r.vocabularies[name] for r in reports if name in r.vocabularies)
        for name in names
    }
    return Report(files, vocabularies, _settings([report.settings for report in reports], fail_on))


def _judged(file: FileReport, fail_on: str) -> FileReport:
    faulty = any(count and reaches(level, fail_on) for level, count in file.counts.items())
    return replace(file, passed=not faulty and not file.failure)


def _thinned(file: FileReport, limit: int) -> FileReport:
    kept = [finding for group in groups(file) for finding in group.examples(limit)]
    return replace(file, findings=kept)


def _settings(each: list[Settings], fail_on: str | None) -> Settings:
    """Whatever any of the runs left out, the whole is said to leave out."""
    thresholds = {settings.fail_on for settings in each}
    strictest = next((level for level in reversed(_THRESHOLDS) if level in thresholds), "error")
    return Settings(
        profile=_joined(settings.profile for settings in each),
        fail_on=fail_on or strictest,
        min_level=min((settings.min_level for settings in each), key=LEVELS.index),
        selected=_distinct(rule for settings in each for rule in settings.selected),
        ignored=_distinct(rule for settings in each for rule in settings.ignored),
        releveled={rule: level for settings in each for rule, level in settings.releveled.items()},
        cap=max(filter(None, (s.cap for s in each)), key=LEVELS.index, default=None),
        tolerances={rule: numbers for s in each for rule, numbers in s.tolerances.items()},
        config=_joined(settings.config for settings in each if settings.config) or None,
        rule_files=_distinct(path for settings in each for path in settings.rule_files),
        replaced=_distinct(rule for settings in each for rule in settings.replaced),
        overrides=_overrides((o for settings in each for o in settings.overrides), fail_on),
        excluded=_distinct(path for settings in each for path in settings.excluded),
    )


def _overrides(overrides: Iterable[PathSettings], fail_on: str | None) -> list[PathSettings]:
    """The same override in many runs is told once, with the files of all."""
    joined: dict[str, PathSettings] = {}
    for override in overrides:
        bare = replace(override, files=[], fail_on=None if fail_on else override.fail_on)
        joined.setdefault(repr(bare), bare).files += override.files
    return list(joined.values())


def _distinct(values: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(values))


def _joined(values: Iterable[str]) -> str:
    return " / ".join(_distinct(part for value in values for part in value.split(" / ")))
