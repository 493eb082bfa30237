"""What `fix` did to a file, what it assumed, and what it asks."""

import re
from collections.abc import Iterator
from typing import Any

from xlvalidate.core.text import plural
from xlvalidate.findings import FileReport
from xlvalidate.reports import templating, wording
from xlvalidate.reports.terminal import Line, Prose

_MOST_LISTED = 20
# An attribute, a word or a single character.
_PIECE = re.compile(r"""[\w:]+="[^"\n]*"|</?[\w:]+|\w+|.""", re.DOTALL)


def headline(file: FileReport) -> str:
    fix = file.extra["fix"]
    made = sum(change["count"] for change in (*fix["repairs"], *fix["assumptions"]))
    if not made:
        said = fix["note"] or (
            "Nothing here can be repaired without more to go on."
            if not file.passed
            else "There is nothing to repair."
        )
        return said + (f" It was copied to {fix['output']}." if fix["output"] else "")
    before = f"It had {wording.tally(fix['before'])}."
    if fix["output"] is None:
        return (
            f"{plural(made, 'repair')} would be made to {fix['input']}. "
            f"{before} Nothing was written."
        )
    where = "in place" if fix["output"] == fix["input"] else f"and written to {fix['output']}"
    return f"{fix['input']} was repaired {where}, with {plural(made, 'change')}. {before}"


def basis(change: dict[str, Any]) -> str:
    source = "the suggested answer" if change["suggested"] else "your answer"
    return f"By {source} to {change['question']}: {change['answer']}"


def how_to_answer(questions: list[dict[str, Any]]) -> str:
    suggested = sum(bool(question["suggestion"]) for question in questions)
    ways = (
        "Answer with --ask, or fill in the file that --questions FILE writes and give it as "
        "--answers FILE."
    )
    return ways + (
        f" --suggested takes {'the suggestion' if suggested == 1 else 'the suggestions'}."
        if suggested
        else ""
    )


def question_lines(questions: list[dict[str, Any]]) -> Iterator[Line]:
    for question in questions:
        yield [(f"  {question['question']}", "bold yellow"), (f"  {question['key']}", "dim")]
        yield Prose(question["evidence"], indent=4)
        yield Prose(f"Choices: {' | '.join(question['choices'])}", indent=4)
        if question["suggestion"]:
            yield Prose(f"Suggested: {question['suggestion']}", "green", indent=4)
    yield Prose(how_to_answer(questions), "dim", indent=2)


def text(file: FileReport) -> Iterator[Line]:
    fix = file.extra["fix"]
    yield Prose(headline(file), "bold")
    yield from (Prose(note, "yellow") for note in fix.get("notes", ()))
    for title, changes in ("Repaired", fix["repairs"]), ("Assumed", fix["assumptions"]):
        if changes:
            yield from ("", [(title, "bold")])
        width = max((len(f"{change['count']:,}") for change in changes), default=0)
        shown = sorted(changes, key=lambda change: -change["count"])
        # Every assumption is shown, since it is the author's to check.
        shown = shown[:_MOST_LISTED] if title == "Repaired" else shown
        for change in shown:
            yield [
                (f"  {change['count']:>{width},}  ", "bold green"),
                (change["what"], ""),
                (f"  {change['rule']}", "dim"),
            ]
            if title == "Assumed":
                yield Prose(basis(change), "yellow", indent=width + 4)
        if rest := len(changes) - len(shown):
            yield Prose(
                f"The HTML and JSON reports list {plural(rest, 'more kind')}.", "dim", indent=2
            )
    if fix["questions"]:
        yield from ("", [("Questions", "bold")])
        yield from question_lines(fix["questions"])
    if fix["advice"]:
        yield from ("", [("Left", "bold")])
        for rule, advice in fix["advice"].items():
            yield Prose(f"{rule} ({file.rules.get(rule, 0):,}): {advice}", indent=2)


def marked(text: str, other: str) -> list[list[tuple[str, bool]]]:
    """The lines of `text` in pieces, each with whether it differs from `other`."""
    from difflib import SequenceMatcher

    ours, theirs = (_PIECE.findall(each) for each in (text, other))
    blocks = SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks()
    same = {at for block in blocks for at in range(block.a, block.a + block.size)}
    lines: list[list[tuple[str, bool]]] = [[]]
    for at, piece in enumerate(ours):
        if piece == "\n":
            lines.append([])
        else:
            lines[-1].append((piece, bool(other) and at not in same and not piece.isspace()))
    return lines


def html(file: FileReport) -> str:
    return templating.render(
        "fix.html",
        file=file,
        fix=file.extra["fix"],
        headline=headline(file),
        basis=basis,
        marked=marked,
        next_step=how_to_answer(file.extra["fix"]["questions"]),
    )
