"""Mascot generic format."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from xlvalidate.formats.spectra.spectrum import PeakListError, Spectrum, WantsPeaks, to_float
from xlvalidate.formats.spectra.text import sections, with_peaks

# Every parameter has "=", and BEGIN IONS and END IONS have an N.
_MARKS = b"=Nn"
_CHARGE = re.compile(rb"([+-]?)(\d{1,4})(?:\.0*)?([+-]?)")
_SCAN = re.compile(rb"\s*(\d{1,18})")


def read_mgf(chunks: Iterable[bytes], wants_peaks: WantsPeaks) -> Iterator[Spectrum]:
    header: dict[bytes, bytes] = {}
    params = header
    peaks: list[bytes | memoryview] | None = None
    position = 0
    for lines, run in sections(chunks, _MARKS):
        for line in lines:
            key, equals, value = line.partition(b"=")
            # Files joined end to end have byte-order marks in the middle.
            key = key.strip(b" \t\xef\xbb\xbf").upper()
            if key == b"BEGIN IONS":
                if params is not header:
                    raise PeakListError(f"spectrum {position + 1} has no END IONS")
                params = {b"CHARGE": header.get(b"CHARGE", b"")}
                peaks = [] if wants_peaks(position) else None
            elif key == b"END IONS":
                if params is header:
                    raise PeakListError(f"spectrum {position + 1} has no BEGIN IONS")
                spectrum = _spectrum(position, params)
                yield spectrum if peaks is None else with_peaks(spectrum, peaks)
                params, peaks = header, None
                position += 1
            elif peaks is not None and key[:1].isdigit():
                peaks.append(line)
            elif equals:
                params[key] = value
        if peaks is not None:
            peaks.append(run)
    if params is not header:
        raise PeakListError(f"it is cut short: spectrum {position + 1} has no END IONS")


def _spectrum(position: int, params: dict[bytes, bytes]) -> Spectrum:
    # PEPMASS is the m/z, then perhaps an intensity, then perhaps a charge that overrides CHARGE.
    pepmass = params.get(b"PEPMASS", b"").split()
    mz = to_float(pepmass[0]) if pepmass else None
    scan = _SCAN.match(params.get(b"SCANS", b""))
    return Spectrum(
        position,
        params.get(b"TITLE", b"").strip().decode(errors="replace"),
        int(scan[1]) if scan else None,
        mz,
        _charges(pepmass[2] if len(pepmass) > 2 else params[b"CHARGE"]),
        0 if mz is None else 1,
    )


@lru_cache(maxsize=256)
def _charges(text: bytes) -> tuple[int, ...]:
    """Reads "2+", "3-", "2+ and 3+" and "1,2,3". A charge of 0 means unknown."""
    return tuple(
        -int(digits) if b"-" in (before, after) else int(digits)
        for before, digits, after in _CHARGE.findall(text)
        if int(digits)
    )
