"""`fix`: repairs files, one at a time or spread over processes, and judges what they become."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from contextvars import Context
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count

from xlvalidate.core.backups import backup_note, is_stored_file
from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import Source, open_source
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.run import Run
from xlvalidate.findings import FileReport, Report
from xlvalidate.formats import SUFFIXES, format_of
from xlvalidate.questions.answers import Answers, Prompt, unused_notes
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.drafts import Drafts
from xlvalidate.repair.passes import Outcome, Passes
from xlvalidate.repair.run import RepairRun
from xlvalidate.repair.writer.diff import lines_of, unified
from xlvalidate.repair.writer.files import exact_texts
from xlvalidate.session.drafts import depends_on_the_path
from xlvalidate.session.jobs import in_processes, no_progress, tell_notices
from xlvalidate.session.options import Options
from xlvalidate.session.repairable import REPAIRED_FORMAT
from xlvalidate.session.validator import Notify, Validator
from xlvalidate.session.workload import processes_for


@dataclass
class FixOptions:
    """The choices that only `fix` has: answers, suggestions, copies, a prompt and a diff."""

    answers: Mapping[str, Entry] = field(default_factory=dict)
    suggested: bool = False
    # Whether a file that is not changed is written to its target all the same.
    copies: bool = False
    prompt: Prompt | None = None
    # Is given the unified diff, in pieces.
    show_diff: Callable[[str], None] | None = None
    # The keys of answers that are written down but not in use. They take no suggestion.
    reserved: Sequence[str] = ()


class Fixer:
    """Repairs one file at a time, with one validator and one set of answers."""

    def __init__(self, validator: Validator, fix_options: FixOptions) -> None:
        self.validator = validator
        self._fix_options = fix_options
        self.answers = Answers(
            validator.vocabulary,
            fix_options.answers,
            fix_options.suggested,
            fix_options.prompt,
            fix_options.reserved,
        )

    def fix(
        self,
        path: str,
        target: str | None,
        progress: Progress = no_progress,
        parallel: bool = False,
    ) -> FileReport:
        """Repair a file and return the verdict on it. A target of None writes nothing."""
        work = partial(self._fix, path, target, progress, parallel)
        # Outside the guard on outputs, which has passed the targets already. It knows a file by
        # its number, and a draft may be given that of a file that we have just replaced.
        file = Context().run(self.validator.guarded, path, work)
        if file.failure and "fix" not in file.extra:
            file.failure = " ".join([file.failure, *_stale_notes(path, target)])
        return file

    def _fix(self, path: str, target: str | None, progress: Progress, parallel: bool) -> FileReport:
        validator = self.validator
        numbers = count(1)

        def examine(source: Source) -> tuple[RepairRun, FileReport]:
            number = next(numbers)

            def advance(label: str, done: int, total: int) -> None:
                progress(f"{label} (pass {number})", done, total)

            make = partial(RepairContext, source=source, answers=self.answers)
            return validator.examine(path, source, advance, parallel, RepairRun, make)

        def repair() -> Outcome:
            drafts.current = source
            if (format := format_of(source, path).name) == REPAIRED_FORMAT:
                return Passes(path, drafts, examine, progress).run()
            file = validator.examine(path, source, progress, parallel, Run)[1]
            return Outcome(file, file, note=f"There is nothing to repair in this format, {format}.")

        with ExitStack() as stack:
            source = stack.enter_context(open_source(path, SUFFIXES))
            if target == path:
                # Windows cannot replace a file that is open, and a source opens it when it reads.
                stack.close()
            drafts = stack.enter_context(closing(Drafts(source, path, target)))
            outcome = self.answers.settle(path, repair)
            file, changed = outcome.after, drafts.current is not source
            if changed and self._fix_options.show_diff:
                sides = (lines_of(exact_texts(each)) for each in (source, drafts.current))
                for piece in unified(next(sides), next(sides), path, path):
                    self._fix_options.show_diff(piece)
            written = target if changed or (self._fix_options.copies and file.complete) else None
            backup = drafts.keep() if written else None
        if written and depends_on_the_path(validator.options) and os.path.isfile(written):
            file = validator.check(written, progress, parallel)
        file.path = written or path
        file.extra.pop("repairable", None)
        file.extra["fix"] = {
            "input": path,
            "output": written,
            **replace(outcome, after=file).to_dict(),
            "asked": sorted(self.answers.asked),
            "backup": backup,
            "notes": self._notes(path, target, written, backup),
        }
        return file

    def _notes(
        self, path: str, target: str | None, written: str | None, backup: str | None
    ) -> list[str]:
        notes = [backup_note(written, backup)] if written and backup else []
        notes += [] if written else _stale_notes(path, target)
        return notes + self.answers.notes()


def _stale_notes(path: str, target: str | None) -> list[str]:
    """Names an output that this run did not write, since it looks like the file to upload."""
    if target is None or target == path or not is_stored_file(target):
        return []
    return [f"{target} is not from this run, and may be out of date. It is left as it was."]


def fix_files(
    targets: Mapping[str, str | None],
    options: Options,
    fix_options: FixOptions,
    progress: Progress = no_progress,
    notify: Notify = lambda text: None,
    excluded: Sequence[str] = (),
) -> Report:
    """Repair files and return the report. `targets` has, for each file, where its repair goes."""
    fixer = Fixer(Validator(options, notify), fix_options)
    processes = processes_for(list(targets), options)
    if processes > 1 and not (fix_options.prompt or fix_options.show_diff):
        reports = in_processes(
            _Worker(options, fix_options, targets), list(targets), progress, processes
        )
    else:
        reports = [fixer.fix(*pair, progress, options.jobs != 1) for pair in targets.items()]
    tell_notices(reports, notify)
    if parts := [file.extra["fix"] for file in reports if "fix" in file.extra]:
        asked = {key for part in parts for key in part["asked"]}
        parts[-1]["notes"] += unused_notes(fix_options.answers, asked)
    validator = fixer.validator
    settings = replace(validator.settings([file.path for file in reports]), excluded=list(excluded))
    validator.review(reports)
    return Report(reports, dict(validator.vocabulary.versions), settings)


class _Worker:
    """Travels to another process without the rules, and loads them there once."""

    def __init__(
        self, options: Options, fix_options: FixOptions, targets: Mapping[str, str | None]
    ) -> None:
        self._options, self._fix_options, self._targets = options, fix_options, dict(targets)
        self._fixer: Fixer | None = None

    def __call__(self, path: str) -> FileReport:
        self._fixer = self._fixer or Fixer(Validator(self._options), self._fix_options)
        return self._fixer.fix(path, self._targets[path])
