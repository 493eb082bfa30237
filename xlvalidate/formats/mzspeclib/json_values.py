"""The attributes and peaks of a JSON library, from decoded values."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import nan
from typing import Any, NamedTuple

from xlvalidate.formats.mzspeclib.places import ANCHOR, ITEM, item_of
from xlvalidate.formats.mzspeclib.sections import (
    ACCESSION,
    FORMAT_VERSION,
    Faults,
    PeakColumns,
    Section,
    Subject,
    quoted,
)
from xlvalidate.mzpaf.objects import annotation_text

_ATTRIBUTE_KEYS = {"accession", "name", "value", "value_accession", "cv_param_group"}
_ACCESSION = re.compile(ACCESSION)
_NUMBERS = {int, float}
_LARGEST = 1e300


class Array(NamedTuple):
    """A decoded JSON array, with its place in the file."""

    place: int
    values: list[Any]


@lru_cache(4096)
def _subject(group: str | None, accession: str, name: str) -> Subject | None:
    proper = _ACCESSION.fullmatch(accession) and name and re.fullmatch("[0-9]{1,18}", group or "0")
    return Subject(group, accession, name) if proper else None


def as_text(value: Any, whole: bool = True) -> str:
    """A value as the text serialization writes it. In JSON, 2.0 is a `whole` number."""
    if isinstance(value, list):
        return ",".join(["[...]" if isinstance(each, list) else as_text(each) for each in value])
    if isinstance(value, float) and whole and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, bool):
        return str(value).lower()
    return "{...}" if isinstance(value, dict) else "" if value is None else str(value)


def read_attribute(found: Any, place: int, section: Section, faults: Faults) -> None:
    if not isinstance(found, dict):
        faults.add("attribute", place, f"The attribute {quoted(as_text(found))} is not an object")
        return
    accession, name, value = found.get("accession"), found.get("name"), found.get("value")
    # The reference implementation writes a group as a string, and a list as an array.
    group = None if (group := found.get("cv_param_group")) is None else as_text(group)
    text = value if type(value) is str else as_text(value, accession != FORMAT_VERSION)
    if term := found.get("value_accession"):
        text = f"{as_text(term)}|{text}"
    subject = _subject(group, accession, name) if type(accession) is type(name) is str else None
    if subject is None:
        if not (isinstance(accession, str) and _ACCESSION.fullmatch(accession)):
            accession, problem = None, 'This attribute has no "accession" such as "MS:1000041"'
        elif not (isinstance(name, str) and name):
            problem = f'{accession} has no "name"'
        else:
            problem = f"The group {quoted(group or '')} is not an integer"
        faults.add("attribute", place, problem)
        subject = Subject(group, accession, name if isinstance(name, str) and name else None)
    elif isinstance(value, dict):
        faults.add("attribute", place, f"The value of {accession} is an object")
        text = ""
    if not found.keys() <= _ATTRIBUTE_KEYS:
        key = min(found.keys() - _ATTRIBUTE_KEYS)
        faults.add("json_key", place, f"An attribute has the key {quoted(key)}")
    section.add(subject, text, place)


def read_peaks(arrays: Mapping[str, Array], faults: Faults) -> PeakColumns | None:
    numbers = {
        key: _numbers(arrays[key], key, faults) for key in ("mzs", "intensities") if key in arrays
    }
    if "intensities" in arrays:
        faults.add_negative_intensity(numbers["intensities"], _places(arrays["intensities"]))
    if "mzs" not in arrays:
        return None
    place, mzs = arrays["mzs"].place, numbers["mzs"]
    fitting, reported = {}, set()
    for key, array in arrays.items():
        if len(array.values) == len(mzs):
            fitting[key] = array
        elif (array.values or key == "intensities") and len(array.values) not in reported:
            reported.add(len(array.values))
            problem = f'"{key}" has {len(array.values)} items, and "mzs" has {len(mzs)}'
            faults.add("json_structure", array.place, problem)
    peaks = PeakColumns(place, mzs, (), (), faulty="intensities" not in fitting)
    if found := fitting.get("peak_annotations"):
        texts = [
            each if type(each) is str else _annotations(each, item_of(found.place, number), faults)
            for number, each in enumerate(found.values, 1)
        ]
        peaks = peaks._replace(annotations=texts, places=_places(found))
    if found := fitting.get("aggregations"):
        rows = [each if isinstance(each, list) else [each] for each in found.values]
        extras = [[as_text(value) for value in row] for row in rows]
        peaks = peaks._replace(extras=extras, extra_places=_places(found))
    return peaks


def _places(array: Array) -> Sequence[int]:
    count = len(array.values)
    if count * ITEM < ANCHOR:
        return range(array.place + ITEM, array.place + (count + 1) * ITEM, ITEM)
    return [item_of(array.place, number) for number in range(1, count + 1)]


def _numbers(array: Array, key: str, faults: Faults) -> list[float]:
    values, least = array.values, 0 if key == "mzs" else -_LARGEST
    if not values or (
        set(map(type, values)) <= _NUMBERS and least <= min(values) <= max(values) < _LARGEST
    ):
        return values
    name, found = "m/z" if key == "mzs" else "intensity", []
    for number, value in enumerate(values, 1):
        is_number = type(value) in _NUMBERS and abs(value) < _LARGEST
        if not is_number or value < least:
            problem = f"The {name} {quoted(as_text(value))} is "
            problem += "negative" if is_number else "not a number"
            faults.add("peak", item_of(array.place, number), problem)
            value = nan
        found.append(value)
    return found


def _annotations(found: Any, place: int, faults: Faults) -> str:
    """The alternatives of one peak, as one string."""
    parts = found if isinstance(found, list) else [] if found is None else [found]
    # The published schema has one more level of arrays than the specification's text.
    parts = [each for part in parts for each in (part if isinstance(part, list) else [part])]
    texts = [each if isinstance(each, str) else annotation_text(each) for each in parts]
    if None in texts:
        problem = "This annotation is neither a string nor an object of mzPAF's object model"
        faults.add("json_structure", place, problem)
    return ",".join(filter(None, texts))
