"""Many files: one after another, or spread over processes. The order of results is the same."""

import signal
import sys
from collections.abc import Sequence
from dataclasses import replace

from xlvalidate.engine.run import Progress
from xlvalidate.findings import FileReport, Report
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Notify, Validator

_in_this_worker: list[Validator] = []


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
    if (options.jobs or 1) > 1 and len(files) > 1 and "-" not in files:
        reports = _in_processes(files, options, progress)
    else:
        reports = [validator.check(file, progress, options.jobs != 1) for file in files]
    settings = replace(validator.settings(files), excluded=list(excluded))
    validator.review(reports)
    return Report(reports, dict(validator.vocabulary.versions), settings)


def _in_processes(files: Sequence[str], options: Options, progress: Progress) -> list[FileReport]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    # Forking starts at once, and does not run the caller's script again.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(min(options.jobs or 1, len(files)), context, _start, (options,))
    reports: list[FileReport] = []
    try:
        futures = [pool.submit(_check, file) for file in files]
        for file, future in zip(files, futures, strict=True):
            progress(f"{len(files)} files", len(reports), len(files))
            try:
                reports.append(future.result())
            except BrokenExecutor:
                failure = "A checking process was stopped, perhaps for lack of memory."
                reports.append(FileReport(file, failure=failure))
    finally:
        if len(reports) < len(files):
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
        pool.shutdown(cancel_futures=True)
    return reports


def _start(options: Options) -> None:
    # Ctrl-C reaches the whole group, and is for the parent to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _in_this_worker.append(Validator(options))


def _check(file: str) -> FileReport:
    return _in_this_worker[0].check(file, no_progress)
