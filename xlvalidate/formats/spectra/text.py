"""What MGF and MS2 share: a few lines of text between long runs of peaks."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from xlvalidate.core.decoding import as_utf8
from xlvalidate.formats.spectra.spectrum import PeakListError, PeakListLimitError, Spectrum

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

MAX_LINE = 16 << 20
# Of a spectrum whose peaks are read. Fragment spectra have hundreds, or in profile mode thousands.
MOST_PEAKS = 250_000
# Blank lines cost time and pack to nothing. A real file has one or two for each spectrum.
_FREE_BLANKS, _BLANKS_PER_LINE = 1_000_000, 20
COMMENT_MARKS = b"#;!/"
_BEFORE_PEAK = re.compile(rb"\n[ \t]*[0-9]")


def whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for chunk in as_utf8(chunks):
        if b"\n" not in chunk:
            chunk = chunk.replace(b"\r", b"\n")
        end = chunk.rfind(b"\n") + 1
        if end:
            yield rest + memoryview(chunk)[:end]
            rest = b""
        rest += chunk[end:]
        if len(rest) > MAX_LINE:
            raise PeakListLimitError(f"it has a line of more than {MAX_LINE >> 20} MB")
    yield rest + b"\n"


def sections(chunks: Iterable[bytes], marks: bytes) -> Iterator[tuple[list[bytes], memoryview]]:
    """Some lines, then the run of peaks after them, which is passed over without being split.

    Each line that is not a peak and matters must hold one of `marks`. A peak line with such a
    character comes among the lines.
    """
    blanks_left = _FREE_BLANKS
    for block in whole_lines(chunks):
        view, size, start = memoryview(block), len(block), 0
        next_marks = [-1] * len(marks)
        while start < size:
            peak = _BEFORE_PEAK.search(block, start)
            middle = peak.start() + 1 if peak else size
            for number, found in enumerate(next_marks):
                if found < middle:
                    found = block.find(marks[number], middle)
                    next_marks[number] = size if found < 0 else found
            end = block.rfind(b"\n", 0, min(next_marks)) + 1
            lines = block[start:middle].splitlines()
            filled = list(filter(bytes.strip, lines))
            blanks_left += _BLANKS_PER_LINE * len(filled) - (len(lines) - len(filled))
            if blanks_left < 0:
                raise PeakListLimitError(f"it has more than {_FREE_BLANKS:,} needless blank lines")
            yield filled, view[middle:end]
            start = end


def with_peaks(spectrum: Spectrum, runs: list[bytes | memoryview]) -> Spectrum:
    """The spectrum with the m/z and intensity columns of those lines."""
    table = _peak_table(b"\n".join(runs), spectrum.position)
    return spectrum._replace(mz=table[:, 0].copy(), intensity=table[:, 1].copy())


def _peak_table(text: bytes, position: int) -> "NDArray[float64]":
    import numpy as np

    if len(text) > MOST_PEAKS and max(text.count(b"\n"), text.count(b"\r")) > MOST_PEAKS:
        raise PeakListError(f"spectrum {position + 1} has more than {MOST_PEAKS:,} lines of peaks")
    rows = [row for row in map(bytes.split, text.splitlines()) if row]
    # A peak may lack its intensity, or carry a charge or a label after it.
    cells = [cell for row in rows if row[0][0] not in COMMENT_MARKS for cell in (*row, b"1")[:2]]
    try:
        return np.array(list(map(float, cells)), dtype=np.float64).reshape(-1, 2)
    except ValueError as error:
        cell = str(error).partition(": b")[2][:40]
        raise PeakListError(f"spectrum {position + 1} has {cell} where a number belongs") from None
