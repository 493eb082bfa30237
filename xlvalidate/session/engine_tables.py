"""An engine's table where a result is expected: `check` names it, and `fdr` converts it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from xlvalidate.core.progress import Progress
from xlvalidate.core.shell import shell_command
from xlvalidate.core.streams import Source, is_pipe
from xlvalidate.engine.options import RunOptions
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.inputs import endings
from xlvalidate.findings import FileReport
from xlvalidate.formats import SUFFIXES

if TYPE_CHECKING:
    from xlvalidate.formats.tables.records import Recognised

_RULE = "file-format"
_READABLE = ("reported", "unfiltered")
# Nobody sees the date of a temporary file.
_DATE = "2000-01-01T00:00:00Z"


def _recognised(path: str) -> "Recognised | None":
    if is_pipe(path):
        return None
    from xlvalidate.formats.tables import recognise

    return recognise(Path(path))


def name_table(file: FileReport) -> None:
    """Where a file is in no supported format, say whose table it is and what to do with it."""
    known = _recognised(file.path) if _RULE in file.rules else None
    if known is None:
        return
    path = f"./{file.path}" if file.path.startswith("-") else file.path
    if known.role in _READABLE:
        hint = f"Run: {shell_command(['xlvalidate', 'convert', path])}"
    else:
        hint = known.advice or "`xlvalidate convert` takes the table of that search to mzIdentML."
    message = f"The file is {known.description}, not mzIdentML."
    file.findings = [
        replace(each, message=message, hint=hint) if each.rule == _RULE else each
        for each in file.findings
    ]
    file.causes = [
        replace(each, message=message) if each.rule == _RULE else each for each in file.causes
    ]


@contextmanager
def table_as_result(path: str, options: RunOptions, progress: Progress) -> Iterator[Source | None]:
    """A temporary mzIdentML file of a table, for an audit. None if `path` is no table."""
    known = None if path.lower().endswith(endings()) else _recognised(path)
    if known is None or known.role not in _READABLE:
        yield None
        return
    from tempfile import TemporaryDirectory

    from xlvalidate.conversion.account import Account, Stopped
    from xlvalidate.conversion.search import Search, convert_search
    from xlvalidate.formats.mzidentml.writing.document import write_texts
    from xlvalidate.questions.answers import Answers
    from xlvalidate.vocabulary import load_vocabulary

    vocabulary = load_vocabulary(options.cv)
    account = Account(Answers(vocabulary), vocabulary, lenient=True)
    search = Search([Path(path)], fasta=options.fasta)
    with TemporaryDirectory(prefix="xlvalidate-") as scratch:
        try:
            converted = convert_search(search, "table", _DATE, Path(scratch), account, progress)
        except Stopped as stopped:
            said = f"Cannot count {path}. {stopped}"
            if "protein" in account.failed:
                said += " Give the database that was searched with --fasta."
            raise XlvalidateError(said) from None
        draft = Path(scratch, "table.mzid")
        with draft.open("wb") as stream:
            write_texts(converted.texts, stream)
        yield Source(draft, SUFFIXES)


def without_places(file: FileReport) -> FileReport:
    """The report on a table's temporary result, without what is true of that file alone."""
    findings = [
        replace(each, line=1, column=1, element=None, id=None, related=(), excerpt="")
        for each in file.findings
    ]
    causes = [replace(each, line=1) for each in file.causes]
    return replace(file, format=None, format_version=None, findings=findings, causes=causes)
