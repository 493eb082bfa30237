"""The base of built-in checks: code for what needs arithmetic or a memory of its own.

A check only names the faults that it finds. Their ids, levels and words are in the rules that
subscribe to them with `check: name.fault`.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, ClassVar

from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.engine import filters
from xlvalidate.engine.context import Context, counted_together
from xlvalidate.engine.listener import Listener


class Check(Listener):
    """A listener that finds faults, and reports them to the rules that subscribe to them."""

    # Its key in `rulesets.registry`, and the faults that it can report.
    name: ClassVar[str] = ""
    faults: ClassVar[tuple[str, ...]] = ()
    # The faults that its filters were written for, each spelt out. While a rule wants any other,
    # the filters are not used, so that a fault which is added later cannot be filtered away.
    known_to_filters: ClassVar[tuple[str, ...]] = ()
    # A check that a profile or a command always runs is skipped for files of another format.
    format: ClassVar[str | None] = None

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._full_names = {fault: f"{self.name}.{fault}" for fault in self.faults}
        # While `merely_counted` runs: the name and cause key of each fault so far.
        self._on_trial: list[tuple[str, Hashable]] | None = None

    def wanted(self, *faults: str) -> bool:
        """Whether a rule that is switched on subscribes to any of these faults."""
        return any(self._full_names[fault] in self.context.subscribers for fault in faults)

    def with_row_filter(self, visit: Visitor, row_filter: filters.RowFilter) -> Visitor:
        """Limit `visit` to the elements of a batch whose places `row_filter` returns."""
        return filters.with_row_filter(visit, row_filter) if self._may_filter() else visit

    def with_batch_filter(self, visit: Visitor, batch_filter: filters.BatchFilter) -> Visitor:
        """Skip `visit` in a batch where `batch_filter` says that no element needs it."""
        return filters.with_batch_filter(visit, batch_filter) if self._may_filter() else visit

    def _may_filter(self) -> bool:
        return not self.wanted(*set(self.faults).difference(self.known_to_filters))

    def settings(self, fault: str) -> Mapping[str, float]:
        """The `with` of the rule that subscribes to a fault, with the user's tolerances."""
        return self.context.settings.get(self._full_names[fault], {})

    def counted(self, fault: str, cause_key: Hashable = None) -> bool:
        """Count a fault without wording it, if no more are kept, and say whether that is all.

        For a fault that comes by the thousand: `if not self.counted(...): self.report(...)`.
        Nothing then need be prepared for a fault that would not be kept.
        """
        if self._on_trial is not None:
            self._on_trial.append((fault, cause_key))
            return True
        tasks = self.context.subscribers.get(self._full_names[fault], ())
        if len(tasks) == 1:
            return tasks[0].only_counts(cause_key) and not tasks[0].add(cause_key)
        return not tasks

    def merely_counted(self, judge: Callable[[], None]) -> bool:
        """Count the faults that `judge` reports and return true; or none, if any would be kept.

        By this a filter runs the very code of the visit, where that needs no node.
        """
        found: list[tuple[str, Hashable]] = []
        self._on_trial = found
        try:
            judge()
        finally:
            self._on_trial = None
        subscribers, names = self.context.subscribers, self._full_names
        return counted_together(
            [(task, key, 1) for fault, key in found for task in subscribers.get(names[fault], ())]
        )

    def report(
        self,
        fault: str,
        where: Node | Spot,
        /,
        *,
        related: Sequence[tuple[int, str]] = (),
        cause_key: Hashable = None,
        **values: Any,
    ) -> None:
        """Report a fault to the rules that subscribe to it.

        `related` pairs other places with their labels. Equal `cause_key`s mean one cause. A
        value may be a function, which is called at once, and only if the finding is kept; with an
        `AtEnd` among the values, all are called last. A finding that stands for several places
        gives their number as the value `occurrences`.
        """
        if self._on_trial is None:
            self.context.report(self._full_names[fault], where, values, related, cause_key)
        else:
            self._on_trial.append((fault, cause_key))
