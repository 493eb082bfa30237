"""The settings of a search that decide how its spectra are scored."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlvalidate.audit.mods.ions import DEFAULT_SERIES
from xlvalidate.audit.mods.molecule import Floats
from xlvalidate.chemistry.isotopes import MOST_ISOTOPES, isotope_residual
from xlvalidate.chemistry.tolerance import Tolerance

# How many isotope peaks away from the first an instrument may have picked the precursor.
ISOTOPE_ERRORS = (-1, MOST_ISOTOPES)
# A modified precursor may have been picked at a heavier isotope too.
SHIFTED_ISOTOPES = np.array([0, 1, 2])
# Wider than this, a fragment tolerance matches every ion.
WIDEST_FRAGMENT = {"ppm": 5000.0, "Da": 5.0}
# No set of precursors is taken to be better than this.
_BEST = Tolerance(3.0)
_FEWEST_TO_CALIBRATE = 5

# How far a peak list's precursors may be from those that the search recalibrated.
_DRIFT = Tolerance(20.0)


@dataclass(frozen=True)
class Accuracy:
    """How good the precursors of the passing matches are, whatever the search allowed."""

    offset_ppm: float = 0.0
    # Nearly all errors lie this close to the offset.
    spread: Tolerance = _BEST

    @classmethod
    def assume(cls, parent: Tolerance) -> "Accuracy":
        return cls(0.0, Tolerance(parent.value / 2, parent.unit))

    @classmethod
    def measure(cls, masses: Sequence[tuple[float, float]], parent: Tolerance) -> "Accuracy | None":
        """Measure accuracy from pairs of observed and calculated mass. None with too few."""
        observed, calculated = np.array(masses).reshape(-1, 2).T
        error = precursor_error(observed - calculated)
        within = np.abs(error) <= np.maximum(parent.at(calculated), _DRIFT.at(calculated))
        if within.sum() < _FEWEST_TO_CALIBRATE:
            return None
        ppm = error[within] / calculated[within] * 1e6
        offset = float(np.median(ppm))
        spread = 1.5 * float(np.quantile(np.abs(ppm - offset), 0.9))
        spread = max(spread, _BEST.value)
        # Without the outliers, the mean is the steadier estimate.
        return cls(float(ppm[np.abs(ppm - offset) <= spread].mean()), Tolerance(spread))


@dataclass(frozen=True)
class Search:
    """The tolerances, ion series and precursor accuracy with which spectra are scored."""

    fragment: Tolerance
    parent: Tolerance
    series: tuple[str, ...] = DEFAULT_SERIES
    accuracy: Accuracy = Accuracy()


def precursor_error(difference: Floats) -> Floats:
    """What is left of an observed less a calculated mass, without a likely isotope error."""
    return isotope_residual(difference, least=ISOTOPE_ERRORS[0])
