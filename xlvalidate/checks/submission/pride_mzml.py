"""What PRIDE's reader needs of an identified mzML spectrum. It knows terms by their names."""

from collections.abc import Iterator
from functools import lru_cache

from lxml.etree import _Element

from xlvalidate.core.text import brief
from xlvalidate.formats.spectra import PeakList, PeakListError
from xlvalidate.formats.spectra.markup import elements
from xlvalidate.formats.spectra.mzml_arrays import (
    INTENSITY_ARRAY,
    MZ_ARRAY,
    UNCOMPRESSED,
    ZLIB,
    compressions,
    read_array,
)

_Groups = dict[str | None, list[dict[str, str]]]


def odd_spectra(peak_list: PeakList, cited: set[int]) -> Iterator[tuple[int, str, str]]:
    """Each spectrum that PRIDE refuses: its position, "precursor" or "arrays", and the cause."""
    groups: _Groups = {}
    position = 0
    wanted = "spectrum", "referenceableParamGroup", "chromatogram", "offset"
    for name, element in elements(peak_list.chunks(), *wanted) if cited else ():
        if name == "referenceableParamGroup":
            groups[element.get("id")] = _params(element, {})
        elif name == "spectrum":
            if position in cited:
                if problem := _odd_precursor(element, groups):
                    yield position, "precursor", problem
                if problem := _odd_arrays(element, groups):
                    yield position, "arrays", problem
            position += 1


def _params(element: _Element, groups: _Groups) -> list[dict[str, str]]:
    own = element.iterchildren("{*}cvParam", "{*}userParam")
    params = [{str(key): str(value) for key, value in param.items()} for param in own]
    for reference in element.iterchildren("{*}referenceableParamGroupRef"):
        params += groups.get(reference.get("ref"), ())
    return params


def _odd_precursor(spectrum: _Element, groups: _Groups) -> str:
    names: list[str | None] = []
    for tag, word in (
        ("precursor", "precursor"),
        ("selectedIon", "selected ion"),
        ("scan", "scan"),
    ):
        found = list(spectrum.iter(f"{{*}}{tag}"))
        if len(found) != 1:
            return f"{len(found)} {word}s" if found else f"no {word}"
        holder = found[0].getparent()
        if holder is not None and (count := holder.get("count", "").strip()) != "1":
            return f"a {tag}List whose count is '{brief(count)}'"
        names += [param.get("name") for param in _params(found[0], groups)]
    if "selected ion m/z" not in names:
        return "no term named 'selected ion m/z' (MS:1000744)"
    for name in ("selected ion m/z", "charge state", "scan start time"):
        if names.count(name) > 1:
            return f"{names.count(name)} terms named '{name}'"
    return ""


def _odd_arrays(spectrum: _Element, groups: _Groups) -> str:
    sizes = {}
    for array in spectrum.iter("{*}binaryDataArray"):
        terms = frozenset(param.get("accession", "") for param in _params(array, groups))
        text = array.findtext("{*}binary")
        if text and (packing := _other_compression(terms)):
            return f"its arrays are packed with {packing}"
        for kind in terms & {MZ_ARRAY, INTENSITY_ARRAY}:
            try:
                sizes[kind] = len(read_array(text, terms, spectrum.get("id", ""))) if text else 0
            except PeakListError:
                return "an array is damaged"
    if len(sizes) < 2:
        return f"it has no {'intensity' if MZ_ARRAY in sizes else 'm/z'} array"
    return "" if len(set(sizes.values())) == 1 else "its arrays differ in length"


@lru_cache(maxsize=64)
def _other_compression(terms: frozenset[str]) -> str:
    others = compressions(terms - {ZLIB, UNCOMPRESSED})
    return f"{others[0].name} ({others[0].accession})" if others else ""
