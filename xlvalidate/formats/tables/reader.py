"""What every engine's reader is given, and what it must offer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple, TypeVar, cast

from xlvalidate.formats.tables.cells import ABSENT, RowError, real
from xlvalidate.formats.tables.records import Match, Reagent, Score, Settings

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Enough for the peptides of a large search, and a few tens of MB.
_REMEMBERED = 1 << 16
_NO_SCORE = ABSENT | {"inf", "Inf", "Infinity", "∞"}


class Opening(NamedTuple):
    """What is known of a table before its rows are read."""

    file: str
    # The lines above the header, and the name of a workbook's sheet.
    preamble: str
    # The fields of the reader's `columns` that the table has.
    present: frozenset[str]
    # Its first rows, each of the type of the reader's `columns`.
    sample: Sequence[Any]


class Reader:
    """Turns the rows of one layout into matches.

    `columns` is a named tuple of column titles, and each row comes as the same kind of tuple with
    its cells. `|` parts a column's titles, `?` ends those of a column that may be absent, and
    `.1` marks the second column of one title.
    """

    columns: ClassVar[Any]
    # The field that an engine writes without quotes, though it may hold the delimiter.
    unquoted: ClassVar[str | None] = None
    # What holds for every table of the layout.
    implied: ClassVar[Settings]

    def __init__(self, opening: Opening, settings: Settings) -> None:
        self.file = opening.file
        self.settings = settings.filled_from(self.implied)
        self.prepare(opening)

    def prepare(self, opening: Opening) -> None:
        """Decide what holds for the whole table. Raises XlvalidateError if it cannot be read."""

    def match(self, line: int, row: Any) -> Match | None:
        """The row's match, or None for a spectrum without one. Raises RowError."""
        raise NotImplementedError

    def drop_thresholds(self) -> None:
        """Forget the search's thresholds, since this table was not cut by them."""
        self.settings = replace(self.settings, thresholds=None, fdr_separately=None)

    def match_fdr(self) -> float | None:
        """The FDR at which the search cut its matches."""
        thresholds = self.settings.thresholds or ()
        return next((threshold.fdr for threshold in thresholds if threshold.level == "match"), None)

    def only_reagent(self) -> Reagent:
        """The search's reagent if it had just one, and else a reagent of which nothing is known."""
        reagents = self.settings.reagents or ()
        return reagents[0] if len(reagents) == 1 else Reagent(None)


def remembered(function: _Function) -> _Function:
    """The function with a memory of its latest answers, as most peptides are in many rows."""
    return cast(_Function, lru_cache(_REMEMBERED)(function))


def scored(scores: Sequence[Score], *cells: str) -> tuple[tuple[Score, float], ...]:
    """Each score that has a value. The first must have one, lest another take its place."""
    if cells[0] in _NO_SCORE:
        raise RowError("the score is missing")
    return tuple(
        [
            (score, real(cell, score.name))
            for score, cell in zip(scores, cells, strict=False)
            if cell not in _NO_SCORE
        ]
    )
