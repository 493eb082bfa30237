"""One pass of the rules over a file, with the repairs listening."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain, groupby
from typing import Any

from xlvalidate.core.records import Node, Spot
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.rules import Clause, Rule
from xlvalidate.engine.run import Run
from xlvalidate.engine.tally import Tally
from xlvalidate.engine.task import Task
from xlvalidate.findings import Level
from xlvalidate.repair.base import Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml import built_in_repair
from xlvalidate.repair.mzidentml.declared import Declared
from xlvalidate.repair.writer.edits import Plan


class RepairRun(Run):
    """A run in which each repair learns of the faults of its rules, and plans its edits."""

    context: RepairContext

    def __init__(self, context: RepairContext, rules: Sequence[Rule]) -> None:
        super().__init__(context, rules)
        context.listen()
        self._repairs: dict[str, Repair] = {}

    def start(self, levels: Mapping[str, Level], checks: Iterable[type[Check]] = ()) -> None:
        for rule in self.rules:
            if rule.repair_spec and levels.get(rule.id):
                name = rule.repair_spec.use
                kind = built_in_repair(name) if name else Declared
                self._repairs[rule.id] = self.context.use(kind)
        super().start(levels, checks)

    def task(self, clause: Clause, tally: Tally) -> Task:
        if repair := self._repairs.get(tally.rule.id):
            return _RepairTask(self.context, clause, tally, repair)
        return super().task(clause, tally)

    def plan(self, without: Set[str] = frozenset()) -> Plan:
        """The steps of the earliest stage that has any, but for the rules `without`.

        Only for a file that was read whole.
        """
        plan, in_force = Plan(), {tally.rule.id for tally in self.in_force()} - without
        repairs = sorted(dict.fromkeys(self._repairs.values()), key=lambda repair: repair.stage)
        for _, stage in groupby(repairs, lambda repair: repair.stage):
            for repair in stage:
                if not in_force.isdisjoint(
                    chain([repair.unasked_rule], repair.broken_rules.values())
                ):
                    repair.plan_edits()
                plan.take(repair.plan, in_force)
            if plan:
                self.context.terms.declare(plan)
                break
        return plan


class _RepairTask(Task):
    """Every fault reaches `keep`, which tells the repair, and words only the usual few."""

    def __init__(self, context: Context, clause: Clause, tally: Tally, repair: Repair) -> None:
        super().__init__(context, clause, tally)
        self._is_kept: Callable[[Hashable], bool] = self.add
        self._on_fault, self._rule = repair.on_fault, tally.rule.id
        self.add = lambda cause_key=None: True

    def keep(
        self,
        where: Node | Spot,
        values: Mapping[str, Any],
        place: int | None = None,
        related: Iterable[tuple[int, str]] = (),
        cause_key: Hashable = None,
    ) -> None:
        related = tuple(related)
        self._on_fault(self._rule, where, where.place if place is None else place, values, related)
        if self._is_kept(cause_key):
            super().keep(where, values, place, related, cause_key)
