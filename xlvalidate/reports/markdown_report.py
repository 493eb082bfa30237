"""Markdown, for a job's summary or a message to the authors of an exporter."""

import re
from collections.abc import Iterable, Iterator, Sequence

from xlvalidate.core.text import brief, plural, printable
from xlvalidate.findings import FileReport, Report
from xlvalidate.reports import causes, grouping, offers, sections, terminal, wording
from xlvalidate.reports.actors import mark_of
from xlvalidate.reports.sections import checklist, fix
from xlvalidate.version import __version__

# GitHub drops a job's summary that is larger than 1 MiB.
MOST_BYTES = 900_000
_EXAMPLES, _MOST_CAUSES, _MOST_FILES = 3, 30, 1000
# Markup, and what GitHub would turn into a link, a mention, an emoji or mathematics.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|~&$!]")
_LINKED = re.compile(r"(?i)@|:(?=//|(?!\d\d:)[a-z0-9+-]+:)|#(?=\d)|(?<=www)\.")


def render(report: Report) -> str:
    """The verdict first. A few files are shown in full, and many as a table."""
    blocks: list[str] = []
    if len(report.files) != 1:
        blocks += [f"# {_text(wording.verdict(report))}", *_checklist(report.files)]
        blocks += _files(report)
    if len(report.files) <= grouping.MOST_FILES_IN_FULL:
        for file in report.files:
            blocks += _file(file, alone=len(report.files) == 1)
    room = MOST_BYTES
    kept = [block for block in blocks if (room := room - len(block.encode()) - 2) > 0]
    if len(kept) < len(blocks):
        kept.append("The rest is left out for its length.")
    used = f" with {wording.vocabularies(report)}" if report.vocabularies else ""
    notes = [f"Checked by xlvalidate {__version__}{used}", *wording.choices(report.settings)]
    return "\n\n".join([*kept, "---", _text(". ".join(notes) + ".")]) + "\n"


def _files(report: Report) -> Iterator[str]:
    rows = []
    for file in sorted(report.files, key=lambda file: file.passed)[:_MOST_FILES]:
        cause = causes.leading_cause(file, report.settings)
        lead = [brief(cause.message, 200), mark_of(file, cause.rule)] if cause else ["", ""]
        rows.append([file.path, f"{wording.status(file)}: {wording.outcome(file)}", *lead])
    yield from ("## Files", _table(("File", "Verdict", "Leading cause", "Who acts"), rows))
    if rest := len(report.files) - len(rows):
        yield f"{plural(rest, 'more file')} not listed."
    if tallies := grouping.rules_by_files(report.files):
        rows = [[it.rule, it.level, f"{it.files:,}", f"{it.findings:,}"] for it in tallies]
        yield from ("## Rules", _table(("Rule", "Level", "Files", "Findings"), rows))


def _file(file: FileReport, alone: bool) -> Iterator[str]:
    top = "#" if alone else "##"
    yield f"{top} {_text(wording.file_verdict(file))}"
    if file.format:
        producer = file.summary.get("producer")
        by = f", written by {producer}" if producer else ""
        yield _text(f"This is {wording.format_name(file)}{by}. Line numbers are those of the file.")
    if alone:
        yield from _checklist([file])
    found = grouping.groups(file)
    if listed := causes.causes_of(file, found):
        rows = [
            [it.level, f"{it.count:,}", brief(it.message, 300), it.rule, mark_of(file, it.rule)]
            for it in listed[:_MOST_CAUSES]
        ]
        yield f"{top}# Causes"
        yield _table(("Level", "Findings", "Cause", "Rule", "Who acts"), rows)
        if rest := len(listed) - len(rows):
            yield f"{plural(rest, 'more cause')} not listed."
    if offer := offers.offer(file):
        yield from (_text(offer.text.replace("`fix`", "This command")), _code([offer.command]))
    for group in found:
        times = plural(group.count, "time")
        yield f"{top}# {group.level.capitalize()}: {_text(group.rule)} ({times})"
        yield from _examples(group)
    parts = [*sections.of(file, but="checklist"), *([fix] if "fix" in file.extra else [])]
    for part in parts:
        yield _code(terminal.draw(part.text(file), width=100).splitlines())


def _examples(group: grouping.Group) -> Iterator[str]:
    shown = group.examples(_EXAMPLES)
    hint, said = grouping.shared_hint(shown), None
    for finding in shown:
        if finding.message != said:
            yield _paragraph(said := finding.message)
        if places := grouping.places(finding):
            labels = [place.message and f"  <- {place.message}" for place in places]
            yield _code(f"{p.line} | {p.excerpt}{it}" for p, it in zip(places, labels, strict=True))
        if hint is None and finding.hint:
            yield f"**What to do:** {_text(finding.hint)}"
    if hint:
        yield f"**What to do:** {_text(hint)}"
    if group.sources:
        yield f"Source: {_text('; '.join(group.sources))}"


def _checklist(files: Sequence[FileReport]) -> Iterator[str]:
    if listed := [file for file in files if "checklist" in file.extra]:
        rows = [[it.status, it.label, it.advice] for it in checklist.items_of(listed)]
        yield from ("## Submission checklist", _table(("Status", "Item", "What to do"), rows))


def _text(text: str) -> str:
    """Text that stays text: on one line, with no markup, link or mention."""
    escaped = _SPECIAL.sub(r"\\\g<0>", printable(text.strip()))
    # A word joiner cannot be seen, and is the one thing that stops GitHub's automatic links.
    return _LINKED.sub(lambda found: f"{found[0]}&#8288;", escaped)


def _paragraph(text: str) -> str:
    """At the start of a line, more characters have a meaning."""
    return re.sub(r"^(\d*)([#+=.)-])", r"\1\\\2", _text(text))


def _code(lines: Iterable[str]) -> str:
    content = "\n".join(map(printable, lines))
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", content))])
    return f"{fence}text\n{content}\n{fence}"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    cells = [header, ["---"] * len(header), *([_text(cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)
