"""Judges one file at a time: a reader, the rules for its format and version, a verdict."""

import gc
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from xlvalidate.core.failures import failure_in_words
from xlvalidate.core.progress import Progress
from xlvalidate.core.sizes import GC_THRESHOLDS, WORTH_COLLECTING
from xlvalidate.core.storage import bundled
from xlvalidate.core.streams import Source, is_pipe, open_source
from xlvalidate.engine.context import Context
from xlvalidate.engine.declarations import Declaration
from xlvalidate.engine.run import Run
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import Changes, FileReport, PathSettings, Settings
from xlvalidate.formats import SUFFIXES, format_of
from xlvalidate.rulesets import checklist
from xlvalidate.rulesets.loading import ANY_FORMAT, RuleSet, load_rule_set, profile_path, profiles
from xlvalidate.rulesets.registry import REGISTRY
from xlvalidate.session.engine_tables import name_table, table_as_result, without_places
from xlvalidate.session.options import Options
from xlvalidate.session.repairable import repairable
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.session.selection import Selection
from xlvalidate.vocabulary import load_vocabulary

SomeRun = TypeVar("SomeRun", bound=Run)
Notify = Callable[[str], None]


class Validator:
    """Checks files under one set of options.

    Whatever is wrong with the options is refused here, before any file is read.
    """

    def __init__(self, options: Options, notify: Notify = lambda text: None) -> None:
        _verify_companions(options)
        self.options = options
        self.vocabulary = load_vocabulary(options.cv, notify)
        self._rule_sets: dict[tuple[str | None, ...], RuleSet] = {}
        self._changes = Changes()
        self._replaced: list[str] = []
        changed = (options.select, options.ignore, options.levels, options.tolerances)
        changed_by_files = (options.rules, options.overrides, *options.choices)
        if any((*changed, *changed_by_files)) or options.profile not in profiles():
            self._verify()
            self._changes = Selection(self.rule_set(), options).changes()
            self._replaced = self.rule_set().replaced
            for name in self._replaced:
                entry = self.rule_set().declarations[name].entry
                notify(f"{entry.file}:{entry.line}: this replaces the earlier rule '{name}'.")
            for notice in self.rule_set().notices:
                notify(notice)
        self._read = 0
        self._baseline = None
        if options.baseline:
            from xlvalidate.reports.baseline import Baseline

            self._baseline = Baseline.load(options.baseline, options.fail_on)

    def with_spectra(self, spectra: tuple[str, ...]) -> "Validator":
        """A validator with the same rules that also checks against these peak lists."""
        other = copy(self)
        other.options = replace(self.options, spectra=spectra)
        return other

    def _verify(self) -> None:
        # One config serves `check` and the audits, so it may name the rules of any of them.
        known = self.known_rules()
        for options in (self.options, *(self.options.under([o]) for o in self.options.overrides)):
            rule_set = self.rule_set(None, options)
            if all(rule.format == ANY_FORMAT for rule in rule_set.declarations.values()):
                advice = "Give it `extends: standard`."
                raise XlvalidateError(f"The profile {options.profile} has no rules. {advice}")
            Selection(rule_set, options).verify(known)

    def known_rules(self) -> dict[str, Declaration]:
        """Every built-in rule, and those of every file that the options name."""
        known = dict(built_in_rules(self.vocabulary).declarations)
        for profile in (*self.options.profiles, self.options.profile):
            options = replace(self.options, profile=profile, audit=None)
            known |= self.rule_set(None, options).declarations
        return known

    def rule_set(self, format: str | None = None, options: Options | None = None) -> RuleSet:
        """The rule set for one format, so that the others' rules are not read; or for all."""
        options = options or self.options
        key = format, options.profile, options.audit
        if key not in self._rule_sets:
            # Whatever a profile leaves out, a file that cannot be read does not pass.
            paths = [bundled("rules") / "common"]
            if options.audit:
                paths += [bundled("rules") / "audit" / f"{options.audit}.yaml"]
            else:
                paths += [profile_path(options.profile), *map(Path, options.rules)]
            self._rule_sets[key] = load_rule_set(paths, self.vocabulary, format)
        return self._rule_sets[key]

    def settings(self, files: Sequence[str]) -> Settings:
        """What shaped the verdicts on these files."""
        options = self.options
        settings = Settings(
            fail_on=options.fail_on,
            min_level=options.min_level,
            config=options.config,
            replaced=list(self._replaced),
            **vars(self._changes),
        )
        if not options.audit:
            settings.profile, settings.rule_files = options.profile, list(options.rules)
        for override in options.overrides:
            if own := list(filter(override.paths.holds, files)):
                changes = Selection(RuleSet(), options.under([override])).changes(override.choices)
                profile = None if options.audit else override.values.get("profile")
                fail_on = override.values.get("fail_on")
                settings.overrides.append(
                    PathSettings([*override.paths.patterns], own, profile, fail_on, **vars(changes))
                )
        return settings

    def check(self, path: str, progress: Progress, parallel: bool = False) -> FileReport:
        return self.guarded(path, lambda: self._check(path, progress, parallel))

    def guarded(self, path: str, work: Callable[[], FileReport]) -> FileReport:
        """Return the report that `work` makes, or one that records why it failed.

        A failure of ours is recorded in the report, so that it does not stop other files.
        """
        if self._read > WORTH_COLLECTING:
            gc.collect()
            self._read = 0
        try:
            with _rare_collections():
                return work()
        except XlvalidateError as error:
            return FileReport(path, failure=str(error))
        except OSError as error:
            return FileReport(path, failure=f"Cannot read {path}: {error.strerror or error}.")
        except MemoryError:
            return FileReport(path, failure="There is not enough memory to check this file.")
        except Exception as error:
            if os.environ.get("XLVALIDATE_DEBUG"):
                raise
            return FileReport(path, failure=failure_in_words(error))

    def _check(self, path: str, progress: Progress, parallel: bool) -> FileReport:
        if self.options.audit == "mods":
            from xlvalidate.session.peak_lists import is_peak_list, screen_peak_list

            if is_peak_list(path, options := self.options.for_path(path)):
                rule_set = self.rule_set("mzIdentML", options)
                return screen_peak_list(path, rule_set, self.vocabulary, options, progress)
        if self.options.audit == "fdr":
            with table_as_result(path, self.options.for_path(path), progress) as result:
                if result:
                    return without_places(self.examine(path, result, progress, parallel, Run)[1])
        with open_source(path, SUFFIXES) as source:
            return self.examine(path, source, progress, parallel, Run)[1]

    def examine(
        self,
        path: str,
        source: Source,
        progress: Progress,
        parallel: bool,
        make_run: Callable[..., SomeRun],
        make_context: Callable[..., Context] = Context,
    ) -> tuple[SomeRun, FileReport]:
        """One pass over a source, under the options for `path`, and its verdict."""
        chosen = self.options.for_path(path)
        # A baseline can only excuse findings that were kept.
        options = replace(chosen, max_per_rule=0) if self._baseline else chosen
        self._read += source.size
        format = format_of(source, path)
        reader = format.reader.open_reader(source, parallel)
        rule_set = self.rule_set(format.name, options)
        rules, levels = Selection(rule_set, options).for_release(reader.release)
        run = make_run(make_context(path, reader, self.vocabulary, options, progress), rules)
        names = filter(None, (format.base_check, *rule_set.checks, *options.checks))
        wanted = [REGISTRY[name] for name in names]
        run.start(levels, [check for check in wanted if check.format in (None, format.name)])
        run.read(source.size)
        file = run.conclude()
        name_table(file)
        if rule_set.checklist:
            file.extra["checklist"] = checklist.of_file(rule_set.checklist, run)
        if self._baseline:
            file = _cut(self._baseline.apply(file, chosen.fail_on), chosen)
        if acts := {rule.id: rule.acts for rule in rules if rule.acts and rule.id in file.rules}:
            file.extra["acts"] = dict(sorted(acts.items()))
        if offer := repairable(file, run, options):
            file.extra["repairable"] = offer
        return run, file

    def review(self, files: Sequence[FileReport]) -> None:
        """After all files: adds to their checklists what only a whole folder can show."""

        def items_of(file: FileReport) -> list[checklist.Item]:
            return self.rule_set(file.format, self.options.for_path(file.path)).checklist

        if listed := [file for file in files if "checklist" in file.extra]:
            checklist.add_folders(listed, items_of)


def _cut(file: FileReport, options: Options) -> FileReport:
    seen: Counter[str] = Counter()
    kept = []
    for finding in file.findings:
        seen[finding.rule] += 1
        if seen[finding.rule] <= options.kept(finding.level):
            kept.append(finding)
    return replace(file, findings=kept)


def _verify_companions(options: Options) -> None:
    for flag, paths in (("--fasta", options.fasta), ("--rules", options.rules)):
        for path in filter(is_pipe, paths):
            raise XlvalidateError(
                f"{flag} cannot take a pipe such as {path}, since it is read more than once. "
                "Give a file, which may be packed."
            )
    if options.spectra:
        from xlvalidate.formats.spectra import PeakListFinder

        PeakListFinder(options.spectra)
    if options.fasta:
        from xlvalidate.formats.fasta import read_fasta

        for path in options.fasta:
            next(read_fasta(path))


@contextmanager
def _rare_collections() -> Iterator[None]:
    """The indexes only grow, and Python's usual thresholds would scan them again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(*GC_THRESHOLDS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
