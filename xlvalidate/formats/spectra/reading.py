"""Tell a peak list's format by its content, and stream its spectra."""

import re
from collections.abc import Container, Iterator
from itertools import islice

from xlvalidate.core.compression import Unreadable, check_density
from xlvalidate.core.decoding import as_utf8
from xlvalidate.core.progress import Progress
from xlvalidate.formats.spectra.mgf import read_mgf
from xlvalidate.formats.spectra.ms2 import read_ms2
from xlvalidate.formats.spectra.mzml import read_mzml
from xlvalidate.formats.spectra.mzxml import read_mzxml
from xlvalidate.formats.spectra.peak_list import PeakList
from xlvalidate.formats.spectra.spectrum import (
    Hdf5Error,
    PeakListError,
    PeakListLimitError,
    Spectrum,
)

MOST_TEXT = 16 << 20
SPECTRA_GRACE = 250_000
_READERS = {"MGF": read_mgf, "MS2": read_ms2, "mzML": read_mzml, "mzXML": read_mzxml}
_HEADER_CHUNKS = 7
_SIGNS = {
    "MGF": rb"(?i)(?<![^\r\n])[ \t]*BEGIN IONS",
    "mzML": rb"<(\w+:)?(indexedmzML|mzML)[\s>]",
    "mzXML": rb"<(\w+:)?(mzXML|msRun)[\s>]",
    "MS2": rb"(?i)(?<![^\r\n])S[ \t]+\d+[ \t]+\d+",
}
_OTHER_CONTENT = {
    rb"\s*\Z": "it is empty",
    rb"version https://git-lfs": "it is a Git LFS pointer, not the file itself",
    rb"(?i)\s*<(!doctype html|html)": "it is a web page",
    rb"\x01\xa1F\0i\0n\0n": "it is a Thermo raw file",
}


def detect_format(peak_list: PeakList) -> str:
    """The format of a peak list, by its content: "MGF", "MS2", "mzML" or "mzXML"."""
    chunks = as_utf8(peak_list.chunks())
    head = b""
    # Most files show their kind at once; a long header needs more.
    for count, size in ((1, 4096), (_HEADER_CHUNKS, None)):
        head += b"".join(islice(chunks, count))
        # mzMLb holds the text of an mzML file, which must not be taken for one.
        if head.startswith(b"\x89HDF"):
            raise Hdf5Error("it is in HDF5, as mzMLb is, which is not read; convert it to mzML")
        for name, sign in _SIGNS.items():
            if re.search(sign, head[:size]):
                return name
    for sign, cause in _OTHER_CONTENT.items():
        if re.match(sign, head):
            raise PeakListError(cause)
    raise PeakListError("it holds no spectra in MGF, mzML, MS2 or mzXML form")


def read_spectra(
    peak_list: PeakList,
    *,
    peaks: bool = False,
    only: Container[int] | None = None,
    progress: Progress | None = None,
) -> Iterator[Spectrum]:
    """The spectra in file order: all, or `only` those at some positions."""

    def wanted(position: int) -> bool:
        return only is None or position in only

    format = detect_format(peak_list)
    # The bytes unpacked since the last spectrum, and the file's own bytes so far.
    pending = packed = 0

    def note(label: str, done: int, total: int) -> None:
        nonlocal packed
        packed = done
        if progress:
            progress(label, done, total)

    def chunks() -> Iterator[bytes]:
        nonlocal pending
        for chunk in peak_list.chunks(note):
            # The readers of XML have limits of their own.
            if (pending := pending + len(chunk)) > MOST_TEXT and format in ("MGF", "MS2"):
                limit = f"more than {MOST_TEXT >> 20} MB"
                raise PeakListLimitError(f"a spectrum, or the text between two, has {limit}")
            yield chunk

    def spectra() -> Iterator[Spectrum]:
        nonlocal pending
        for spectrum in _READERS[format](chunks(), lambda position: peaks and wanted(position)):
            pending = 0
            if spectrum.position >= SPECTRA_GRACE:
                _check_density(spectrum.position + 1, packed)
            if wanted(spectrum.position):
                yield spectrum

    return spectra()


def _check_density(spectra: int, packed: int) -> None:
    try:
        check_density(spectra, "spectra", packed, SPECTRA_GRACE)
    except Unreadable as error:
        raise PeakListLimitError(error.cause) from None
