"""Scores the backbones of one spectrum in full, and finds the best target or decoy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.arrays import ranges
from xlvalidate.audit.mods.backbones import Backbone
from xlvalidate.audit.mods.ions import fragment_charges, holds, to_mz
from xlvalidate.audit.mods.molecule import Floats, Ints, Molecule
from xlvalidate.audit.mods.score import FULL_PEAK, Peaks, weight
from xlvalidate.audit.mods.several_sites import LEAST_SHARE, Site, shared_xcorr, site_sets

# What each isotope costs, so that it is assumed only on the evidence of fragments.
_ISOTOPE_COST = 0.02
# A site that scores this far below the best one is ruled out.
_SITE_MARGIN = 1.5 * FULL_PEAK
# How many targets, and as many decoys, are also tried with the mass on several sites.
_TRIED_SHARED = 2
# Chance seldom gives a lead of this much.
_CLEAR_LEAD = 4 * FULL_PEAK


@dataclass(frozen=True, slots=True, eq=False)
class ScreenHit:
    """The best explanation of a spectrum."""

    molecule: Molecule
    is_decoy: bool
    # The residues in the order that was scored, which for a decoy is shuffled.
    sequence: str
    charge: int
    # The mass that was added to each site; exactly 0 when the backbone fits as it is.
    shift: float
    # How far `shift` may be from the truth, in daltons.
    uncertainty: float
    score: float
    # The score less the cost of having chosen the backbone.
    merit: float
    # The merit beyond that of the best decoy or, for a decoy, of the best target; at most what
    # the shift itself has gained.
    lead: float
    # How well a single mass fits on each position: 1 on the best, 0 or less where it is ruled out.
    fits: NDArray[np.float32]
    # Where the mass is, when it is on several sites.
    sites: tuple[Site, ...] = ()
    # The number of its run, and its position there.
    spectrum: tuple[int, int] = (0, 0)
    # The precursor's neutral mass, before any recalibration.
    observed_mass: float = 0.0

    @property
    def is_clear(self) -> bool:
        """Whether it is well ahead of every rival of the other kind, target or decoy."""
        return self.lead >= _CLEAR_LEAD


class _Reading(NamedTuple):
    """One way to explain the spectrum by one backbone."""

    merit: float
    score: float
    # The index of its trial.
    trial: int
    # The XCorr that the shift has gained.
    gain: float
    sites: tuple[Site, ...] = ()


class TargetDecoyCompetition:
    """The trials of one spectrum. Each is a backbone's row, a shift and an isotope error."""

    def __init__(
        self,
        backbones: Sequence[Backbone],
        rows: Ints,
        shifts: Floats,
        isotopes: Ints,
        peaks: Peaks,
        charge: int,
        slack: float,
    ) -> None:
        self._backbones, self._rows, self._shifts = backbones, rows, shifts
        self._peaks, self._charge, self._slack = peaks, charge, slack
        self._charges = fragment_charges(charge)
        self._lengths = np.array([len(one.sequence) for one in backbones])[rows]
        self._carried = np.array([len(one.molecule.variable) for one in backbones])[rows]
        self._costs = np.array([one.cost for one in backbones])[rows]
        self._is_decoy = np.array([one.is_decoy for one in backbones])[rows]
        self._discounts = 1 - _ISOTOPE_COST * isotopes
        self._mean_length = float(self._lengths.mean())
        self._xcorr, self._by_site = self._on_one_site()

    def winner(self) -> ScreenHit | None:
        factors = weight(self._carried + (self._shifts != 0), self._lengths, self._mean_length)
        scores = self._xcorr * factors * self._discounts
        target, decoy = (self._best(scores, self._is_decoy == kind) for kind in (False, True))
        best, rival = (target, decoy) if target.merit >= decoy.merit else (decoy, target)
        if best.merit <= 0:
            return None
        backbone, shift = self._backbones[self._rows[best.trial]], float(self._shifts[best.trial])
        lead = best.merit - max(rival.merit, 0.0)
        if shift:
            # Fragments of the bare backbone show that it is there, and not that it is modified.
            lead = min(lead, max(best.gain, 0.0))
        by_site, sites = self._by_site[best.trial, : len(backbone.sequence)], len(best.sites) or 1
        return ScreenHit(
            backbone.molecule,
            backbone.is_decoy,
            backbone.sequence,
            self._charge,
            shift / sites,
            self._slack / sites,
            best.score,
            best.merit,
            float(lead),
            (1 - (by_site.max() - by_site) / _SITE_MARGIN).astype(np.float32),
            best.sites,
        )

    def _best(self, scores: Floats, among: NDArray[np.bool_]) -> _Reading:
        merits, trials = scores - self._costs, np.flatnonzero(among)
        if not len(trials):
            return _Reading(0.0, 0.0, 0, 0.0)
        trials = trials[np.argsort(-merits[trials], kind="stable")]
        top = int(trials[0])
        single = _Reading(float(merits[top]), float(scores[top]), top, self._by_site[top].max())
        ranked = dict.fromkeys(self._rows[trials].tolist())
        rows = [r for n, r in enumerate(ranked) if n < _TRIED_SHARED or self._backbones[r].label]
        shared = (reading for row in rows for reading in self._on_several_sites(row))
        return max((single, *shared), key=lambda reading: reading.merit)

    def _on_several_sites(self, row: int) -> Iterator[_Reading]:
        backbone = self._backbones[row]
        trials = np.flatnonzero((self._rows == row) & (np.abs(self._shifts) >= 2 * LEAST_SHARE))
        if not (len(trials) and (sets := site_sets(backbone))):
            return
        counts, totals = np.array([len(sites) for sites in sets]), self._shifts[trials]
        xcorr = shared_xcorr(backbone, sets, totals, self._peaks, self._charges, self._slack)
        first = trials[0]
        scores = xcorr * weight(
            self._carried[first] + counts, self._lengths[first], self._mean_length
        )
        scores *= self._discounts[trials, None] * (np.abs(totals)[:, None] >= LEAST_SHARE * counts)
        at, which = np.unravel_index(scores.argmax(), scores.shape)
        trial, score = int(trials[at]), float(scores[at, which])
        bare = self._xcorr[trial] - self._by_site[trial].max()
        yield _Reading(score - backbone.cost, score, trial, xcorr[at, which] - bare, sets[which])

    def _on_one_site(self) -> tuple[Floats, Floats]:
        """Each trial's XCorr at its best site, and what each site gains over no shift at all."""
        peaks, charges, rows, shifts = self._peaks, self._charges, self._rows, self._shifts
        counts = np.array([len(one.ion_masses) for one in self._backbones])
        stops = np.cumsum(counts)[rows]
        ions, trial = ranges(stops - counts[rows], stops)
        masses = np.concatenate([one.ion_masses for one in self._backbones])
        spans = np.concatenate([one.spans for one in self._backbones])[ions].T
        plain, plain_chance = peaks.match(to_mz(masses, charges))
        plain, plain_chance = plain[:, ions], plain_chance[:, ions]
        # A shifted ion inherits the error of the precursor that its shift came from.
        inherited = np.where(shifts[trial] != 0, self._slack, 0.0) / charges[:, None]
        moved, moved_chance = peaks.match(to_mz(masses[ions] + shifts[trial], charges), inherited)
        gains = peaks.height_of(moved) - moved_chance - peaks.height_of(plain) + plain_chance

        # An ion's gain goes to every position that it holds: add it where a span starts, take
        # it off where the span stops, and sum along the positions.
        width = int(self._lengths.max()) + 1
        steps = np.bincount(
            (trial * width + spans).ravel(),
            np.outer([1, -1, 1, -1], gains.sum(axis=0)).ravel(),
            len(rows) * width,
        )
        by_site = np.cumsum(steps.reshape(-1, width), axis=1, dtype=float)
        by_site[np.arange(width) >= self._lengths[:, None]] = -np.inf

        held = holds(spans, by_site.argmax(axis=1)[trial])
        explained = peaks.explained(np.where(held, moved, plain), trial, len(rows))
        chance = np.where(held, moved_chance, plain_chance).sum(axis=0)
        return explained.sum(axis=1) - np.bincount(trial, chance, len(rows)), by_site
