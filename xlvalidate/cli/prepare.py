"""`xlvalidate prepare`."""

import os
import sys
from collections.abc import Sequence

import click

from xlvalidate.cli.asking import Asking, question_options
from xlvalidate.cli.check import EXAMPLES, repeated
from xlvalidate.cli.output import Outputs, notify, output_options, progress


@click.command("prepare", short_help="Make a folder to upload to PRIDE.")
@click.argument("paths", nargs=-1, required=True, type=click.Path(readable=False))
@click.option(
    "--to",
    required=True,
    type=click.Path(readable=False),
    metavar="FOLDER",
    help="A new or empty folder, or that of an earlier run.",
)
@repeated("--spectra", "PATH", "More peak lists, which win over others: a file, folder or zip.")
@repeated("--fasta", "FILE", "The protein database that was searched.")
@repeated("--settings", "FILE", "The engine's own parameter file.")
@question_options
@output_options(("text", "json", "html"))
def command(
    paths: Sequence[str],
    to: str,
    spectra: Sequence[str],
    fasta: Sequence[str],
    settings: Sequence[str],
    suggested: bool,
    questions: str | None,
    answers: str | None,
    ask: bool,
    format: str,
    output: str | None,
    reports: Sequence[str],
) -> None:
    """Turn the files of a crosslinking study into a folder to upload to PRIDE.

    PATHS are files or folders with results or tables, peak lists, FASTA, settings and raw files.
    They are paired, converted, repaired and renamed into FOLDER/files, and are never changed.
    FOLDER/report.html says whether that is ready. The exit status is that of
    `check --profile pride` on it. Nothing is uploaded.
    """
    from xlvalidate.preparation.run import Request, prepare
    from xlvalidate.preparation.workspace import ANSWERS

    named = [*paths, *spectra, *fasta, *settings]
    # The folder's own file is read and written in any case.
    own = os.path.realpath(os.path.join(to, ANSWERS))
    questions, answers = (
        it if it and os.path.realpath(it) != own else None for it in (questions, answers)
    )
    outputs = Outputs(format, output, reports, [*named, *filter(None, [answers])])
    asking = Asking(questions, answers, ask, several=True)
    written = [*outputs.files, *asking.outputs(named)]
    asking.read()
    request = Request(paths, to, spectra, fasta, settings, asking.given, suggested, asking.prompt)
    request.reserved, request.outputs = asking.reserved, written
    # A bar would draw over a question.
    with progress(hidden=ask) as callback:
        report = prepare(request, callback, notify)
    report.preparation["notes"] += asking.notes()
    then = "run `xlvalidate prepare` again with --answers and this file"
    asking.write(report.preparation["questions"], then)
    outputs.write(report, EXAMPLES)
    sys.exit(report.exit_status)
