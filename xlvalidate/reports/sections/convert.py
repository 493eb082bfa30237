"""What `convert` took, did, assumed, asks and left out."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from xlvalidate.core.text import listed, plural
from xlvalidate.findings import FileReport
from xlvalidate.reports import templating
from xlvalidate.reports.sections.fix import basis, how_to_answer, question_lines
from xlvalidate.reports.terminal import Line, Prose

_USES = {"tables": "Tables", "settings": "Settings", "fasta": "FASTA", "spectra": "Peak lists"}
# Rows for each test: at a terminal, and on a page.
_ROWS_IN_TEXT, _ROWS_IN_HTML = 3, 200


def headline(account: dict[str, Any]) -> str:
    counts = account["counts"]
    rows = f"{plural(counts['rows'], 'row')} of {account['engine'] or 'the table'}"
    if not account["output"]:
        return f"Read {rows}, and wrote nothing." if counts["rows"] else "Nothing was converted."
    matches = "1 match" if counts["matches"] == 1 else f"{counts['matches']:,} matches"
    spectra = "1 spectrum" if counts["spectra"] == 1 else f"{counts['spectra']:,} spectra"
    said = f"Converted {rows} to {matches} of {spectra}, in {account['output']}."
    if counts["merged"]:
        said += f" Merged {plural(counts['merged'], 'row')} that repeated another."
    if counts["left_out"]:
        said += f" Left out {plural(counts['left_out'], 'row')}."
    if counts["unmatched"]:
        said += f" Passed over {plural(counts['unmatched'], 'row')} without a match."
    return said


def taken(account: dict[str, Any]) -> list[tuple[str, list[str]]]:
    return [(title, account[use]) for use, title in _USES.items() if account[use]]


def failures(account: dict[str, Any], most: int) -> Iterator[tuple[list[dict[str, Any]], int]]:
    """For each test, the first rows that failed it for different reasons, and how many more did."""
    for test, count in account["failed"].items():
        # One row for each reason tells more than a run of like ones.
        firsts: dict[str, dict[str, Any]] = {}
        for row in account["failed_rows"]:
            if row["test"] == test:
                firsts.setdefault(row["reason"], row)
        rows = list(firsts.values())[:most]
        yield rows, count - len(rows)


def failures_title(account: dict[str, Any]) -> str:
    return "Left out" if account["output"] else "Rows that fail"


def text(file: FileReport) -> Iterator[Line]:
    account = file.extra["convert"]
    yield Prose(headline(account), "bold")
    for title, names in taken(account):
        yield Prose(f"{title}: {_in_their_folder(names)}", indent=2)
    if account["done"] and account["output"]:
        yield from ("", [("Done", "bold")])
        yield from (Prose(sentence, indent=2) for sentence in account["done"])
    if account["assumptions"]:
        yield from ("", [("Assumed", "bold")])
        for each in account["assumptions"]:
            yield from (Prose(each["what"], indent=2), Prose(basis(each), "yellow", indent=4))
    if account["failed"]:
        yield from ("", [(failures_title(account), "bold")])
        for rows, more in failures(account, _ROWS_IN_TEXT):
            for row in rows:
                name = PurePath(row["file"]).name
                yield Prose(f"{name}:{row['line']}: {row['reason']}.", indent=2)
            if more:
                yield Prose(f"And {more:,} more, for which see --format json.", "dim", indent=4)
    if account["questions"]:
        yield from ("", [("Questions", "bold")])
        yield from question_lines([_without_rows(each) for each in account["questions"]])
    yield from (Prose(note, "yellow") for note in account["notes"])


def _in_their_folder(names: list[str]) -> str:
    folders = {str(PurePath(name).parent) for name in names}
    if len(names) == 1 or len(folders) > 1 or folders == {"."}:
        return listed(names, most=4)
    return f"{listed([PurePath(name).name for name in names], most=4)}, in {folders.pop()}"


def _without_rows(question: dict[str, Any]) -> dict[str, Any]:
    """A question about rows that fail is shown with just their count, since they stand above."""
    if not question["key"].startswith("failed-rows/"):
        return question
    return question | {"evidence": question["evidence"].partition(". ")[0] + "."}


def html(file: FileReport) -> str:
    account = file.extra["convert"]
    return templating.render(
        "convert.html",
        account=account,
        headline=headline(account),
        taken=taken(account),
        failures=list(failures(account, _ROWS_IN_HTML)),
        failures_title=failures_title(account),
        basis=basis,
        next_step=how_to_answer(account["questions"]),
    )
