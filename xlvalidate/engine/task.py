"""One clause of one rule, at work on one file."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import islice
from typing import TYPE_CHECKING, Any

from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.engine.tally import Kept, Tally

if TYPE_CHECKING:
    from xlvalidate.engine.rules import Clause
    from xlvalidate.engine.run import Run

# Given the first element of a shape: what to do for each element of that shape, if anything.
Binder = Callable[[Node], Visitor | None]
MOST_RELATED = 10


class Task:
    def __init__(self, run: "Run", clause: "Clause", tally: Tally) -> None:
        self.run = run
        self.clause = clause
        self.tally = tally
        self.vocabulary = run.vocabulary
        # `if task.add(): task.keep(...)`, so that a fault that is only counted costs little.
        # Where rules overlap, `keep` does the counting, as only it is told the element.
        self.add = tally.add if tally.owners is None else _defer

    def watch(self, binder: Binder) -> None:
        """Bind to each shape at the clause's places, under its `when`."""
        when = self.clause.when

        def guarded(sample: Node) -> Visitor | None:
            test = True if when is None else when(sample, self.run)
            visit = binder(sample) if test else None
            if visit is None or not callable(test):
                return visit
            return lambda node: visit(node) if test(node) else None

        self.run.watch(self.clause.at, guarded)

    def always(
        self,
        sample: Node,
        values: Mapping[str, Any],
        variety: Hashable = None,
        at: int | None = None,
    ) -> Visitor | None:
        """For a fault that every element of a shape has. `at` is the index of the term at fault."""

        def visit(node: Node) -> None:
            if self.add(variety):
                self.keep(node, values, None if at is None else node.places[at], variety=variety)

        when = self.clause.when
        settled = self.tally.rule.once and not self.tally.is_shown
        if settled and not (when and callable(when(sample, self.run))):
            visit(sample)
            return None
        return visit

    def keep(
        self,
        where: Node | Spot,
        values: Mapping[str, Any],
        place: int | None = None,
        related: Iterable[tuple[int, str]] = (),
        variety: Hashable = None,
    ) -> None:
        if self.tally.owners is not None and not self.tally.add_at(where.id, variety):
            return
        node = where if isinstance(where, Node) else None
        element = node.shape.tag if node else self.clause.at.endings[0][-1]
        values = {"id": where.id or "", "element": element, **values}
        kept = Kept(
            where.place if place is None else place,
            where.id,
            self.clause.message.fill(values, node, self.vocabulary),
            self.clause.hint.fill(values, node, self.vocabulary),
            tuple(islice(related, MOST_RELATED)),
            variety,
            self.clause.cause.fill(values, node, self.vocabulary) if self.clause.cause else "",
            values.get("occurrences"),
        )
        self.tally.keep(kept)


def _defer(variety: Hashable = None) -> bool:
    return True
