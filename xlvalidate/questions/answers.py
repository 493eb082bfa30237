"""Where answers come from: a file, a person at the terminal, or the suggestions."""

import json
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from xlvalidate.core.decoding import decode
from xlvalidate.core.text import printable
from xlvalidate.engine.entries import Entry, parse_yaml, read_yaml
from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.questions.topics import TOPICS, Question
from xlvalidate.vocabulary import Vocabulary

ANSWERS_VERSION = "1"
_MOST_BYTES = 10_000_000
# Given a question and what was wrong with the last reply. An empty reply leaves it open.
Prompt = Callable[[Question, str], str]


class Answer(NamedTuple):
    """The answer to one question, as understood and as written, and whether it was suggested."""

    key: str
    # In its plain form, and as it was given.
    value: str
    written: str
    suggested: bool = False


def read_answers(path: str) -> dict[str, Entry]:
    return _answers_in(read_yaml(Path(path)))


def filled_in(path: Path) -> dict[str, str]:
    """The answers in a file of questions that will be written again, so that none is lost."""
    if not (path.is_file() and path.stat().st_size):
        return {}
    try:
        with path.open("rb") as stream:
            found = _answers_in(parse_yaml(decode(stream.read(_MOST_BYTES)), str(path)))
        return {key: entry.text() for key, entry in found.items() if entry.text().strip()}
    except XlvalidateError as error:
        raise XlvalidateError(
            f"Will not write over {path}, which is no file of questions. {error}"
        ) from None


def _answers_in(document: Entry) -> dict[str, Entry]:
    keys = document.mapping(("answers_version", "answers"), ("answers_version",))
    if (version := keys["answers_version"]).text() != ANSWERS_VERSION:
        version.refuse(
            f"This release reads answers_version {ANSWERS_VERSION}, not {version.value}."
        )
    return keys["answers"].mapping() if "answers" in keys and keys["answers"].value else {}


class Answers:
    """Gives the answer to each question of a repair, if there is one.

    A wrong answer is refused here, whether or not a file comes to ask its question.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        given: Mapping[str, Entry] | None = None,
        suggested: bool = False,
        prompt: Prompt | None = None,
    ) -> None:
        self._vocabulary = vocabulary
        self._suggested = suggested
        self._prompt = prompt
        self._asked: set[str] = set()
        self.given: dict[str, Entry] = {}
        for key, entry in (given or {}).items():
            if (topic := key.partition("/")[0]) not in TOPICS:
                entry.refuse(f"There is no question '{topic}'.{did_you_mean(topic, TOPICS)}")
            if entry.text().strip():
                self.given[key.casefold()] = entry
                self._read(Question(topic, "", (), subject=key.partition("/")[2]), entry)

    def to(self, question: Question) -> Answer | None:
        key = question.key
        entry = self._given_to(question) or self._reply(question)
        if entry:
            return Answer(key, self._read(question, entry), entry.text().strip())
        if self._suggested and (suggestion := question.suggestion):
            return Answer(key, question.read(suggestion, self._vocabulary), suggestion, True)
        return None

    def refuse(self, question: Question, problem: str) -> NoReturn:
        """Refuse an answer that has the right form, and that the file contradicts."""
        entry = self._given_to(question)
        assert entry
        entry.refuse(f"{question.key}: {problem}")

    def _given_to(self, question: Question) -> Entry | None:
        """An answer to the bare topic serves for every subject."""
        return self.given.get(question.key.casefold()) or self.given.get(question.topic)

    def _read(self, question: Question, entry: Entry) -> str:
        try:
            return question.read(entry.text().strip(), self._vocabulary)
        except ValueError as error:
            entry.refuse(f"{question.key}: {error}")

    def _reply(self, question: Question) -> Entry | None:
        if self._prompt is None or question.key in self._asked:
            return None
        self._asked.add(question.key)
        problem = ""
        while reply := self._prompt(question, problem).strip():
            try:
                question.read(reply, self._vocabulary)
            except ValueError as error:
                problem = str(error)
            else:
                self.given[question.key.casefold()] = Entry.of(reply, "your answer")
                return self._given_to(question)
        return None


def questionnaire(questions: Iterable[Mapping[str, Any]], answered: Mapping[str, str]) -> str:
    """An answers file to fill in, from the questions of a report. It keeps what is answered."""
    lines = [
        "# Write each answer after its colon, then run `xlvalidate fix --answers` with this file.",
        "# A question that you leave empty stays open.",
        f"answers_version: {ANSWERS_VERSION}",
        "answers:",
    ]
    lines += [f"  {_scalar(key)}: {_scalar(answer)}" for key, answer in answered.items()]
    for question in {
        each["key"]: each for each in questions if each["key"] not in answered
    }.values():
        notes = [question["question"], question["evidence"]]
        notes.append(f"Choices: {' | '.join(question['choices'])}")
        notes += [f"Suggested: {question['suggestion']}"] if question["suggestion"] else []
        lines.append("")
        lines += [f"  # {line}" for note in notes for line in textwrap.wrap(printable(note), 94)]
        lines.append(f"  {_scalar(question['key'])}:")
    return "\n".join(lines) + "\n"


def _scalar(text: str) -> str:
    plain = re.fullmatch(r"[A-Za-z0-9]([A-Za-z0-9 ./=-]*[A-Za-z0-9])?", text)
    return text if plain else json.dumps(text, ensure_ascii=not text.isprintable())
