"""Fast XCorr (Eng et al., 2008), and its regularisation (Zhou et al., SeaPIC, equation S1)."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlvalidate.audit.mods.ions import MAX_FRAGMENT_CHARGE, fragment_charges, to_mz
from xlvalidate.audit.mods.molecule import Floats, Ints
from xlvalidate.chemistry.constants import ISOTOPE, PROTON
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.formats.spectra import Spectrum

# What the tallest peak of a region adds to the score: XCorr's customary 50 x 0.005.
FULL_PEAK = 0.25
# The background is the mean correlation at offsets of up to this many m/z units.
_OFFSETS = 75
_REGIONS = 10
_MOST_PEAKS = 500
_LOWEST_SHARE = 0.05
_HIGHEST_MZ = 100_000.0
# A heavy fragment's second isotope is taller than its first, and at full height would speak for
# a modification 1 Da too heavy. It is at most as tall as the first for each _ISOTOPE_MASS daltons.
_ISOTOPE_SHARE = 0.5
_ISOTOPE_MASS = 900.0
_RESOLVED = 0.06


class Peaks:
    """A spectrum made ready for XCorr, with each bin centred on its theoretical ion.

    A fixed grid would lose the peaks that fall just over a bin's edge.
    """

    @staticmethod
    def usable(spectrum: Spectrum) -> NDArray[np.bool_]:
        mz, intensity = spectrum.mz, spectrum.intensity
        if mz is None or intensity is None:
            return np.zeros(0, dtype=bool)
        usable = (mz > 0) & (mz < _HIGHEST_MZ) & (intensity > 0) & np.isfinite(intensity)
        # What is left of the precursor says nothing of the sequence, and would dwarf its region.
        for precursor in spectrum.precursors:
            usable &= np.abs(mz - (precursor.mz or 0.0)) > 1.0
        return usable

    @classmethod
    def of(cls, spectrum: Spectrum, tolerance: Tolerance) -> "Peaks | None":
        """Prepare a spectrum for scoring. None when it has no usable peak."""
        usable = cls.usable(spectrum)
        if spectrum.mz is None or spectrum.intensity is None or not usable.any():
            return None
        return cls(spectrum.mz[usable], spectrum.intensity[usable], tolerance)

    def __init__(self, mz: Floats, intensity: Floats, tolerance: Tolerance) -> None:
        self.tolerance = tolerance
        self.mz, self.intensity = _select(mz, intensity, tolerance)
        self._borders = (self.mz[1:] + self.mz[:-1]) / 2
        self.is_isotope = self._isotopes()
        shares = np.where(self.is_isotope, _ISOTOPE_SHARE, 1.0)
        self.heights = _normalise(self.mz, np.sqrt(self.intensity) * shares)
        # Summed height within the offsets of each whole m/z; the last entry, 0, is for all beyond.
        size = int(self.mz[-1]) + _OFFSETS + 3
        summed = np.bincount(np.rint(self.mz).astype(np.intp), self.heights, size)
        around = np.convolve(summed, np.ones(2 * _OFFSETS + 1))[_OFFSETS : _OFFSETS + size]
        self._density = around / (2 * _OFFSETS + 1)

    def _isotopes(self) -> NDArray[np.bool_]:
        """Which peaks look like the next isotope of another, where the resolution can tell."""
        reach = self.tolerance.at(self.mz)
        charges = np.arange(1, MAX_FRAGMENT_CHARGE + 1)[:, None]
        lighter = self.mz - ISOTOPE / charges
        nearest = np.searchsorted(self._borders, lighter)
        follows = (np.abs(self.mz[nearest] - lighter) <= reach) & (reach < _RESOLVED)
        follows &= self.intensity <= self.intensity[nearest] * self.mz * charges / _ISOTOPE_MASS
        found: NDArray[np.bool_] = np.asarray(follows.any(axis=0))
        return found

    def match(self, mz: Floats, slack: Floats | float = 0.0) -> tuple[Ints, Floats]:
        """For each ion, the index of its peak or -1, and what it would score by chance."""
        reach = self.tolerance.at(mz) + slack
        nearest = np.searchsorted(self._borders, mz)
        found = np.where(np.abs(self.mz[nearest] - mz) <= reach, nearest, -1)
        density = self._density.take((mz + 0.5).astype(np.intp), mode="clip")
        return found, density * 2 * reach

    def height_of(self, found: Ints) -> Floats:
        """The height of each peak that `match` found, and 0 where it found none."""
        heights: Floats = np.append(self.heights, 0.0)[found]
        return heights

    def explained(self, found: Ints, rows: Ints, count: int) -> Floats:
        """A row for each of `count` candidates: the height of each peak that it explains, or 0.

        `rows` says whose each ion is. A peak counts once, however many ions fall on it.
        """
        matched = np.zeros((count, len(self.mz) + 1), dtype=bool)
        matched[rows, found] = True
        heights: Floats = matched[:, :-1] * self.heights
        return heights

    def noise(self) -> float:
        """The standard deviation of what one ion scores by chance."""
        covered = float(np.sum(self.heights**2 * 2 * self.tolerance.at(self.mz)))
        return float(np.sqrt(covered / max(self.mz[-1] - self.mz[0], 2 * _OFFSETS)))


def xcorr(peaks: Peaks, ion_masses: Floats, precursor_charge: int) -> Floats:
    """The score of each row of neutral ion masses."""
    masses = np.atleast_2d(ion_masses)
    found, chance = peaks.match(to_mz(masses, fragment_charges(precursor_charge)))
    explained = peaks.explained(found, np.arange(len(masses))[:, None], len(masses))
    scores: Floats = explained.sum(axis=1) - chance.sum(axis=(0, 2))
    return scores


def weight(modifications: ArrayLike, length: ArrayLike, mean_length: float) -> Floats:
    """The factor 1 - (n / l) ^ (mean l / l) that turns XCorr into the regularised score."""
    share = np.minimum(np.divide(modifications, length), 1.0)
    factor: Floats = 1.0 - share ** np.divide(mean_length, length)
    return factor


def neutral_mass(mz: float, charge: int) -> float:
    return (mz - PROTON) * charge


def _select(mz: Floats, intensity: Floats, tolerance: Tolerance) -> tuple[Floats, Floats]:
    """The peaks worth scoring, in order of m/z."""
    order = np.flatnonzero(intensity >= intensity.max() * _LOWEST_SHARE**2)
    order = order[np.argsort(mz[order], kind="stable")]
    mz, intensity = mz[order].astype(float), intensity[order].astype(float)
    # Of neighbours that share a bin, the taller stands for both.
    close = np.diff(mz) <= tolerance.at(mz[1:])
    rising = np.diff(intensity) > 0
    kept = np.flatnonzero(~(np.append(close & rising, False) | np.append(False, close & ~rising)))
    kept = np.sort(kept[np.argsort(-intensity[kept], kind="stable")[:_MOST_PEAKS]])
    return mz[kept], intensity[kept]


def _normalise(mz: Floats, heights: Floats) -> Floats:
    """Scale the tallest peak in each tenth of the m/z range to the same height."""
    region = (mz * _REGIONS / (mz[-1] + 1)).astype(np.intp)
    tallest = np.zeros(_REGIONS)
    np.maximum.at(tallest, region, heights)
    scaled: Floats = heights / tallest[region] * FULL_PEAK
    return scaled
