"""mzML, indexed or not."""

import re
from collections.abc import Iterable, Iterator

from lxml.etree import _Element

from xlvalidate.core.accessions import CHARGE_STATE, MZ, POSSIBLE_CHARGE_STATE, SELECTED_ION_MZ
from xlvalidate.formats.spectra.markup import elements
from xlvalidate.formats.spectra.mzml_arrays import INTENSITY_ARRAY, MZ_ARRAY, read_array
from xlvalidate.formats.spectra.spectrum import (
    PeakListError,
    Precursor,
    PrecursorNumbers,
    Spectrum,
    WantsPeaks,
    precursor_fields,
    to_int,
)

_TARGET_MZ = "MS:1000827"
_CHARGES = {CHARGE_STATE, POSSIBLE_CHARGE_STATE}
_SCAN = re.compile(r"\bscan(?:Id)?=(\d{1,18})")

# The accession and value of each term of an element.
_Terms = list[tuple[str, str | None]]
# Those of each referenceableParamGroup.
_Groups = dict[str | None, _Terms]


def read_mzml(chunks: Iterable[bytes], wants_peaks: WantsPeaks) -> Iterator[Spectrum]:
    groups: _Groups = {}
    position = 0
    # Chromatograms and offsets are asked for only so that they are dropped.
    wanted = "spectrum", "referenceableParamGroup", "chromatogram", "offset"
    for name, element in elements(chunks, *wanted):
        if name == "referenceableParamGroup":
            groups[element.get("id")] = _terms(element, {})
        elif name == "spectrum":
            spectrum = _spectrum(position, element, groups)
            yield _with_peaks(spectrum, element, groups) if wants_peaks(position) else spectrum
            position += 1


def _terms(element: _Element, groups: _Groups) -> _Terms:
    terms = [(it.get("accession", ""), it.get("value")) for it in element.iter("{*}cvParam")]
    for reference in element.iter("{*}referenceableParamGroupRef") if groups else ():
        terms += groups.get(reference.get("ref"), ())
    return terms


def _spectrum(position: int, element: _Element, groups: _Groups) -> Spectrum:
    native_id = element.get("id", "")
    scan = _SCAN.search(native_id)
    numbers, precursors, targets = PrecursorNumbers(), [], []
    count = 0
    for precursor in element.iter("{*}precursor"):
        window = next(precursor.iter("{*}isolationWindow"), None)
        target = None if window is None else dict(_terms(window, groups)).get(_TARGET_MZ)
        targets.append(numbers.read(target))
        ions = [_terms(ion, groups) for ion in precursor.iter("{*}selectedIon")]
        count += len(ions)
        for terms in ions or [[]]:
            values = dict(reversed(terms))
            mz = numbers.read(values.get(SELECTED_ION_MZ) or values.get(MZ) or target)
            charges = [to_int(value) for accession, value in terms if accession in _CHARGES]
            precursors.append(Precursor(mz, tuple(filter(None, charges))))
    aimed = targets[0] if targets else None
    return Spectrum(
        position,
        native_id,
        int(scan[1]) if scan else None,
        *precursor_fields(precursors),
        isolation_mz=aimed if all(it.mz != aimed for it in precursors) else None,
        precursor_count=count if len(targets) < 2 else max(count, len(targets)),
        odd_number=numbers.odd,
    )


def _with_peaks(spectrum: Spectrum, element: _Element, groups: _Groups) -> Spectrum:
    import numpy as np

    arrays = dict.fromkeys((MZ_ARRAY, INTENSITY_ARRAY), np.empty(0))
    for array in element.iter("{*}binaryDataArray"):
        terms = frozenset(dict(_terms(array, groups)))
        for kind in arrays.keys() & terms:
            arrays[kind] = read_array(array.findtext("{*}binary"), terms, spectrum.id)
    if len(arrays[MZ_ARRAY]) != len(arrays[INTENSITY_ARRAY]):
        raise PeakListError(f"the m/z and intensity arrays of '{spectrum.id}' differ in length")
    return spectrum._replace(mz=arrays[MZ_ARRAY], intensity=arrays[INTENSITY_ARRAY])
