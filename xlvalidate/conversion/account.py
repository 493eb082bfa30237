"""The account of one conversion: what was done, assumed, asked and left out."""

from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath
from typing import Any, Literal, NamedTuple, NoReturn

from xlvalidate.core.text import plural
from xlvalidate.questions.answers import Answer, Answers
from xlvalidate.questions.conversion_topics import LEAVE_OUT
from xlvalidate.questions.topics import Question
from xlvalidate.vocabulary import Vocabulary

Test = Literal["reading", "protein", "site", "mass", "spectrum"]
_MOST_NAMED = 10_000
_FAILURES: dict[Test, str] = {
    "reading": "cannot be read",
    "protein": "cannot be placed in a protein",
    "site": "cannot have been linked where the table says",
    "mass": "cannot have the mass that the table says",
    "spectrum": "cannot be found in the peak lists",
}
_REMEDIES: dict[Test, str] = {
    "reading": "If the table was edited, give the engine's own.",
    "protein": "Give the whole FASTA file that was searched with --fasta.",
    "site": "If the settings are not those of this search, give them with --settings.",
    "mass": "If the settings are not those of this search, give them with --settings.",
    "spectrum": "Give the whole peak lists that were searched with --spectra.",
}


class Stopped(Exception):
    """No true file can be written. The text says why, in whole sentences."""


class RowError(Exception):
    """A row fails a test. The reason is a clause without a full stop."""

    def __init__(self, test: Test, reason: str) -> None:
        self.test, self.reason = test, reason


class FailedRow(NamedTuple):
    """A row that is not in the file, and why."""

    file: str
    line: int
    test: Test
    reason: str


def line_in_words(file: str, line: int) -> str:
    """A row's place. The report has the table's folder once, at its head."""
    return f"line {line} of {PurePath(file).name}"


class Account:
    """Collects what the report says of a conversion, and puts its questions.

    For an audit, which keeps no file, `lenient` takes every suggestion and needs no answer.
    """

    def __init__(self, answers: Answers, vocabulary: Vocabulary, lenient: bool = False) -> None:
        self._answers, self.vocabulary, self.lenient = answers, vocabulary, lenient
        self.engine: str | None = None
        # By their use: tables, settings, fasta and spectra.
        self.files: dict[str, list[str]] = {}
        self.counts: Counter[str] = Counter()
        self.done: list[str] = []
        self.assumptions: list[dict[str, Any]] = []
        self.failed: Counter[Test] = Counter()
        # What to try in place of leaving out the rows that fail a test.
        self.remedies = dict(_REMEDIES)
        self._failed_rows: list[FailedRow] = []
        self._questions: dict[str, Question] = {}
        self._needed: set[str] = set()

    def note(self, sentence: str) -> None:
        if sentence not in self.done:
            self.done.append(sentence)

    def ask(self, question: Question, needed: bool = False) -> Answer | None:
        """The answer, if there is one. Without a `needed` answer, no file is written."""
        if self.lenient:
            if not question.suggestion:
                return None
            value = question.read(question.suggestion, self.vocabulary)
            return Answer(question.key, value, question.suggestion, True)
        answer = self._answers.to(question)
        if answer is None:
            self._questions.setdefault(question.key, question)
            if needed:
                self._needed.add(question.key)
        return answer

    def refuse(self, question: Question, problem: str) -> NoReturn:
        self._answers.refuse(question, problem)

    def assume(self, what: str, answer: Answer) -> None:
        entry = {"what": what, "question": answer.key, "answer": answer.written}
        entry_with_source = entry | {"suggested": answer.suggested}
        if entry_with_source not in self.assumptions:
            self.assumptions.append(entry_with_source)

    def stop_for_answers(self) -> None:
        if self._needed:
            keys = ", ".join(key for key in self._questions if key in self._needed)
            raise Stopped(f"It needs an answer to {keys}.")

    def fail(self, file: str, line: int, error: RowError) -> None:
        self.failed[error.test] += 1
        if self.failed[error.test] <= _MOST_NAMED:
            self._failed_rows.append(FailedRow(file, line, error.test, error.reason))

    def first_failure(self, tests: Iterable[Test] = _FAILURES) -> str:
        """The first row that failed one of these tests, its reason, and what to do about it."""
        row = next(row for row in self._failed_rows if row.test in tests)
        return f"In {line_in_words(row.file, row.line)}, {row.reason}. {self.remedies[row.test]}"

    def settle_failed_rows(self) -> None:
        """Ask whether to leave out the rows that failed, and stop unless all may go."""
        kept: list[Test] = []
        for test, count in self.failed.items():
            share = f"{count:,} of {plural(self.counts['rows'], 'row')} {_FAILURES[test]}"
            evidence = f"{share}. {self.first_failure([test])}"
            question = Question("failed-rows", evidence, (LEAVE_OUT,), subject=test)
            if answer := self.ask(question, needed=True):
                self.assume(f"Left out {plural(count, 'row')} that {_FAILURES[test]}.", answer)
                self.counts["left_out"] += count
            else:
                kept.append(test)
        if kept:
            count = sum(self.failed[test] for test in kept)
            rows = plural(self.counts["rows"], "row")
            verb = "fails" if count == 1 else "fail"
            raise Stopped(f"{count:,} of {rows} {verb} a test. {self.first_failure(kept)}")

    def to_dict(self) -> dict[str, Any]:
        questions = [
            {"key": key, "question": each.text, "evidence": each.evidence}
            | {"choices": list(each.choices), "suggestion": each.suggestion}
            | {"needed": key in self._needed}
            for key, each in self._questions.items()
        ]
        names = ("rows", "unmatched", "merged", "left_out", "matches", "spectra")
        return {
            "engine": self.engine,
            **{use: self.files.get(use, []) for use in ("tables", "settings", "fasta", "spectra")},
            "counts": {name: self.counts[name] for name in names},
            "done": list(self.done),
            "assumptions": list(self.assumptions),
            "questions": sorted(questions, key=lambda each: not each["needed"]),
            "failed": dict(self.failed),
            "failed_rows": [row._asdict() for row in self._failed_rows],
        }
