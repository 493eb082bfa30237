"""The MS2 format: an S line opens each spectrum, and each Z line gives a precursor of it."""

from collections.abc import Iterable, Iterator

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.formats.spectra.spectrum import (
    PeakListError,
    Precursor,
    PrecursorNumbers,
    Spectrum,
    WantsPeaks,
    precursor_fields,
    to_int,
)
from xlvalidate.formats.spectra.text import sections, with_peaks

_MARKS = b"SZIDHszidh"
# Within this, the mass of a Z line only repeats the m/z of the S line.
_ROUNDING = 1e-4


def read_ms2(chunks: Iterable[bytes], wants_peaks: WantsPeaks) -> Iterator[Spectrum]:
    opening: list[bytes] = []
    ions: list[list[bytes]] = []
    peaks: list[bytes | memoryview] | None = None
    position = -1
    for lines, run in sections(chunks, _MARKS):
        for fields in filter(None, map(bytes.split, lines)):
            kind = fields[0].upper()
            if kind == b"S":
                if opening:
                    yield _spectrum(position, opening, ions, peaks)
                position, opening, ions = position + 1, fields, []
                peaks = [] if wants_peaks(position) else None
            elif kind == b"Z":
                ions.append(fields[1:3])
            elif kind == b"I" and fields[1:2] == [b"EZ"]:
                # Bullseye and ProteoWizard give accurate masses so.
                ions.append(fields[2:4])
            elif peaks is not None and kind[:1].isdigit():
                peaks.append(b" ".join(fields))
        if peaks is not None:
            peaks.append(run)
    if opening:
        yield _spectrum(position, opening, ions, peaks)


def _spectrum(
    position: int,
    opening: list[bytes],
    ions: list[list[bytes]],
    peaks: list[bytes | memoryview] | None,
) -> Spectrum:
    """From "S first-scan last-scan m/z", and the charge and [M+H]+ of each ion."""
    scan = to_int(opening[1]) if len(opening) > 1 else None
    if scan is None:
        raise PeakListError(f"the S line of spectrum {position + 1} has no scan number")
    numbers, precursors = PrecursorNumbers(), []
    isolated = numbers.read(b"".join(opening[3:4]))
    for ion in ions:
        if charge := to_int(b"".join(ion[:1])):
            mass = numbers.read(b"".join(ion[1:]))
            mz = (mass + (charge - 1) * PROTON) / abs(charge) if mass else None
            if mz is None or (isolated and abs(mz - isolated) < _ROUNDING):
                mz = isolated
            precursors.append(Precursor(mz, (charge,)))
    precursors = precursors or [Precursor(isolated)]
    spectrum = Spectrum(
        position,
        "",
        scan,
        *precursor_fields(precursors),
        isolation_mz=isolated if any(it.mz != isolated for it in precursors) else None,
        precursor_count=0 if isolated is None else 1,
        odd_number=numbers.odd,
    )
    return spectrum if peaks is None else with_peaks(spectrum, peaks)
