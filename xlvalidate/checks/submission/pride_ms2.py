"""How PRIDE's reader finds and parses the spectra of an MS2 file."""

import re
from collections.abc import Callable, Iterator

from xlvalidate.core.text import brief
from xlvalidate.formats.spectra import PeakList
from xlvalidate.formats.spectra.text import whole_lines

_S_LINE = re.compile(rb"^([ \t]*[Ss][ \t].*)", re.MULTILINE)
# What it takes for an S line. It looks for that in the header too, and across line ends.
_LABEL = re.compile(rb"S\s+\S")
# Most lines are an m/z and an intensity, and need no closer look.
_OTHER_LINE = re.compile(rb"\n(?!\d+\.?\d*[ \t]+\d+\.?\d*[ \t\r]*\n)(.+)")
_NUMERIC = (b"RTime", b"RetTime", b"IonInjectionTime", b"PrecursorInt")


def odd_line(peak_list: PeakList, cited: set[int]) -> str:
    """The first line that PRIDE's reader cannot parse, in the spectra at the `cited` positions."""
    for position, opening, text in _pieces(peak_list):
        lines = _OTHER_LINE.findall(text) if position in cited else []
        if opening and (opening[:1] != b"S" or (position in cited and len(opening.split()) > 4)):
            return f"'index={position}' has the line '{_shown(opening)}'"
        for line in lines:
            if not _is_parsed(line.split()):
                return f"'index={position}' has the line '{_shown(line)}'"
    return ""


def misindexed(peak_list: PeakList, cited: set[int]) -> str:
    """Why an index leads to no spectrum or to another: the reader counts distinct S lines."""
    # The last position of each, in the order of their first.
    places: dict[bytes, int] = {}
    repeated = b""
    for position, opening, text in _pieces(peak_list) if cited else ():
        if position < 0 and (found := _LABEL.search(text)):
            line = text[text.rfind(b"\n", 0, found.start()) + 1 :].partition(b"\n")[0]
            return (
                f"it takes the header line '{_shown(line)}', where a word ends in S, for a "
                "spectrum, and so reads each index one too low"
            )
        if label := opening[1:].strip():
            repeated = repeated or (opening if label in places else b"")
            places[label] = position
    seen = list(places.values())
    if wrong := [at for at in cited if at >= len(seen) or seen[at] != at]:
        outcome = "does not find" if max(wrong) >= len(seen) else "reads another spectrum for"
        return f"the line '{_shown(repeated)}' is repeated, so it {outcome} 'index={max(wrong)}'"
    return ""


def _pieces(peak_list: PeakList) -> Iterator[tuple[int, bytes, bytes]]:
    """Each spectrum's position, S line and other lines. The header has the position -1.

    A long spectrum comes in several pieces, of which only the first has the S line.
    """
    position = -1
    for block in whole_lines(peak_list.chunks()):
        rest, *parts = _S_LINE.split(block)
        yield position, b"", b"\n" + rest
        for opening, text in zip(parts[::2], parts[1::2], strict=True):
            position += 1
            yield position, opening, text


def _is_parsed(fields: list[bytes]) -> bool:
    kind = fields[0] if fields else b"D"
    if kind == b"D":
        return True
    if kind == b"I":
        return len(fields) > 1 and (fields[1] not in _NUMERIC or _are(float, fields[2:], 1))
    if kind == b"Z":
        return _are(float, fields[1:], 2)
    # A peak with a charge must have a resolution too.
    return _are(float, fields[:2], 2) and (len(fields) == 2 or _are(int, fields[2:4], 2))


def _are(kind: Callable[[bytes], float], fields: list[bytes], count: int) -> bool:
    try:
        return len(list(map(kind, fields))) == count
    except ValueError:
        return False


def _shown(line: bytes) -> str:
    return brief(" ".join(line.decode(errors="replace").split()))
