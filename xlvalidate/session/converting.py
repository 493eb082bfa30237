"""`convert`: takes one search's tables to an mzIdentML file, and judges that file."""

import gc
import os
import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import Context as Variables
from dataclasses import dataclass, field
from datetime import datetime, timezone
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from xlvalidate.conversion.account import Account, Stopped
from xlvalidate.conversion.archives import FIRST_LINE
from xlvalidate.conversion.provenance import CONVERTER
from xlvalidate.conversion.read_back import Digest, ReadBack
from xlvalidate.conversion.search import Converted, Search, convert_search
from xlvalidate.conversion.sources import sibling_tables, tables_of, unpacked_name
from xlvalidate.core.backups import DerivedOutput, backup_note, is_stored_file
from xlvalidate.core.guard import only_looking
from xlvalidate.core.progress import Progress
from xlvalidate.core.sizes import WORTH_COLLECTING
from xlvalidate.core.streams import Source, is_pipe
from xlvalidate.core.text import listed
from xlvalidate.engine.context import Context
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.rules import Rule
from xlvalidate.engine.run import Run
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.targets import check_targets
from xlvalidate.findings import FileReport, Report
from xlvalidate.formats import SUFFIXES, format_of
from xlvalidate.formats.contents import RESULT
from xlvalidate.formats.mzidentml.writing.document import write_texts
from xlvalidate.questions.answers import Answers, Prompt, unused_notes
from xlvalidate.session.drafts import depends_on_the_path
from xlvalidate.session.jobs import no_progress, tell_notices
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Notify, Validator

_TABLE_ENDING = re.compile(r"(?i)(\.kojak)?\.[a-z]{3,6}$")
# pLink's tables of one search differ only in this ending.
_KIND_ENDING = re.compile(r"\.filtered_[a-z-]+_spectra$")


@dataclass
class ConvertOptions:
    """The choices that only `convert` has: settings files, answers, suggestions and a prompt."""

    settings: Sequence[str] = ()
    answers: Mapping[str, Entry] = field(default_factory=dict)
    suggested: bool = False
    prompt: Prompt | None = None
    # The keys of answers that are written down but not in use. They take no suggestion.
    reserved: Sequence[str] = ()


def default_name(table: Path) -> str:
    """The name of the file that a table becomes: run.csv.gz gives run.mzid."""
    name = unpacked_name(table.name)
    return f"{_KIND_ENDING.sub('', _TABLE_ENDING.sub('', name)) or name}.mzid"


def plan_conversion(
    paths: Sequence[str], to: str | None, inputs: Sequence[str], others: Sequence[Path] = ()
) -> tuple[list[Path], str]:
    """The tables that some paths stand for, and the file to write, once that is known to be safe.

    `inputs` are the other files that the run reads, and `others` those that it writes.
    """
    tables = tables_of(paths)
    target = to
    if to is None or os.path.isdir(to):
        beside = paths[0] if os.path.isdir(paths[0]) else os.path.dirname(paths[0])
        target = os.path.join(beside if to is None else to, default_name(tables[0]))
    if not target or is_pipe(target):
        raise XlvalidateError("--to takes a file, since the result is read back before it is kept.")
    if target.lower().endswith((".zip", ".bz2", ".xz")):
        raise XlvalidateError(f"Cannot write {target}: a result is plain, or packed as .gz.")
    read = [*map(str, tables), *inputs]
    check_targets(others, read)
    check_targets([target, *others], read, may_replace=(RESULT,))
    _refuse_unless_ours(target, f'value="{CONVERTER}"')
    return tables, target


def _refuse_unless_ours(target: str, sign: str) -> None:
    if is_stored_file(target) and os.path.getsize(target):
        with only_looking():
            head = Source(Path(target), SUFFIXES).head()
        if sign.encode() not in head:
            raise XlvalidateError(
                f"Will not write over {target}: `convert` did not make it. Give --to another name."
            )


class Converter:
    """Converts one search at a time, with one validator and one set of answers."""

    def __init__(self, validator: Validator, convert_options: ConvertOptions) -> None:
        self.validator = validator
        self._settings = convert_options.settings
        given = convert_options
        self.answers = Answers(
            validator.vocabulary, given.answers, given.suggested, given.prompt, given.reserved
        )

    def convert(
        self, tables: Sequence[Path], target: str, progress: Progress = no_progress
    ) -> FileReport:
        """Write `target` and return the verdict on it, with the account as `extra["convert"]`.

        If no true file can be written, the report has a `failure` and its `output` is None.
        """
        options = self.validator.options
        search = Search(tables, self._settings, options.fasta, options.spectra)
        account = Account(self.answers, self.validator.vocabulary)
        written: list[str] = []
        notes: list[str] = []

        def read(scratch: Path) -> Converted | Stopped:
            nonlocal account
            account = Account(self.answers, self.validator.vocabulary)
            name = _TABLE_ENDING.sub("", unpacked_name(os.path.basename(target)))
            try:
                return convert_search(search, name, _now(), scratch, account, progress)
            except Stopped as stopped:
                return stopped.with_traceback(None)

        def work() -> FileReport:
            with TemporaryDirectory(prefix="xlvalidate-") as scratch:
                converted = self.answers.settle(str(tables[0]), lambda: read(Path(scratch)))
                if isinstance(converted, Stopped):
                    return FileReport(str(tables[0]), failure=f"Nothing was written. {converted}")
                # Outside the guard on outputs, which has passed the targets and all inputs. It
                # knows a file by its number, and would take our own files for inputs.
                rest = converted, tables, target, written, notes, progress
                return Variables().run(self._write, *rest)

        file = self.validator.guarded(str(tables[0]), work)
        if others := sibling_tables(tables):
            names = listed([path.name for path in others], most=4)
            notes.append(f"The folder has more tables, which were not named and not read: {names}.")
        if target not in written and is_stored_file(target):
            notes.append(f"{target} is not from this run, and may be out of date.")
        file.extra.pop("repairable", None)
        file.extra["convert"] = {
            "output": target if target in written else None,
            "written": written,
            **account.to_dict(),
            "again": [],
            "asked": sorted(self.answers.asked),
            "notes": notes + self.answers.notes(),
        }
        return file

    def _write(
        self,
        converted: Converted,
        tables: Sequence[Path],
        target: str,
        written: list[str],
        notes: list[str],
        progress: Progress,
    ) -> FileReport:
        spectra = [str(each.path) for each in converted.peak_lists if each]
        if made := converted.reported_spectra:
            beside = os.path.join(os.path.dirname(target), made.name)
            _refuse_unless_ours(beside, FIRST_LINE)
            with _output(beside, tables, notes) as stream, made.open("rb") as content:
                shutil.copyfileobj(content, stream)
            written.append(beside)
            spectra = [beside if path == str(made) else path for path in spectra]
        validator = self.validator
        # The peak lists that were found count as given, unless some run has none.
        if not validator.options.spectra and all(converted.peak_lists):
            validator = validator.with_spectra(tuple(dict.fromkeys(spectra)))
        with _output(target, tables, notes) as stream:
            write_texts(converted.texts, stream, packed=target.lower().endswith(".gz"))
            if stream.tell() > WORTH_COLLECTING:
                # The rows are done with, and the check needs their memory.
                gc.collect()
            file = _examine_draft(validator, target, Path(stream.name), converted.digest, progress)
        written.append(target)
        return file or validator.check(target, progress, validator.options.jobs != 1)


@contextmanager
def _output(target: str, tables: Sequence[Path], notes: list[str]) -> Iterator[BinaryIO]:
    output = DerivedOutput(target, tables)
    try:
        with output.open() as stream:
            yield stream
    except OSError as error:
        raise XlvalidateError(f"Cannot write {target}: {error.strerror or error}.") from None
    if output.backup:
        notes.append(backup_note(target, output.backup))


def _examine_draft(
    validator: Validator, path: str, draft: Path, digest: Digest, progress: Progress
) -> FileReport | None:
    """Refuse a draft unless it holds the matches that were written.

    Returns the verdict on it under the name `path`, unless that needs the file to be in its place.
    """

    def make_run(context: Context, rules: Sequence[Rule]) -> Run:
        run = Run(context, rules)
        context.use(ReadBack)
        return run

    options, source, file = validator.options, Source(draft, SUFFIXES), None
    if depends_on_the_path(validator.options):
        reader = format_of(source, path).reader.open_reader(source, options.jobs != 1)
        run = make_run(Context(path, reader, validator.vocabulary, options, progress), ())
        run.read(source.size)
    else:
        run, file = validator.examine(path, source, progress, options.jobs != 1, make_run)
    if run.context.use(ReadBack).digest != digest:
        raise XlvalidateError(
            "Nothing was written: the new file does not read back as the table's matches. That "
            "is our fault, and not your table's. Please report it."
        )
    return file


def _now() -> str:
    """SOURCE_DATE_EPOCH fixes the date, as it does for other reproducible outputs."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    if re.fullmatch("[0-9]{1,11}", fixed):
        return f"{datetime.fromtimestamp(int(fixed), timezone.utc):%Y-%m-%dT%H:%M:%SZ}"
    return f"{datetime.now(timezone.utc):%Y-%m-%dT%H:%M:%SZ}"


def convert_tables(
    tables: Sequence[Path],
    target: str,
    options: Options,
    convert_options: ConvertOptions,
    progress: Progress = no_progress,
    notify: Notify = lambda text: None,
) -> Report:
    """Convert one search, as `plan_conversion` has planned it, and return the report."""
    validator = Validator(options, notify)
    file = Converter(validator, convert_options).convert(tables, target, progress)
    tell_notices([file], notify)
    account = file.extra["convert"]
    if account["output"]:
        account["notes"] += unused_notes(convert_options.answers, set(account["asked"]))
    validator.review([file])
    settings = validator.settings([file.path])
    return Report([file], dict(validator.vocabulary.versions), settings)
