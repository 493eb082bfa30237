"""A field that leaves its record: through references, or into a streamed list."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.context import Context
from xlvalidate.engine.derived_fields import PlaceField
from xlvalidate.engine.fields import UNKNOWN, Field, Hit, LocalField, Refused, Test, own_attribute
from xlvalidate.engine.joins import FactJoin, Join, ListJoin, Lookup, Noted, as_hits
from xlvalidate.engine.needs import Needs
from xlvalidate.vocabulary import Vocabulary

_MOST_ACCEPTED = 20_000


@dataclass(frozen=True)
class JoinedField(Field):
    """A field that is read through joins, from elements outside the record.

    Its hits have the place of the first reference, where the element itself is at fault.
    """

    start: Field
    joins: tuple[Join, ...]

    @property
    def may_wait(self) -> bool:
        return True

    @property
    def near(self) -> Field:
        return self.start

    @property
    def last(self) -> Field | None:
        return None if isinstance(join := self.joins[-1], FactJoin) else join.field

    @property
    def noun(self) -> str:
        """The name of what the field's first reference leads to."""
        join = self.joins[0]
        if isinstance(join, ListJoin):
            return "list"
        return (join.fact if isinstance(join, FactJoin) else join.referent).tags[0].lower()

    def follower(self, context: Context) -> Lookup:
        """A function from one value of `start` to what is found at the far end of the joins."""
        first, *others = [
            context.shared(join, partial(join.lookup, context)) for join in self.joins
        ]

        def follow(key: str) -> Noted:
            found = first(key)
            for lookup in others:
                if isinstance(found, str):
                    found = lookup(found)
                else:
                    steps = [UNKNOWN if h.value is None else lookup(h.value) for h in found]
                    found = tuple([hit for step in steps for hit in as_hits(step)])
            return found

        return follow if others else first

    def reader(self, context: Context) -> Callable[[Node], Sequence[Hit]]:
        follow, keys = self.follower(context), _keys(self.start, context)

        def read(node: Node) -> list[Hit]:
            hits = []
            for key, place in keys(node):
                found = UNKNOWN if key is None else follow(key)
                if isinstance(found, str):
                    hits.append(Hit(found, place))
                elif found:
                    hits += [Hit(hit.value, place, hit.accession, hit.unit) for hit in found]
            return hits

        return read

    def screen(
        self, sample: Node, context: Context, accepts: Callable[[str], object], refused: Refused
    ) -> Visitor | None:
        """A visitor that calls `refused` for each value at the far end that fails `accepts`.

        Many elements lead to the same few, so what was accepted is not tried again.
        """
        follow, keys = self.follower(context), _keys(self.start, context)
        accepted: set[str] = set()

        def remembers(value: str) -> bool:
            if (is_right := bool(accepts(value))) and len(accepted) < _MOST_ACCEPTED:
                accepted.add(value)
            return is_right

        if (in_full := super().screen(sample, context, remembers, refused)) is None:
            return None

        def visit(node: Node) -> None:
            for key, _ in keys(node):
                if key is not None and not (type(far := follow(key)) is str and far in accepted):
                    return in_full(node)

        return visit

    def hits(self, node: Node, context: Context) -> Sequence[Hit]:
        return self.reader(context)(node)

    def describe(self, vocabulary: Vocabulary) -> str:
        return self.joins[-1].describe(vocabulary)

    def label(self, hit: Hit, vocabulary: Vocabulary) -> str:
        return self.describe(vocabulary)

    def never(self, sample: Node, context: Context) -> bool:
        last = self.joins[-1]
        if isinstance(last, FactJoin) and context.waiting.is_read(last.fact.referent.section):
            return last.fact.nowhere(context) or self.start.never(sample, context)
        return self.start.never(sample, context)

    def presence(self, sample: Node, context: Context) -> Test:
        if not isinstance(self.start, PlaceField) and self.start.never(sample, context):
            return self.start.presence(sample, context)
        if self.never(sample, context):
            return False
        follow, keys = self.follower(context), _keys(self.start, context)

        def present(node: Node) -> bool | None:
            verdict: bool | None = False
            for key, _ in keys(node):
                found = UNKNOWN if key is None else follow(key)
                if isinstance(found, str):
                    return True
                for hit in found:
                    if hit.value is not None:
                        return True
                    verdict = None
            return verdict

        return present

    def need(self, needs: Needs, context: Context) -> None:
        self.start.need(needs, context)
        self.follower(context)


def _keys(start: Field, context: Context) -> Callable[[Node], Sequence[tuple[str | None, int]]]:
    """The value and the place of each first reference. The usual two forms are made quick."""
    if own := own_attribute(start):
        return lambda node: ((node.attrs[own], node.place),) if own in node.attrs else ()
    if isinstance(start, LocalField) and (name := start.attribute) and len(start.steps) == 1:
        tag = start.steps[0]
        if tag.isalpha():
            return lambda node: [
                (child.attrs[name], child.place)
                for child in node.children
                if child.shape.tag == tag and name in child.attrs
            ]
    return lambda node: [(hit.value, hit.place) for hit in start.hits(node, context)]
