"""The rows of a search in memory. What many rows share is kept, and later judged, once."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import isnan
from typing import NamedTuple

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.conversion.account import Account, RowError, line_in_words
from xlvalidate.core.progress import Progress
from xlvalidate.core.sharing import shared_copies
from xlvalidate.core.text import plural
from xlvalidate.formats.tables import Table
from xlvalidate.formats.tables.records import BadRow, Match, Peptide, Score

_PROGRESS_ROWS, _STEPS = 2_000, 1_000


class Linker(NamedTuple):
    """What a row says of its reagent."""

    name: str | None
    mass: float | None
    precision: float


class Candidate(NamedTuple):
    """What a row says that its spectrum is of."""

    peptides: tuple[Peptide, ...]
    linker: Linker
    # How many of the peptides are decoys at least, where the table does not say which.
    decoys: int | None

    @property
    def links(self) -> int:
        """How many molecules of the reagent are bound at both ends."""
        return len(self.peptides) - 1 + sum(each.loop is not None for each in self.peptides)


class Context(NamedTuple):
    """The cells of a row that have few distinct values."""

    file: str
    run: str | None
    charge: int
    mass_precision: float
    mz_precision: float
    scores: tuple[Score, ...]
    passes: bool | None
    rank: int | None


@dataclass(slots=True, eq=False)
class Row:
    """One row of a table. The fields are those of `records.Match`."""

    context: Context
    line: int
    # Its index in `Rows.candidates`.
    candidate: int
    scan: int | None
    title: str | None
    position: int | None
    mz: float | None
    mass: float | None
    retention_seconds: float | None
    values: Sequence[float]

    @property
    def measured_mass(self) -> float | None:
        charge = self.context.charge
        return None if self.mz is None else self.mz * abs(charge) - charge * PROTON


@dataclass
class Rows:
    """All rows of a search, the distinct candidates among them, and the first row of each."""

    rows: list[Row] = field(default_factory=list)
    candidates: list[Candidate] = field(default_factory=list)
    first_rows: list[Row] = field(default_factory=list)
    peptides: list[Peptide] = field(default_factory=list)

    def take_candidates(self) -> Iterator[Candidate]:
        """Give up the candidates in order, so that what is built of them can have their memory."""
        self.first_rows.clear()
        self.peptides.clear()
        self.candidates.reverse()
        while self.candidates:
            yield self.candidates.pop()


def read_rows(tables: Sequence[tuple[str, Table]], account: Account, progress: Progress) -> Rows:
    """Read some tables, each given with its name."""
    found = Rows()
    numbers: dict[Candidate, int] = {}
    peptides: dict[Peptide, Peptide] = {}
    shared = shared_copies(10_000)
    for name, table in tables:
        for match in table.rows():
            if account.counts["rows"] % _PROGRESS_ROWS == 0:
                progress(name, round(table.fraction_read() * _STEPS), _STEPS)
            account.counts["rows"] += 1
            if isinstance(match, BadRow):
                account.fail(match.file, match.line, RowError("reading", match.reason))
                continue
            if not match.charge:
                account.fail(match.file, match.line, RowError("reading", "the charge is 0"))
                continue
            linker = shared[Linker(match.linker, match.linker_mass, match.linker_precision)]
            own = tuple([peptides.setdefault(each, each) for each in match.peptides])
            candidate = Candidate(own, linker, match.decoys)
            number = numbers.setdefault(candidate, len(numbers))
            row = _row(match, shared[_context(match)], number)
            found.rows.append(row)
            if number == len(found.candidates):
                found.candidates.append(candidate)
                found.first_rows.append(row)
        account.counts["unmatched"] += table.unmatched
    found.peptides = list(peptides)
    _drop_unread_times(found.rows, account)
    return found


def _drop_unread_times(rows: Sequence[Row], account: Account) -> None:
    unread = [row for row in rows if isnan(row.retention_seconds or 0)]
    for row in unread:
        row.retention_seconds = None
    if unread:
        account.note(
            f"Gave {plural(len(unread), 'row')} no retention time, since it is not a number. The "
            f"first is {line_in_words(unread[0].context.file, unread[0].line)}."
        )


def _context(match: Match) -> Context:
    scores = tuple([score for score, _ in match.scores])
    precisions = match.mass_precision, match.mz_precision
    return Context(
        match.file, match.run, match.charge, *precisions, scores, match.passes, match.rank
    )


def _row(match: Match, context: Context, candidate: int) -> Row:
    # Rounding drops only the noise of the arithmetic by which a reader made an m/z of a mass.
    mz = None if match.mz is None else round(match.mz, 10)
    values = array("d", [value for _, value in match.scores])
    spectrum = match.scan, match.title, match.position
    return Row(
        context, match.line, candidate, *spectrum, mz, match.mass, match.retention_seconds, values
    )
