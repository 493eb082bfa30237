"""`xlvalidate mods`: screen spectra for modifications, and test those of a result."""

import math
import re
from typing import Any

import click

from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.cli.check import repeated, run, verdict_options
from xlvalidate.cli.output import output_options
from xlvalidate.files.inputs import expand

_PARAMETERS = ("mass_range", "fragment", "parent", "screen", "ignore_threshold")
_OF_A_SEARCH = ("linkers", "enzymes", "missed_cleavages", "fixed", "variable", "fragmentation")
_TOLERANCE = re.compile(r"(?i)\s*(\d*\.?\d+)\s*(ppm|da)\s*")


def _tolerance(_: click.Context, option: click.Parameter, text: str | None) -> Tolerance | None:
    if text is None:
        return None
    from xlvalidate.audit.mods.search import WIDEST_FRAGMENT

    found = _TOLERANCE.fullmatch(text)
    if not found or not float(found[1]):
        raise click.BadParameter(f"{text!r} is not a tolerance such as 20ppm or 0.5Da.")
    tolerance = Tolerance(float(found[1]), "ppm" if found[2].lower() == "ppm" else "Da")
    if option.name == "fragment" and tolerance.value > (most := WIDEST_FRAGMENT[tolerance.unit]):
        raise click.BadParameter(f"Beyond {most:g} {tolerance.unit}, every ion would match.")
    return tolerance


def _range(_: click.Context, __: click.Parameter, ends: tuple[float, float] | None) -> Any:
    if ends and not -math.inf < ends[0] < ends[1] < math.inf:
        raise click.BadParameter("Give two masses, the lower first, such as -150 500.")
    return ends


@click.command("mods", short_help="Find modifications in spectra, and test a result's.")
@verdict_options
@output_options(("text", "concise", "markdown", "json", "html"))
@repeated("--spectra", "PATH", "Peak lists: a file, folder or zip.  [default: beside each file]")
@repeated("--fasta", "FILE", "The protein database to screen, beside a result's own sequences.")
@click.option(
    "--linker",
    "linkers",
    multiple=True,
    metavar="REAGENT",
    help="For a peak list: a name such as DSS, a mass with sites such as 138.0681@K, or none.",
)
@click.option(
    "--enzyme",
    "enzymes",
    multiple=True,
    metavar="NAME",
    help="For a peak list. Repeat it for enzymes that cut together.  [default: Trypsin]",
)
@click.option(
    "--missed-cleavages",
    type=click.IntRange(0, 4),
    metavar="N",
    help="For a peak list.  [default: 2]",
)
@click.option(
    "--fixed",
    multiple=True,
    metavar="NAME@SITES",
    help="For a peak list: a known modification, such as Carbamidomethyl@C.  [default: none]",
)
@click.option(
    "--variable",
    multiple=True,
    metavar="NAME@SITES",
    help="The same, such as Oxidation@M or 28.0313@K,N-term.  [default: none]",
)
@click.option(
    "--fragmentation",
    type=click.Choice(("cid", "etd", "ethcd"), case_sensitive=False),
    help="For a peak list: b and y ions, as HCD has too; c and z; or both.  [default: cid]",
)
@click.option(
    "--mass-range",
    type=(float, float),
    callback=_range,
    metavar="LOW HIGH",
    help="The mass differences to screen, in daltons.  [default: -150 500]",
)
@click.option(
    "--fragment-tolerance",
    "fragment",
    callback=_tolerance,
    metavar="TOLERANCE",
    help="Such as 20ppm or 0.5Da.  [default: the protocol's; 20ppm for a peak list]",
)
@click.option(
    "--parent-tolerance",
    "parent",
    callback=_tolerance,
    metavar="TOLERANCE",
    help="Such as 0.02Da.  [default: the protocol's; 10ppm for a peak list]",
)
@click.option(
    "--screen/--no-screen",
    default=True,
    help="Whether to screen the spectra that have no passing match, which takes most of the time.",
)
@click.option(
    "--ignore-threshold",
    is_flag=True,
    help="Take the best match of each spectrum as passing, whatever its passThreshold.",
)
def command(**given: Any) -> None:
    """Screen peak lists for modifications before a search, or test those of a result.

    Given a peak list, --fasta and --linker, it lists the modifications to search for:

    \b
      xlvalidate mods run.mgf --fasta proteins.fasta --linker DSS

    Given an mzIdentML result, it warns of modifications that the spectra do not support, and
    screens the unidentified spectra. It needs the peak lists: without them the exit status is 2.
    """
    own = {name: given.pop(name) for name in (*_PARAMETERS, *_OF_A_SEARCH)}
    parameters = {name: value for name, value in own.items() if value not in (None, ())}
    if "linkers" in parameters:
        from xlvalidate.formats.spectra.peak_list import SUFFIXES

        if given["spectra"]:
            raise click.UsageError("With --linker, give peak lists as PATHS and not as --spectra.")
        given["paths"] = expand(given["paths"], SUFFIXES)
    run(**given, audit="mods", parameters=parameters)
