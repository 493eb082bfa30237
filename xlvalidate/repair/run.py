"""One pass of the rules over a file, with the repairs listening."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

from xlvalidate.checks.submission.peak_lists import PeakLists
from xlvalidate.core.records import Node, Reader, Spot
from xlvalidate.core.streams import Source
from xlvalidate.engine.check import Check
from xlvalidate.engine.clauses import Clause
from xlvalidate.engine.options import RunOptions
from xlvalidate.engine.rules import Rule
from xlvalidate.engine.run import Progress, Run
from xlvalidate.engine.tally import Tally
from xlvalidate.engine.task import Task
from xlvalidate.findings import Level
from xlvalidate.questions.answers import Answers
from xlvalidate.questions.topics import Question
from xlvalidate.repair.base import Repair
from xlvalidate.repair.fingerprints import Fingerprints
from xlvalidate.repair.mzidentml import built_in_repair
from xlvalidate.repair.mzidentml.declared import Declared
from xlvalidate.repair.mzidentml.new_terms import Latest, NewTerms
from xlvalidate.repair.mzidentml.outline import CONTAINERS
from xlvalidate.repair.record import Record
from xlvalidate.repair.writer.edits import Plan
from xlvalidate.repair.writer.elements import Element, elements
from xlvalidate.repair.writer.files import exact_texts
from xlvalidate.vocabulary import Vocabulary

_ELEMENT, _ATTRIBUTE = "reader.element", "reader.attribute"


class RepairRun(Run):
    def __init__(
        self,
        path: str,
        reader: Reader,
        vocabulary: Vocabulary,
        options: RunOptions,
        rules: list[Rule],
        progress: Progress,
        *,
        source: Source,
        answers: Answers,
    ) -> None:
        """`path` is that of the user's file, and `source` may be a draft of its repair."""
        super().__init__(path, reader, vocabulary, options, rules, progress)
        self.source = source
        self.answers = answers
        # By key, each with its rule: those that have no answer.
        self.questions: dict[str, tuple[str, Question]] = {}
        # By rule: what would let us mend the rest.
        self.advice: dict[str, str] = {}
        self.latest = self.use(Latest)
        self.terms = self.use(NewTerms)
        self.record = self.use(Record)
        self.fingerprints = self.use(Fingerprints)
        self._repairs: dict[str, Repair] = {}

    def start(self, levels: Mapping[str, Level], checks: Iterable[type[Check]] = ()) -> None:
        for rule in self.rules:
            if rule.repair_spec and levels.get(rule.id):
                name = rule.repair_spec.use
                kind = built_in_repair(name) if name else Declared
                self._repairs[rule.id] = self.use(kind)
        super().start(levels, checks)

    def task(self, clause: Clause, tally: Tally) -> Task:
        if repair := self._repairs.get(tally.rule.id):
            return _RepairTask(self, clause, tally, repair)
        return super().task(clause, tally)

    @property
    def looks_beside(self) -> bool:
        """Whether the profile, like PRIDE's, looks for peak lists in the file's own folder."""
        return self.use(PeakLists).look_beside

    @property
    def has_unread_markup(self) -> bool:
        """Whether the reader may have passed over an element or attribute of a strange name."""
        tasks = (*self.subscribers.get(_ELEMENT, ()), *self.subscribers.get(_ATTRIBUTE, ()))
        return any(task.tally.count for task in tasks)

    def plan(self) -> Plan:
        """The steps of the earliest stage that has any. Only for a file that was read whole."""
        plan, in_force = Plan(), {tally.rule.id for tally in self.in_force()}
        repairs = sorted(dict.fromkeys(self._repairs.values()), key=lambda repair: repair.stage)
        for _, stage in groupby(repairs, lambda repair: repair.stage):
            for repair in stage:
                if not in_force.isdisjoint(repair.broken_rules.values()):
                    repair.plan_edits()
                plan.take(repair.plan, in_force)
            if plan:
                self.terms.declare(plan)
                break
        return plan

    def elements(self, places: Collection[int] | None = None) -> Iterator[Element]:
        """Reads the file once more, for these elements or for all, as they are written."""
        left = None if places is None else len(places)
        for element in elements(exact_texts(self.source), CONTAINERS) if left != 0 else ():
            if places is None or element.place in places:
                yield element
                if left is not None and not (left := left - 1):
                    return


class _RepairTask(Task):
    """Every fault reaches `keep`, which tells the repair, and words only the usual few."""

    def __init__(self, run: Run, clause: Clause, tally: Tally, repair: Repair) -> None:
        super().__init__(run, clause, tally)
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
