"""mzML, indexed or not."""

import re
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

_SELECTED_MZ, _OLD_SELECTED_MZ, _TARGET_MZ = "MS:1000744", "MS:1000040", "MS:1000827"
_CHARGES = {"MS:1000041", "MS:1000633"}
_MZ_ARRAY, _INTENSITY_ARRAY = "MS:1000514", "MS:1000515"
_DTYPES = {"MS:1000519": "<i4", "MS:1000521": "<f4", "MS:1000522": "<i8", "MS:1000523": "<f8"}
_ZLIB = "MS:1000574"
_NUMPRESS = {"MS:1002312", "MS:1002313", "MS:1002314", "MS:1002746", "MS:1002747", "MS:1002748"}
_SCAN = re.compile(r"\bscan(?:Id)?=(\d{1,18})")

# The accessions of each referenceableParamGroup.
_Groups = dict[str | None, set[str | None]]


def read_mzml(chunks: Iterable[bytes], wants_peaks: WantsPeaks) -> Iterator[Spectrum]:
    groups: _Groups = {}
    position = 0
    # Chromatograms and offsets are asked for only so that they are dropped.
    wanted = "spectrum", "referenceableParamGroup", "chromatogram", "offset"
    for name, element in elements(chunks, *wanted):
        if name == "referenceableParamGroup":
            groups[element.get("id")] = _accessions(element, groups)
        elif name == "spectrum":
            spectrum = _spectrum(position, element)
            yield _with_peaks(spectrum, element, groups) if wants_peaks(position) else spectrum
            position += 1


def _accessions(element: _Element, groups: _Groups) -> set[str | None]:
    found = {param.get("accession") for param in element.iterchildren("{*}cvParam")}
    for reference in element.iterchildren("{*}referenceableParamGroupRef"):
        found |= groups.get(reference.get("ref"), set())
    return found


def _spectrum(position: int, element: _Element) -> Spectrum:
    native_id = element.get("id", "")
    scan = _SCAN.search(native_id)
    precursors = list(element.iter("{*}precursor"))
    values: dict[str | None, str | None] = {}
    charges = []
    for param in precursors[0].iter("{*}cvParam") if precursors else ():
        accession, value = param.get("accession"), param.get("value")
        values.setdefault(accession, value)
        if accession in _CHARGES and (charge := to_int(value)):
            charges.append(charge)
    mz = values.get(_SELECTED_MZ) or values.get(_OLD_SELECTED_MZ) or values.get(_TARGET_MZ)
    return Spectrum(
        position,
        native_id,
        int(scan[1]) if scan else None,
        to_float(mz),
        tuple(charges),
        _count(precursors[0], "{*}selectedIon") if len(precursors) == 1 else len(precursors),
        _count(element, "{*}scan"),
        bool(mz) and not values.get(_SELECTED_MZ),
    )


def _count(element: _Element, tag: str) -> int:
    return len(list(element.iter(tag)))


def _with_peaks(spectrum: Spectrum, element: _Element, groups: _Groups) -> Spectrum:
    import numpy as np

    arrays = dict.fromkeys((_MZ_ARRAY, _INTENSITY_ARRAY), np.empty(0))
    for array in element.iter("{*}binaryDataArray"):
        terms = _accessions(array, groups)
        for kind in arrays.keys() & terms:
            if terms & _NUMPRESS:
                raise PeakListError("its peaks are packed with MS-Numpress; convert it with zlib")
            dtype = next((code for term, code in _DTYPES.items() if term in terms), "<f8")
            text = array.findtext("{*}binary")
            arrays[kind] = decode_array(text, dtype, _ZLIB in terms, spectrum.id)
    if len(arrays[_MZ_ARRAY]) != len(arrays[_INTENSITY_ARRAY]):
        raise PeakListError(f"the m/z and intensity arrays of '{spectrum.id}' differ in length")
    return spectrum._replace(mz=arrays[_MZ_ARRAY], intensity=arrays[_INTENSITY_ARRAY])
