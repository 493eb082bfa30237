"""Screens one unidentified spectrum: the precursor's mass difference on each residue in turn."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.backbones import Backbones, ranges
from xlvalidate.audit.mods.ions import fragment_charges, holds, to_mz
from xlvalidate.audit.mods.molecule import Floats, Ints, Molecule
from xlvalidate.audit.mods.score import FULL_PEAK, Peaks, neutral_mass, weight
from xlvalidate.audit.mods.search import ISOTOPE_ERRORS, Search, precursor_error
from xlvalidate.chemistry.constants import AMMONIA, ISOTOPE, WATER

DEFAULT_RANGE = (-150.0, 500.0)
# How many backbones, and twice as many decoys, the fragment index passes on to be scored in full.
SHORTLIST = 4
# A modified precursor may have been picked at a heavier isotope too.
_ISOTOPES = np.array([0, 1, 2])
# What each isotope costs, so that it is assumed only on the evidence of fragments.
_ISOTOPE_COST = 0.02
# A difference this close to an isotope error has to beat the unmodified backbone.
_NEAR_ISOTOPE = 0.1
# Deamidation and citrullination, 0.019 Da short of an isotope.
_DEAMIDATION = WATER - AMMONIA
# A site that scores this far below the best one is ruled out.
_SITE_MARGIN = 1.5 * FULL_PEAK


@dataclass(frozen=True, slots=True, eq=False)
class Hit:
    """The best explanation of a spectrum."""

    molecule: Molecule
    is_decoy: bool
    # The residues in the order that was scored, which for a decoy is shuffled.
    sequence: str
    charge: int
    # The mass that was added; exactly 0 when the backbone fits as it is.
    shift: float
    # How far `shift` may be from the truth, in daltons.
    uncertainty: float
    score: float
    # The score beyond that of the best decoy or, for a decoy, of the best backbone; at most what
    # the shift itself has gained.
    lead: float
    # How well the mass fits on each position: 1 on the best, 0 or less where it is ruled out.
    fits: NDArray[np.float32]
    # The number of its run, and its position there.
    spectrum: tuple[int, int] = (0, 0)


class Screen:
    def __init__(
        self,
        backbones: Backbones,
        search: Search,
        mass_range: tuple[float, float] = DEFAULT_RANGE,
        shortlist: int = SHORTLIST,
    ) -> None:
        self._backbones = backbones
        self.search = search
        self._lowest, self._highest = mass_range
        self._shortlist = shortlist

    def best(self, peaks: Peaks, precursor_mz: float, charge: int) -> Hit | None:
        """None when no backbone is within the mass range, or none scores above chance."""
        backbones, accuracy = self._backbones, self.search.accuracy
        observed = neutral_mass(precursor_mz, charge)
        mass = observed * (1 - accuracy.offset_ppm * 1e-6)
        slack = accuracy.spread.at(mass)
        charges = fragment_charges(charge)
        candidates = self._candidates(mass)
        if not len(candidates):
            return None
        votes = backbones.votes(peaks, charges, mass, slack)
        rows, shifts, isotopes = self._trials(self._best_voted(candidates, votes), mass, observed)
        if not len(rows):
            return None

        xcorr, by_site = self._score(peaks, charges, rows, shifts, slack)
        modifications = backbones.modifications[rows] + (shifts != 0)
        mean_length = float(backbones.length[candidates].mean())
        scores = xcorr * weight(modifications, backbones.length[rows], mean_length)
        scores *= 1 - _ISOTOPE_COST * isotopes
        is_decoy = backbones.is_decoy[rows]
        winner = int(scores.argmax())
        if scores[winner] <= 0:
            return None
        lead = scores[winner] - scores[is_decoy != is_decoy[winner]].max(initial=0.0)
        if shifts[winner]:
            # Fragments of the bare backbone show that it is there, and not that it is modified.
            lead = min(lead, max(by_site[winner].max(), 0.0))
        fits = 1 - (by_site[winner].max() - by_site[winner]) / _SITE_MARGIN
        row, shift = int(rows[winner]), float(shifts[winner])
        return Hit(
            backbones.molecule(row),
            bool(is_decoy[winner]),
            backbones.sequence(row),
            charge,
            shift,
            slack,
            float(scores[winner]),
            float(lead),
            fits[: backbones.length[row]].astype(np.float32),
        )

    def _candidates(self, mass: float) -> Ints:
        """The rows that a difference in the range, or an isotope error, brings to this mass."""
        difference = mass - self._backbones.mass
        within = (difference >= self._lowest) & (difference <= self._highest + _ISOTOPES[-1])
        within |= (difference > ISOTOPE_ERRORS[0] - 1) & (difference < ISOTOPE_ERRORS[1] + 1)
        return np.flatnonzero(within)

    def _best_voted(self, candidates: Ints, votes: Floats) -> Ints:
        ions = self._backbones.ion_count[candidates]
        # More ions draw more votes by chance.
        excess = votes[candidates] - ions * (votes[candidates].sum() / max(ions.sum(), 1))
        ranked = candidates[np.argsort(-excess, kind="stable")]
        is_decoy = self._backbones.is_decoy[ranked]
        size = self._shortlist
        return np.concatenate([ranked[~is_decoy][:size], ranked[is_decoy][: 2 * size]])

    def _trials(self, rows: Ints, mass: float, observed: float) -> tuple[Ints, Floats, Ints]:
        """What to score: a row, the mass to add to it, and the isotope error that this assumes."""
        difference = mass - self._backbones.mass[rows]
        as_written = observed - self._backbones.mass[rows]
        residual = np.abs(precursor_error(np.array([difference, as_written]))).min(axis=0)
        is_isotope = residual <= self.search.parent.at(mass)
        shifts = difference[:, None] - ISOTOPE * _ISOTOPES
        tried = (shifts >= self._lowest) & (shifts <= self._highest)
        tried[is_isotope] = False
        tried[:, 0] |= is_isotope & self._may_be_deamidation(difference, mass)
        index, isotopes = np.nonzero(tried)
        plain = rows[is_isotope | (residual <= _NEAR_ISOTOPE)]
        nothing = np.zeros(len(plain), dtype=np.intp)
        return (
            np.concatenate([plain, rows[index]]),
            np.concatenate([nothing, shifts[tried]]),
            np.concatenate([nothing, _ISOTOPES[isotopes]]),
        )

    def _may_be_deamidation(self, difference: Floats, mass: float) -> NDArray[np.bool_]:
        """Whether the precursors are too accurate for this difference to be an isotope error.

        At 10 ppm, the parent tolerance alone would hide deamidation on anything above 1,930 Da.
        """
        spread = self.search.accuracy.spread.at(mass)
        near = np.abs(difference - _DEAMIDATION) <= min(spread, (ISOTOPE - _DEAMIDATION) / 2)
        wanted = self._lowest <= _DEAMIDATION <= self._highest
        possible: NDArray[np.bool_] = near & (ISOTOPE - difference > spread) & wanted
        return possible

    def _score(
        self, peaks: Peaks, charges: Floats, rows: Ints, shifts: Floats, slack: float
    ) -> tuple[Floats, Floats]:
        """Each trial's XCorr at its best site, and what each site gains over no shift at all."""
        backbones = self._backbones
        stops = backbones.ion_stop[rows]
        ions, trial = ranges(stops - backbones.ion_count[rows], stops)
        masses, spans = backbones.ion_mass[ions], backbones.ion_spans[ions].T
        plain, plain_chance = peaks.match(to_mz(masses, charges))
        # A shifted ion inherits the error of the precursor that its shift came from.
        inherited = np.where(shifts[trial] != 0, slack, 0.0) / charges[:, None]
        moved, moved_chance = peaks.match(to_mz(masses + shifts[trial], charges), inherited)
        gain = (peaks.height_of(moved) - moved_chance - peaks.height_of(plain) + plain_chance).sum(
            0
        )

        # An ion's gain goes to every position that it holds: add it where a span starts, take
        # it off where the span stops, and sum along the positions.
        width = int(backbones.length[rows].max()) + 1
        steps = np.bincount(
            (trial * width + spans).ravel(),
            np.outer([1, -1, 1, -1], gain).ravel(),
            len(rows) * width,
        )
        by_site = np.cumsum(steps.reshape(-1, width), axis=1, dtype=float)
        by_site[np.arange(width) >= backbones.length[rows, None]] = -np.inf

        site = by_site.argmax(axis=1)[trial]
        held = holds(spans, site)
        explained = peaks.explained(np.where(held, moved, plain), trial, len(rows))
        chance = np.where(held, moved_chance, plain_chance).sum(axis=0)
        return explained.sum(axis=1) - np.bincount(trial, chance, len(rows)), by_site
