"""mzXML, whose fragment scans may be nested in their survey scan."""

from collections.abc import Iterable, Iterator

from lxml.etree import _Element

from xlvalidate.formats.spectra.markup import decode_array, elements
from xlvalidate.formats.spectra.spectrum import (
    PeakListError,
    Precursor,
    PrecursorNumbers,
    Spectrum,
    WantsPeaks,
    precursor_fields,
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
    numbers = PrecursorNumbers()
    precursors = [
        Precursor(numbers.read(element.text), _charges(element))
        for element in scan.iterchildren("{*}precursorMz")
    ]
    return Spectrum(
        position,
        f"scan={number}",
        number,
        *precursor_fields(precursors),
        precursor_count=len(precursors),
        odd_number=numbers.odd,
    )


def _charges(precursor: _Element) -> tuple[int, ...]:
    listed = f"{precursor.get('precursorCharge', '')},{precursor.get('possibleCharges', '')}"
    return tuple(dict.fromkeys(filter(None, map(to_int, listed.split(",")))))


def _with_peaks(spectrum: Spectrum, peaks: _Element) -> Spectrum:
    dtype = ">f8" if peaks.get("precision") == "64" else ">f4"
    compression = peaks.get("compressionType") or "none"
    if compression not in ("none", "zlib"):
        raise PeakListError(f"its peaks are packed with '{compression[:40]}'; convert it with zlib")
    pairs = decode_array(peaks.text, dtype, compression == "zlib", spectrum.id)
    if len(pairs) % 2:
        raise PeakListError(f"the peaks of '{spectrum.id}' are not pairs of m/z and intensity")
    return spectrum._replace(mz=pairs[::2].copy(), intensity=pairs[1::2].copy())
