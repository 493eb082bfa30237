"""Shares a mass among all sites of one kind, as a label or a fixed modification is."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from xlvalidate.audit.mods.backbones import Backbone
from xlvalidate.audit.mods.ions import to_mz
from xlvalidate.audit.mods.molecule import Floats
from xlvalidate.audit.mods.score import Peaks

# A lighter share is a precursor's error, and no modification.
LEAST_SHARE = 0.5


class Site(NamedTuple):
    """A position in a molecule, and the kind of site that it is: a residue or a terminus."""

    position: int
    # A residue, "N-term" or "C-term".
    kind: str


def site_sets(backbone: Backbone) -> list[tuple[Site, ...]]:
    """The sets of sites among which a mass may be shared.

    All of one residue, of one terminus, or of the amines, wherever that is two or more.
    """
    molecule = backbone.molecule
    taken = {*molecule.link, *(one.position for one in molecule.variable)}
    by_kind: dict[str, list[Site]] = defaultdict(list)
    for position, letter in enumerate(backbone.sequence):
        if position not in taken:
            by_kind[letter].append(Site(position, letter))
    for start, stop in molecule.spans:
        by_kind["N-term"].append(Site(start, "N-term"))
        by_kind["C-term"].append(Site(stop - 1, "C-term"))
    amines = [by_kind["N-term"] + by_kind["K"]] if "K" in by_kind else []
    return [tuple(sites) for sites in (*by_kind.values(), *amines) if len(sites) > 1]


def shared_xcorr(
    backbone: Backbone,
    sets: list[tuple[Site, ...]],
    totals: Floats,
    peaks: Peaks,
    charges: Floats,
    slack: float,
) -> Floats:
    """The XCorr with each of the total masses (a row) shared among each set of sites (a column)."""
    shares = np.zeros((len(sets), len(backbone.sequence) + 1))
    for row, sites in enumerate(sets):
        for site in sites:
            shares[row, site.position + 1] += 1 / len(sites)
    start, stop, partner_start, partner_stop = np.cumsum(shares, axis=1).T[backbone.spans.T]
    held = (stop - start + partner_stop - partner_start).T
    masses = backbone.ion_masses + totals[:, None, None] * held
    inherited = slack * held / charges[:, None, None, None]
    found, chance = peaks.match(to_mz(masses, charges), inherited)
    count = len(totals) * len(sets)
    explained = peaks.explained(found, np.arange(count).reshape(len(totals), -1, 1), count)
    scores: Floats = explained.sum(axis=1).reshape(len(totals), -1) - chance.sum(axis=(0, 3))
    return scores
