"""One clause of one rule, at work on one file."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.engine.context import Binder, Context, counted_together
from xlvalidate.engine.deferred import DeferredQueue, Likeness
from xlvalidate.engine.fields import Field
from xlvalidate.engine.filters import has_batch_filter, in_passing, with_batch_filter
from xlvalidate.engine.messages import AtEnd
from xlvalidate.engine.needs import Cells, Needs
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.tally import Kept, Tally, Words

if TYPE_CHECKING:
    from xlvalidate.engine.rules import Clause

MOST_RELATED = 10
# With fewer elements for each value, it is quicker to visit them all.
_LEAST_ALIKE = 4


class Task:
    """One clause at work on one file: it binds to shapes, counts faults and keeps a few."""

    def __init__(self, context: Context, clause: "Clause", tally: Tally) -> None:
        self.context = context
        self.clause = clause
        self.tally = tally
        self.vocabulary = context.vocabulary
        # `if task.add(): task.keep(...)`, so that a fault that is only counted costs little.
        # Where the count hangs on the element, `keep` does the counting, as only it is told that.
        self._cause_fields = [*clause.cause.fields.values()] if clause.cause else []
        self._counts_late = bool(tally.owners is not None or clause.once_per or self._cause_fields)
        self.add = _defer if self._counts_late else tally.add
        # What is kept of an element that has to wait.
        self.needs = Needs()
        self._deferred: DeferredQueue | None = None
        self._reported: set[str] = set()

    def start(self) -> None:
        clause = self.clause
        fields = [*clause.when_fields, *clause.kind_fields]
        if not clause.kind.fault:
            self.prepare([clause.parts.field] if clause.parts else [])
            fields += () if clause.kind.reports_later else clause.finding_fields
            for field in fields:
                field.need(self.needs, self.context)
        clause.kind.start(self)

    def prepare(self, fields: Iterable[Field]) -> Needs:
        """Set up fields for which no element of this task waits."""
        needs = Needs()
        for field in fields:
            field.need(needs, self.context)
        return needs

    def watch(self, binder: Binder) -> None:
        """Bind to each shape at the clause's places, under its `when`."""
        clause, context = self.clause, self.context
        shown = () if clause.kind.reports_later else clause.finding_fields
        ahead = [field for field in shown if field.may_wait]
        outer = None
        if clause.parts and clause.parts.field.may_wait:
            clause.parts.field.need(self.needs, context)
            outer = context.waiting.deferred(self.needs)
        if ahead or any(field.may_wait for field in (*clause.when_fields, *clause.kind_fields)):
            self._deferred = context.waiting.deferred(self.needs)
        deferred = self._deferred

        def guarded(sample: Node) -> Visitor | None:
            test = True if clause.when is None else clause.when(sample, context)
            if not test or (judge := binder(sample)) is None:
                return None
            visit = _after_reading(ahead, judge, context) if ahead else judge
            whole = (lambda node: visit(node) if test(node) else None) if callable(test) else visit
            if deferred:
                waits = deferred.guard(whole, likeness := self._likeness(sample, judge))
                if likeness is None:
                    return waits
                return with_batch_filter(waits, partial(deferred.all_wait, whole, likeness))
            return self._by_column(sample, whole, clause.when_fields if callable(test) else ())

        def in_parts(sample: Node) -> Visitor | None:
            visit = clause.parts.bind(guarded, sample, context) if clause.parts else None
            return outer.guard(visit) if outer and visit else visit

        context.watch(clause.at, in_parts if clause.parts else guarded)

    def watch_ends(self, around: Paths, visit: Visitor) -> None:
        """Call `visit` at the end of each enclosing element, in turn with those that wait."""
        guarded = self._deferred.guard(visit) if self._deferred else in_passing(visit)
        self.context.watch(around, lambda sample: guarded)

    def _likeness(self, sample: Node, judge: Visitor) -> Likeness | None:
        cells = self._cells(sample, self.clause.kind_fields)
        return Likeness(cells, lambda node: bool(self._tried(judge, node))) if cells else None

    def _cells(self, sample: Node, fields: Iterable[Field]) -> Cells | None:
        """What a verdict hangs on, where that is within the element."""
        if self.clause.kind.remembers:
            return None
        return self.prepare(fields).cells(sample, self.vocabulary)

    def _tried(self, judge: Visitor, node: Node) -> list[Hashable]:
        """The cause key of each fault, from a trial in which nothing is counted or kept."""
        found: list[Hashable] = []

        def note(cause_key: Hashable = None) -> bool:
            found.append(cause_key)
            return False

        add, self.add = self.add, note
        try:
            judge(node)
        finally:
            self.add = add
        return found

    def _by_column(self, sample: Node, judge: Visitor, when_fields: Sequence[Field]) -> Visitor:
        """Elements with equal values get one verdict, so one of them is tried for all."""
        clause = self.clause
        if has_batch_filter(judge) or clause.parts or clause.kind.remembers:
            return judge

        def all_counted(table: Table) -> bool:
            cells = self._cells(sample, (*when_fields, *clause.kind_fields))
            if cells is None:
                return False
            counts = Counter(keys := cells.keys(table))
            if len(counts) * _LEAST_ALIKE > len(table):
                return False
            rows = dict(zip(keys, range(len(table)), strict=True))
            return counted_together(
                [
                    (self, cause_key, count)
                    for key, count in counts.items()
                    for cause_key in self._tried(judge, table.node(rows[key]))
                ]
            )

        return with_batch_filter(judge, all_counted)

    @property
    def count(self) -> int:
        """How many faults the task's rule has had so far."""
        return self.tally.count

    def add_many(self, cause_key: Hashable, count: int) -> None:
        """Count `count` faults without keeping any. Call it only when `only_counts` is true."""
        self.tally.add_many(cause_key, count)

    def only_counts(self, cause_key: Hashable) -> bool:
        """Whether nothing is wanted of a further fault but that it is counted."""
        return self.add == self.tally.add and self.tally.is_full(cause_key)

    def always(
        self,
        sample: Node,
        values: Mapping[str, Any],
        cause_key: Hashable = None,
        at: int | None = None,
    ) -> Visitor | None:
        """A visitor that reports a fault which every element of a shape has.

        For a fault that every element of a shape has. `at` is the index of the term at fault.
        """

        def visit(node: Node) -> None:
            if self.add(cause_key):
                self.keep(
                    node, values, None if at is None else node.places[at], cause_key=cause_key
                )

        when = self.clause.when
        settled = self.tally.rule.once and not (
            self.tally.is_shown or self._deferred or self.clause.parts
        )
        if settled and not (when and callable(when(sample, self.context))):
            visit(sample)
            return None
        return visit

    def keep(
        self,
        where: Node | Spot,
        values: Mapping[str, Any],
        place: int | None = None,
        related: Iterable[tuple[int, str]] = (),
        cause_key: Hashable = None,
    ) -> None:
        """Keep a finding for a fault, once `add` has said that it is wanted."""
        clause, context = self.clause, self.context
        node = where if isinstance(where, Node) else None
        if clause.once_per and node:
            keys = {hit.value for hit in clause.once_per.hits(node, context) if hit.value}
            if keys & self._reported:
                return
            self._reported |= keys
        if self._cause_fields and node:
            values_shown = (
                hit.value for it in self._cause_fields for hit in it.hits(node, context)
            )
            cause_key = cause_key, *values_shown
        if self._counts_late and not self.tally.add_at(where.id, cause_key):
            return
        if clause.related and node:
            fields = clause.related.items()
            more = [(hit.place, name) for name, f in fields for hit in f.hits(node, context)[:1]]
            related = [*related, *more]
        element = node.shape.tag if node else self.clause.at.endings[0][-1]
        values = {"id": where.id or "", "element": element, **values}
        worded = partial(self._words, values, node)
        kept = Kept(
            where.place if place is None else place,
            where.id,
            worded if AtEnd in map(type, values.values()) else worded(),
            tuple(islice(related, MOST_RELATED)),
            cause_key,
            values.get("occurrences"),
        )
        self.tally.keep(kept)

    def _words(self, values: Mapping[str, Any], node: Node | None) -> Words:
        wordings = self.clause.message, self.clause.hint, self.clause.cause
        return Words(*[it.fill(values, node, self.context) if it else "" for it in wordings])


def _after_reading(fields: list[Field], visit: Visitor, context: Context) -> Visitor:
    """What a finding would show is tried first, since a fault that is counted cannot wait."""
    readers = [field.reader(context) for field in fields]

    def tried(node: Node) -> None:
        for read in readers:
            read(node)
        visit(node)

    return tried


def _defer(cause_key: Hashable = None) -> bool:
    return True
