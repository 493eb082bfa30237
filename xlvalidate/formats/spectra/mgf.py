"""Mascot generic format."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.formats.spectra.spectrum import (
    PeakListError,
    Precursor,
    PrecursorNumbers,
    Spectrum,
    WantsPeaks,
    precursor_fields,
    to_float,
)
from xlvalidate.formats.spectra.text import sections, with_peaks

# Every parameter has "=", and BEGIN IONS and END IONS have an N.
_MARKS = b"=Nn"
_CHARGE = re.compile(rb"([+-]?)(\d{1,4})(?:\.0*)?([+-]?)")
# With CHARGE=Mr, PEPMASS is a neutral mass, and the ion may have had any of these.
_ANY_CHARGE = range(1, 11)
_SCAN = re.compile(rb"\s*(\d{1,18})")


def read_mgf(chunks: Iterable[bytes], wants_peaks: WantsPeaks) -> Iterator[Spectrum]:
    header: dict[bytes, bytes] = {}
    params = header
    peaks: list[bytes | memoryview] | None = None
    # The PEPMASS and CHARGE lines of a spectrum, which has several when it is chimeric.
    masses: list[bytes] = []
    charges: list[bytes] = []
    position = 0
    for lines, run in sections(chunks, _MARKS):
        for line in lines:
            key, equals, value = line.partition(b"=")
            # Files joined end to end have byte-order marks in the middle.
            key = key.strip(b" \t\xef\xbb\xbf").upper()
            if key == b"BEGIN IONS":
                if params is not header:
                    raise PeakListError(f"spectrum {position + 1} has no END IONS")
                params, masses, charges = {}, [], []
                peaks = [] if wants_peaks(position) else None
            elif key == b"END IONS":
                if params is header:
                    raise PeakListError(f"spectrum {position + 1} has no BEGIN IONS")
                spectrum = _spectrum(
                    position, params, masses, charges or [header.get(b"CHARGE", b"")]
                )
                yield spectrum if peaks is None else with_peaks(spectrum, peaks)
                params, peaks = header, None
                position += 1
            elif peaks is not None and key[:1].isdigit():
                peaks.append(line)
            elif equals:
                params[key] = value
                if key == b"PEPMASS":
                    masses.append(value)
                elif key == b"CHARGE":
                    charges.append(value)
        if peaks is not None:
            peaks.append(run)
    if params is not header:
        raise PeakListError(f"it is cut short: spectrum {position + 1} has no END IONS")


def _spectrum(
    position: int, params: dict[bytes, bytes], masses: list[bytes], charges: list[bytes]
) -> Spectrum:
    title = params.get(b"TITLE", b"").strip().decode(errors="replace")
    scans = _SCAN.match(params.get(b"SCANS", b""))
    scan = int(scans[1]) if scans else None
    # Nearly every spectrum has one plain m/z and one charge.
    if len(masses) == 1 == len(charges) and len(fields := masses[0].split()) in (1, 2):
        mz, offered = to_float(fields[0]), _charges(charges[0])
        if mz and offered:
            return Spectrum(position, title, scan, mz, offered, precursor_count=1)
    numbers = PrecursorNumbers()
    precursors = precursor_fields(list(_precursors(masses, charges, numbers)))
    return Spectrum(
        position, title, scan, *precursors, precursor_count=len(masses), odd_number=numbers.odd
    )


def _precursors(
    masses: list[bytes], charges: list[bytes], numbers: PrecursorNumbers
) -> Iterator[Precursor]:
    """Each PEPMASS has its own CHARGE line if there are as many, and otherwise all of them."""
    if len(charges) != max(len(masses), 1):
        charges = [b",".join(charges)] * max(len(masses), 1)
    for line, charge in zip(masses or [b""], charges, strict=True):
        # The m/z, then perhaps an intensity, then perhaps a charge that overrides CHARGE.
        fields = line.split()
        mz = numbers.read(fields[0]) if fields else None
        charge = b" ".join(fields[2:]) or charge
        if mz and charge.strip().upper() == b"MR":
            yield from (Precursor(mz / z + PROTON, (z,)) for z in _ANY_CHARGE)
        else:
            yield Precursor(mz, _charges(charge))


@lru_cache(maxsize=256)
def _charges(text: bytes) -> tuple[int, ...]:
    """Reads "2+", "3-", "2+ and 3+" and "1,2,3". A charge of 0 means unknown."""
    return tuple(
        -int(digits) if b"-" in (before, after) else int(digits)
        for before, digits, after in _CHARGE.findall(text)
        if int(digits)
    )
