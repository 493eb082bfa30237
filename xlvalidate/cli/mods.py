"""`xlvalidate mods`: test a result's modifications against its spectra."""

import math
import re
from typing import Any

import click

from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.cli.check import repeated, run, verdict_options
from xlvalidate.cli.output import output_options

_PARAMETERS = ("mass_range", "fragment", "parent", "screen", "ignore_threshold")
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


@click.command("mods", short_help="Test modifications against the spectra.")
@verdict_options
@output_options(("text", "json", "html"))
@repeated("--spectra", "PATH", "Peak lists: a file, folder or zip.  [default: beside each file]")
@repeated("--fasta", "FILE", "Screen the peptides of this protein database too.")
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
    help="Such as 20ppm or 0.5Da.  [default: the protocol's]",
)
@click.option(
    "--parent-tolerance",
    "parent",
    callback=_tolerance,
    metavar="TOLERANCE",
    help="Such as 10ppm.  [default: the protocol's]",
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
    """Test the modifications of mzIdentML results against their spectra.

    Warns of modifications that the spectra do not support, and screens the unidentified spectra
    for modified peptides and pairs of the database. It needs the peak lists: without them the
    exit status is 2.
    """
    own = {name: given.pop(name) for name in _PARAMETERS}
    parameters = {name: value for name, value in own.items() if value is not None}
    run(**given, audit="mods", parameters=parameters)
