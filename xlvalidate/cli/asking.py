"""--suggested, --questions, --answers and --ask, for each command that has questions."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import Context
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from xlvalidate.cli.messages import fitted
from xlvalidate.cli.output import notify
from xlvalidate.core.shell import shell_command
from xlvalidate.core.text import listed
from xlvalidate.core.values import number
from xlvalidate.core.writing import write_atomically
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.targets import check_targets

if TYPE_CHECKING:
    from xlvalidate.engine.entries import Entry
    from xlvalidate.questions.answers import Inquiry, Prompt

_FILE = click.Path(readable=False)
_OPTIONS = (
    click.option(
        "--suggested",
        is_flag=True,
        help="Also take the suggested answer to each question that has one.",
    ),
    click.option(
        "--questions",
        type=_FILE,
        metavar="FILE",
        help="Write the open questions as YAML to fill in.",
    ),
    click.option("--answers", type=_FILE, metavar="FILE", help="Use the answers in such a file."),
    click.option("--ask", is_flag=True, help="Ask the questions at the terminal."),
)


def question_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the parameters `suggested`, `questions`, `answers` and `ask`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


class Asking:
    """The answers file, the questions file and the terminal of one run.

    A command checks `outputs` with its other targets, calls `read`, and makes its `Answers` of
    `given`, `prompt` and `reserved`. After the work it reports `notes`, and calls `write`.
    `several` says that a reply serves more files than the one that asks.
    """

    def __init__(
        self, questions: str | None, answers: str | None, ask: bool, several: bool = False
    ) -> None:
        self._questions, self._answers, self._several = questions, answers, several
        self.prompt: Prompt | None = self._ask if ask else None
        self.given: dict[str, Entry] = {}
        # The keys that are filled in in the questions file, and that --answers does not give.
        self.reserved: list[str] = []
        # What the questions file is to keep, and the last reply to each question.
        self._answered: dict[str, str] = {}
        self._replies: dict[str, str] = {}

    def outputs(self, inputs: Sequence[str]) -> list[Path]:
        """The questions file, unless it is the answers file too: that is checked here."""
        questions, answers = self._questions, self._answers
        if not questions:
            return []
        if answers and os.path.realpath(questions) == os.path.realpath(answers):
            if os.path.exists(answers):
                # It is written again with its answers, and stays an input for every other output.
                Context().run(check_targets, [questions], inputs)
                return []
            self._answers = None
        return [Path(questions)]

    def read(self) -> None:
        from xlvalidate.questions.answers import filled_in, read_answers, text_of

        self.given = read_answers(self._answers) if self._answers else {}
        used = {key: text_of(entry) for key, entry in self.given.items() if text_of(entry)}
        filled = filled_in(Path(self._questions)) if self._questions else {}
        folded = {key.casefold(): answer for key, answer in used.items()}
        self.reserved = [key for key in filled if folded.get(key.casefold()) != filled[key]]
        kept = set(map(str.casefold, filled))
        self._answered = filled | {key: used[key] for key in used if key.casefold() not in kept}

    def notes(self) -> list[str]:
        """Says so if the questions file holds answers that were not used."""
        unused = [key for key in self.reserved if not self._replies.get(key)]
        if not (unused and self._questions):
            return []
        option = shell_command(["--answers", self._questions])
        return [
            f"What {self._questions} answers to {listed(unused)} was not used, since --questions "
            f"only writes that file. To use it, give {option}."
        ]

    def write(self, questions: Iterable[Mapping[str, Any]], then: str = "") -> None:
        """Write the questions file, if one is wanted. `then` is what to do once it is filled in."""
        from xlvalidate.questions.answers import questionnaire

        if not self._questions:
            return
        answered = self._answered | {key: reply for key, reply in self._replies.items() if reply}
        text = questionnaire(questions, answered, *filter(None, [then]))
        try:
            write_atomically(Path(self._questions), text.encode())
        except OSError as error:
            raise XlvalidateError(f"Cannot write {self._questions}: {error.strerror}.") from None

    def _ask(self, inquiry: "Inquiry") -> str:
        """On standard error, which leaves standard output to the report."""
        question = inquiry.question
        numbered = _numbered(inquiry.choices)
        notify(inquiry.problem)
        notify(f"{inquiry.path}: {question.text}" if inquiry.path else question.text)
        if not inquiry.problem:
            notify(f"  {question.evidence}")
            if self._several:
                notify("  Your answer also serves the other files that have this question.")
        marks = {choice: f"{key})" for key, choice in numbered.items()}
        for choice in question.choices:
            suggested = "  (suggested)" if choice == question.suggestion else ""
            notify(f"  {marks.get(choice, '-')} {choice}{suggested}")
        offers = ["a number takes that choice"] if numbered else []
        offers += ["y takes the suggestion"] if question.suggestion else []
        offers.append("Enter leaves it open")
        click.echo(fitted(f"Your answer ({', '.join(offers)}):") + " ", nl=False, err=True)
        reply = sys.stdin.readline().strip() if sys.stdin else ""
        if question.suggestion and reply.lower() in ("y", "yes"):
            reply = question.suggestion
        self._replies[question.key] = numbered.get(reply, reply)
        return self._replies[question.key]


def _numbered(choices: Sequence[str]) -> dict[str, str]:
    """Choices by their numbers. Choices that are numbers get no others, or 2 could mean 1."""
    if any(number(choice) is not None for choice in choices):
        return {}
    return {str(at): choice for at, choice in enumerate(choices, 1)}
