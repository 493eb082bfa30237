"""The precursors of one peak list, and the spectrum that each spectrumID means."""

import re
from functools import cached_property

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.accessions import INDEX_ID_FORMAT, MZML_ID_FORMAT
from xlvalidate.core.progress import Progress
from xlvalidate.formats.spectra.peak_list import PeakList
from xlvalidate.formats.spectra.reading import detect_format, read_spectra
from xlvalidate.formats.spectra.spectrum import PeakListError, PeakListLimitError, Spectrum

_NUMBERED = re.compile(r"(index|query|scan|scanId|spectrum)=(\d{1,18})")
_THERMO = re.compile(r"controllerType=\d+ controllerNumber=\d+ scan=(\d{1,18})")
# Crux names a spectrum by its first and last scan.
_BARE_SCANS = re.compile(r"(\d{1,18})(?:-\d+)?")
# Converters keep the native id in the title, or write "run.first.last.charge".
_NATIVE_ID_IN_TITLE = re.compile(r'NativeID:"([^"]+)"')
_SCAN_IN_TITLE = re.compile(r"(?i)\bscans?[=:] ?(\d{1,18})|\.(\d{1,18})\.\d+\.\d*(?:\.dta|\s|$)")
_NEXT_ID = re.compile(r",\s*(?=\w+=)")


def split_ids(spectrum_id: str) -> list[str]:
    """The ids in a result over combined spectra, such as "index=3,index=4"; mostly just one."""
    if "," not in spectrum_id:
        return [spectrum_id]
    if re.fullmatch(r"[\d, ]+", spectrum_id):
        return spectrum_id.replace(",", " ").split() or [spectrum_id]
    return _NEXT_ID.split(spectrum_id)


class Catalogue:
    """The spectra of one peak list, read once and without their peaks, to look up by id.

    With `salvage`, a file that breaks off gives the spectra so far, and a blank one for the rest.
    """

    def __init__(
        self, peak_list: PeakList, progress: Progress | None = None, *, salvage: bool = False
    ) -> None:
        self.peak_list = peak_list
        self.format = detect_format(peak_list)
        self.spectra: list[Spectrum] = []
        # Why it breaks off, if it does.
        self.damage = ""
        try:
            for spectrum in read_spectra(peak_list, progress=progress):
                self.spectra.append(spectrum)
        except PeakListError as error:
            if not (salvage and self.spectra) or isinstance(error, PeakListLimitError):
                raise
            self.damage = str(error)
            self.spectra.append(Spectrum(len(self.spectra), precursor_count=1))

    def find(
        self, spectrum_id: str, id_format: str | None = None, mz: float | None = None
    ) -> Spectrum | None:
        """The spectrum that an id means, under the accession of its SpectrumIDFormat.

        An id is taken for what it says, even where it is not of the declared form. `mz`, the
        result's precursor, settles what a Mascot query number means.
        """
        spectrum_id = spectrum_id.strip()
        if self.format == "mzML":
            exact = self._by_id.get(spectrum_id)
            if exact or id_format == MZML_ID_FORMAT:
                return exact
        if numbered := _NUMBERED.fullmatch(spectrum_id):
            key, number = numbered[1], int(numbered[2])
            if key == "index":
                return self.at(number)
            return self._query(number, mz) if key == "query" else self.by_scan.get(number)
        if spectrum_id.startswith("file=") and len(self.spectra) == 1:
            return self.spectra[0]
        if named := self._by_id.get(spectrum_id):
            return named
        if thermo := _THERMO.fullmatch(spectrum_id):
            return self.by_scan.get(int(thermo[1]))
        if scans := _BARE_SCANS.fullmatch(spectrum_id):
            number = int(scans[1])
            return self.at(number) if id_format == INDEX_ID_FORMAT else self.by_scan.get(number)
        return None

    def at(self, position: int) -> Spectrum | None:
        return self.spectra[position] if 0 <= position < len(self.spectra) else None

    @cached_property
    def by_scan(self) -> dict[int, Spectrum]:
        """The first spectrum of each scan number."""
        by_scan: dict[int, Spectrum] = {}
        for spectrum in self.spectra:
            if (scan := self.scan_of(spectrum)) is not None:
                by_scan.setdefault(scan, spectrum)
        return by_scan

    @staticmethod
    def scan_of(spectrum: Spectrum) -> int | None:
        """A spectrum's scan number, which may stand only in its title."""
        if spectrum.scan is None and (titled := _SCAN_IN_TITLE.search(spectrum.id)):
            return int(titled[1] or titled[2])
        return spectrum.scan

    @cached_property
    def _by_id(self) -> dict[str, Spectrum]:
        by_id: dict[str, Spectrum] = {}
        for spectrum in self.spectra:
            by_id.setdefault(spectrum.id, spectrum)
            if native := _NATIVE_ID_IN_TITLE.search(spectrum.id):
                by_id.setdefault(native[1], spectrum)
        by_id.pop("", None)
        return by_id

    @cached_property
    def _by_mass(self) -> list[Spectrum]:
        def mass(spectrum: Spectrum) -> float:
            charge = abs(spectrum.charges[0]) if spectrum.charges else 1
            return ((spectrum.precursor_mz or 0) - PROTON) * charge

        return sorted(self.spectra, key=mass)

    def _query(self, number: int, mz: float | None) -> Spectrum | None:
        """Mascot numbers its queries from 1 by rising mass; some exporters use file order."""
        in_file_order = self.at(number - 1)
        if in_file_order is None or mz is None:
            return in_file_order
        readings = in_file_order, self._by_mass[number - 1]
        return min(
            readings, key=lambda spectrum: abs((spectrum.nearest_precursor(mz).mz or 0) - mz)
        )
