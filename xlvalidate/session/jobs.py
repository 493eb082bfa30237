"""Many files: one after another, or spread over processes. The order of results is the same."""

import os
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace

from xlvalidate.core.packing import PACKED_SUFFIXES
from xlvalidate.core.streams import is_pipe
from xlvalidate.core.writing import descriptor_of
from xlvalidate.engine.run import Progress
from xlvalidate.findings import FileReport, Report
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Notify, Validator

# Work, in bytes of XML. Starting a process and loading its rules takes as long as checking these.
WORTH_A_PROCESS = 4_000_000
_ANY_FILE = 200_000
_USUAL_PACKING = 15


def no_progress(label: str, done: int, total: int) -> None:
    pass


def check_files(
    files: Sequence[str],
    options: Options,
    progress: Progress = no_progress,
    notify: Notify = lambda text: None,
    excluded: Sequence[str] = (),
) -> Report:
    validator = Validator(options, notify)
    if (processes := processes_for(files, options)) > 1:
        reports = in_processes(_Checker(options), files, progress, processes)
    else:
        reports = [validator.check(file, progress, options.jobs != 1) for file in files]
    tell_notices(reports, notify)
    settings = replace(validator.settings(files), excluded=list(excluded))
    validator.review(reports)
    return Report(reports, dict(validator.vocabulary.versions), settings)


def tell_notices(reports: Sequence[FileReport], notify: Notify) -> None:
    for report in reports:
        for notice in report.extra.get("notices", ()):
            notify(f"{notice} ({report.path})")


def processes_for(files: Sequence[str], options: Options) -> int:
    """One, where more would gain nothing, or could not read a file or the options' files."""
    if min(options.jobs or 1, len(files)) < 2:
        return 1
    ours = any(file == "-" or descriptor_of(file) is not None for file in files)
    read_again = filter(None, (options.baseline, *options.cv))
    if ours or any(map(is_pipe, read_again)) or _is_small(files, options):
        return 1
    return min(options.jobs or 1, len(files))


def _is_small(files: Sequence[str], options: Options) -> bool:
    """Whether all that could be done beside the largest file is less than a process costs."""
    # The size of a result says nothing of the work on its peak lists and databases.
    if options.spectra or options.fasta or options.audit == "mods" or any(map(is_pipe, files)):
        return False
    return sum(sorted(map(_work, files))[:-1]) < WORTH_A_PROCESS


def _work(file: str) -> int:
    size = os.path.getsize(file) if os.path.isfile(file) else 0
    return _ANY_FILE + size * (_USUAL_PACKING if file.lower().endswith(PACKED_SUFFIXES) else 1)


class _Checker:
    """Travels to another process as the options alone, and loads the rules there once."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._validator: Validator | None = None

    def __call__(self, file: str) -> FileReport:
        self._validator = self._validator or Validator(self._options)
        return self._validator.check(file, no_progress)


def in_processes(
    work: Callable[[str], FileReport], files: Sequence[str], progress: Progress, processes: int
) -> list[FileReport]:
    from xlvalidate.core.processes import mapped

    def lost(file: str, error: Exception) -> FileReport:
        return FileReport(file, failure=str(error))

    reports: list[FileReport] = []
    label = f"{len(files)} files"
    progress(label, 0, len(files))
    with closing(mapped(work, files, processes, ahead=len(files), lost=lost)) as each:
        for report in each:
            reports.append(report)
            progress(label, len(reports), len(files))
    return reports
