"""The text serialization."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache

from xlvalidate.core.decoding import texts
from xlvalidate.core.records import Position
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.formats.mzspeclib.base import LibraryReader
from xlvalidate.formats.mzspeclib.places import ANCHOR, excerpt, unpack
from xlvalidate.formats.mzspeclib.sections import (
    MOST_CHARACTERS,
    SET_KINDS,
    TOO_LARGE,
    UNREADABLE,
    Section,
    quoted,
)
from xlvalidate.formats.mzspeclib.text_lines import read_attribute, read_peaks, split_attribute

HEADER = "<mzSpecLib>"
_TAGS = ("mzSpecLib", "AttributeSet", "Peaks", "InterpretationMember", *SET_KINDS)
_BY_LOWER = {tag.lower(): tag for tag in _TAGS}
_LOOSE_HEADER = re.compile(r"<\s*([A-Za-z]*)\s*([A-Za-z]*)\s*=?\s*([^>]*)")
_PEAK = re.compile(r"[0-9.]+[ \t]+[0-9]")


@lru_cache(256)
def _meant(word: str) -> str:
    """The tag that a word is, or is a slip for; empty when there is none."""
    if tag := _BY_LOWER.get(word.lower()):
        return tag
    from difflib import get_close_matches

    close = get_close_matches(word.lower(), _BY_LOWER, 1, 0.8)
    return _BY_LOWER[close[0]] if close else ""


def _blocks(source: Source) -> Iterator[list[str]]:
    """The lines, many at a time. The specification names no encoding, so none is a fault."""
    rest = ""
    for chunk in texts(source, "replace"):
        text, held = rest + chunk, ""
        if "\r" in text:
            # The next chunk may begin with the other half of a CRLF.
            text, held = (text[:-1], "\r") if text[-1] == "\r" else (text, "")
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        lines = text.split("\n")
        rest = lines.pop() + held
        yield lines
        if len(rest) > MOST_CHARACTERS:
            raise Unreadable("limit", f"a line has more than {MOST_CHARACTERS:,} characters")
    yield [rest]


class TextReader(LibraryReader):
    """Reads an mzSpecLib library from text, line by line."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._line = 0
        self._begun = self._past_sets = self._past_clusters = False
        # The open entry or attribute set, and the part of it that takes attributes.
        self._entry: Section | None = None
        self._section = self.library
        self._peaks_at: int | None = None
        self._peak_lines: list[str] = []
        self._peak_numbers: list[int] = []

    def read(self) -> Iterator[None]:
        size = 0
        for lines in _blocks(self.source):
            entry = self._entry
            self._read_lines(lines)
            size = size + sum(map(len, lines)) + len(lines) if entry is self._entry else 0
            if size > MOST_CHARACTERS:
                raise Unreadable("limit", TOO_LARGE)
            yield
        self._close()

    def stopped_at(self) -> int:
        return max(self._line, 1) * ANCHOR

    def _read_lines(self, lines: list[str]) -> None:
        add_line, add_number = self._peak_lines.append, self._peak_numbers.append
        in_peaks = self._peaks_at is not None
        for number, line in enumerate(lines, self._line + 1):
            first = line[:1]
            if not (in_peaks and first.isdigit()):
                text = line.strip()
                if not text or first == "#":
                    continue
                if not self._begun:
                    self._begin(text, number * ANCHOR)
                if text[0] == "<":
                    self._header(text, number * ANCHOR)
                elif not in_peaks:
                    self._attribute(text, number * ANCHOR)
                in_peaks = self._peaks_at is not None
                if text[0] == "<" or not in_peaks:
                    continue
            add_line(line)
            add_number(number)
        self._line += len(lines)

    def _begin(self, text: str, place: int) -> None:
        self._begun = True
        self.library.place = place
        if text != HEADER:
            self.faults.add("header", place, f"The library begins with {quoted(text)}")

    def _attribute(self, text: str, place: int) -> None:
        entry = self._entry
        if entry and text[0].isdigit() and entry.tag == "Spectrum" and _PEAK.match(text):
            self.faults.add("section", place, "These peaks have no <Peaks> line before them")
            self._peaks_at = place
        elif place != self.library.place or "=" in text:
            read_attribute(text, place, self._section, self.faults)

    def _header(self, text: str, place: int) -> None:
        found = _LOOSE_HEADER.match(text)
        assert found
        tag, kind, key = _meant(found[1][:30]), found[2], found[3].strip()
        if kind and (meant := _meant(kind[:30])) in SET_KINDS:
            kind = meant
        if tag in ("Spectrum", "Cluster", "AttributeSet"):
            self._close()
        if tag == "mzSpecLib" or not tag:
            # A header that comes late has been reported by the line that took its place.
            if place != self.library.place and (not tag or self.library.subjects):
                known = f"A second {HEADER}" if tag else f"The section {quoted(text)}"
                self._skip(place, f"{known} is not part of the format")
            return
        proper = {
            "Peaks": "<Peaks>",
            "AttributeSet": f"<AttributeSet {kind}={key}>",
        }.get(tag, f"<{tag}={key}>")
        if text != proper:
            self.faults.add("section", place, f"The header {quoted(text)} is not {quoted(proper)}")
        if tag == "AttributeSet":
            self._open_set(kind, key, place)
        elif tag in ("Spectrum", "Cluster"):
            self._section = self._entry = Section(tag, place, self.faults.key(tag, key, place))
            self.faults.owner = self._entry.key
            self._past_sets |= tag == "Spectrum"
            self._past_clusters = True
        else:
            self._open_part(tag, key, place)

    def _open_set(self, kind: str, name: str, place: int) -> None:
        if kind not in SET_KINDS:
            self._skip(place, f"An attribute set cannot be of the type {quoted(kind)}")
            return
        if self._past_sets:
            self.faults.add("section", place, "This attribute set comes after the first Spectrum")
        elif self._past_clusters:
            self.faults.add("set_order", place, "This attribute set comes after a Cluster")
        name = self.faults.set_name(name, place)
        self._section = self._entry = Section("AttributeSet", place, name, kind)

    def _open_part(self, tag: str, key: str, place: int) -> None:
        if tag == "Analyte" and self._has_lost_header(key):
            self._close()
            self.faults.add("section", place, "This Analyte has no <Spectrum=N> line before it")
            self._entry = Section("Spectrum", place)
            self._entry.add(UNREADABLE, "", place)
        parent = self._entry
        if parent is None or parent.tag != "Spectrum":
            where = f"the {parent.tag}" if parent and parent.tag else "the header"
            self._skip(place, f"<{tag}> stands in {where}, but belongs in a Spectrum")
            self._peaks_at = place if tag == "Peaks" else None
            return
        if self._peaks_at is not None or parent.peaks:
            problem = f"<{tag}> follows the peaks, where the next <Spectrum=N> must come"
            self.faults.add("section", place, problem)
            self._close_peaks()
        if tag == "Peaks":
            self._peaks_at = place
            return
        if tag == "InterpretationMember":
            if not parent.children or parent.children[-1].tag != "Interpretation":
                self._skip(place, "<InterpretationMember> does not follow an <Interpretation>")
                return
            parent = parent.children[-1]
        self._section = Section(tag, place, self.faults.key(tag, key, place))
        parent.adopt(self._section)

    def _has_lost_header(self, key: str) -> bool:
        """Whether an Analyte with this number can only be that of a new spectrum."""
        entry = self._entry
        if entry is None or entry.tag == "AttributeSet":
            return True
        return self._peaks_at is not None and any(
            part.tag == "Analyte" and part.key == key for part in entry.children
        )

    def _skip(self, place: int, problem: str) -> None:
        """What follows a header that cannot stand is read, and then dropped."""
        self.faults.add("section", place, problem)
        self._close_peaks()
        self._section = Section("", place)
        self._entry = self._entry or self._section

    def _close_peaks(self) -> None:
        if self._peaks_at is None:
            return
        peaks = read_peaks(self._peaks_at, self._peak_lines, self._peak_numbers, self.faults)
        if self._entry and self._entry.tag == "Spectrum":
            first = self._entry.peaks
            self._entry.peaks = first._replace(faulty=True) if first else peaks
        self._peaks_at = None
        self._peak_lines.clear()
        self._peak_numbers.clear()

    def _close(self) -> None:
        self._close_peaks()
        if self._entry and self._entry.tag:
            self.emit(self._entry)
        self._entry = self.faults.owner = None

    def locate(self, places: Iterable[int]) -> dict[int, Position]:
        wanted = sorted(set(places), reverse=True)
        found = {place: Position(max(place // ANCHOR, 1)) for place in wanted}
        seen, element = 0, "Library"
        with suppress(Unreadable):
            for lines in _blocks(self.source):
                start = 0
                while wanted and (index := wanted[-1] // ANCHOR - seen - 1) < len(lines):
                    place = wanted.pop()
                    if index >= 0:
                        element, start = _element(lines, start, index + 1, element), index + 1
                        line = lines[index]
                        where = seen + index + 1, _column(line, place), element, excerpt(line)
                        found[place] = Position(*where)
                if not wanted:
                    break
                seen, element = seen + len(lines), _element(lines, start, len(lines), element)
        return found


def _element(lines: list[str], start: int, end: int, before: str) -> str:
    """The section that is open after these lines."""
    for index in range(end - 1, start - 1, -1):
        line = lines[index]
        found = _LOOSE_HEADER.match(line.lstrip()) if "<" in line else None
        if found and (tag := _meant(found[1][:30])):
            return tag.replace("mzSpecLib", "Library")
    return before


def _column(line: str, place: int) -> int:
    _, item, offset = unpack(place)
    start = len(line) - len(line.lstrip())
    columns = line.split("\t")
    if item == 1 and "=" in columns[0]:
        start = len(line) - len(split_attribute(line)[2].lstrip())
    elif 0 < item <= len(columns):
        column = columns[item - 1]
        start = sum(len(each) + 1 for each in columns[:item]) - 1 - len(column.lstrip())
    return start + offset + 1
