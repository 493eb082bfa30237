"""A library's sections as they are written, before attribute sets are applied."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from xlvalidate.core.accessions import LIBRARY_SPECTRUM_KEY
from xlvalidate.core.records import Fault
from xlvalidate.core.streams import Unreadable

UNIT = "UO:0000000"
SET_NAME = "MS:1003212"
FORMAT_VERSION = "MS:1003186"
PEAK_ATTRIBUTE = "MS:1003254"
KEY_TERMS = {"Spectrum": LIBRARY_SPECTRUM_KEY, "Cluster": "MS:1003267"}
SET_KINDS = ("Spectrum", "Analyte", "Interpretation", "Cluster")
ACCESSION = r"[A-Za-z][A-Za-z0-9_.-]{0,40}:[^\s|=]{1,80}"
# An entry is held whole, so its size is bounded.
MOST_CHARACTERS = 20_000_000
TOO_LARGE = f"an entry or the header has more than {MOST_CHARACTERS:,} characters"
MOST_PARTS = 1_000
MOST_FAULTS = 100_000

_OF_ANY_FORMAT = ("damaged", "limit", "foreign")
_KEY = re.compile(r"[0-9]{1,18}")
_SET_NAME = re.compile(r"[\w-]+")


class Subject(NamedTuple):
    """An attribute without its value. Like subjects make like shapes."""

    group: str | None
    accession: str | None
    name: str | None
    # The value of a unit or a claimed set, since these decide the shape too.
    choice: str = ""


# Stands for attributes that could not be read, and keeps rules from missing them.
UNREADABLE = Subject(None, None, None)


class PeakColumns(NamedTuple):
    """The peaks of one spectrum: m/z values, annotations and further columns, with places."""

    place: int
    # NaN where the reader has reported the value.
    mzs: Sequence[float]
    annotations: Sequence[str]
    # The place of each annotation.
    places: Sequence[int]
    # Each peak's further columns, when any peak has some.
    extras: Sequence[Sequence[str]] = ()
    extra_places: Sequence[int] = ()
    # A line may have been lost, so the count is not to be trusted.
    faulty: bool = False


class Section:
    """One part of a library, such as a spectrum or an analyte, with its own attributes."""

    __slots__ = ("children", "key", "kind", "peaks", "place", "places", "subjects", "tag", "values")

    def __init__(self, tag: str, place: int, key: str | None = None, kind: str = "") -> None:
        self.tag = tag
        self.place = place
        # None when the reader has reported it.
        self.key = key
        # What an attribute set is for.
        self.kind = kind
        self.subjects: list[Subject] = []
        self.values: list[str] = []
        self.places: list[int] = []
        self.children: list[Section] = []
        self.peaks: PeakColumns | None = None

    def add(self, subject: Subject, value: str, place: int) -> None:
        if subject[1] in (UNIT, SET_NAME):
            subject = Subject(subject[0], subject[1], subject[2], value)
        self.subjects.append(subject)
        self.values.append(value)
        self.places.append(place)

    def adopt(self, part: "Section") -> None:
        if len(self.children) == MOST_PARTS:
            raise Unreadable("limit", f"one {self.tag} has more than {MOST_PARTS:,} sections")
        self.children.append(part)

    def value(self, accession: str) -> str | None:
        pairs = zip(self.subjects, self.values, strict=True)
        return next((value for subject, value in pairs if subject[1] == accession), None)


class Faults(list[Fault]):
    """The faults met since the last batch."""

    # The key of the entry that is being read.
    owner: str | None = None
    # How many there have been since the last entry was read to its end.
    streak = 0

    def add(self, name: str, place: int, problem: str) -> None:
        # References are resolved when reading is over, and cannot stop it.
        self.streak += name != "set_reference"
        if self.streak > MOST_FAULTS:
            raise Unreadable("limit", f"there are more than {MOST_FAULTS:,} faults in one entry")
        values = {"problem": problem, "cause_key": problem[:12]}
        check = "reader" if name in _OF_ANY_FORMAT else "library"
        self.append(Fault(f"{check}.{name}", place, self.owner, values))

    def add_negative_intensity(self, intensities: Sequence[float], places: Sequence[int]) -> None:
        """Add one fault for a spectrum that has negative intensities, at the lowest."""
        if (lowest := min(intensities, default=0)) < 0:
            place = places[intensities.index(lowest)]
            self.add("intensity", place, f"The intensity {lowest:g} is negative")

    def drain(self) -> list[Fault]:
        found = self[:]
        self.clear()
        return found

    def key(self, tag: str, text: str, place: int) -> str | None:
        """The number of a section, in one spelling."""
        if _KEY.fullmatch(text) and int(text):
            return str(int(text))
        self.add("key", place, f"The number of this {tag} is {quoted(text)}")
        return None

    def set_name(self, text: str, place: int) -> str:
        if not _SET_NAME.fullmatch(text):
            self.add("set_name", place, f"This attribute set is named {quoted(text)}")
        return text


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
