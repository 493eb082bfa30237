"""Screens one unidentified spectrum: the precursor's mass difference on each residue in turn."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.backbones import Backbone
from xlvalidate.audit.mods.competition import ScreenHit, TargetDecoyCompetition
from xlvalidate.audit.mods.molecule import Floats, Ints
from xlvalidate.audit.mods.score import Peaks, neutral_mass
from xlvalidate.audit.mods.search import SHIFTED_ISOTOPES, Search, precursor_error
from xlvalidate.chemistry.constants import AMMONIA, ISOTOPE, WATER

DEFAULT_RANGE = (-150.0, 500.0)
# In daltons, well beyond the longest match that is scored.
_HEAVIEST = 1e6
# A difference this close to an isotope error has to beat the unmodified backbone.
_NEAR_ISOTOPE = 0.1
# Deamidation and citrullination, 0.019 Da short of an isotope.
_DEAMIDATION = WATER - AMMONIA


class Shortlister(Protocol):
    """A source of the backbones that are worth scoring against a spectrum."""

    def shortlist(
        self, peaks: Peaks, charge: int, mass: float, search: Search, span: tuple[float, float]
    ) -> list[Backbone]:
        """The targets and decoys worth scoring. `span` is the range of the mass to be added."""


class Screen:
    """Finds the backbone, added mass and site that best explain a spectrum."""

    def __init__(
        self,
        sources: Sequence[Shortlister],
        search: Search,
        mass_range: tuple[float, float] = DEFAULT_RANGE,
    ) -> None:
        self._sources = sources
        self.search = search
        self._range = mass_range

    def best(self, peaks: Peaks, precursor_mz: float, charge: int) -> ScreenHit | None:
        """The best explanation of a spectrum.

        None when no backbone is within the mass range, or none scores above chance.
        """
        search, observed = self.search, neutral_mass(precursor_mz, charge)
        mass = observed * (1 - search.accuracy.offset_ppm * 1e-6)
        if not 0 < mass < _HEAVIEST:
            return None
        backbones = [
            backbone
            for source in self._sources
            for backbone in source.shortlist(peaks, charge, mass, search, self._range)
        ]
        rows, shifts, isotopes = self._trials(backbones, mass, observed)
        if not len(rows):
            return None
        slack = search.accuracy.spread.at(mass)
        competition = TargetDecoyCompetition(
            backbones, rows, shifts, isotopes, peaks, charge, slack
        )
        hit = competition.winner()
        return hit and replace(hit, observed_mass=observed)

    def _trials(
        self, backbones: Sequence[Backbone], mass: float, observed: float
    ) -> tuple[Ints, Floats, Ints]:
        """What to score: a backbone, the mass to add, and the isotope error that this assumes."""
        masses, labels = np.reshape([(one.mass, one.label) for one in backbones], (-1, 2)).T
        difference = mass - masses
        residual = np.abs(precursor_error(np.array([difference, observed - masses]))).min(axis=0)
        is_isotope = residual <= self.search.parent.at(mass)
        shifts = difference[:, None] - ISOTOPE * SHIFTED_ISOTOPES
        tried = (shifts >= self._range[0]) & (shifts <= self._range[1])
        # It is the label that has to be in the range, and not the sum of them.
        tried[labels != 0] = ((labels >= self._range[0]) & (labels <= self._range[1]))[
            labels != 0, None
        ]
        tried[is_isotope] = False
        tried[:, 0] |= is_isotope & self._may_be_deamidation(difference, mass)
        rows, isotopes = np.nonzero(tried)
        plain = np.flatnonzero(is_isotope | (residual <= _NEAR_ISOTOPE))
        nothing = np.zeros(len(plain), dtype=np.intp)
        return (
            np.concatenate([plain, rows]),
            np.concatenate([nothing, shifts[tried]]),
            np.concatenate([nothing, SHIFTED_ISOTOPES[isotopes]]),
        )

    def _may_be_deamidation(self, difference: Floats, mass: float) -> NDArray[np.bool_]:
        """Whether the precursors are too accurate for this difference to be an isotope error.

        At 10 ppm, the parent tolerance alone would hide deamidation on anything above 1,930 Da.
        """
        spread = self.search.accuracy.spread.at(mass)
        near = np.abs(difference - _DEAMIDATION) <= min(spread, (ISOTOPE - _DEAMIDATION) / 2)
        wanted = self._range[0] <= _DEAMIDATION <= self._range[1]
        possible: NDArray[np.bool_] = near & (ISOTOPE - difference > spread) & wanted
        return possible
