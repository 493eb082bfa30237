"""Many files: one after another, or spread over processes. The order of results is the same."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace

from xlvalidate.core.progress import Progress
from xlvalidate.findings import FileReport, Report
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Notify, Validator
from xlvalidate.session.workload import processes_for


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
