"""One search, from its files to the content of a document."""

import gc
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from xlvalidate.conversion import provenance, sources
from xlvalidate.conversion.account import Account, RowError, Stopped
from xlvalidate.conversion.analytes import Analytes, Built
from xlvalidate.conversion.archives import mgf_texts
from xlvalidate.conversion.chemistry import Chemistry
from xlvalidate.conversion.database import Database, FastaFile
from xlvalidate.conversion.declarations import Declarations
from xlvalidate.conversion.enzymes import enzymes_element
from xlvalidate.conversion.places import Places
from xlvalidate.conversion.protocol import Protocols
from xlvalidate.conversion.read_back import Digest, digested
from xlvalidate.conversion.results import Results
from xlvalidate.conversion.row_tests import NO_MEASURED_MZ, RowTests
from xlvalidate.conversion.rows import Row, Rows, read_rows
from xlvalidate.conversion.runs import PeakLists, runs_of
from xlvalidate.conversion.thresholds import Thresholds
from xlvalidate.core.progress import Progress
from xlvalidate.core.text import listed
from xlvalidate.formats import tables
from xlvalidate.formats.mzidentml.writing.content import Analyte, Document, Result
from xlvalidate.formats.mzidentml.writing.document import document_texts
from xlvalidate.formats.mzidentml.writing.params import Params
from xlvalidate.formats.spectra import PeakList
from xlvalidate.formats.tables.records import Settings

_PROGRESS_STEP = 2_000
_WORTH_COLLECTING = 50_000
# With so many linked rows, sites that mostly miss are no accident of single rows.
_TELLING_ROWS = 10
_UNBUILT = Built(Analyte((), None), False, 0.0)


class Search(NamedTuple):
    """The files of one search. Those that are not given are looked for beside the tables."""

    tables: Sequence[Path]
    settings: Sequence[str] = ()
    fasta: Sequence[str] = ()
    spectra: Sequence[str] = ()


class Converted(NamedTuple):
    """The text of a new document, which is made as it is taken, and what goes with it."""

    texts: Iterator[str]
    # Complete once the text has been taken.
    digest: Digest
    # For each run, its peak list if it has one.
    peak_lists: list[PeakList | None]
    # The peak list that was made of an archive's spectra, if a run needed that.
    reported_spectra: Path | None


def convert_search(
    search: Search, name: str, date: str, scratch: Path, account: Account, progress: Progress
) -> Converted:
    """Read and test a search. `name` is the document's, and `scratch` a folder for our own use.

    Raises Stopped where no true file can be written, and XlvalidateError for a file that cannot
    be read.
    """
    opened, settings = _open(search, account)
    engine = account.engine = opened[0][1].recognised.engine
    archives = [Path(path) for path, table in opened if table.recognised.archive]
    database = _database(search, archives, settings, scratch, account)
    rows = read_rows(opened, account, progress)
    if not rows.rows:
        raise Stopped(account.first_failure() if account.failed else "The table has no match.")
    reported = scratch / f"{name}{sources.REPORTED_SPECTRA}"
    at_hand = _peak_lists(search, archives, reported, account)
    if not (account.lenient or at_hand.found) and all(row.mz is None for row in rows.rows):
        raise Stopped(NO_MEASURED_MZ)
    chemistry = Chemistry(rows, settings, account)
    account.stop_for_answers()
    declarations = Declarations(chemistry, account.vocabulary)
    places = Places(rows, database, account)
    built, sound = _build(rows, places, chemistry, declarations, account, progress)
    # The size of the FASTA file says nothing of a search that the table shows to have had another.
    is_searched = places.all_as_stated and not account.failed["protein"]
    del rows, places, chemistry
    if len(sound) > _WORTH_COLLECTING:
        # The memos of the building refer to themselves, and the writing needs their memory.
        gc.collect()
    runs = runs_of(sound, at_hand, settings.peak_lists or (), account, progress)
    del sound
    tests = RowTests(built, settings.precursor_tolerance, account)
    runs = tests.passed(runs, at_hand.given, progress)
    peak_lists = [run.peak_list for run in runs]
    used = (str(each.path) for each in peak_lists if each and each.path != reported)
    account.files["spectra"] = list(dict.fromkeys(used))
    if not runs:
        raise Stopped(f"No row passes the tests. {account.first_failure()}")
    results = Results(runs, built, account)
    analytes = results.merge()
    declarations.settle(analytes, settings.modifications is not None, account)
    params = Params(account.vocabulary)
    contexts = dict.fromkeys(row.context for run in runs for row in run.rows)
    unfiltered = any(table.recognised.role == "unfiltered" for _, table in opened)
    thresholds = Thresholds(settings, contexts, unfiltered, params, account)
    enzymes = enzymes_element(settings, analytes, params, account)
    scores = [score for context in contexts for score in context.scores]
    protocols = Protocols(settings, params, account).elements(
        declarations.all, enzymes, thresholds, scores
    )
    # Last, so that one run puts all of the questions.
    account.settle_failed_rows()
    digest = Digest()
    stream = _with_progress(results.stream(thresholds.passes), account.counts["spectra"], progress)
    document = Document(
        name,
        provenance.software_elements(settings, engine, params, account),
        protocols,
        [
            *provenance.database_elements(database, params),
            *provenance.spectra_elements(runs, params),
        ],
        len(database.targets) + len(database.decoys) if is_searched else None,
        analytes,
        digested(analytes, stream, digest),
    )
    uses_reported = PeakList(reported) in peak_lists
    texts = document_texts(document, params, date)
    return Converted(texts, digest, peak_lists, reported if uses_reported else None)


def _open(search: Search, account: Account) -> tuple[list[tuple[str, tables.Table]], Settings]:
    account.files["tables"] = [str(path) for path in search.tables]
    files = [Path(path) for path in search.settings] or tables.settings_beside(search.tables[0])
    account.files["settings"] = [str(path) for path in files]
    given = tables.read_settings(files) if files else None
    opened = [(str(path), tables.open_table(path, given)) for path in search.tables]
    settings = opened[0][1].settings
    for _, table in opened[1:]:
        settings = settings.filled_from(table.settings)
    return opened, settings


def _database(
    search: Search, archives: Sequence[Path], settings: Settings, scratch: Path, account: Account
) -> Database:
    searched = settings.databases or ()
    paths = [Path(path) for path in search.fasta]
    held = tables.archive_fasta(archives[0]) if archives and not paths else None
    if held:
        (scratch / "database.fasta").write_bytes(held)
        files = [FastaFile(scratch / "database.fasta", searched[0] if searched else "db.fasta")]
        account.files["fasta"] = [str(archives[0])]
    else:
        paths = paths or sources.fasta_near(search.tables, searched)
        files = [FastaFile(path, path.name) for path in paths]
        account.files["fasta"] = [str(path) for path in paths]
    named = f" The search used {listed(searched)}." if searched else ""
    account.remedies["protein"] += named
    if not files and not account.lenient:
        raise Stopped(
            "The proteins' sequences are needed, and no FASTA file lies beside the table or one "
            f"folder up. Give the one that was searched with --fasta.{named}"
        )
    return Database(files, settings.decoy_prefixes or ())


def _peak_lists(
    search: Search, archives: Sequence[Path], reported: Path, account: Account
) -> PeakLists:
    @cache
    def from_archives() -> PeakList | None:
        if not archives or account.lenient:
            return None
        with reported.open("w", encoding="utf-8", newline="\n") as stream:
            stream.writelines(mgf_texts(archives))
        account.note(
            f"Wrote the archive's spectra to {reported.name}. They are only the reported ones, and "
            "PRIDE asks for the peak lists as they were searched: give those with --spectra."
        )
        return PeakList(reported)

    if search.spectra:
        return PeakLists(sources.peak_lists_in(search.spectra), True, from_archives)
    near = [] if account.lenient else sources.peak_lists_near(search.tables)
    return PeakLists(near, False, from_archives)


def _build(
    rows: Rows,
    places: Places,
    chemistry: Chemistry,
    declarations: Declarations,
    account: Account,
    progress: Progress,
) -> tuple[list[Built], list[Row]]:
    """What each candidate is written as, and the rows whose proteins and sites are sound."""
    analytes = Analytes(places, chemistry, declarations, account)
    built, errors = [], {}
    is_linked = bytes(candidate.links > 0 for candidate in rows.candidates)
    for number, candidate in enumerate(rows.take_candidates()):
        if number % _PROGRESS_STEP == 0:
            progress("Finding proteins", number, len(is_linked))
        try:
            built.append(analytes.build(candidate))
        except RowError as error:
            built.append(_UNBUILT)
            errors[number] = error.with_traceback(None)
    places.report()
    for row in rows.rows:
        if row.candidate in errors:
            account.fail(row.context.file, row.line, errors[row.candidate])
    linked = sum(is_linked[row.candidate] for row in rows.rows)
    if account.failed["site"] >= max(_TELLING_ROWS, (linked - account.failed["protein"]) / 2):
        raise Stopped(
            "Most link sites are not ones that the reagent reacts with, so the table may count "
            f"them in a way that is not known. {account.first_failure(['site'])}"
        )
    return built, [row for row in rows.rows if row.candidate not in errors]


def _with_progress(results: Iterator[Result], total: int, progress: Progress) -> Iterator[Result]:
    for number, result in enumerate(results):
        if number % _PROGRESS_STEP == 0:
            progress("Writing", number, total)
        yield result
