"""`xlvalidate check`, and the options that the audits share with it."""

import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import click

from xlvalidate.cli.configured import config_options, options_from
from xlvalidate.cli.output import Command, Outputs, is_verbose, notify, output_options, progress
from xlvalidate.core.text import plural
from xlvalidate.files.inputs import RESULTS, choose
from xlvalidate.findings import LEVELS, Report
from xlvalidate.formats import SUFFIXES
from xlvalidate.session.options import FAIL_ON, Options
from xlvalidate.session.workload import head_start

EXAMPLES = 3


def repeated(name: str, metavar: str, help: str) -> Callable[[Command], Command]:
    kind = None if metavar == "RULES" else click.Path(readable=False)
    return click.option(name, metavar=metavar, type=kind, multiple=True, help=help)


def verdict_options(command: Command) -> Command:
    """The paths, and what decides and shapes a verdict."""
    decorators = [
        click.argument("paths", nargs=-1, required=True, type=click.Path(readable=False)),
        click.option(
            "--fail-on",
            type=click.Choice(FAIL_ON, case_sensitive=False),
            help="The lowest level that fails a file.  [default: error]",
        ),
        click.option(
            "--min-level",
            type=click.Choice(LEVELS, case_sensitive=False),
            help="The lowest level that is shown.  [default: warning]",
        ),
        click.option(
            "--max-per-rule",
            type=click.IntRange(min=0),
            metavar="N",
            help="Findings shown per rule and file, 0 for all.  [default: 3 in text, else 100]",
        ),
        repeated("--select", "RULES", "Run only these rules: ids or patterns, with commas."),
        repeated("--ignore", "RULES", "Do not run these rules."),
        repeated("--cv", "FILE", "An OBO file, in place of a built-in vocabulary or beside them."),
        click.option(
            "--jobs",
            "-j",
            type=click.IntRange(min=1),
            metavar="N",
            help="Processes to use.  [default: one file at a time, and two for a large one]",
        ),
        config_options,
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def check_options(command: Command) -> Command:
    """The rules, the baseline and the companion files, which `fix` takes too."""
    decorators = [
        click.option(
            "--profile",
            metavar="NAME",
            help="standard, pride, miape, silver, gold, or a profile file.  [default: standard]",
        ),
        repeated("--rules", "FILE", "Add a rule set: YAML, or a PSI CV mapping XML file."),
        click.option(
            "--baseline",
            type=click.Path(readable=False),
            metavar="FILE",
            help="A saved JSON report: only findings that are not in it count.",
        ),
        click.option("--no-baseline", is_flag=True, help="Do not use the config's baseline."),
        repeated("--spectra", "PATH", "Check against the peak lists in this file, folder or zip."),
        repeated("--fasta", "FILE", "Check against this protein database."),
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


@click.command("check", short_help="Validate files or folders.")
@verdict_options
@output_options()
@check_options
@click.option(
    "--write-baseline",
    type=click.Path(readable=False),
    metavar="FILE",
    help="Save every finding as known, for --baseline. Faulty files then give status 0.",
)
def command(write_baseline: str | None, **given: Any) -> None:
    """Validate mzIdentML results and mzSpecLib libraries.

    PATHS are files, folders to search, or - for standard input. The exit status is 0 for a pass,
    1 for a faulty file, and 2 when the tool could not do its job.
    """
    if write_baseline is None:
        run(**given)
    else:
        _write_baseline(write_baseline, **given)


def _write_baseline(path: str, reports: Sequence[str], **given: Any) -> None:
    if given["baseline"] and not given["no_baseline"]:
        raise click.UsageError("Give --baseline or --write-baseline, not both.")
    given.update(no_baseline=True, max_per_rule=0)
    report, outputs, _ = _checked(reports=[*reports, f"json:{path}"], **given)
    outputs.write(report, 0 if is_verbose() else EXAMPLES)
    notify(f"xlvalidate: {path} now knows {plural(len(report.findings), 'finding')}.")
    sys.exit(2 if report.exit_status == 2 else 0)


def run(**given: Any) -> None:
    """Check, write the reports and exit.

    `given` holds the paths, the options of `output_options` and fields of `Options`. Unset ones
    are None.
    """
    report, outputs, examples = _checked(**given)
    outputs.write(report, examples)
    sys.exit(report.exit_status)


def _checked(
    paths: Sequence[str], format: str, output: str | None, reports: Sequence[str], **given: Any
) -> tuple[Report, Outputs, int]:
    """The verdicts, where they go, and how many findings of a rule text is to show."""
    options = options_from(**given)
    suffixes = RESULTS if options.audit else SUFFIXES
    files, excluded = choose(paths, options.exclude, suffixes, notify)
    options = replace(options, folders=tuple(filter(os.path.isdir, paths)))
    outputs = Outputs(format, output, reports, [*files, *named_inputs(options)])
    if outputs.wants("html") and not options.audit:
        options = replace(options, checks=(*options.checks, "recount", "reported-links"))
    with head_start(files, options), progress() as callback:
        from xlvalidate.session.jobs import check_files

        report = check_files(files, options, callback, notify, excluded)
        if outputs.are_for_people and any("repairable" in file.extra for file in report.files):
            from xlvalidate.session.repair_trials import try_repairs

            try_repairs(report.files, replace(options, checks=(), max_per_rule=1), callback)
    report_failures(report, format, output)
    return report, outputs, EXAMPLES if options.max_per_rule is None else options.max_per_rule


def named_inputs(options: Options) -> list[str]:
    """The files that a run reads beside those that it judges."""
    named = [options.config, options.profile, options.baseline]
    return [*filter(None, named), *options.rules, *options.cv, *options.fasta, *options.spectra]


def report_failures(report: Report, format: str, output: str | None) -> None:
    """On standard error, unless the report itself is in front of the user."""
    for file in report.files:
        if file.failure and not (format == "text" and output is None and sys.stdout.isatty()):
            notify(
                f"xlvalidate: {file.failure}"
                if file.path in file.failure
                else f"xlvalidate: {file.path}: {file.failure}"
            )
