"""Fields that are worked out within a record: a length, a fact, the verdict of a condition."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlvalidate.core.records import Node, Shape
from xlvalidate.engine.context import Context
from xlvalidate.engine.facts import RecordFact
from xlvalidate.engine.fields import Field, Hit, LocalField, Test, owners_of
from xlvalidate.engine.needs import Needs
from xlvalidate.engine.paths import PARENT
from xlvalidate.vocabulary import Vocabulary

TRUE, FALSE = "true", "false"
_MOST_SHAPES = 10_000


@dataclass(frozen=True)
class LengthField(Field):
    """A field whose value is the length of another field's value."""

    of: Field

    def hits(self, node: Node, context: Context) -> list[Hit]:
        return [
            Hit(None if hit.value is None else str(len(hit.value.strip())), hit.place)
            for hit in self.of.hits(node, context)
        ]

    def describe(self, vocabulary: Vocabulary) -> str:
        return f"the length of {self.of.describe(vocabulary)}"

    def never(self, sample: Node, context: Context) -> bool:
        return self.of.never(sample, context)

    def need(self, needs: Needs, context: Context) -> None:
        self.of.need(needs, context)


@dataclass(frozen=True)
class _AtSteps(Field):
    steps: tuple[str, ...]

    def describe(self, vocabulary: Vocabulary) -> str:
        return "/".join(self.steps) or "the element"

    def never(self, sample: Node, context: Context) -> bool:
        return LocalField(self.steps).never(sample, context)


@dataclass(frozen=True)
class PlaceField(_AtSteps):
    """The place of a streamed list, by which what was noted of its children is found."""

    def hits(self, node: Node, context: Context) -> list[Hit]:
        return [Hit(str(owner.place), owner.place) for owner in owners_of(node, self.steps)]

    def never(self, sample: Node, context: Context) -> bool:
        return False

    def need(self, needs: Needs, context: Context) -> None:
        needs.at(self.steps)


@dataclass(frozen=True)
class FactField(_AtSteps):
    """A field such as `$decoy`, which the model works out from an element in its record."""

    name: str
    fact: RecordFact

    def value_reader(self, context: Context) -> Callable[[Node], str | None]:
        name, tags = self.name, self.fact.tags
        ask = context.shared(self.fact, lambda: self.fact.reader(context))

        def read(node: Node) -> str | None:
            # An element that has waited brings the answer with it.
            if name in node.attrs:
                return node.attrs[name]
            return ask(node) if node.shape.tag in tags else ""

        return read

    def reader(self, context: Context) -> Callable[[Node], Sequence[Hit]]:
        read, steps = self.value_reader(context), self.steps
        return lambda node: [
            Hit(value, owner.place)
            for owner in owners_of(node, steps)
            if (value := read(owner)) != ""
        ]

    def hits(self, node: Node, context: Context) -> Sequence[Hit]:
        return self.reader(context)(node)

    def describe(self, vocabulary: Vocabulary) -> str:
        return " in ".join(filter(None, (self.name, "/".join(self.steps))))

    def never(self, sample: Node, context: Context) -> bool:
        return self.fact.nowhere(context) or super().never(sample, context)

    def need(self, needs: Needs, context: Context) -> None:
        needs.at(self.steps).facts[self.name] = self.value_reader(context)


@dataclass(frozen=True)
class VerdictField(_AtSteps):
    """For `some`: whether a condition holds, on each element that the steps lead to."""

    condition: Callable[[Node, Context], Test]
    # Those that the condition reads.
    fields: tuple[Field, ...]

    @property
    def may_wait(self) -> bool:
        return any(field.may_wait for field in self.fields)

    def reader(self, context: Context) -> Callable[[Node], Sequence[Hit]]:
        tests: dict[Shape, Test] = {}

        def verdict(owner: Node) -> Hit:
            if owner.shape not in tests:
                if len(tests) > _MOST_SHAPES:
                    tests.clear()
                tests[owner.shape] = self.condition(owner, context)
            test = tests[owner.shape]
            answer = test(owner) if callable(test) else test
            return Hit(None if answer is None else TRUE if answer else FALSE, owner.place)

        def read(node: Node) -> Sequence[Hit]:
            return [verdict(owner) for owner in owners_of(node, self.steps)]

        return _per_parent(read) if self.steps[:1] == (PARENT,) else read

    def hits(self, node: Node, context: Context) -> Sequence[Hit]:
        return self.reader(context)(node)

    def need(self, needs: Needs, context: Context) -> None:
        there = needs.at(self.steps)
        for field in self.fields:
            field.need(there, context)


def _per_parent(read: Callable[[Node], Sequence[Hit]]) -> Callable[[Node], Sequence[Hit]]:
    """Siblings get one answer, or a large record would take quadratic time."""
    place: int | None = None
    hits: Sequence[Hit] = ()

    def remembered(node: Node) -> Sequence[Hit]:
        nonlocal place, hits
        if node.parent is None or node.parent.place != place:
            hits = list({hit.value: hit for hit in read(node)}.values())
            place = node.parent.place if node.parent else None
        return hits

    return remembered
