"""Tests each row's mass, and its precursor against its spectrum."""

from collections.abc import Callable, Sequence

from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.conversion.account import Account, RowError, Stopped
from xlvalidate.conversion.analytes import Built
from xlvalidate.conversion.rows import Row
from xlvalidate.conversion.runs import RUN_FORMATS, Naming, Run, catalogue_of, without_suffix
from xlvalidate.conversion.spectra import MOST_ISOTOPES, SpectrumFinder
from xlvalidate.core.progress import Progress
from xlvalidate.core.text import brief, listed, plural
from xlvalidate.formats.mzidentml.writing.results import mz_of
from xlvalidate.formats.spectra import Catalogue
from xlvalidate.formats.tables.records import Tolerance
from xlvalidate.questions.conversion_topics import SPECTRA_FORMATS
from xlvalidate.questions.topics import Question

NO_MEASURED_MZ = (
    "The table has no measured m/z, which every match needs. Give the peak lists with --spectra."
)
# Engines differ in the last digits of their masses.
_CALCULATED_DALTONS = 0.01
# A precursor may be this far off, or as far as the search allowed.
_MEASURED_PPM = 25
_NAMINGS: tuple[Naming, ...] = "scan", "position", "title"


class RowTests:
    """Gives each row its spectrum. A row that fails leaves its run, and goes to the account."""

    def __init__(
        self, built: Sequence[Built], tolerance: Tolerance | None, account: Account
    ) -> None:
        self._built, self._tolerance, self._account = built, tolerance, account

    def passed(self, runs: Sequence[Run], needs_peak_lists: bool, progress: Progress) -> list[Run]:
        """The runs that have rows left."""
        for run in runs:
            if run.peak_list:
                self._in_peak_list(run, catalogue_of(run.peak_list, progress))
            elif needs_peak_lists:
                error = RowError("spectrum", f"no peak list is named after {brief(run.name)}")
                for row in run.rows:
                    self._account.fail(row.context.file, row.line, error)
                run.rows = []
            else:
                self._without_peak_list(run)
        left = [run for run in runs if run.rows]
        if bare := [brief(without_suffix(run.name)) for run in left if not run.peak_list]:
            self._account.note(
                f"Found no peak list for {listed(bare, most=3)}, so the spectra are named as in "
                "the table. PRIDE needs the peak lists: give them with --spectra."
            )
        return left

    def _in_peak_list(self, run: Run, catalogue: Catalogue) -> None:
        account = self._account
        run.format = catalogue.format
        finder = SpectrumFinder(catalogue, run.rows, self._mz)
        if finder.counts_from_one:
            account.note(f"The table's scan numbers are positions in {run.name}, counted from 1.")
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
                f"In {plural(others, 'row')}, the m/z is not the precursor that {run.name} gives, "
                "but is near enough to have been isolated with it."
            )

    def _without_peak_list(self, run: Run) -> None:
        if self._account.lenient:
            self._name_for_an_audit(run)
        if all(row.mz is None for row in run.rows):
            raise Stopped(f"{NO_MEASURED_MZ} None is named after {brief(run.name)}.")
        if not run.name.lower().endswith(tuple(RUN_FORMATS)):
            run.stated_format = self._asked_format()
        counts = {it: sum(getattr(row, it) is not None for row in run.rows) for it in _NAMINGS}
        run.named_by = max(counts, key=counts.__getitem__)

        def name(row: Row) -> None:
            if row.mz is None:
                raise RowError("spectrum", "there is no measured m/z, and no peak list to give it")
            if getattr(row, run.named_by) is None:
                raise RowError("spectrum", "no spectrum is named")

        self._keep(run, name)

    def _asked_format(self) -> str:
        """The term for the format of runs that are named without an ending."""
        evidence = "Neither the table nor its settings say."
        answer = self._account.ask(Question("spectra-format", evidence, SPECTRA_FORMATS))
        if answer:
            self._account.assume(f"Declared the spectra's format {answer.written}.", answer)
            return RUN_FORMATS[f".{answer.value}"]
        self._account.note(
            "The format of the spectra is not known. The standard demands one and has no term for "
            "that, so MGF stands in."
        )
        return RUN_FORMATS[".mgf"]

    def _name_for_an_audit(self, run: Run) -> None:
        """Counting needs no measured m/z, and of a spectrum only what tells it from the others."""
        is_named = any(all(getattr(row, it) is not None for row in run.rows) for it in _NAMINGS)
        for row in run.rows:
            row.mz = self._mz(row)
            if not is_named and not row.title:
                row.title = f"line {row.line}" if row.scan is None else f"scan {row.scan}"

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
            if stated := self._tolerance:
                reach = max(reach, stated.value * (whole * 1e-6 if stated.unit == "ppm" else 1))
            reach += context.mz_precision * abs(context.charge)
        else:
            return False
        if abs(gap) > reach + precision:
            peptides = " with ".join(brief(each.sequence) for each in analyte.peptides)
            theirs = f"{source} {whole:.4f} ({whole - analyte.mass:+.4f})"
            raise RowError("mass", f"{peptides} adds up to {analyte.mass:.4f} Da, but {theirs}")
        return True
