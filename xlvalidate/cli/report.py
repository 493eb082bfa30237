"""`xlvalidate report`: merge saved reports and render them in any format."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from xlvalidate.cli.output import Outputs, is_verbose, notify, output_options
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.inputs import dead_link_notice, endings, search
from xlvalidate.findings import LEVELS
from xlvalidate.reports.merge import merge
from xlvalidate.reports.saved import read_report


@click.command("report")
@click.argument("paths", metavar="JSON...", nargs=-1, required=True, type=click.Path())
@output_options()
@click.option(
    "--fail-on",
    type=click.Choice([*LEVELS, "never"], case_sensitive=False),
    help="Judge every file again at this level. By default each keeps its saved verdict.",
)
@click.option(
    "--max-per-rule",
    type=click.IntRange(min=0),
    metavar="N",
    help="Findings shown per rule and file, 0 for all that were saved.",
)
def command(
    paths: tuple[str, ...],
    format: str,
    output: str | None,
    reports: tuple[str, ...],
    fail_on: str | None,
    max_per_rule: int | None,
) -> None:
    """Merge saved JSON reports, and render them in any format.

    A folder stands for all the .json files under it, and `-` for standard input.
    """
    if max_per_rule is None and is_verbose():
        max_per_rule = 0
    sources = [source for path in paths for source in _reports_at(path)]
    outputs = Outputs(format, output, reports, inputs=sources)
    merged = merge([read_report(source) for source in sources], fail_on, max_per_rule)
    if not merged.files:
        raise XlvalidateError("The reports hold no file, so there is no verdict.")
    outputs.write(merged, 3 if max_per_rule is None else max_per_rule, by_producer=True)
    sys.exit(merged.exit_status)


def _reports_at(path: str) -> Iterator[str]:
    if path == "-" or not os.path.isdir(path):
        yield path
        return
    under = search(
        path, endings([".json"]), lambda link: notify(dead_link_notice(link)), hidden=True
    )
    found = sorted(str(Path(each)) for each in under)
    if not found:
        raise XlvalidateError(f"There is no .json file under {path}.")
    yield from found
