"""What PRIDE's reader cannot parse in an MGF or MS2 file, though other software can."""

import re
from collections.abc import Iterator

from xlvalidate.checks.submission.pride_ms2 import odd_line
from xlvalidate.core.text import brief
from xlvalidate.formats.spectra import Catalogue, PeakList
from xlvalidate.formats.spectra.text import COMMENT_MARKS, whole_lines

_START = b"BEGIN IONS"
_NEXT_SPECTRUM = re.compile(rb"BEGIN IONS[ \t\r]*$", re.MULTILINE)
# Most lines are an m/z and an intensity, and need no closer look.
_OTHER_LINE = re.compile(rb"\n(?!\d+\.?\d*[ \t]+\d+\.?\d*(?:[eE][+-]?\d+)?[ \t\r]*\n)(.+)")
_CHARGE = re.compile(rb"\d+[+-]|[+-]?\d+(?:\.0*)?")
_HEADER_CHARGE = re.compile(rb"(?im)^CHARGE=([^=\n]*)$")
_BETWEEN_CHARGES = re.compile(rb",\s*|\s*and\s*")


def odd_text(catalogue: Catalogue, cited: set[int]) -> str:
    """What PRIDE's reader cannot parse in a peak list, in words.

    Empty when there is nothing. The reader parses only the spectra at the `cited` positions.
    """
    head = next(catalogue.peak_list.chunks(), b"")
    if b"\0" in head[:4] or any("\ufffd" in spectrum.id for spectrum in catalogue.spectra):
        return "it is not in UTF-8"
    if b"\n" not in head:
        return "its lines end in a carriage return alone"
    if catalogue.format != "MGF":
        return odd_line(catalogue.peak_list, cited)
    for word in (_START, b"END IONS", b"TITLE="):
        if word not in head and word in head.upper():
            return f"{word.decode().rstrip('=')} is not in capitals"
    header = head.partition(_START)[0]
    if re.search(rb"TITLE=.*\S", header):
        return "it has a TITLE before its first spectrum"
    for charge in _HEADER_CHARGE.findall(header)[-1:]:
        if not _is_charge(charge := charge.strip()):
            return f"its header has the line 'CHARGE={brief(charge.decode(errors='replace'))}'"
    for position, text in _pieces(catalogue.peak_list) if cited else ():
        for line in _OTHER_LINE.findall(text) if position in cited else ():
            if not _is_parsed(line := line.strip()):
                return f"'index={position}' has the line '{brief(line.decode(errors='replace'))}'"
    return ""


def _is_parsed(line: bytes) -> bool:
    if not line or line[0] in COMMENT_MARKS:
        return True
    key, equals, value = line.partition(b"=")
    if not equals:
        return _is_peak(line.split())
    key, value = key.upper(), value.strip()
    if key.rstrip() == b"PEPMASS":
        # One without an m/z has a finding of its own.
        fields = value.split()
        return key == b"PEPMASS" and len(fields) <= 3 and _is_peak([b"0", *fields[1:]])
    if key == b"CHARGE":
        return _is_charge(value)
    return key != b"RTINSECONDS" or _is_peak([value])


def _is_peak(fields: list[bytes]) -> bool:
    """One or two numbers, then perhaps a charge."""
    try:
        list(map(float, fields[:2]))
    except ValueError:
        return False
    return all(map(_is_charge, fields[2:3]))


def _is_charge(text: bytes) -> bool:
    return all(map(_CHARGE.fullmatch, _BETWEEN_CHARGES.split(text)))


def _pieces(peak_list: PeakList) -> Iterator[tuple[int, bytes]]:
    """The lines of each spectrum with its position. A long one comes in several pieces."""
    position, is_open = -1, False
    for block in whole_lines(peak_list.chunks()):
        for number, piece in enumerate(_NEXT_SPECTRUM.split(block)):
            position += bool(number)
            if number or is_open:
                text, end, _ = piece.partition(b"END IONS")
                is_open = not end
                yield position, b"\n" + text
