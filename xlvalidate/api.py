"""The Python interface."""

import io
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import LEVELS, Level, Report

if TYPE_CHECKING:
    from xlvalidate.session.options import Options

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath]


def validate(
    path: Paths,
    *,
    config: StrPath | None = None,
    profile: StrPath | None = None,
    rules: Paths | None = None,
    cv: Paths | None = None,
    select: str | Iterable[str] | None = None,
    ignore: str | Iterable[str] | None = None,
    levels: Mapping[str, str] | None = None,
    tolerances: Mapping[str, Mapping[str, float]] | None = None,
    fail_on: str | None = None,
    min_level: Level | None = None,
    max_per_rule: int | None = None,
    baseline: StrPath | None = None,
    spectra: Paths | None = None,
    fasta: Paths | None = None,
    jobs: int | None = None,
) -> Report:
    """Validate a file, a folder, or several. The keywords are the options of `xlvalidate check`.

    A config file is used only when `config` names one, and the other keywords win over it.

    A faulty file gives findings. `XlvalidateError` is raised where the command would exit with 2
    before it starts: a path that does not exist, a bad option, a bad rule file.
    """
    # Importing the package stays cheap for `--version` and for the reading process.
    from xlvalidate.files.inputs import choose
    from xlvalidate.session.jobs import check_files

    options = _options(
        config=config,
        profile=profile,
        rules=rules,
        cv=cv,
        select=select,
        ignore=ignore,
        levels=levels,
        tolerances=tolerances,
        fail_on=fail_on,
        min_level=min_level,
        max_per_rule=max_per_rule,
        baseline=baseline,
        spectra=spectra,
        fasta=fasta,
        jobs=jobs,
    )
    files, excluded = choose(_existing(path), options.exclude)
    return check_files(files, options, excluded=excluded)


def fix(
    path: Paths,
    *,
    to: StrPath | None = None,
    in_place: bool = False,
    dry_run: bool = False,
    suggested: bool = False,
    answers: StrPath | Mapping[str, str | int] | None = None,
    **keywords: Any,
) -> Report:
    """Repair a file, a folder, or several, as `xlvalidate fix` does, with `validate`'s keywords.

    `answers` is an answers file, or the answers by their keys. `dry_run` writes nothing.

    The report is that of the repaired files. Each has `extra["fix"]`, with its `input`, `output`
    (None if nothing was written), `repairs`, `assumptions`, open `questions` and `advice`.
    """
    from xlvalidate.core.guard import guarded_run
    from xlvalidate.engine.entries import Entry
    from xlvalidate.files.destinations import checked_destinations
    from xlvalidate.files.inputs import choose
    from xlvalidate.questions.answers import read_answers
    from xlvalidate.session.fixing import FixOptions, fix_files

    with guarded_run():
        options, paths = _options(**keywords), _existing(path)
        files, excluded = choose(paths, options.exclude)
        if isinstance(answers, Mapping):
            given = Entry.of(dict(answers), "answers").mapping()
        else:
            given = read_answers(os.fspath(answers)) if answers else {}
        targets = checked_destinations(
            paths, files, options.fasta, to=_path(to), in_place=in_place, dry=dry_run
        )
        fix_options = FixOptions(given, suggested, copies=to is not None)
        return fix_files(targets, options, fix_options, excluded=excluded)


def _existing(path: Paths) -> tuple[str, ...]:
    for given in (paths := _paths(path)):
        if given != "-" and not os.path.exists(given):
            raise XlvalidateError(f"Cannot read {given}: No such file or directory.")
    return paths


def _options(
    *,
    config: StrPath | None = None,
    profile: StrPath | None = None,
    rules: Paths | None = None,
    cv: Paths | None = None,
    select: str | Iterable[str] | None = None,
    ignore: str | Iterable[str] | None = None,
    levels: Mapping[str, str] | None = None,
    tolerances: Mapping[str, Mapping[str, float]] | None = None,
    fail_on: str | None = None,
    min_level: Level | None = None,
    max_per_rule: int | None = None,
    baseline: StrPath | None = None,
    spectra: Paths | None = None,
    fasta: Paths | None = None,
    jobs: int | None = None,
) -> "Options":
    from xlvalidate.session.config import configured
    from xlvalidate.session.options import FAIL_ON, names

    for name, value, allowed in (("fail_on", fail_on, FAIL_ON), ("min_level", min_level, LEVELS)):
        if value not in (None, *allowed):
            raise XlvalidateError(f"{name} is {value!r}, not one of {', '.join(allowed)}.")
    if (max_per_rule or 0) < 0 or (jobs is not None and jobs < 1):
        raise XlvalidateError("max_per_rule starts at 0, and jobs at 1.")
    return configured(
        _path(config),
        profile=_path(profile),
        rules=_paths(rules),
        cv=_paths(cv),
        select=names(_paths(select)),
        ignore=names(_paths(ignore)),
        levels=dict(levels or {}),
        tolerances={rule: dict(numbers) for rule, numbers in (tolerances or {}).items()},
        fail_on=fail_on,
        min_level=min_level,
        max_per_rule=max_per_rule,
        baseline=_path(baseline),
        spectra=_paths(spectra),
        fasta=_paths(fasta),
        jobs=jobs,
    )


def _path(given: StrPath | None) -> str | None:
    return None if given is None else os.fspath(given)


def _paths(given: Paths | None) -> tuple[str, ...]:
    if isinstance(given, io.IOBase | bytes):
        raise XlvalidateError("Give the path of a file, not an open file or its content.")
    paths = [given] if isinstance(given, str | os.PathLike) else given or ()
    return tuple(os.fspath(path) for path in paths)
