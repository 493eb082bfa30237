"""`xlvalidate fix`."""

import os
import sys
from collections.abc import Sequence
from typing import Any

import click

from xlvalidate.cli.asking import Asking, question_options
from xlvalidate.cli.check import (
    EXAMPLES,
    check_options,
    named_inputs,
    report_failures,
    verdict_options,
)
from xlvalidate.cli.configured import options_from
from xlvalidate.cli.output import Outputs, notify, output_options, print_bytes, progress
from xlvalidate.files.inputs import choose

_FILE = click.Path(readable=False)


@click.command("fix", short_help="Repair files, without changing a result.")
@click.option("--to", type=_FILE, metavar="FILE|FOLDER", help="Write there, mended or not.")
@click.option("--in-place", is_flag=True, help="Replace the input, atomically.")
@click.option("--diff", is_flag=True, help="Write nothing, and show the change.")
@question_options
@verdict_options
@output_options()
@check_options
def command(
    paths: Sequence[str],
    to: str | None,
    in_place: bool,
    diff: bool,
    suggested: bool,
    questions: str | None,
    answers: str | None,
    ask: bool,
    format: str,
    output: str | None,
    reports: Sequence[str],
    **given: Any,
) -> None:
    """Repair mzIdentML files where that needs no guess. No result is ever changed.

    It writes NAME.fixed.mzid beside each file that it can mend, packed as the file was, and
    reports what was done, what was assumed and what is left. The exit status is that of `check`
    on the repaired file.
    """
    from xlvalidate.files.destinations import checked_destinations
    from xlvalidate.session.fixing import FixOptions, fix_files

    if diff and (to is not None or in_place):
        raise click.UsageError(
            "--diff writes nothing, so it goes with neither --to nor --in-place."
        )
    if diff and format != "text" and output is None:
        raise click.UsageError(
            "--diff takes standard output. Send the report to a file with --output."
        )
    if ask and "-" in paths:
        raise click.UsageError("--ask reads your answers from standard input, so name the file.")
    options = options_from(**given, folders=tuple(filter(os.path.isdir, paths)))
    files, excluded = choose(paths, options.exclude, notify=notify)
    inputs = [*named_inputs(options), *filter(None, [answers])]
    outputs = Outputs(format, output, reports, inputs)
    asking = Asking(questions, answers, ask, several=len(files) > 1)
    others = [*outputs.files, *asking.outputs([*files, *named_inputs(options)])]
    targets = checked_destinations(paths, files, inputs, others, to=to, in_place=in_place, dry=diff)
    asking.read()
    show = _show if diff else None
    fix_options = FixOptions(
        asking.given, suggested, to is not None, asking.prompt, show, asking.reserved
    )
    # A bar would draw over a question, or over the diff.
    with progress(hidden=ask or diff) as callback:
        report = fix_files(targets, options, fix_options, callback, notify, excluded)
    report_failures(report, format, output)
    parts = [file.extra["fix"] for file in report.files if "fix" in file.extra]
    if parts:
        parts[-1]["notes"] += asking.notes()
    asking.write(question for part in parts for question in part["questions"])
    outputs.write(report, EXAMPLES if options.max_per_rule is None else options.max_per_rule)
    sys.exit(report.exit_status)


def _show(piece: str) -> None:
    print_bytes(piece.encode(errors="backslashreplace"))
