"""mzXML, whose fragment scans may be nested in their survey scan."""

from collections.abc import Iterable, Iterator

from lxml.etree import _Element

from xlvalidate.formats.spectra.markup import decode_array, elements
from xlvalidate.formats.spectra.spectrum import (
    PeakListError,
    Spectrum,
    WantsPeaks,
    to_float,
    to_int,
)


def read_mzxml(chunks: Iterable[bytes], wants_peaks: WantsPeaks) -> Iterator[Spectrum]:
    position = 0
    last_scan = None
    # A scan is taken at its peaks, which follow its precursors and precede the scans inside it.
    for name, element in elements(chunks, "peaks", "scan", "offset"):
        scan = element.getparent()
        if name != "peaks" or scan is None or scan is last_scan:
            continue
        spectrum = _spectrum(position, scan)
        yield _with_peaks(spectrum, element) if wants_peaks(position) else spectrum
        last_scan = scan
        position += 1


def _spectrum(position: int, scan: _Element) -> Spectrum:
    number = to_int(scan.get("num"))
    spectrum = Spectrum(position, f"scan={number}", number)
    precursors = scan.findall("{*}precursorMz")
    if not precursors:
        return spectrum
    first = precursors[0]
    charges = first.get("precursorCharge") or first.get("possibleCharges", "")
    return spectrum._replace(
        precursor_mz=to_float(first.text),
        charges=tuple(filter(None, map(to_int, charges.split(",")))),
        precursor_count=len(precursors),
    )


def _with_peaks(spectrum: Spectrum, peaks: _Element) -> Spectrum:
    dtype = ">f8" if peaks.get("precision") == "64" else ">f4"
    pairs = decode_array(peaks.text, dtype, peaks.get("compressionType") == "zlib", spectrum.id)
    if len(pairs) % 2:
        raise PeakListError(f"the peaks of '{spectrum.id}' are not pairs of m/z and intensity")
    return spectrum._replace(mz=pairs[::2].copy(), intensity=pairs[1::2].copy())
