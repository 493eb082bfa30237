"""Takes the rows of a search to results: tests each, merges equal ones, and ranks them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.conversion.account import Account, RowError, Stopped
from xlvalidate.conversion.analytes import Built
from xlvalidate.conversion.rows import Row
from xlvalidate.conversion.runs import RUN_FORMATS, peak_list_for, without_suffix
from xlvalidate.conversion.sources import unpacked_name
from xlvalidate.conversion.spectra import MOST_ISOTOPES, SpectrumFinder
from xlvalidate.core.progress import Progress
from xlvalidate.core.sharing import Memo
from xlvalidate.core.text import brief, listed, plural
from xlvalidate.formats.mzidentml.writing import content
from xlvalidate.formats.mzidentml.writing.results import mz_of
from xlvalidate.formats.spectra import Catalogue, PeakList, PeakListError
from xlvalidate.formats.tables.records import Score, Settings

# Engines differ in the last digits of their masses.
_CALCULATED_DALTONS = 0.01
# A precursor may be this far off, or as far as the search allowed.
_MEASURED_PPM = 25
NO_MEASURED_MZ = (
    "The table has no measured m/z, which every match needs. Give the peak lists with --spectra."
)


class PeakLists(NamedTuple):
    """The peak lists at hand."""

    found: Sequence[PeakList]
    # Whether the user named them, so that every run must have one.
    given: bool
    # The one that is made of an archive's spectra. It serves any run that has no other.
    reported: Callable[[], PeakList | None]


@dataclass(eq=False)
class Run:
    """The rows of one peak list, or of one run for which there is none."""

    name: str
    peak_list: PeakList | None
    rows: list[Row] = field(default_factory=list)
    # The format of the peak list, and its spectra's ids where they have their own.
    format: str | None = None
    ids: dict[int, str] = field(default_factory=dict)
    # Without a peak list: the field by which its rows name their spectra.
    named_by: str = "position"


class Results:
    """The rows that are written, by their runs."""

    def __init__(self, built: Sequence[Built], settings: Settings, account: Account) -> None:
        self._built, self._settings, self._account = built, settings, account
        self._scores = Memo(_written_scores)
        self.runs: list[Run] = []

    def assign(self, rows: Sequence[Row], peak_lists: PeakLists, progress: Progress) -> None:
        """Find each row's spectrum and test its mass. Rows that fail go to the account."""
        by_name: dict[str | None, list[Row]] = defaultdict(list)
        for row in rows:
            by_name[row.context.run].append(row)
        runs: dict[PeakList | str, Run] = {}
        for stated, own in by_name.items():
            name = stated or self._unnamed_run(own[0], peak_lists)
            peak_list = peak_list_for(name, peak_lists.found)
            if (
                peak_list is None
                and peak_lists.given
                and len(by_name) == len(peak_lists.found) == 1
            ):
                peak_list = peak_lists.found[0]
            if peak_list is None and not peak_lists.given:
                peak_list = peak_lists.reported()
            shown = unpacked_name(peak_list.name) if peak_list else name
            runs.setdefault(peak_list or name, Run(shown, peak_list)).rows.extend(own)
        for run in runs.values():
            if run.peak_list:
                self._in_peak_list(run, run.peak_list, progress)
            elif peak_lists.given:
                error = RowError("spectrum", f"no peak list is named after {brief(run.name)}")
                for row in run.rows:
                    self._account.fail(row.context.file, row.line, error)
                run.rows = []
            else:
                self._without_peak_list(run)
        self.runs = [run for run in runs.values() if run.rows]
        if bare := [brief(run.name) for run in self.runs if not run.peak_list]:
            self._account.note(
                f"Found no peak list for {listed(bare, most=3)}, so the spectra are named as in "
                "the table. PRIDE needs the peak lists: give them with --spectra."
            )

    def _unnamed_run(self, row: Row, peak_lists: PeakLists) -> str:
        searched = self._settings.peak_lists or ()
        if len(searched) == 1:
            return searched[0]
        table = unpacked_name(row.context.file.replace("\\", "/").rpartition("/")[2])
        # An engine that writes a table for each run names it after that run.
        names = [*searched, *(unpacked_name(each.name) for each in peak_lists.found)]
        own = [name for name in names if table.startswith(name.rpartition(".")[0] + ".")]
        if own or len(peak_lists.found) == 1:
            return own[0] if own else names[-1]
        self._account.note(f"{table} names no run, so its own name stands for that.")
        return table.partition(".")[0] or table

    def _in_peak_list(self, run: Run, peak_list: PeakList, progress: Progress) -> None:
        account = self._account
        try:
            catalogue = Catalogue(peak_list, progress)
        except PeakListError as error:
            raise Stopped(f"The peak list {peak_list} cannot be read: {error}.") from None
        run.format = catalogue.format
        finder = SpectrumFinder(catalogue, run.rows, self._mz)
        if finder.counts_from_one:
            account.note(f"The table's scan numbers are positions in {peak_list}, counted from 1.")
        others = measured = 0

        def find(row: Row) -> None:
            nonlocal others, measured
            spectrum, mz, is_precursor = finder.find(row)
            others += not is_precursor
            measured += row.mz is None
            row.mz, row.position, row.scan = mz, spectrum.position, catalogue.scan_of(spectrum)
            row.title = spectrum.id if run.format == "MGF" else None
            if run.format == "mzML":
                run.ids[spectrum.position] = spectrum.id

        self._keep(run, find)
        if measured:
            account.note("Took the measured m/z from the peak lists, since the table has none.")
        if others:
            account.note(
                f"In {plural(others, 'row')}, the m/z is not the precursor that {peak_list} gives, "
                "but is near enough to have been isolated with it."
            )

    def _without_peak_list(self, run: Run) -> None:
        lenient = self._account.lenient
        if not lenient and all(row.mz is None for row in run.rows):
            raise Stopped(f"{NO_MEASURED_MZ} None is named after {brief(run.name)}.")
        if not run.name.lower().endswith(tuple(RUN_FORMATS)):
            # A file must have a format. This is the one that every engine takes, and PRIDE too.
            self._account.note("Nothing states the format of the spectra, so MGF is declared.")
            run.name = without_suffix(run.name) + ".mgf"
        counts = {
            name: sum(getattr(row, name) is not None for row in run.rows)
            for name in ("scan", "position", "title")
        }
        run.named_by = max(counts, key=counts.__getitem__)

        def name(row: Row) -> None:
            if lenient:
                row.mz = self._mz(row)
                if getattr(row, run.named_by) is None:
                    setattr(
                        row, run.named_by, str(row.line) if run.named_by == "title" else row.line
                    )
            elif row.mz is None:
                raise RowError("spectrum", "there is no measured m/z, and no peak list to give it")
            elif getattr(row, run.named_by) is None:
                raise RowError("spectrum", "no spectrum is named")

        self._keep(run, name)

    def _keep(self, run: Run, find: Callable[[Row], None]) -> None:
        kept = []
        for row in run.rows:
            try:
                # A wrong mass would else be reported as a wrong spectrum.
                is_weighed = self._test_mass(row)
                find(row)
                if not is_weighed:
                    self._test_mass(row)
                kept.append(row)
            except RowError as error:
                self._account.fail(row.context.file, row.line, error)
        run.rows = kept

    def _mz(self, row: Row) -> float:
        mass = self._built[row.candidate].analyte.mass
        return mz_of(mass or 0, row.context.charge) if row.mz is None else row.mz

    def _test_mass(self, row: Row) -> bool:
        """Whether there was a mass to compare with. Raises RowError if it differs."""
        analyte, _, precision = self._built[row.candidate]
        if analyte.mass is None or self._account.lenient:
            return True
        context, whole = row.context, row.mass
        if whole is not None:
            gap, source = whole - analyte.mass, "the table has"
            reach = _CALCULATED_DALTONS + context.mass_precision
        elif (whole := row.measured_mass) is not None:
            gap, source = isotope_residual(whole - analyte.mass, MOST_ISOTOPES), "the precursor has"
            reach = whole * _MEASURED_PPM * 1e-6
            if stated := self._settings.precursor_tolerance:
                reach = max(reach, stated.value * (whole * 1e-6 if stated.unit == "ppm" else 1))
            reach += context.mz_precision * abs(context.charge)
        else:
            return False
        if abs(gap) > reach + precision:
            peptides = " with ".join(brief(each.sequence) for each in analyte.peptides)
            masses = (
                f"{analyte.mass:.4f} Da, but {source} {whole:.4f} ({whole - analyte.mass:+.4f})"
            )
            raise RowError("mass", f"{peptides} adds up to {masses}")
        return True

    def merge(self) -> list[content.Analyte]:
        """Sort each run by its spectra and drop repeated rows. Returns the analytes, numbered."""
        counts, analytes = self._account.counts, []
        for run in self.runs:
            run.rows.sort(key=lambda row, name=run.named_by: getattr(row, name))  # type: ignore[misc]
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
        scores = frozenset(zip(self._scores[context.scores, swapped], row.values, strict=True))
        # A table may list a pair both ways round, with the same numbers for each peptide.
        numbers = sorted((score.peptide is None, score.peptide, value) for score, value in scores)
        return analyte, context.charge, row.mz, context.passes, context.rank, tuple(numbers)

    def stream(self, passes: Callable[[Row], bool]) -> Iterator[content.Result]:
        for number, run in enumerate(self.runs, 1):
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
    return (list(rows) for _, rows in groupby(run.rows, lambda row: getattr(row, run.named_by)))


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
