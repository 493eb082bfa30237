"""The attribute lines and peak lines of a text library."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import repeat
from math import nan

from xlvalidate.core.streams import Unreadable
from xlvalidate.core.values import NUMBER
from xlvalidate.formats.mzspeclib.places import ANCHOR, ITEM, within
from xlvalidate.formats.mzspeclib.sections import (
    ACCESSION,
    UNREADABLE,
    Faults,
    PeakColumns,
    Section,
    Subject,
    quoted,
)

_SUBJECT = re.compile(rf'(?:\[([0-9]{{1,18}})\] *)?({ACCESSION})\|("[^"]+"|[^\s=](?:[^=]*[^\s=])?)')
_QUOTED = re.compile(r'[^=|]*\|"[^"]*"')
# Whatever looks like an attribute, for saying what is wrong with it.
_LOOSE = re.compile(rf"(?:\[([^\]]*)\]\s*)?({ACCESSION})?(\s*)(\|)?(\s*)([^=]*)")
_NUMBER = re.compile(rf" *{NUMBER} *")
_PLAIN_NUMBERS = re.compile(r"[0-9.eE+\- ]*")
# Further ones are not read: every line is padded to the longest.
_MOST_COLUMNS = 100
_MOST_CELLS = 5_000_000
# The names in PSI-MS that hold `=` are all regular expressions.
_UNQUOTED = re.compile(r"(MS:[0-9]{7})\|\(+\?<?=")


@lru_cache(4096)
def _subject(text: str) -> Subject | None:
    found = _SUBJECT.fullmatch(text)
    if not found or (found[3][0] == '"' and found[3][-1] != '"'):
        return None
    return Subject(found[1] and str(int(found[1])), found[2], found[3].strip('"'))


def split_attribute(line: str) -> tuple[str, str, str]:
    """The subject, the `=` and the value. A quoted name may hold `=` itself."""
    if (name := _QUOTED.match(line)) and line.startswith("=", name.end()):
        return name[0], "=", line[name.end() + 1 :]
    return line.partition("=")


def read_attribute(line: str, place: int, section: Section, faults: Faults) -> None:
    text, equals, value = line.partition("=")
    if '"' in text:
        text, equals, value = split_attribute(line)
    if "?" in line and (bare := _UNQUOTED.search(line)) and bare.start() <= len(text) + 1:
        problem = f"The name of {bare[1]} holds '=', but is not in double quotes"
        faults.add("attribute", within(place, bare.end(1) + 1), problem)
        section.add(UNREADABLE, "", place)
        return
    subject = _subject(text) if len(text) < 500 else None
    if subject and equals and not value[:1].isspace():
        section.add(subject, value, place)
        return
    loose = _LOOSE.match(text)
    assert loose
    group, accession, before, bar, after, name = loose.groups()
    offset = len(text)
    if not accession:
        offset, problem = 0, "This line is neither an attribute, a section header nor a comment"
        if equals:
            problem = f"The attribute {quoted(text)} does not begin with an accession and '|'"
    elif group is not None and not re.fullmatch("[0-9]{1,18}", group):
        offset, problem = 1, f"The group {quoted(group)} is not an integer"
    elif not bar or not name.strip():
        offset, problem = loose.end(2), f"{accession} is not followed by '|' and its name"
    elif before or after:
        offset, problem = loose.end(2), "There is a space beside the '|'"
    elif not equals:
        problem = f"{accession} is not followed by '=' and a value"
    elif name[-1].isspace() or value[:1].isspace():
        offset, problem = len(text.rstrip()), "There is a space beside the '='"
    else:
        offset, problem = loose.start(6), f"The name of {accession} is malformed"
    faults.add("attribute", within(place, offset), problem)
    if accession or equals:
        name = name.strip().strip('"') if bar else ""
        section.add(Subject(group, accession, name or None), value.strip(), place)


def read_peaks(place: int, lines: list[str], numbers: list[int], faults: Faults) -> PeakColumns:
    """Parse a spectrum's peak lines into columns. `numbers` are their line numbers."""
    faulty = False
    try:
        columns = _columns(lines)
        mzs = _numbers(columns[0])
        intensities = _numbers(columns[1])
        if min(mzs, default=0) < 0:
            raise ValueError
    except ValueError:
        rows = []
        for index, (line, number) in enumerate(zip(lines, numbers, strict=True)):
            # The attributes of an entry whose header is lost are one fault.
            is_more = index and _is_attribute(line) and _is_attribute(lines[index - 1])
            rows.append(None if is_more else _mend(line.split("\t"), number, faults))
        numbers = [number for number, row in zip(numbers, rows, strict=True) if row]
        columns, faulty = _columns(["\t".join(row) for row in rows if row]), not all(rows)
        mzs = list(map(float, columns[0]))
        intensities = [float(text) if _NUMBER.fullmatch(text) else 0 for text in columns[1]]
    faults.add_negative_intensity(intensities, _places(numbers, 2))
    annotations = list(map(str.strip, columns[2]))
    extras = list(zip(*columns[3:], strict=True))
    return PeakColumns(
        place, mzs, annotations, _places(numbers, 3), extras, _places(numbers, 4), faulty
    )


def _is_attribute(line: str) -> bool:
    return "=" in line and _subject(line[:500].partition("=")[0]) is not None


def _columns(lines: list[str]) -> list[list[str]]:
    """Three or more, all of one length."""
    tabs = set(map(str.count, lines, repeat("\t")))
    most = min(max(tabs | {2}), _MOST_COLUMNS - 1)
    if len(lines) * (most + 1) > _MOST_CELLS:
        raise Unreadable("limit", f"a peak list has more than {_MOST_CELLS:,} cells")
    if tabs == {1}:
        lines = [line + "\t" for line in lines]
    elif tabs != {most}:
        lines = [
            "\t".join((line + "\t" * most).split("\t", most + 1)[: most + 1]) for line in lines
        ]
    cells = "\t".join(lines).split("\t") if lines else []
    return [cells[column :: most + 1] for column in range(most + 1)]


def _places(numbers: list[int], column: int) -> Sequence[int]:
    start = column * ITEM
    if numbers and numbers[-1] - numbers[0] == len(numbers) - 1:
        return range(numbers[0] * ANCHOR + start, (numbers[-1] + 1) * ANCHOR, ANCHOR)
    return [number * ANCHOR + start for number in numbers]


def _numbers(texts: list[str]) -> list[float]:
    # float() alone would take "nan", "1_000" and the digits of other scripts.
    if not _PLAIN_NUMBERS.fullmatch("".join(texts)):
        raise ValueError
    return list(map(float, texts))


def _mend(row: list[str], number: int, faults: Faults) -> list[str] | None:
    """Report what is wrong with a peak line, and return its columns if it is one at all."""
    place = number * ANCHOR
    words = "\t".join(row).split()
    if len(row) < 2 or not all(map(_NUMBER.fullmatch, row[:2])):
        if words[1:] and all(map(_NUMBER.fullmatch, words[:2])) and " " in "".join(row[:2]):
            faults.add("peak", place, "The columns of this peak are separated by spaces, not tabs")
            return [*words[:2], words[2] if len(words) == 3 else ""]
        if len(row) < 2:
            why = "is an attribute" if _is_attribute(row[0]) else "has no tab"
            problem = f"The line {quoted(row[0])} stands among the peaks, but {why}"
            faults.add("peak", place, problem)
            return None
        column = 2 if _NUMBER.fullmatch(row[0]) else 1
        name = "m/z" if column == 1 else "intensity"
        problem = f"The {name} {quoted(row[column - 1])} is not a number"
        faults.add("peak", place + column * ITEM, problem)
        return [str(nan), *row[1:]]
    if float(row[0]) < 0:
        faults.add("peak", place, f"The m/z {quoted(row[0])} is negative")
        return [str(nan), *row[1:]]
    return row
