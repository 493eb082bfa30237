"""The binary arrays of mzML, which their terms describe."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING

from xlvalidate.formats.spectra.markup import decode_array
from xlvalidate.formats.spectra.spectrum import PeakListError
from xlvalidate.vocabulary import Term, load_vocabulary

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

MZ_ARRAY, INTENSITY_ARRAY = "MS:1000514", "MS:1000515"
UNCOMPRESSED, ZLIB = "MS:1000576", "MS:1000574"
_COMPRESSION = "MS:1000572"
# Truncation only zeroes low bits, so it needs no undoing.
_TRUNCATED, _DELTA, _LINEAR = "MS:1003088", "MS:1003089", "MS:1003090"
_DEFLATED = {ZLIB, _TRUNCATED, _DELTA, _LINEAR}
_DTYPES = {
    "MS:1000519": "<i4",
    "MS:1000522": "<i8",
    "MS:1000520": "<f2",
    "MS:1000521": "<f4",
    "MS:1000523": "<f8",
}


def compressions(accessions: Iterable[str]) -> list[Term]:
    """Those of the terms that PSI-MS has under "binary data compression type"."""
    vocabulary = load_vocabulary()
    found = (it for it in sorted(accessions) if vocabulary.is_child_of(it, _COMPRESSION))
    return list(filter(None, map(vocabulary.get, found)))


def read_array(text: str | None, terms: frozenset[str], name: str) -> "NDArray[float64]":
    """The numbers of an array with those terms, in the spectrum called `name`."""
    if packing := _not_decoded(terms):
        raise PeakListError(
            f"its peaks are packed with {packing.name} ({packing.accession}), "
            "which is not decoded; convert it with zlib"
        )
    dtype = next((code for term, code in _DTYPES.items() if term in terms), "<f8")
    numbers = decode_array(text, dtype, not terms.isdisjoint(_DEFLATED), name)
    if _DELTA in terms or _LINEAR in terms:
        return _without_prediction(numbers, dtype, linear=_LINEAR in terms)
    return numbers


@lru_cache(maxsize=64)
def _not_decoded(terms: frozenset[str]) -> Term | None:
    # The usual terms are told without loading the vocabulary.
    others = terms - {MZ_ARRAY, INTENSITY_ARRAY, UNCOMPRESSED, *_DEFLATED, *_DTYPES}
    return next(iter(compressions(others)), None) if others else None


def _without_prediction(
    residues: "NDArray[float64]", dtype: str, *, linear: bool
) -> "NDArray[float64]":
    """As ProteoWizard undoes it, in the stored precision: the writer allowed for that rounding."""
    import numpy as np

    data = residues.astype(dtype)
    with np.errstate(all="ignore"):
        for at in range(2, len(data)):
            if linear:
                data[at] = data[at] + 2 * data[at - 1] - data[at - 2] - data[1]
            else:
                data[at] = data[at] + data[at - 1] - data[0]
    return data.astype(np.float64)
