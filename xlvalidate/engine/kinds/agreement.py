"""Whether the cells of a group's members agree."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from xlvalidate.core.values import TYPE_PATTERNS, same
from xlvalidate.engine.kinds.members import ABSENT, Cell
from xlvalidate.vocabulary import Vocabulary

_READABLE: dict[tuple[str, ...], Callable[[str], object]] = {
    ("xsd:double",): re.compile(TYPE_PATTERNS["number"]).fullmatch,
    ("xsd:float",): re.compile(TYPE_PATTERNS["number"]).fullmatch,
    ("xsd:boolean",): re.compile(TYPE_PATTERNS["boolean"]).fullmatch,
}


class Difference(NamedTuple):
    """Two members of a group that disagree, with their values and the term concerned."""

    accession: str | None
    # The indexes of the first member that has a say and of the first to differ, and their values.
    first: int
    odd: int
    values: tuple[str, str]


def differences(cells: list[Cell], ignore_absent: bool, vocabulary: Vocabulary) -> list[Difference]:
    """The disagreements among the members' cells, at most one for each term."""
    skipped = (None, ABSENT) if ignore_absent else (None,)
    if len(cells) == 2 and type(cells[0]) is type(cells[1]) is str:
        # An attribute of a pair, as nearly always.
        agree = cells[0] in skipped or cells[1] in skipped or same(*cells)
        return [] if agree else [Difference(None, 0, 1, (cells[0], cells[1]))]
    found = []
    for accession, values in _by_term(cells):
        said = [(index, value) for index, value in enumerate(values) if value not in skipped]
        for index, value in said[1:]:
            if not same(value, said[0][1]):
                if _are_readable((said[0][1], value), accession, vocabulary):
                    found.append(Difference(accession, said[0][0], index, (said[0][1], value)))
                break
    return found


def share_one(cells: list[Cell]) -> bool:
    """Whether all members have some one term with the same value."""
    if not isinstance(cells[0], tuple):
        return all(same(cells[0], cell) for cell in cells)
    return bool(set(cells[0]).intersection(*cells[1:])) or any(
        all(any(name == other and same(value, its) for other, its in cell) for cell in cells[1:])
        for name, value in cells[0]
    )


def _by_term(cells: list[Cell]) -> Iterator[tuple[str | None, list[Cell]]]:
    """Each term of a column is compared by itself. A cell that cannot be told has no say."""
    if not any(isinstance(cell, tuple) for cell in cells):
        yield None, cells
        return
    for accession in dict.fromkeys(name for cell in cells for name, _ in cell or ()):
        yield accession, [None if cell is None else _values_of(cell, accession) for cell in cells]


def _values_of(cell: Cell, accession: str | None) -> str:
    found = sorted(value or "" for name, value in cell if name == accession)
    return ", ".join(found) if found else ABSENT


def _are_readable(cells: tuple[str, str], accession: str | None, vocabulary: Vocabulary) -> bool:
    """A value that is not of its term's type has a finding of its own."""
    term = vocabulary.get(accession or "")
    reads = _READABLE.get(term.value_types) if term and not term.pattern else None
    values = (value for cell in cells if cell != ABSENT for value in cell.split(", "))
    return reads is None or all(map(reads, values))
