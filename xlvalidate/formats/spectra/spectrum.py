"""What every peak list reader yields."""

from collections.abc import Callable, Sequence
from math import inf
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# Given a spectrum's position, whether its peaks are to be decoded.
WantsPeaks = Callable[[int], bool]
PrecursorFields = tuple[float | None, tuple[int, ...], tuple["Precursor", ...]]


class PeakListError(Exception):
    """A peak list cannot be read. The text is the cause, as a clause: "it is empty"."""


class PeakListLimitError(PeakListError):
    """A peak list is past a limit, so no part of it is used."""


class Hdf5Error(PeakListError):
    """The file is HDF5, as mzMLb and mz5 are. Those are not read."""


class Precursor(NamedTuple):
    """The m/z of a precursor ion, and the charges that it may have."""

    mz: float | None
    # Every charge that the file offers for it; none when it is not known.
    charges: tuple[int, ...] = ()


class Spectrum(NamedTuple):
    """One spectrum of a peak list: its position, id, precursors and, if asked for, peaks."""

    # Its place among all spectra of the file, from 0.
    position: int
    # The mzML id, or the MGF title.
    id: str = ""
    scan: int | None = None
    # The first precursor, which is mostly the only one. `precursors` gives them all.
    precursor_mz: float | None = None
    charges: tuple[int, ...] = ()
    other_precursors: tuple[Precursor, ...] = ()
    # The m/z at which the instrument aimed, where that is not a precursor's own.
    isolation_mz: float | None = None
    # How many ions were selected: 0 in a survey scan, more than 1 in a multiplexed or MS3 one.
    precursor_count: int = 0
    # The text of a precursor's m/z or mass, if that is not written as a plain number.
    odd_number: str = ""
    # None unless peaks were asked for. In the order of the file, which may not be by m/z.
    mz: "NDArray[float64] | None" = None
    intensity: "NDArray[float64] | None" = None

    @property
    def precursors(self) -> tuple[Precursor, ...]:
        """The ions of which this may be a spectrum. A match may be to any of them."""
        return Precursor(self.precursor_mz, self.charges), *self.other_precursors

    @property
    def cited_as(self) -> tuple[Precursor, ...]:
        """The precursors, and the isolation m/z that some engines report in their place."""
        precursors = self.precursors
        if self.isolation_mz is None:
            return precursors
        charges = tuple(charge for precursor in precursors for charge in precursor.charges)
        return *precursors, Precursor(self.isolation_mz, charges)

    def nearest_precursor(self, mz: float) -> Precursor:
        return min(self.precursors, key=lambda it: abs(it.mz - mz) if it.mz else inf)


def precursor_fields(precursors: Sequence[Precursor]) -> PrecursorFields:
    """The three fields of a Spectrum that hold its precursors. Those with an m/z come first."""
    if len(precursors) > 1:
        precursors = sorted(dict.fromkeys(precursors), key=lambda it: it.mz is None)
    return (*precursors[0], tuple(precursors[1:])) if precursors else (None, (), ())


class PrecursorNumbers:
    """Reads the precursors' numbers of one spectrum, and keeps the first that is not plain."""

    odd = ""

    def read(self, text: str | bytes | None) -> float | None:
        """The number in `text`, if any. A decimal comma is read as a point."""
        if (number := to_float(text)) is not None or not text:
            return number
        text = (text.decode(errors="replace") if isinstance(text, bytes) else text).strip()
        self.odd = self.odd or text[:40]
        return to_float(text.replace(",", "."))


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
