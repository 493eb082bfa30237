"""`xlvalidate convert`."""

import sys
from collections.abc import Sequence
from typing import Any

import click

from xlvalidate.cli.asking import Asking, question_options
from xlvalidate.cli.check import (
    EXAMPLES,
    check_options,
    named_inputs,
    repeated,
    report_failures,
    verdict_options,
)
from xlvalidate.cli.configured import options_from
from xlvalidate.cli.output import Outputs, notify, output_options, progress

_TYPED = "xlvalidate.convert.typed"


class _Remembering(click.Command):
    """Keeps its arguments as they were typed, so that a report can offer them again."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_TYPED] = list(args)
        return super().parse_args(ctx, args)


@click.command(
    "convert", cls=_Remembering, short_help="Take a search engine's tables to mzIdentML."
)
@click.option(
    "--to",
    type=click.Path(readable=False),
    metavar="FILE",
    help="The file to write.  [default: NAME.mzid beside the first input]",
)
@repeated("--settings", "FILE", "The engine's own parameter file.")
@question_options
@verdict_options
@output_options()
@check_options
def command(
    paths: Sequence[str],
    to: str | None,
    settings: Sequence[str],
    suggested: bool,
    questions: str | None,
    answers: str | None,
    ask: bool,
    format: str,
    output: str | None,
    reports: Sequence[str],
    **given: Any,
) -> None:
    """Convert the result of one crosslinking search to mzIdentML 1.3.

    PATHS are tables, a .zhrm archive, or an engine's output folder. The settings, the FASTA file
    and the peak lists are looked for beside them and one folder up, unless they are given. The
    exit status is that of `check` on the new file, and 2 if none could be written.
    """
    from xlvalidate.session.converting import ConvertOptions, convert_tables, plan_conversion

    options = options_from(**given)
    inputs = [*named_inputs(options), *settings, *filter(None, [answers])]
    outputs = Outputs(format, output, reports, inputs)
    asking = Asking(questions, answers, ask)
    others = [*outputs.files, *asking.outputs([*paths, *named_inputs(options), *settings])]
    tables, target = plan_conversion(paths, to, inputs, others)
    asking.read()
    own = ConvertOptions(settings, asking.given, suggested, asking.prompt, asking.reserved)
    # A bar would draw over a question.
    with progress(hidden=ask) as callback:
        report = convert_tables(tables, target, options, own, callback, notify)
    report_failures(report, format, output)
    account = report.files[0].extra["convert"]
    account["notes"] += asking.notes()
    needed = [each for each in account["questions"] if each["needed"]]
    typed = click.get_current_context().meta[_TYPED]
    if needed and not (ask or questions or "--" in typed):
        is_suggested = not suggested and all(each["suggestion"] for each in needed)
        flag = "--suggested" if is_suggested else "--ask"
        account["again"] = ["xlvalidate", "convert", *typed, flag]
    asking.write(
        account["questions"], "run `xlvalidate convert` again with --answers and this file"
    )
    outputs.write(report, EXAMPLES if options.max_per_rule is None else options.max_per_rule)
    sys.exit(report.exit_status)
