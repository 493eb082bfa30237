"""The MS2 format: an S line opens each spectrum, and Z lines give its charges."""

from collections.abc import Iterable, Iterator

from xlvalidate.formats.spectra.spectrum import (
    PeakListError,
    Spectrum,
    WantsPeaks,
    to_float,
    to_int,
)
from xlvalidate.formats.spectra.text import sections, with_peaks

_MARKS = b"SZIDHszidh"


def read_ms2(chunks: Iterable[bytes], wants_peaks: WantsPeaks) -> Iterator[Spectrum]:
    spectrum: Spectrum | None = None
    peaks: list[bytes | memoryview] | None = None
    for lines, run in sections(chunks, _MARKS):
        for fields in filter(None, map(bytes.split, lines)):
            kind = fields[0].upper()
            if kind == b"S":
                if spectrum:
                    yield spectrum if peaks is None else with_peaks(spectrum, peaks)
                spectrum = _opened(spectrum.position + 1 if spectrum else 0, fields)
                peaks = [] if wants_peaks(spectrum.position) else None
            elif kind == b"Z" and spectrum and (charge := to_int(b"".join(fields[1:2]))):
                spectrum = spectrum._replace(charges=(*spectrum.charges, charge))
            elif peaks is not None and kind[:1].isdigit():
                peaks.append(b" ".join(fields))
        if peaks is not None:
            peaks.append(run)
    if spectrum:
        yield spectrum if peaks is None else with_peaks(spectrum, peaks)


def _opened(position: int, fields: list[bytes]) -> Spectrum:
    """From "S first-scan last-scan m/z"."""
    scan = to_int(fields[1]) if len(fields) > 1 else None
    if scan is None:
        raise PeakListError(f"the S line of spectrum {position + 1} has no scan number")
    mz = to_float(fields[3]) if len(fields) > 3 else None
    return Spectrum(position, scan=scan, precursor_mz=mz, precursor_count=0 if mz is None else 1)
