"""The Python interface."""

import io
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import IO, TYPE_CHECKING, Any, cast

from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import LEVELS, Level, Report, Submission

if TYPE_CHECKING:
    from xlvalidate.engine.entries import Entry
    from xlvalidate.session.options import Options

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath]
Content = bytes | bytearray | memoryview | IO[bytes] | IO[str]


def validate(
    path: Paths | Content,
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

    In place of a path it takes the bytes of one file, or an open file, which is read to its end.

    A config file is used only when `config` names one, and the other keywords win over it.

    A faulty file gives findings. `XlvalidateError` is raised where the command would exit with 2
    before it starts: a path that does not exist, a bad option, a bad rule file.
    """
    keywords = {name: value for name, value in locals().items() if name != "path"}
    # Importing the package stays cheap for `--version` and for the reading process.
    from xlvalidate.files.inputs import choose
    from xlvalidate.session.jobs import check_files

    options = _options(keywords)
    if isinstance(path, bytes | bytearray | memoryview) or hasattr(path, "read"):
        from xlvalidate.session.contents import check_content

        return check_content(cast(Content, path), options)
    files, excluded = choose(paths := _existing(path), options.exclude)
    options = replace(options, folders=tuple(filter(os.path.isdir, paths)))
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
    from xlvalidate.files.destinations import checked_destinations
    from xlvalidate.files.inputs import choose
    from xlvalidate.session.fixing import FixOptions, fix_files

    with guarded_run():
        options, paths = _options(keywords), _existing(path)
        files, excluded = choose(paths, options.exclude)
        options = replace(options, folders=tuple(filter(os.path.isdir, paths)))
        given = _answers(answers)
        targets = checked_destinations(
            paths, files, options.fasta, to=_path(to), in_place=in_place, dry=dry_run
        )
        fix_options = FixOptions(given, suggested, copies=to is not None)
        return fix_files(targets, options, fix_options, excluded=excluded)


def convert(
    path: Paths,
    *,
    to: StrPath | None = None,
    settings: Paths | None = None,
    suggested: bool = False,
    answers: StrPath | Mapping[str, str | int] | None = None,
    **keywords: Any,
) -> Report:
    """Convert one search's tables, as `xlvalidate convert` does, with `validate`'s keywords.

    The report is that of the new file. Its `extra["convert"]` has the `output`, the `counts` of
    rows, what was `done`, the `assumptions`, open `questions` and `failed_rows`. If no true file
    could be written, `output` is None and the file has a `failure`.
    """
    from xlvalidate.core.guard import guarded_run
    from xlvalidate.session.converting import ConvertOptions, convert_tables, plan_conversion

    with guarded_run():
        options, files = _options(keywords), _paths(settings)
        own = ConvertOptions(files, _answers(answers), suggested)
        tables, target = plan_conversion(_existing(path), _path(to), [*options.fasta, *files])
        return convert_tables(tables, target, options, own)


def prepare(
    path: Paths,
    *,
    to: StrPath,
    spectra: Paths | None = None,
    fasta: Paths | None = None,
    settings: Paths | None = None,
    suggested: bool = False,
    answers: StrPath | Mapping[str, str | int] | None = None,
) -> Submission:
    """Make a folder to upload to PRIDE, as `xlvalidate prepare` does.

    The report is that of `validate` on its results, and has passed if the folder is ready. Its
    `preparation` has the `files`, what is `missing`, the open `questions` and what was `left_out`.
    """
    from xlvalidate.preparation import run

    request = run.Request(_paths(path), os.fspath(to), _paths(spectra), _paths(fasta))
    request.settings = _paths(settings)
    request.answers, request.suggested = _answers(answers), suggested
    return run.prepare(request)


def _answers(answers: StrPath | Mapping[str, str | int] | None) -> dict[str, "Entry"]:
    from xlvalidate.engine.entries import Entry
    from xlvalidate.questions.answers import read_answers

    if isinstance(answers, Mapping):
        return Entry.of(dict(answers), "answers").mapping()
    return read_answers(os.fspath(answers)) if answers else {}


def _existing(path: Paths) -> tuple[str, ...]:
    for given in (paths := _paths(path)):
        if given != "-" and not os.path.exists(given):
            raise XlvalidateError(f"Cannot read {given}: No such file or directory.")
    return paths


def _options(keywords: Mapping[str, Any]) -> "Options":
    """The options of a run, from the keywords of `validate`."""
    from xlvalidate.session.config import configured
    from xlvalidate.session.options import FAIL_ON, names

    known = validate.__kwdefaults__ or {}
    for name in keywords.keys() - known.keys():
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    given = {**known, **keywords}
    for name, allowed in (("fail_on", FAIL_ON), ("min_level", LEVELS)):
        if given[name] not in (None, *allowed):
            raise XlvalidateError(f"{name} is {given[name]!r}, not one of {', '.join(allowed)}.")
    if (given["max_per_rule"] or 0) < 0 or (given["jobs"] is not None and given["jobs"] < 1):
        raise XlvalidateError("max_per_rule starts at 0, and jobs at 1.")
    given |= {name: _path(given[name]) for name in ("config", "profile", "baseline")}
    given |= {name: _paths(given[name]) for name in ("rules", "cv", "spectra", "fasta")}
    given |= {name: names(_paths(given[name])) for name in ("select", "ignore")}
    given["levels"] = dict(given["levels"] or {})
    given["tolerances"] = {rule: dict(its) for rule, its in (given["tolerances"] or {}).items()}
    return configured(given.pop("config"), **given)


def _path(given: StrPath | None) -> str | None:
    return None if given is None else os.fspath(given)


def _paths(given: Paths | None) -> tuple[str, ...]:
    if isinstance(given, io.IOBase | bytes):
        raise XlvalidateError("Give the path of a file, not an open file or its content.")
    paths = [given] if isinstance(given, str | os.PathLike) else given or ()
    return tuple(os.fspath(path) for path in paths)
