"""Takes the sound rows of a search to results: merges equal ones, and ranks them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter

from xlvalidate.conversion.account import Account
from xlvalidate.conversion.analytes import Built
from xlvalidate.conversion.rows import Row
from xlvalidate.conversion.runs import Run
from xlvalidate.core.sharing import Memo
from xlvalidate.formats.mzidentml.writing import content
from xlvalidate.formats.tables.records import Score


class Results:
    """The rows that are written, by their runs."""

    def __init__(self, runs: Sequence[Run], built: Sequence[Built], account: Account) -> None:
        self._runs, self._built, self._account = runs, built, account
        self._scores = Memo(_written_scores)

    def merge(self) -> list[content.Analyte]:
        """Sort each run by its spectra and drop repeated rows. Returns the analytes, numbered."""
        counts, analytes = self._account.counts, []
        for run in self._runs:
            run.rows.sort(key=attrgetter(run.named_by))
            kept: list[Row] = []
            for rows in _by_spectrum(run):
                counts["spectra"] += 1
                kept += rows if len(rows) == 1 else {self._identity(r): r for r in rows}.values()
            counts["merged"] += len(run.rows) - len(kept)
            counts["matches"] += len(kept)
            run.rows = kept
            for row in kept:
                if not (analyte := self._built[row.candidate].analyte).number:
                    analytes.append(analyte)
                    analyte.number = len(analytes)
        return analytes

    def _identity(self, row: Row) -> tuple[object, ...]:
        analyte, swapped, _ = self._built[row.candidate]
        context = row.context
        # A table may list a pair both ways round, with the same numbers for each peptide.
        scored = [score.peptide for score in self._scores[context.scores, swapped]]
        numbers = frozenset(zip(scored, row.values, strict=True))
        return analyte, context.charge, row.mz, context.passes, context.rank, numbers

    def stream(self, passes: Callable[[Row], bool]) -> Iterator[content.Result]:
        for number, run in enumerate(self._runs, 1):
            for rows in _by_spectrum(run):
                ranks = _ranks(rows) if len(rows) > 1 else [rows[0].context.rank or 1]
                matches = []
                for row, rank in zip(rows, ranks, strict=True):
                    analyte, swapped, _ = self._built[row.candidate]
                    scores = self._scores[row.context.scores, swapped]
                    precursor = row.context.charge, row.mz or 0.0
                    matches.append(
                        content.Match(analyte, *precursor, rank, passes(row), scores, row.values)
                    )
                matches.sort(key=lambda match: match.rank)
                first = rows[0]
                title = first.title if all(row.title == first.title for row in rows) else None
                yield content.Result(
                    spectra_data_id(number),
                    _spectrum_id(run, first),
                    matches,
                    title,
                    first.scan,
                    first.retention_seconds,
                )


def spectra_data_id(number: int) -> str:
    return f"spectra{number}"


def _by_spectrum(run: Run) -> Iterator[list[Row]]:
    return (list(rows) for _, rows in groupby(run.rows, attrgetter(run.named_by)))


def _spectrum_id(run: Run, row: Row) -> str:
    if run.named_by == "title":
        return row.title or ""
    if run.named_by == "scan" or (run.format == "mzXML" and row.scan is not None):
        return f"scan={row.scan}"
    return run.ids.get(row.position or 0) or f"index={row.position}"


def _ranks(rows: Sequence[Row]) -> list[int]:
    """The table's ranks, or else those by the main score among the rows of one precursor."""
    merits: dict[tuple[int, float], set[float]] = defaultdict(set)
    keys = [(row.context.charge, round(row.mz or 0, 2)) for row in rows]
    for key, row in zip(keys, rows, strict=True):
        merits[key].add(_merit(row))
    places = {
        (key, merit): rank
        for key, own in merits.items()
        for rank, merit in enumerate(sorted(own, reverse=True), 1)
    }
    return [
        row.context.rank or places[key, _merit(row)] for key, row in zip(keys, rows, strict=True)
    ]


def _merit(row: Row) -> float:
    if not row.values:
        return 0.0
    return row.values[0] if row.context.scores[0].higher_is_better else -row.values[0]


def _written_scores(key: tuple[tuple[Score, ...], bool]) -> tuple[content.Score, ...]:
    scores, swapped = key
    return tuple(
        content.Score(
            it.name,
            it.accession,
            1 - it.peptide if swapped and it.peptide is not None else it.peptide,
        )
        for it in scores
    )
