"""`xlvalidate fdr`."""

from typing import Any

import click

from xlvalidate.audit.fdr.records import LEVELS
from xlvalidate.cli.check import repeated, run, verdict_options
from xlvalidate.cli.configured import options_from
from xlvalidate.cli.output import Outputs, output_options, progress
from xlvalidate.core.values import number
from xlvalidate.files.inputs import RESULTS, expand
from xlvalidate.session.options import Options

# The options that go to the audit as they are.
_PLAIN = ("all", "decoy_prefix", "threshold", "level", "score", "better", "at_fdr", "filter")


def _rate(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    value = number(text.removesuffix("%"))
    if value is not None and text.endswith("%"):
        value /= 100
    if value is None or not 0 <= value < 1:
        raise click.BadParameter(f"{text!r} is not a rate below 1, such as 0.02 or 2%.")
    return value


def _choice(*words: str) -> "click.Choice[str]":
    return click.Choice(words, case_sensitive=False)


@click.command("fdr", short_help="Audit a crosslinking result's error control.")
@click.option("--all", is_flag=True, help="Count every match of rank 1, not those that pass.")
@click.option(
    "--decoy-prefix",
    metavar="TEXT",
    multiple=True,
    help="What a decoy adds to its target's accession. May be repeated.  [default: learnt]",
)
@click.option(
    "--threshold",
    metavar="FDR",
    callback=_rate,
    help="Test this claimed FDR at --level, in place of the file's own.",
)
@click.option(
    "--before",
    type=click.Path(readable=False),
    metavar="FILE",
    help="The same search before a filter: run the true-positive test.",
)
@click.option(
    "--filter",
    type=_choice("ec", "mi"),
    help="Apply a protein filter: ec is sound; mi is flawed, and for comparison.",
)
@click.option(
    "--score",
    metavar="TERM",
    help="The score, by accession or name.  [default: the first with a known direction]",
)
@click.option(
    "--better",
    type=_choice("higher", "lower"),
    help="Which way --score is better.  [default: as the vocabulary says]",
)
@click.option("--at-fdr", metavar="FDR", callback=_rate, help="Show what survives at this FDR.")
@click.option(
    "--level",
    type=_choice(*LEVELS),
    default="csm",
    show_default=True,
    help="The level of --threshold, --at-fdr and --export.",
)
@click.option(
    "--export",
    type=click.Path(readable=False),
    metavar="FILE.tsv",
    help="List the matches or pairs of --level, each with its spectra files and item ids.",
)
@repeated("--groups", "FILE", "Groups that cannot crosslink: a table, or a FASTA file for each.")
@verdict_options
@output_options(("text", "json", "html"))
def command(before: str | None, groups: tuple[str, ...], export: str | None, **given: Any) -> None:
    """Recount targets and decoys, and test whether the claimed FDR holds.

    PATHS are mzIdentML files, folders to search, or - for standard input. A doubtful FDR is a
    warning: add --fail-on warning to make it fail the file.
    """
    from xlvalidate.audit.fdr.check import read_crosslinks
    from xlvalidate.audit.fdr.group_files import read_groups

    parameters = {name: given.pop(name) for name in _PLAIN}
    if parameters["better"] and not parameters["score"]:
        raise click.UsageError("--better needs --score.")
    files = expand(given["paths"], RESULTS)
    if export is not None and (len(files) > 1 or export in ("", "-")):
        raise click.UsageError("--export takes the name of a file, and lists one result.")
    inputs = [*files, *groups, *given["cv"], *filter(None, [before])]
    if inputs.count("-") > 1:
        raise click.UsageError("Standard input can be read only once.")
    # Refuses, before the work, any output that would replace an input or another output.
    table = [f"tsv:{export}"] if export else []
    Outputs(given["format"], given["output"], [*given["reports"], *table], inputs)

    parameters.update(export=export, groups=read_groups(groups) if groups else None)
    if before is not None:
        pairing = {"decoy_prefix": parameters["decoy_prefix"]}
        cv = options_from(given["config"], given["no_config"], cv=given["cv"]).cv
        options = Options(cv=cv, jobs=given["jobs"], parameters=pairing)
        with progress() as callback:
            parameters["before"] = before, read_crosslinks(before, options, callback)
    run(audit="fdr", parameters=parameters, **given)
