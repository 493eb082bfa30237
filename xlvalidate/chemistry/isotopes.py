"""Isotope errors: an instrument often picks a precursor at another peak than its first."""

from typing import TYPE_CHECKING, TypeVar

from xlvalidate.chemistry.constants import ISOTOPE

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

_Gap = TypeVar("_Gap", float, "NDArray[float64]")

# How many peaks away that may be.
MOST_ISOTOPES = 4


def isotope_residual(gap: _Gap, most: float = MOST_ISOTOPES, least: float | None = None) -> _Gap:
    """What is left of a mass gap, or of each of an array, without the nearest isotope error.

    The error is from `least` to `most` peaks, and as far down as up unless `least` is given.
    """
    least = -most if least is None else least
    if isinstance(gap, (float, int)):
        if -0.5 < gap < 0.5 and least <= 0 <= most:
            return gap
        return gap - ISOTOPE * round(max(least, min(most, gap / ISOTOPE)))
    residual: _Gap = gap - ISOTOPE * (gap / ISOTOPE).round().clip(least, most)
    return residual
