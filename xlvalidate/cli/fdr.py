"""`xlvalidate fdr`."""

from dataclasses import replace
from math import isfinite
from typing import Any

import click

from xlvalidate.audit.fdr.records import LEVELS
from xlvalidate.cli.check import repeated, run, verdict_options
from xlvalidate.cli.configured import options_from
from xlvalidate.cli.fdr_rates import are_ambiguous, by_level, read_rates
from xlvalidate.cli.output import Outputs, notify, output_options, progress
from xlvalidate.core.values import number
from xlvalidate.files.inputs import RESULTS, choose, expand
from xlvalidate.session.options import Options

# The options that go to the audit as they are.
_PLAIN = ("all", "decoy_prefix", "score", "better", "min_score", "filter", "targets_only")


def _score(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    value = number(text)
    if value is None or not isfinite(value):
        raise click.BadParameter(f"{text!r} is not a number.")
    return value


def _choice(*words: str) -> "click.Choice[str]":
    return click.Choice(words, case_sensitive=False)


@click.command("fdr", short_help="Audit a crosslinking result's error control.")
@click.option("--all", is_flag=True, help="Count every match of rank 1, not those that pass.")
@click.option("--together", is_flag=True, help="Count all files as one result, as of one study.")
@click.option(
    "--decoy-prefix",
    metavar="TEXT",
    multiple=True,
    help="What a decoy adds to its target's accession. May be repeated.  [default: learnt]",
)
@click.option(
    "--threshold",
    metavar="[LEVEL=]FDR",
    multiple=True,
    callback=read_rates,
    help="Test this claimed FDR, in place of the file's own. May be repeated.",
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
@click.option(
    "--min-score",
    metavar="SCORE",
    callback=_score,
    help="Leave out matches with a worse score, before any filter or cut-off.",
)
@click.option(
    "--at-fdr",
    metavar="[LEVEL=]FDR",
    multiple=True,
    callback=read_rates,
    help="Show what survives at this FDR. Several are applied from the lowest level up.",
)
@click.option(
    "--level",
    type=_choice(*LEVELS),
    multiple=True,
    help="The level of --threshold, --at-fdr and --export; one for each FDR.  [default: csm]",
)
@click.option(
    "--export",
    type=click.Path(readable=False),
    metavar="FILE",
    help="List the matches or pairs of --level, each with its spectra files and item ids.",
)
@click.option(
    "--export-format",
    type=_choice("tsv", "xiview", "chimerax"),
    help="A table, or residue pairs for that viewer.  [default: tsv; chimerax for FILE.pb]",
)
@click.option("--targets-only", is_flag=True, help="Leave decoys out of the export.")
@click.option(
    "--chain",
    metavar="ACCESSION=CHAIN",
    multiple=True,
    help="A protein's chains in the structure, for chimerax. May be repeated.",
)
@repeated("--groups", "FILE", "Groups that cannot crosslink: a table, or a FASTA file for each.")
@repeated("--fasta", "FILE", "The database, for an engine's table that does not name its proteins.")
@verdict_options
@output_options(("text", "concise", "markdown", "json", "html"))
def command(before: str | None, groups: tuple[str, ...], together: bool, **given: Any) -> None:
    """Recount targets and decoys, and test whether the claimed FDR holds.

    PATHS are mzIdentML files, search engines' tables, folders to search, or - for standard input.
    A doubtful FDR is a warning: add --fail-on warning to make it fail the file.
    """
    from xlvalidate.audit.fdr.check import read_crosslinks, read_part
    from xlvalidate.audit.fdr.group_files import read_groups
    from xlvalidate.session.engine_tables import table_as_result

    parameters = _parameters(given)
    export = parameters["export"]
    files = expand(given["paths"], RESULTS)
    if export is not None and ((len(files) > 1 and not together) or export in ("", "-")):
        raise click.UsageError(
            "--export takes the name of a file, and lists one result. --together makes one of many."
        )
    inputs = [*files, *groups, *given["cv"], *given["fasta"], *filter(None, [before])]
    if inputs.count("-") > 1:
        raise click.UsageError("Standard input can be read only once.")
    # Refuses, before the work, any output that would replace an input or another output.
    table = [f"tsv:{export}"] if export else []
    Outputs(given["format"], given["output"], [*given["reports"], *table], inputs)

    parameters["groups"] = read_groups(groups) if groups else None
    if together or before is not None:
        configured = options_from(given["config"], given["no_config"], cv=given["cv"])
        options = Options(cv=configured.cv, jobs=given["jobs"], parameters=dict(parameters))
        options = replace(options, fasta=given["fasta"])
        with progress() as callback:
            if before is not None:
                with table_as_result(before, options, callback) as source:
                    earlier = read_crosslinks(before, options, callback, source)
                parameters["before"] = before, earlier
            if together:
                (first, *others), _ = choose(given["paths"], configured.exclude, RESULTS, notify)
                parameters["together"] = []
                for path in others:
                    with table_as_result(path, options, callback) as source:
                        parameters["together"].append(read_part(path, options, callback, source))
                given["paths"] = [first]
    run(audit="fdr", parameters=parameters, **given)


def _parameters(given: dict[str, Any]) -> dict[str, Any]:
    """Take the audit's own options out of `given`, and refuse those that do not go together."""
    from xlvalidate.audit.fdr.viewers import read_chains

    parameters = {name: given.pop(name) for name in _PLAIN}
    if parameters["better"] and not parameters["score"]:
        raise click.UsageError("--better needs --score.")

    claims, steps, levels = (given.pop(name) for name in ("threshold", "at_fdr", "level"))
    if are_ambiguous(claims, steps, levels):
        raise click.UsageError(
            "Give each FDR its level, as in --threshold csm=5% --at-fdr residue_pair=1%."
        )
    parameters["threshold"] = by_level("--threshold", claims, levels)
    parameters["at_fdr"] = by_level("--at-fdr", steps, levels)
    parameters["level"] = max(levels or parameters["at_fdr"], key=LEVELS.index, default="csm")

    export, format, chains = (given.pop(name) for name in ("export", "export_format", "chain"))
    if export is None and (format or chains or parameters["targets_only"]):
        raise click.UsageError("--export-format, --targets-only and --chain need --export.")
    format = format or ("chimerax" if (export or "").lower().endswith(".pb") else "tsv")
    if chains and format != "chimerax":
        raise click.UsageError("--chain needs --export-format chimerax.")
    return parameters | {"export": export, "export_format": format, "chains": read_chains(chains)}
