"""Many files at a terminal: a line for each with its leading cause, and the rules by files."""

from collections.abc import Callable, Iterator

from xlvalidate.core.text import brief, plural
from xlvalidate.findings import FileReport, Report
from xlvalidate.reports import offers
from xlvalidate.reports.actors import mark_of
from xlvalidate.reports.causes import leading_cause
from xlvalidate.reports.grouping import rules_by_files
from xlvalidate.reports.terminal import Hanging, Line, Prose, Span, table
from xlvalidate.reports.text_findings import STYLES

_MOST_RULES = 7


def files(report: Report, verdict: Callable[[FileReport], Line]) -> Iterator[Line]:
    """Each file's verdict, and under it what it became, or the cause that leads."""
    for file in report.files:
        yield verdict(file)
        if said := _work(file):
            yield Hanging([("    ", ""), (said, "")], 4, rows=1, elastic=1)
        if cause := leading_cause(file, report.settings):
            mark = "fix mends the file" if offers.mends_all(file) else mark_of(file, cause.rule)
            spans = [
                (f"    {cause.rule}: ", STYLES[cause.level]),
                (brief(cause.message, 160), ""),
                (f"  [{mark}]" if mark else "", "dim"),
            ]
            yield Hanging(spans, 4, rows=1 if said else 2, elastic=1)
    for file in report.files:
        yield from (Prose(note, "yellow") for note in file.extra.get("fix", {}).get("notes", ()))
    yield ""


def _work(file: FileReport) -> str:
    """What `fix` did, in a few words."""
    done = file.extra.get("fix")
    if not done:
        return ""
    counts = {
        "repair": sum(change["count"] for change in done["repairs"]),
        "assumed answer": len({change["question"] for change in done["assumptions"]}),
        "open question": len(done["questions"]),
    }
    parts = [plural(count, noun) for noun, count in counts.items() if count]
    return ", ".join(parts)


def rules(report: Report) -> Iterator[Line]:
    """The rules that most files break."""
    tallies = rules_by_files(report.files)
    rows: list[list[str | Span]] = [
        [it.rule, (it.level, STYLES[it.level]), f"{it.files:,}", f"{it.findings:,}"]
        for it in tallies[:_MOST_RULES]
    ]
    if rows:
        more = f" ({len(rows)} of {len(tallies):,})" if len(tallies) > len(rows) else ""
        yield from table((f"Rule{more}", "Level", "Files", "Findings"), rows, align="<<")
        yield ""


def next_steps(report: Report) -> Iterator[Line]:
    """What `fix` can do for the files, or what it still asks."""
    if mended := sum(map(offers.mends_all, report.files)):
        assumes = any(f.extra["trial"]["assumes"] for f in report.files if offers.mends_all(f))
        command = "xlvalidate fix --suggested" if assumes else "xlvalidate fix"
        yield Prose(
            f"`{command}`, with the same options, makes {plural(mended, 'more file')} pass."
        )
    if any(file.extra.get("fix", {}).get("questions") for file in report.files):
        yield Prose("--ask asks the open questions, and --questions FILE writes them down.")
