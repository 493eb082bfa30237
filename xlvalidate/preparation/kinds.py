"""What a file is to a submission, by its content."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from xlvalidate.conversion.sources import unpacked_name
from xlvalidate.core.decoding import as_utf8
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.files.inputs import RESULTS
from xlvalidate.formats import tables
from xlvalidate.formats.contents import RESULT, data_in
from xlvalidate.formats.spectra import PeakList, PeakListError, detect_format
from xlvalidate.formats.spectra.peak_list import SUFFIXES as PEAK_LIST_SUFFIXES
from xlvalidate.formats.tables.records import Recognised

Kind = Literal["result", "peak list", "fasta", "raw", "table", "settings", "other"]
# Vendors' formats are closed, so most can be told only by name.
RAW_NAME = re.compile(r"(?i)\.(raw|wiff2?|wiff\.scan|d|baf|tdf|tdf_bin|lcd|yep)(\.tar)?$")
_THERMO_RAW = b"\x01\xa1F\0i\0n\0n"
_FASTA = re.compile(rb"\s*(?:[;#].*\n\s*)*>.*\n\s*[A-Za-z*]+[ \t]*(\n|\Z)")


@dataclass(eq=False)
class Found:
    """A file among the inputs, or the folder in which an instrument keeps one run."""

    path: Path
    kind: Kind
    # Where the user knows it from. That is not `path` for a file that we unpacked or made.
    origin: Path
    # Its compression, the outermost first.
    layers: tuple[str, ...] = ()
    # That of a peak list: MGF, MS2, mzML or mzXML.
    format: str | None = None
    table: Recognised | None = None
    # Whether the user named it, and whether it merely lies beside something that they named.
    named: bool = False
    beside: bool = False

    @property
    def name(self) -> str:
        """Without the endings of its packing."""
        return unpacked_name(self.origin.name)


def identify(path: Path, origin: Path) -> Found:
    """Raises OSError. Only the start of a file is read."""
    source = Source(path)
    head = source.head()
    name = unpacked_name(origin.name).lower()
    found = Found(path, "other", origin, tuple(source.layers))
    if RAW_NAME.search(name) or head.startswith(_THERMO_RAW):
        found.kind = "raw"
    elif name.endswith(RESULTS) or (head and data_in(path) == RESULT):
        # One that is damaged must be reported, and not passed over.
        found.kind = "result"
    elif table := tables.recognise(path):
        found.kind, found.table = "settings" if table.role == "settings" else "table", table
    elif _FASTA.match(_text(head)):
        found.kind = "fasta"
    else:
        try:
            found.format, found.kind = detect_format(PeakList(path)), "peak list"
        except PeakListError:
            if name.endswith(PEAK_LIST_SUFFIXES):
                found.kind = "peak list"
    return found


def _text(head: bytes) -> bytes:
    try:
        text = b"".join(as_utf8([head]))
    except (UnicodeError, Unreadable):
        return b""
    return text.removeprefix(b"\xef\xbb\xbf").replace(b"\r", b"\n")


def nearness(one: Found, other: Found) -> tuple[int, int]:
    """Greater for two files that share more of their folders, and then have fewer between them."""
    ours, theirs = (found.origin.absolute().parent.parts for found in (one, other))
    shared = 0
    while shared < min(len(ours), len(theirs)) and ours[shared] == theirs[shared]:
        shared += 1
    return shared, 2 * shared - len(ours) - len(theirs)
