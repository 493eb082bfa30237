"""Where answers come from: a file, a person at the terminal, or the suggestions."""

import json
import re
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple, NoReturn, TypeVar

from xlvalidate.core.decoding import decode
from xlvalidate.core.text import printable
from xlvalidate.engine.entries import Entry, parse_yaml, read_yaml
from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.questions.topics import TOPICS, Question
from xlvalidate.vocabulary import Vocabulary

ANSWERS_VERSION = "1"
_MOST_BYTES = 10_000_000
Result = TypeVar("Result")


class Inquiry(NamedTuple):
    """A question as it is put to a person: about which file, and after which wrong reply."""

    path: str
    question: Question
    # Those of its choices that are answers as they stand. The others describe one.
    choices: tuple[str, ...]
    # What was wrong with the last reply.
    problem: str


# An empty reply leaves the question open.
Prompt = Callable[[Inquiry], str]


class Answer(NamedTuple):
    """The answer to one question, as understood and as written, and whether it was suggested."""

    key: str
    # In its plain form, and as it was given.
    value: str
    written: str
    suggested: bool = False


def text_of(answer: Entry) -> str:
    """An answer as it is written. A list, as of ion series, is joined by commas."""
    return " ".join(", ".join(answer.texts()).split())


def read_answers(path: str) -> dict[str, Entry]:
    return _answers_in(read_yaml(Path(path)))


def filled_in(path: Path) -> dict[str, str]:
    """The answers in a file of questions that will be written again, so that none is lost."""
    if not (path.is_file() and path.stat().st_size):
        return {}
    try:
        with path.open("rb") as stream:
            found = _answers_in(parse_yaml(decode(stream.read(_MOST_BYTES)), str(path)))
        return {key: text_of(entry) for key, entry in found.items() if text_of(entry)}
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


class _WrongReply(Exception):
    """The file contradicts a reply from the terminal, so its question is to be asked again."""


class Answers:
    """Gives the answer to each question of a repair, if there is one.

    A wrong answer is refused here, whether or not a file comes to ask its question. `reserved`
    has the keys of answers that the author has written down and that are not in use. Their
    questions take no suggestion.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        given: Mapping[str, Entry] | None = None,
        suggested: bool = False,
        prompt: Prompt | None = None,
        reserved: Iterable[str] = (),
    ) -> None:
        self._vocabulary = vocabulary
        self._suggested = suggested
        self._prompt = prompt
        self._reserved = {key.casefold() for key in reserved}
        self._path = ""
        # The questions that the person at the terminal has seen, and why a reply was wrong.
        self._prompted: set[str] = set()
        self._problems: dict[str, str] = {}
        self._replies: dict[str, Entry] = {}
        self._left_empty: set[str] = set()
        # The keys of the questions that the current file has asked.
        self.asked: set[str] = set()
        # By key, its questions whose suggestion is not taken, since an answer may be meant for it.
        self.withheld: dict[str, Question] = {}
        self.given: dict[str, Entry] = {}
        for key, entry in (given or {}).items():
            self._add(key, entry)

    def _add(self, key: str, entry: Entry) -> None:
        topic, _, subject = key.partition("/")
        if topic not in TOPICS:
            entry.refuse(f"There is no question '{topic}'.{did_you_mean(topic, TOPICS)}")
        if not text_of(entry):
            self._left_empty.add(key.casefold())
            return
        if text_of(self.given.setdefault(key.casefold(), entry)) != text_of(entry):
            entry.refuse(f"{key} is answered twice. The letter case of a key does not count.")
        self._read(Question(topic, "", (), subject=subject), entry)

    def settle(self, path: str, work: Callable[[], Result]) -> Result:
        """Do the work on one file, which asks its questions through `to`.

        The work is begun again after a wrong reply, and where a suggestion was withheld for an
        answer that then found its own question.
        """
        self._path, self.asked = path, set()
        while True:
            self.withheld = {}
            with suppress(_WrongReply):
                result = work()
                if all(map(self._may_be_answered, self.withheld.values())):
                    return result

    def notes(self) -> list[str]:
        """A sentence for each suggestion that the current file did not take."""
        return [
            f"The suggestion for {key} was not taken in {self._path}, since an answer that is not "
            "in use may be meant for it."
            for key in self.withheld
        ]

    def has(self, question: Question) -> bool:
        """Whether an answer was given under the very key of this question."""
        return question.key.casefold() in self.given

    def to(self, question: Question) -> Answer | None:
        key = question.key
        self.asked.add(key)
        self.withheld.pop(key, None)
        entry = self._given_to(question) or self._reply(question)
        if entry:
            return Answer(key, self._read(question, entry), text_of(entry))
        if not (self._suggested and (suggestion := question.suggestion)):
            return None
        if self._may_be_answered(question):
            self.withheld[key] = question
            return None
        return Answer(key, question.read(suggestion, self._vocabulary), suggestion, True)

    def refuse(self, question: Question, problem: str) -> NoReturn:
        """Refuse an answer that has the right form, and that the file contradicts."""
        entry = self._given_to(question)
        assert entry
        self._refuse(question, entry, problem)

    def _refuse(self, question: Question, entry: Entry, problem: str) -> NoReturn:
        if entry is self._replies.pop(question.key, None):
            self._prompted.remove(question.key)
            self._problems[question.key] = problem
            raise _WrongReply
        entry.refuse(f"{question.key}: {problem}")

    def _given_to(self, question: Question) -> Entry | None:
        """An answer to the bare topic serves for every subject."""
        own = self.given.get(question.key.casefold()) or self._replies.get(question.key)
        return own or self.given.get(question.topic)

    def _may_be_answered(self, question: Question) -> bool:
        """Whether an answer that is not in use may be meant for this question."""
        key = question.key.casefold()
        if key in self._reserved or question.topic in self._reserved:
            return True
        # Its author has seen the question beside the other answers, and left it open.
        if key in self._left_empty:
            return False
        strays = unused(self.given, self.asked)
        return any(stray.partition("/")[0] == question.topic for stray in strays)

    def _read(self, question: Question, entry: Entry) -> str:
        try:
            return question.read(text_of(entry), self._vocabulary)
        except ValueError as error:
            self._refuse(question, entry, str(error))

    def _reply(self, question: Question) -> Entry | None:
        if self._prompt is None or question.key in self._prompted:
            return None
        self._prompted.add(question.key)
        choices = tuple(each for each in question.choices if not self._problem(question, each))
        problem = self._problems.pop(question.key, "")
        while reply := self._prompt(Inquiry(self._path, question, choices, problem)).strip():
            if not (problem := self._problem(question, reply)):
                self._replies[question.key] = Entry.of(reply, "your answer")
                return self._replies[question.key]
        return None

    def _problem(self, question: Question, reply: str) -> str:
        try:
            question.read(reply, self._vocabulary)
        except ValueError as error:
            return str(error)
        return ""


def unused(given: Mapping[str, Entry], asked: Iterable[str]) -> list[str]:
    """The keys of the answers that none of these questions takes."""
    answered = {key.casefold(): key for key, entry in given.items() if text_of(entry)}
    keys = {key.casefold() for key in asked}
    used = {key if key in answered else key.partition("/")[0] for key in keys}
    return [key for folded, key in answered.items() if folded not in used]


def unused_notes(given: Mapping[str, Entry], asked: Collection[str]) -> list[str]:
    """A sentence for each answer that none of these questions takes, with the nearest key."""
    notes = []
    for key in unused(given, asked):
        entry, topic = given[key], key.partition("/")[0]
        where = f" ({entry.file}:{entry.line})" if entry.line else ""
        note = f"The answer to {key}{where} was not used, since it fits no question."
        # "threshold" and "protein-threshold" are mistaken for each other. Other topics are not.
        family = topic.removeprefix("protein-")
        alike = [
            each for each in asked if each.partition("/")[0].removeprefix("protein-") == family
        ]
        if nearest := get_close_matches(key, alike, 1, 0):
            note += f" The nearest key is {nearest[0]}."
        else:
            note += " An answer supplies what a file lacks, and does not replace what it states."
        notes.append(note)
    return notes


def questionnaire(
    questions: Iterable[Mapping[str, Any]],
    answered: Mapping[str, str],
    then: str = "run `xlvalidate fix --answers` with this file",
) -> str:
    """An answers file to fill in, from the questions of a report. It keeps what is answered."""
    lines = [
        f"# Write each answer after its colon, then {then}.",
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
