"""A repair as data: places, and what to do at each. A place is the ordinal of a start tag."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from xlvalidate.formats.mzidentml.writing.elements import NewElement

_STEP_BITS = 28
_STEP_MASK = (1 << _STEP_BITS) - 1


@dataclass(frozen=True, slots=True)
class SetAttribute:
    """An edit that sets an attribute, or drops it if the value is None."""

    name: str
    # None drops it.
    value: str | None


@dataclass(frozen=True, slots=True)
class RenameAttribute:
    """An edit that renames an attribute and keeps its value."""

    name: str
    new_name: str


@dataclass(frozen=True, slots=True)
class Replace:
    """An edit that replaces the whole element, by another or by nothing."""

    element: NewElement | None


@dataclass(frozen=True, slots=True)
class AddChild:
    """An edit that adds a child, after the last one that the schema allows before it."""

    element: NewElement


@dataclass(frozen=True, slots=True)
class SetText:
    """An edit that replaces the text of an element."""

    text: str


@dataclass(frozen=True, slots=True)
class SortChildren:
    """An edit that puts children into the schema's order. Those of one kind keep theirs."""


@dataclass(frozen=True, slots=True)
class CommentOutText:
    """An edit that turns the text between an element's children into a comment."""


@dataclass(frozen=True, slots=True)
class Unwrap:
    """An edit that puts a start tag on one line, with one attribute written as name="value"."""

    attribute: str


@dataclass(frozen=True, slots=True)
class BeginLine:
    """An edit that breaks the line before a start tag, unless it is the first markup there."""


@dataclass(frozen=True, slots=True)
class JoinLinesBefore:
    """An edit that joins the lines before the root, if that begins later than on this line."""

    line: int


LineEdit = Unwrap | BeginLine | JoinLinesBefore
Edit = (
    SetAttribute
    | RenameAttribute
    | Replace
    | AddChild
    | SetText
    | SortChildren
    | CommentOutText
    | LineEdit
)
DROP = Replace(None)


class Change(NamedTuple):
    """One kind of change, as the report and the repaired file list it."""

    rule: str
    what: str
    # For an assumption: the key of the question, its answer, and who gave that.
    question: str | None = None
    answer: str | None = None
    suggested: bool = False


class Step(NamedTuple):
    """The edits to make at one element, with the change under which they are reported."""

    change: Change
    edits: tuple[Edit, ...]
    # False for what only follows from another step, such as a reference to a merged element.
    counted: bool = True


class Plan:
    """The steps of one pass. A million places share a few steps, and take 8 bytes each."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._numbers: dict[Step, int] = {}
        self._codes = array("q")

    def __bool__(self) -> bool:
        return bool(self._codes)

    def number(self, step: Step) -> int:
        """The number by which `put` names a step that is taken at many places."""
        number = self._numbers.setdefault(step, len(self.steps))
        if number == len(self.steps):
            self.steps.append(step)
        return number

    def put(self, place: int, number: int) -> None:
        self._codes.append(place << _STEP_BITS | number)

    def add(self, place: int, change: Change, *edits: Edit) -> None:
        self.put(place, self.number(Step(change, edits)))

    def follow(self, place: int, change: Change, *edits: Edit) -> None:
        self.put(place, self.number(Step(change, edits, counted=False)))

    def take(self, other: "Plan", rules: Collection[str]) -> None:
        """Add the steps that another plan has for these rules."""
        numbers = [self.number(s) if s.change.rule in rules else None for s in other.steps]
        self._codes.extend(
            code & ~_STEP_MASK | number
            for code in other._codes
            if (number := numbers[code & _STEP_MASK]) is not None
        )

    def counts(self) -> Counter[Change]:
        counts: Counter[Change] = Counter()
        for number, count in Counter(map(_STEP_MASK.__and__, self._codes)).items():
            if self.steps[number].counted:
                counts[self.steps[number].change] += count
        return counts

    def __iter__(self) -> Iterator[tuple[int, Step]]:
        """In the order of the file."""
        self._codes = array("q", sorted(self._codes))
        steps = self.steps
        return ((code >> _STEP_BITS, steps[code & _STEP_MASK]) for code in self._codes)
