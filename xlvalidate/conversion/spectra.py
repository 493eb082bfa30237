"""Finds the spectrum of each row of one run, and tests the row's precursor against it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.conversion.account import RowError
from xlvalidate.conversion.rows import Row
from xlvalidate.core.text import brief
from xlvalidate.formats.spectra import Catalogue, Spectrum

# Peak lists are recalibrated, and engines correct the isotope by up to this many peaks.
_PPM, _MZ, MOST_ISOTOPES = 50, 0.02, 6
# How far from a spectrum's precursor another ion can have been isolated with it.
_ISOLATION_MZ = 3.0
_SAMPLE = 2_000
# Among this many rows, some must have their spectrum's own precursor.
_TELLING_ROWS, _LEAST_SHARE = 5, 0.3

Reading = Callable[[Row], Spectrum | None]


class Found(NamedTuple):
    """The spectrum of a row, and the measured m/z."""

    spectrum: Spectrum
    mz: float
    # False for another ion that was isolated with the spectrum's precursor.
    is_precursor: bool


class SpectrumFinder:
    """Looks up rows in one peak list, by the reading of their numbers that the precursors bear out.

    `mz_of` gives a row's m/z: the measured one, or else the calculated one.
    """

    def __init__(
        self, catalogue: Catalogue, rows: Sequence[Row], mz_of: Callable[[Row], float]
    ) -> None:
        self._catalogue, self._mz_of = catalogue, mz_of
        self._titles: dict[str, Spectrum | None] = {}
        for spectrum in catalogue.spectra:
            self._titles[spectrum.id] = None if spectrum.id in self._titles else spectrum
        sample = rows[:: len(rows) // _SAMPLE + 1]
        readings = (self._by_scan, self._by_position, self._by_count)
        tallies = [self._tally(reading, sample) for reading in readings]
        best = max(range(len(readings)), key=lambda at: tallies[at][0])
        confirmed, found = tallies[best]
        # Counting from 1 in place of a scan number needs more proof than a chance hit.
        if readings[best] == self._by_count and 2 * confirmed <= len(sample):
            best = 0
            confirmed, found = tallies[0]
        self._reading: Reading = readings[best]
        self.counts_from_one = self._reading == self._by_count
        self._is_trusted = found < _TELLING_ROWS or confirmed >= _LEAST_SHARE * found

    def find(self, row: Row) -> Found:
        """Raises RowError."""
        spectrum = self._spectrum(self._reading, row)
        if spectrum is None:
            raise RowError("spectrum", f"{self._catalogue.peak_list} has no {_in_words(row)}")
        mz, offered = self._mz_of(row), self._precursor(row, spectrum)
        if offered is not None:
            return Found(spectrum, offered if row.mz is None else row.mz, True)
        nearest = spectrum.nearest_precursor(mz).mz
        is_near = nearest is not None and abs(nearest - mz) <= _ISOLATION_MZ
        if is_near and self._is_trusted and row.mz is not None:
            return Found(spectrum, row.mz, False)
        has = f"the precursor {nearest:.4f}" if nearest else "no precursor"
        where = f"{_in_words(row)} of {self._catalogue.peak_list}"
        raise RowError("spectrum", f"the m/z is {mz:.4f}, but {where} has {has}")

    def _tally(self, reading: Reading, rows: Sequence[Row]) -> tuple[int, int]:
        """How many rows a reading leads to a spectrum with their precursor, and to any."""
        found = [(row, spectrum) for row in rows if (spectrum := self._spectrum(reading, row))]
        return sum(self._precursor(*pair) is not None for pair in found), len(found)

    def _spectrum(self, reading: Reading, row: Row) -> Spectrum | None:
        return (self._titles.get(row.title) if row.title else None) or reading(row)

    def _precursor(self, row: Row, spectrum: Spectrum) -> float | None:
        """The m/z in the spectrum that is the row's, but for isotopes and calibration."""
        mz, charge = self._mz_of(row), abs(row.context.charge)
        reach = max(mz * _PPM * 1e-6, _MZ) * charge
        for offered, _ in spectrum.precursors:
            if offered and abs(isotope_residual((offered - mz) * charge, MOST_ISOTOPES)) <= reach:
                return offered
        return None

    def _by_scan(self, row: Row) -> Spectrum | None:
        if row.scan is None:
            return self._catalogue.find(row.title) if row.title else self._by_position(row)
        first = self._catalogue.by_scan.get(row.scan)
        if first is None:
            return None
        # A peak list can have a scan once for each precursor, one after another.
        copies = [first]
        while (next_one := self._catalogue.at(copies[-1].position + 1)) and (
            self._catalogue.scan_of(next_one) == row.scan
        ):
            copies.append(next_one)
        if len(copies) == 1:
            return first
        mz = self._mz_of(row)
        return min(
            copies, key=lambda it: (it.position != row.position, abs((it.precursor_mz or 0) - mz))
        )

    def _by_position(self, row: Row) -> Spectrum | None:
        return None if row.position is None else self._catalogue.at(row.position)

    def _by_count(self, row: Row) -> Spectrum | None:
        return None if row.scan is None else self._catalogue.at(row.scan - 1)


def _in_words(row: Row) -> str:
    if row.scan is not None:
        return f"scan {row.scan}"
    if row.title:
        return f"spectrum '{brief(row.title)}'"
    return "spectrum that the row names" if row.position is None else f"spectrum {row.position}"
