"""The FDRs that `xlvalidate fdr` is given, and the level of each."""

from collections.abc import Sequence
from typing import NamedTuple

import click

from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.values import number


class Rate(NamedTuple):
    """An FDR as it was typed: `5%`, or with its level, `csm=5%`."""

    level: str | None
    value: float


def read_rates(_: click.Context, __: click.Parameter, texts: Sequence[str]) -> list[Rate]:
    return [_rate(text) for text in texts]


def _rate(text: str) -> Rate:
    level, _, rate = text.lower().rpartition("=")
    if level and level not in UNITS:
        raise click.BadParameter(f"{level!r} is not one of {', '.join(UNITS)}.")
    value = number(rate.removesuffix("%"))
    if value is not None and rate.endswith("%"):
        value /= 100
    if value is None or not 0 <= value < 1:
        raise click.BadParameter(f"{text!r} is not a rate below 1, such as 0.02 or 2%.")
    return Rate(level or None, value)


def by_level(flag: str, rates: Sequence[Rate], levels: Sequence[str]) -> dict[str, float]:
    """Give each rate that names no level its --level, in the order in which both were typed."""
    bare = [rate.value for rate in rates if rate.level is None]
    pairs = [(rate.level, rate.value) for rate in rates if rate.level is not None]
    levels = levels or ["csm"]
    if len(bare) == 1:
        pairs += [(level, bare[0]) for level in dict.fromkeys(levels)]
    elif len(bare) == len(levels):
        pairs += zip(levels, bare, strict=True)
    elif bare:
        raise click.UsageError(
            f"Give each {flag} its level, as in {flag} csm=5% {flag} residue_pair=1%."
        )
    found: dict[str, float] = {}
    for level, value in pairs:
        if found.setdefault(level, value) != value:
            raise click.UsageError(f"{flag} gives two rates for the level {level}.")
    return found


def are_ambiguous(thresholds: Sequence[Rate], steps: Sequence[Rate], levels: Sequence[str]) -> bool:
    """Whether it is open which --level belongs to --threshold, and which to --at-fdr."""
    both = all(any(rate.level is None for rate in rates) for rates in (thresholds, steps))
    return both and len(set(levels)) > 1
