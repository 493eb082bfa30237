"""How `prepare` ends: ready, with what to choose in PRIDE's tool, or what is missing."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from xlvalidate.core.text import listed, plural
from xlvalidate.findings import Submission
from xlvalidate.reports import templating
from xlvalidate.reports.sections import checklist
from xlvalidate.reports.sections.fix import basis
from xlvalidate.reports.terminal import Hanging, Line, Prose

OUR_READING = "This is our reading of PRIDE's rules. PRIDE has the last word."
_MOST_LISTED = 8


def verdict(report: Submission) -> str:
    done = report.preparation
    if not done["ready"]:
        count = len(done["missing"])
        return f"Not ready: {plural(count, 'thing')} to do." if count else "Not ready."
    files = os.path.join(done["folder"], "files")
    warned = f", with {plural(len(done['warnings']), 'warning')}" if done["warnings"] else ""
    return f"Ready to upload{warned}: {plural(len(done['files']), 'file')} in {files}"


def upload_steps(report: Submission) -> list[str]:
    counts = Counter(file["type"] for file in report.preparation["files"])
    types = listed([f"{count:,} {name}" for name, count in counts.items()])
    return [
        "In PRIDE's upload tool, choose Complete Submission.",
        "Name crosslinking as the experiment type, and use methods.txt for the data processing "
        "protocol.",
        f"Add everything in files/. Give each file its type as in files.tsv: {types}.",
        "Where it asks for related files, give each result those of its line in files.tsv.",
    ]


def partial_advice(report: Submission) -> str | None:
    """For where a complete submission may be out of reach."""
    done = report.preparation
    if not any(step["partial"] for step in done["missing"]):
        return None
    has_raw = any(file["type"] == "RAW" for file in done["files"])
    return (
        "If that cannot be mended, a partial submission is still possible. Choose Partial "
        "Submission in PRIDE's upload tool. It needs the search engine's output, mzIdentML too, as "
        f"type SEARCH, and the raw files as RAW{'' if has_raw else ', which are not here yet'}."
    )


def assumptions(report: Submission) -> list[tuple[str, dict[str, Any]]]:
    """Each with the name of its result."""
    return [
        (os.path.basename(file.path), each)
        for file in report.files
        for work in ("convert", "fix")
        for each in file.extra.get(work, {}).get("assumptions", ())
    ]


def open_questions(report: Submission) -> str | None:
    done = report.preparation
    if not (done["questions"] and done["ready"]):
        return None
    return (
        f"{os.path.join(done['folder'], 'answers.yaml')} has "
        f"{plural(len(done['questions']), 'open question')}. Answers make the record fuller, but "
        "the upload does not wait for them."
    )


def size_in_words(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 1000 or unit == "GB":
            break
        size /= 1000
    return f"{size:.0f} {unit}" if unit == "bytes" or size >= 10 else f"{size:.1f} {unit}"


def lines(report: Submission, verbose: bool) -> Iterator[Line]:
    """The verdict and the next steps come last, where a terminal leaves the reader."""
    done = report.preparation
    yield from _section("Files", [_file(file) for file in done["files"]], verbose)
    yield from _section("Chosen", done["notes"], True)
    assumed = [f"{name}: {it['what']} {basis(it)}" for name, it in assumptions(report)]
    yield from _section("Assumed", assumed, True)
    yield from _section(
        "Left out", [f"{it['path']}: {it['why']}" for it in done["left_out"]], verbose
    )
    yield from _steps("Warnings", done["warnings"], "bold yellow")
    if done["ready"]:
        yield [("Next", "bold")]
        for number, step in enumerate(upload_steps(report), 1):
            yield Hanging([(f"  {number}. {step}", "")], 5)
        yield ""
    else:
        yield from _steps("Missing", done["missing"], "bold red")
    page = os.path.join(done["folder"], "report.html")
    ending = OUR_READING if done["ready"] else "Then run the same command again."
    for text in (partial_advice(report), open_questions(report)):
        if text:
            yield Prose(text)
    yield Prose(f"{ending} The full report is {page}", "dim")
    yield Prose(verdict(report), "bold green" if done["ready"] else "bold red")


def _file(file: dict[str, Any]) -> str:
    history = f" ({', '.join(file['done'])}, from {file['origin']})" if file["done"] else ""
    return f"{file['type']:<7}{file['name']}{history}"


def _section(title: str, texts: Sequence[str], in_full: bool) -> Iterator[Line]:
    if not texts:
        return
    shown = texts if in_full or len(texts) <= _MOST_LISTED + 1 else texts[:_MOST_LISTED]
    yield [(title, "bold")]
    yield from (Hanging([(f"  {text}", "")], 4) for text in shown)
    if rest := len(texts) - len(shown):
        yield Prose(
            f"And {rest:,} more, which --verbose and the full report list.", "dim", indent=2
        )
    yield ""


def _steps(title: str, steps: Sequence[dict[str, Any]], style: str) -> Iterator[Line]:
    if not steps:
        return
    yield [(title, style)]
    for number, step in enumerate(steps, 1):
        yield Hanging([(f"  {number}. {step['problem']}", "")], 5)
        yield Prose(step["remedy"], "green", indent=5)
    yield ""


def html(report: Submission) -> str:
    listed_files = [file for file in report.files if "checklist" in file.extra]
    return templating.render(
        "preparation.html",
        done=report.preparation,
        upload_steps=upload_steps(report),
        our_reading=OUR_READING,
        partial=partial_advice(report),
        open_questions=open_questions(report),
        assumptions=assumptions(report),
        checklist=checklist.html(*listed_files) if listed_files else "",
        basis=basis,
        size_in_words=size_in_words,
    )
