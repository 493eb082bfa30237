"""`xlvalidate fix`."""

import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from contextvars import Context
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from xlvalidate.cli.check import (
    EXAMPLES,
    check_options,
    named_inputs,
    report_failures,
    verdict_options,
)
from xlvalidate.cli.configured import options_from
from xlvalidate.cli.output import Outputs, notify, output_options, print_bytes, progress
from xlvalidate.core.writing import write_atomically
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.inputs import choose
from xlvalidate.files.targets import check_targets
from xlvalidate.findings import Report
from xlvalidate.session.options import names

if TYPE_CHECKING:
    from xlvalidate.questions.topics import Question

_FILE = click.Path(readable=False)


@click.command("fix", short_help="Repair files, without changing a result.")
@click.option("--to", type=_FILE, metavar="FILE|FOLDER", help="Write there, mended or not.")
@click.option("--in-place", is_flag=True, help="Replace the input, atomically.")
@click.option("--diff", is_flag=True, help="Write nothing, and show the change.")
@click.option(
    "--suggested",
    is_flag=True,
    help="Also take the suggested answer to each question that has one.",
)
@click.option(
    "--questions", type=_FILE, metavar="FILE", help="Write the open questions as YAML to fill in."
)
@click.option("--answers", type=_FILE, metavar="FILE", help="Use the answers in such a file.")
@click.option("--ask", is_flag=True, help="Ask the questions at the terminal.")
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
    no_baseline: bool,
    **given: Any,
) -> None:
    """Repair mzIdentML files where that needs no guess. No result is ever changed.

    It writes NAME.fixed.mzid beside each file that it can mend, packed as the file was, and
    reports what was done, what was assumed and what is left. The exit status is that of `check`
    on the repaired file.
    """
    from xlvalidate.files.destinations import checked_destinations
    from xlvalidate.questions.answers import filled_in, read_answers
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
    given.update(select=names(given["select"]), ignore=names(given["ignore"]))
    if no_baseline:
        given["baseline"] = ""
    options = options_from(**given)
    files, excluded = choose(paths, options.exclude, notify=notify)
    inputs = [*named_inputs(options), *filter(None, [answers])]
    outputs = Outputs(format, output, reports, inputs)
    others = [*outputs.files, *([Path(questions)] if questions else [])]
    if questions and answers and os.path.realpath(questions) == os.path.realpath(answers):
        if os.path.exists(answers):
            # It is written again with its answers, and stays an input for every other output.
            Context().run(check_targets, [others.pop()], [*files, *named_inputs(options)])
        else:
            answers = None
    targets = checked_destinations(paths, files, inputs, others, to=to, in_place=in_place, dry=diff)
    known = read_answers(answers) if answers else {}
    answered = filled_in(Path(questions)) if questions else {}
    answered |= {key: entry.text() for key, entry in known.items() if entry.text().strip()}
    replies: dict[str, str] = {}
    prompt = partial(_prompt, replies) if ask else None
    fix_options = FixOptions(known, suggested, to is not None, prompt, _show if diff else None)
    # A bar would draw over a question, or over the diff.
    with nullcontext(lambda *_: None) if ask or diff else progress() as callback:
        report = fix_files(targets, options, fix_options, callback, notify, excluded)
    report_failures(report, format, output)
    if questions:
        answered |= {key: reply for key, reply in replies.items() if reply}
        _write_questions(Path(questions), report, answered)
    outputs.write(report, EXAMPLES if options.max_per_rule is None else options.max_per_rule)
    sys.exit(report.exit_status)


def _show(piece: str) -> None:
    print_bytes(piece.encode(errors="backslashreplace"))


def _prompt(replies: dict[str, str], question: "Question", problem: str) -> str:
    """On standard error, which leaves standard output to the report. The last reply is kept."""
    if problem:
        notify(problem)
    else:
        for line in ("", question.text, f"  {question.evidence}"):
            notify(line)
        for choice in question.choices:
            notify(f"  - {choice}{'  (suggested)' * (choice == question.suggestion)}")
    offer = "y takes the suggestion, " * bool(question.suggestion)
    click.echo(f"Your answer ({offer}Enter leaves it open): ", nl=False, err=True)
    reply = sys.stdin.readline().strip() if sys.stdin else ""
    if question.suggestion and reply.lower() in ("y", "yes"):
        reply = question.suggestion
    replies[question.key] = reply
    return reply


def _write_questions(path: Path, report: Report, answered: dict[str, str]) -> None:
    from xlvalidate.questions.answers import questionnaire

    parts = [file.extra["fix"] for file in report.files if "fix" in file.extra]
    text = questionnaire([each for part in parts for each in part["questions"]], answered)
    try:
        write_atomically(path, text.encode())
    except OSError as error:
        raise XlvalidateError(f"Cannot write {path}: {error.strerror}.") from None
