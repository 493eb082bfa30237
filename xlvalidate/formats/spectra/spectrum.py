"""What every peak list reader yields."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# Given a spectrum's position, whether its peaks are to be decoded.
WantsPeaks = Callable[[int], bool]


class PeakListError(Exception):
    """A peak list cannot be read. The text is the cause, as a clause: "it is empty"."""


class Spectrum(NamedTuple):
    # Its place among all spectra of the file, from 0.
    position: int
    # The mzML id, or the MGF title.
    id: str = ""
    scan: int | None = None
    precursor_mz: float | None = None
    # Every charge that the file offers; none when it is not known.
    charges: tuple[int, ...] = ()
    # 0 in a survey scan, and more than 1 in a multiplexed or MS3 one.
    precursor_count: int = 0
    # How many scans were summed to make it. Only mzML says.
    scan_count: int = 1
    # Whether `precursor_mz` stands in for the "selected ion m/z" that an mzML spectrum lacks.
    mz_is_inferred: bool = False
    # None unless peaks were asked for. In the order of the file, which may not be by m/z.
    mz: "NDArray[float64] | None" = None
    intensity: "NDArray[float64] | None" = None


def to_float(text: str | bytes | None) -> float | None:
    """A finite number, or None."""
    try:
        number = float(text or "")
    except ValueError:
        return None
    return number if number - number == 0 else None


def to_int(text: str | bytes | None) -> int | None:
    number = to_float(text)
    return None if number is None else int(number)
