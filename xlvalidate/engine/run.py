"""One pass of the rules over one file."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any, TypeVar, cast

from xlvalidate.core.records import Node, Param, Position, Reader, Shape, Spot, Visitor
from xlvalidate.core.tables import Elements, Table
from xlvalidate.engine.by_path import ByPath
from xlvalidate.engine.check import Check
from xlvalidate.engine.clauses import Clause
from xlvalidate.engine.conditions import holds
from xlvalidate.engine.deferred import Waiting
from xlvalidate.engine.filters import to_visit
from xlvalidate.engine.options import RunOptions
from xlvalidate.engine.rules import Rule
from xlvalidate.engine.scope import Paths
from xlvalidate.engine.tally import Tally
from xlvalidate.engine.task import Binder, Task
from xlvalidate.findings import LEVELS, Cause, FileReport, Finding, Level, Related
from xlvalidate.vocabulary import Vocabulary

Shared = TypeVar("Shared")
SomeCheck = TypeVar("SomeCheck", bound=Check)
# What is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]
TableReader = Callable[[Table], None]


class Run:
    def __init__(
        self,
        path: str,
        reader: Reader,
        vocabulary: Vocabulary,
        options: RunOptions,
        rules: Sequence[Rule],
        progress: Progress,
    ) -> None:
        self.file = FileReport(path, reader.format, reader.version)
        self.reader = reader
        self.release = reader.release
        self.vocabulary = vocabulary
        self.options = options
        # All that are loaded for this version, also those that are switched off.
        self.rules = rules
        self.progress = progress
        self.protocol_of: Callable[[Node], Node | None] = lambda node: None
        self.waiting = Waiting()
        # Every accession met so far, and every element name with the accessions that it has held.
        self.accessions: set[str] = set()
        self.tags: dict[str, set[str]] = {}
        self.subscribers: dict[str, list[Task]] = {}
        self._tallies: list[Tally] = []
        self._checks: list[Check] = []
        self._shared: dict[object, Any] = {}
        self._watchers = ByPath[Binder]()
        # Each with its turn.
        self._table_readers = ByPath[tuple[int, TableReader]]()
        self._rests: dict[Hashable, int] = {}
        self._endings: list[Callable[[], None]] = []

    def start(self, levels: Mapping[str, Level], checks: Iterable[type[Check]] = ()) -> None:
        """Switch on the rules that have a level, and `checks` whether a rule needs them or not."""
        # A rule that replaces others sees each element before they do.
        for rule in sorted(self.rules, key=lambda rule: not rule.replaces):
            if level := levels.get(rule.id):
                self._tallies.append(Tally(rule, level, self.options.kept(level)))
        by_id = {tally.rule.id: tally for tally in self._tallies}
        for tally in self._tallies:
            for name in by_id.keys() & set(tally.rule.replaces) - {tally.rule.id}:
                by_id[name].yield_to(tally)
        tasks = [self.task(clause, it) for it in self._tallies for clause in it.rule.clauses]
        for task in tasks:
            if fault := task.clause.kind.fault:
                self.subscribers.setdefault(fault, []).append(task)
        for check in checks:
            self.use(check)
        for task in tasks:
            task.start()
        # Last, so that the model has seen the end of a section before the rules that wait for it.
        self.watch(Paths.of(*self.waiting.sections), lambda sample: self.waiting.close)

    def task(self, clause: Clause, tally: Tally) -> Task:
        """A run that repairs overrides this, to hear of every fault."""
        return Task(self, clause, tally)

    def use(self, check: type[SomeCheck]) -> SomeCheck:
        """The one instance of a check. It sees each element before the checks that use it."""
        if check not in self._shared:
            instance = self._shared[check] = check(self)
            self._checks.append(instance)
            instance.attach()
        return cast(SomeCheck, self._shared[check])

    def shared(self, key: Hashable, make: Callable[[], Shared]) -> Shared:
        """What several rules can use together, such as a table of ids."""
        if key not in self._shared:
            self._shared[key] = make()
        return cast(Shared, self._shared[key])

    @cached_property
    def settings(self) -> Mapping[str | None, Mapping[str, float]]:
        """By fault: the `with` of the first rule that names it."""
        given = [rule for rule in reversed(self.rules) if rule.settings]
        return {clause.kind.fault: rule.settings for rule in given for clause in rule.clauses}

    def watch(self, at: Paths, binder: Binder) -> None:
        self._watchers.add(at, binder)

    def watch_tables(self, at: Paths, read: TableReader) -> None:
        """It gets the elements of each batch at each of these paths, before any is visited."""
        self._table_readers.add(at, (len(self._table_readers), read))

    def at_end(self, ending: Callable[[], None]) -> None:
        """Not called when the file breaks off: what seems to be missing may lie beyond."""
        self._endings.append(ending)

    def report(
        self,
        fault: str,
        where: Node | Spot,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]] = (),
        cause_key: Hashable = None,
    ) -> None:
        for task in self.subscribers.get(fault, ()):
            if task.add(cause_key):
                task.keep(where, values, None, related, cause_key)

    def read(self, size: int) -> None:
        for batch in self.reader.batches():
            for name, place, owner, values in batch.faults:
                cause_key = values.get("cause_key")
                for task in self.subscribers.get(name, ()):
                    if task.add(cause_key):
                        task.keep(Spot(place, owner), values, cause_key=cause_key)
            nodes = batch.nodes
            self._visit(elements := nodes if isinstance(nodes, Elements) else Elements(nodes))
            elements.release()
            self.progress(self.file.path, batch.done, size)
        if self.reader.complete:
            self.waiting.close(None)
            for ending in self._endings:
                ending()

    def _visit(self, elements: Elements) -> None:
        paths = {shape.path: None for shape in elements.parts}
        readers = [(*found, path) for path in paths for found in self._table_readers.at(path)]
        for _, read, path in sorted(readers, key=itemgetter(0)):
            read(elements.table(path))
        for node in to_visit(elements, self._rests):
            plan = node.shape.plan
            if plan is None:
                plan = self._plan(node)
            for visit in plan:
                visit(node)

    def _plan(self, sample: Node) -> list[Visitor]:
        shape = sample.shape
        self.accessions.update(shape.indexes)
        self.tags.setdefault(shape.tag, set()).update(shape.indexes)
        binders = self._watchers.at(shape.path)
        shape.whole_plan = {bind: visit for bind in binders if (visit := bind(sample))}
        shape.plan = plan = [*shape.whole_plan.values()]
        return plan

    def broken(self) -> list[Tally]:
        """The rules that were broken, worst first."""
        broken = self.in_force(tally for tally in self._tallies if tally.count)
        return sorted(broken, key=lambda tally: (LEVELS.index(tally.level), tally.rule.id))

    def in_force(self, tallies: Iterable[Tally] | None = None) -> list[Tally]:
        """The rules that are switched on, and whose `when_file` holds."""
        whole = self._whole_file()
        return [
            tally
            for tally in (self._tallies if tallies is None else tallies)
            if not tally.rule.when_file or holds(tally.rule.when_file, whole, self)
        ]

    def _whole_file(self) -> Node:
        """One element with every term of the file, and a child for all elements of each name."""
        whole = self._holder("", self.accessions, self.tags)
        whole.children = [self._holder(tag, held) for tag, held in self.tags.items()]
        return whole

    def _holder(self, tag: str, accessions: Iterable[str], children: Iterable[str] = ()) -> Node:
        terms = [Param(accession) for accession in accessions if self.vocabulary.get(accession)]
        # A file that broke off may hold anything, so nothing is known to be absent.
        shape = Shape((tag,), (), terms, children, faulty=not self.reader.complete)
        return Node(shape, 0, {}, [None] * len(terms), [0] * len(terms))

    def _withdraw_replaced(self) -> None:
        """Only now is it known which of the replacing rules hold for this file."""
        replaced = [
            (tally, {it for it in tally.owners or () if any(r.covers(it) for r in replaced_by)})
            for tally in self._tallies
            if tally.count
            and tally.replaced_by
            and (replaced_by := self.in_force(tally.replaced_by))
        ]
        for tally, owners in replaced:
            tally.withdraw(owners)

    def conclude(self) -> FileReport:
        file = self.file
        file.format, file.format_version = self.reader.format, self.reader.version
        file.complete = self.reader.complete
        self._withdraw_replaced()
        broken = self.broken()
        for tally in broken:
            if reworded := tally.rule.reworded:
                tally.is_reworded = bool(holds(reworded.when_file, self._whole_file(), self))
        chosen = [(tally, kept) for tally in broken for kept in tally.chosen()]
        causes = [(tally, *cause) for tally in broken for cause in tally.causes()]
        places = {kept.place for _, kept in chosen} | {place for _, place, _, _ in causes}
        places.update(place for _, kept in chosen for place, _ in kept.related)
        positions = self.reader.locate(places) if places else {}
        for tally, kept in chosen:
            at = positions.get(kept.place, Position())
            others = [(positions.get(place, Position()), label) for place, label in kept.related]
            related = tuple(Related(p.line, label, p.column, p.excerpt) for p, label in others)
            rule, (message, hint, _) = tally.rule, tally.words(kept)
            file.findings.append(
                Finding(
                    *(rule.id, tally.level, rule.requirement, message, hint, rule.source),
                    *(at.line, at.column, at.element, kept.id, related, at.excerpt),
                    occurrences=kept.occurrences or tally.occurrences or None,
                )
            )
        for tally, place, words, count in causes:
            line = positions.get(place, Position()).line
            file.causes.append(Cause(tally.rule.id, tally.level, count, words, line))
        for tally in broken:
            file.counts[tally.level] += tally.count
            if self.options.kept(tally.level):
                file.rules[tally.rule.id] = tally.count
        file.passed = self.options.passes(file)
        for check in self._checks:
            check.conclude(file)
        return file
