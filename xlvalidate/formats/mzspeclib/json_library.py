"""The JSON serialization.

The specification's text, its schema and the reference implementation spell some keys differently.
Every one of their spellings is read.
"""

import re
from array import array
from bisect import bisect
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TypeVar

from xlvalidate.core.decoding import texts
from xlvalidate.core.records import Position
from xlvalidate.core.streams import CHUNK, Source, Unreadable
from xlvalidate.formats.mzspeclib.base import LibraryReader
from xlvalidate.formats.mzspeclib.json_positions import locate
from xlvalidate.formats.mzspeclib.json_stream import JsonStream
from xlvalidate.formats.mzspeclib.json_values import Array, as_text, read_attribute, read_peaks
from xlvalidate.formats.mzspeclib.nodes import OUTLINE
from xlvalidate.formats.mzspeclib.places import ANCHOR
from xlvalidate.formats.mzspeclib.sections import (
    FORMAT_VERSION,
    KEY_TERMS,
    MOST_CHARACTERS,
    SET_KINDS,
    TOO_LARGE,
    Section,
    quoted,
)

T = TypeVar("T")

_SETS = {
    f"{prefix}{kind.lower()}_attribute_sets": kind
    for kind in SET_KINDS
    for prefix in ("", "library_")
}
_SETS_KEY = re.compile(rf'(?<!\\)"({"|".join(_SETS)})"\Z')
_ENTRIES = {"spectra": "Spectrum", "spectrum": "Spectrum", "clusters": "Cluster"}
_PARTS = {
    ("Spectrum", "analytes"): "Analyte",
    ("Spectrum", "interpretations"): "Interpretation",
    ("Interpretation", "members"): "InterpretationMember",
    ("Interpretation", "member_interpretations"): "InterpretationMember",
}
_ARRAYS = {key: key for key in ("mzs", "intensities", "peak_annotations", "aggregations")}
_ARRAYS["aggregation_metadata"] = "aggregations"
_TAGS = [path[-1] for path in OUTLINE]
_REQUIRED = {
    "Library": ("attributes", "format_version"),
    "Spectrum": ("attributes", "analytes", "mzs", "intensities"),
    "Cluster": ("attributes",),
    "Analyte": ("attributes", "id"),
}


class JsonReader(LibraryReader):
    """Reads an mzSpecLib library from JSON, one entry at a time."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._stream = JsonStream(texts(source))
        # Each offset where another kind of section begins, packed with its index in _TAGS.
        self._marks = array("q", [0])

    def read(self) -> Iterator[None]:
        # Writers that sort their keys put attribute sets after the spectra that claim them.
        try:
            self._read_sets()
        except Unreadable as error:
            if error.fault == "limit":
                raise
            # The main pass meets the same break, and reports it.
            self.builder.knows_all_sets = False
        del self._marks[1:]
        stream = self._stream = JsonStream(texts(self.source))
        if stream.peek() != "{":
            raise Unreadable("json", "a library must be one object, with nothing before it")
        self.library.place = self.stopped_at()
        seen, version = set(), None
        for key in stream.members():
            seen.add(key)
            self._mark("AttributeSet" if key in _SETS else "Library")
            if key in _ENTRIES:
                yield from self._entries(key)
            elif key == "attributes":
                self._attributes(self.library)
            elif key == "format_version":
                version = self.stopped_at(), as_text(stream.value(), whole=False)
            elif key in _SETS:
                stream.skip()
            else:
                self._unknown("library", key)
        stream.finish()
        self._require(self.library, seen)
        stated = self.library.value(FORMAT_VERSION)
        if version and stated and version[1] != stated:
            both = f"{quoted(version[1])}, and {FORMAT_VERSION} is {quoted(stated)}"
            self.faults.add("json_structure", version[0], f'"format_version" is {both}')

    def stopped_at(self) -> int:
        return self._stream.offset * ANCHOR

    def locate(self, places: Iterable[int]) -> dict[int, Position]:
        found, marks, kinds = locate(self.source, places), self._marks, len(_TAGS)
        for place, position in found.items():
            mark = marks[bisect(marks, (place // ANCHOR + 1) * kinds - 1) - 1]
            found[place] = position._replace(element=_TAGS[mark % kinds])
        return found

    def _mark(self, tag: str) -> None:
        if (index := _TAGS.index(tag)) != self._marks[-1] % len(_TAGS):
            self._marks.append(self._stream.offset * len(_TAGS) + index)

    def _read_sets(self) -> None:
        stream = self._stream
        while key := stream.seek('_attribute_sets"', _SETS_KEY):
            for name in self._inside("{", f'"{key}"', stream.members):
                place = self.stopped_at()
                section = Section(
                    "AttributeSet", place, self.faults.set_name(name, place), _SETS[key]
                )
                if stream.peek() == "{":
                    self._fill(section)
                else:
                    self._attributes(section)
                self.emit(section)
        self.builder.knows_all_sets = stream.is_closed()

    def _entries(self, key: str) -> Iterator[None]:
        tag, paused = _ENTRIES[key], self._stream.offset
        for offset in self._inside("[", f'"{key}"', self._stream.items):
            entry, before = Section(tag, offset * ANCHOR), len(self.faults)
            if (seen := self._fill(entry)) is not None:
                if "attributes" in seen:
                    self._name(entry)
                self.emit(entry)
                self.faults[before:] = [
                    each._replace(id=entry.key) for each in self.faults[before:]
                ]
            if offset - paused > CHUNK:
                paused = offset
                yield

    def _name(self, entry: Section) -> None:
        term = KEY_TERMS[entry.tag]
        if (key := entry.value(term)) is not None:
            place = entry.places[[each.accession for each in entry.subjects].index(term)]
            entry.key = self.faults.key(entry.tag, key, place)
            entry.place = place
        else:
            self.faults.add(
                "key", entry.place, f"This {entry.tag} has no attribute {term}, its key"
            )

    def _fill(self, section: Section) -> set[str] | None:
        """Read an object into a section, and return the keys read; None when it is no object."""
        stream, tag = self._stream, section.tag
        self._mark(tag)
        if not self._is("{", f"This {tag}"):
            return None
        arrays: dict[str, Array] = {}
        seen, unread = set(), set()
        for key in stream.members():
            seen.add(key)
            place = self.stopped_at()
            _bound(section.place, stream.offset)
            self._mark("Peaks" if tag == "Spectrum" and key in _ARRAYS else tag)
            if key == "attributes":
                if stream.peek() != "[":
                    unread.add(key)
                self._attributes(section)
            elif part := _PARTS.get((tag, key)):
                self._parts(section, key, part)
            elif tag == "Spectrum" and key in _ARRAYS:
                if self._is("[", f'"{key}"'):
                    arrays[_ARRAYS[key]] = Array(place, stream.value())
            elif key == "id" and tag in _PARTS.values():
                number = as_text(stream.value())
                if section.key not in (None, number):
                    problem = f'The {tag} under the key "{section.key}" has the id {quoted(number)}'
                    self.faults.add("json_structure", place, problem)
            else:
                self._unknown(tag, key)
        self._require(section, seen)
        section.peaks = read_peaks(arrays, self.faults)
        return seen - unread

    def _parts(self, section: Section, key: str, tag: str) -> None:
        for number in self._inside("{", f'"{key}"', self._stream.members):
            place = self.stopped_at()
            _bound(section.place, self._stream.offset)
            part = Section(tag, place, self.faults.key(tag, number, place))
            if self._fill(part) is not None:
                section.adopt(part)

    def _attributes(self, section: Section) -> None:
        stream, start = self._stream, self.stopped_at()
        for offset in self._inside("[", '"attributes"', stream.items):
            read_attribute(stream.value(), offset * ANCHOR, section, self.faults)
            _bound(start, offset)

    def _inside(self, opening: str, what: str, walk: Callable[[], Iterator[T]]) -> Iterator[T]:
        return walk() if self._is(opening, what) else iter(())

    def _is(self, opening: str, what: str) -> bool:
        """Whether an array or an object comes next. Anything else is reported and passed over."""
        if self._stream.peek() == opening:
            return True
        place = self.stopped_at()
        self._stream.skip()
        kind = "an array" if opening == "[" else "an object"
        self.faults.add("json_structure", place, f"{what} is not {kind}")
        return False

    def _unknown(self, tag: str, key: str) -> None:
        self.faults.add("json_key", self.stopped_at(), f"This {tag} has the key {quoted(key)}")
        self._stream.skip()

    def _require(self, section: Section, seen: Collection[str]) -> None:
        for key in _REQUIRED.get(section.tag, ()):
            if key not in seen:
                self.faults.add(
                    "json_structure", section.place, f'This {section.tag} has no "{key}"'
                )


def _bound(start: int, offset: int) -> None:
    if offset - start // ANCHOR > MOST_CHARACTERS:
        raise Unreadable("limit", TOO_LARGE)
