"""One pass of the rules over one file."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from operator import itemgetter

from xlvalidate.core.records import Node, Param, Position, Shape, Spot, Visitor
from xlvalidate.core.tables import Elements
from xlvalidate.engine.check import Check
from xlvalidate.engine.conditions import holds
from xlvalidate.engine.context import Context
from xlvalidate.engine.filters import to_visit
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.rules import Clause, Rule
from xlvalidate.engine.tally import Tally
from xlvalidate.engine.task import Task
from xlvalidate.findings import LEVELS, Cause, FileReport, Finding, Level, Related


class Run:
    """Reads one file, has the rules and checks visit its elements, and makes its report."""

    def __init__(self, context: Context, rules: Sequence[Rule]) -> None:
        """`rules` are all that are loaded for the file's version, on or off."""
        self.context = context
        self.rules = context.shared(Rule, lambda: rules)
        given = [rule for rule in reversed(rules) if rule.settings]
        context.settings = {it.kind.fault: rule.settings for rule in given for it in rule.clauses}
        self._tallies: list[Tally] = []
        self._rests: dict[Hashable, int] = {}

    def start(self, levels: Mapping[str, Level], checks: Iterable[type[Check]] = ()) -> None:
        """Switch on the rules that have a level, and `checks` whether a rule needs them or not."""
        # A rule that replaces others sees each element before they do.
        for rule in sorted(self.rules, key=lambda rule: not rule.replaces):
            if level := levels.get(rule.id):
                self._tallies.append(Tally(rule, level, self.context.options.kept(level)))
        by_id = {tally.rule.id: tally for tally in self._tallies}
        for tally in self._tallies:
            for name in by_id.keys() & set(tally.rule.replaces) - {tally.rule.id}:
                by_id[name].yield_to(tally)
        tasks = [self.task(clause, it) for it in self._tallies for clause in it.rule.clauses]
        for task in tasks:
            if fault := task.clause.kind.fault:
                self.context.subscribers.setdefault(fault, []).append(task)
        for check in checks:
            self.context.use(check)
        for task in tasks:
            task.start()
        # Last, so that the model has seen the end of a section before the rules that wait for it.
        self.context.watch(
            Paths.of(*self.context.waiting.sections), lambda sample: self.context.waiting.close
        )

    def task(self, clause: Clause, tally: Tally) -> Task:
        """The task for one clause. A run that repairs overrides this, to learn of every fault."""
        return Task(self.context, clause, tally)

    def read(self, size: int) -> None:
        """Visit the whole file, which has `size` bytes."""
        for batch in self.context.reader.batches():
            for name, place, owner, values in batch.faults:
                cause_key = values.get("cause_key")
                for task in self.context.subscribers.get(name, ()):
                    if task.add(cause_key):
                        task.keep(Spot(place, owner), values, cause_key=cause_key)
            nodes = batch.nodes
            self._visit(elements := nodes if isinstance(nodes, Elements) else Elements(nodes))
            elements.release()
            self.context.progress(self.context.file.path, batch.done, size)
        if self.context.reader.complete:
            self.context.waiting.close(None)
            for ending in self.context.endings:
                ending()

    def _visit(self, elements: Elements) -> None:
        paths = {shape.path: None for shape in elements.parts}
        readers = [
            (*found, path) for path in paths for found in self.context.table_readers.at(path)
        ]
        for _, read, path in sorted(readers, key=itemgetter(0)):
            read(elements.table(path))
        for node in self._to_visit(elements):
            plan = node.shape.plan
            if plan is None:
                plan = self._plan(node)
            for visit in plan:
                visit(node)

    def _to_visit(self, elements: Elements) -> Iterable[Node]:
        return to_visit(elements, self._rests)

    def _plan(self, sample: Node) -> list[Visitor]:
        shape = sample.shape
        self.context.accessions.update(shape.indexes)
        self.context.tags.setdefault(shape.tag, set()).update(shape.indexes)
        binders = self.context.binders.at(shape.path)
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
            if not tally.rule.when_file or holds(tally.rule.when_file, whole, self.context)
        ]

    def _whole_file(self) -> Node:
        """One element with every term of the file, and a child for all elements of each name."""
        whole = self._holder("", self.context.accessions, self.context.tags)
        whole.children = [self._holder(tag, held) for tag, held in self.context.tags.items()]
        return whole

    def _holder(self, tag: str, accessions: Iterable[str], children: Iterable[str] = ()) -> Node:
        terms = [
            Param(accession) for accession in accessions if self.context.vocabulary.get(accession)
        ]
        # A file that broke off may hold anything, so nothing is known to be absent.
        shape = Shape((tag,), (), terms, children, faulty=not self.context.reader.complete)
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
        """Word and locate the findings that were kept, and give the verdict."""
        file = self.context.file
        file.format, file.format_version = self.context.reader.format, self.context.reader.version
        file.complete = self.context.reader.complete
        self._withdraw_replaced()
        broken = self.broken()
        for tally in broken:
            if reworded := tally.rule.reworded:
                tally.is_reworded = bool(
                    holds(reworded.when_file, self._whole_file(), self.context)
                )
        chosen = [(tally, kept) for tally in broken for kept in tally.chosen()]
        causes = [(tally, *cause) for tally in broken for cause in tally.causes()]
        places = {kept.place for _, kept in chosen} | {place for _, place, _, _ in causes}
        places.update(place for _, kept in chosen for place, _ in kept.related)
        positions = self.context.reader.locate(places) if places else {}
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
            if self.context.options.kept(tally.level):
                file.rules[tally.rule.id] = tally.count
        file.passed = self.context.options.passes(file)
        for listener in self.context.listeners:
            listener.conclude(file)
        return file
