"""Gathers the elements that share a value, once for all the rules that judge such groups."""

from collections.abc import Callable, Hashable, Iterable
from itertools import product
from operator import itemgetter, ne
from typing import Any, NamedTuple

from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.derived_fields import FactField
from xlvalidate.engine.fields import Field, own_attribute, own_terms
from xlvalidate.engine.kinds.members import ABSENT, Cell, GroupMember, Ledger, TermCells
from xlvalidate.engine.scope import Paths
from xlvalidate.engine.task import Task
from xlvalidate.engine.value_types import spelling

# Given a group's value, its members, and the enclosing element.
Verdict = Callable[[str, list[GroupMember], Node | None], None]


class Judge(NamedTuple):
    verdict: Verdict
    # For two members, given their terms and which of their made cells differ: whether it must look.
    is_concerned: Callable[[tuple[str | None, str | None], tuple[bool, ...]], bool]


class Grouping:
    def __init__(self, task: Task, by: tuple[Field, ...], within: Paths | None) -> None:
        self._by, self._run = by, task.run
        self._spellings = [spelling(field, task.vocabulary) for field in by]
        self._attributes: list[str] = []
        self._others: list[Field] = []
        self._terms: list[Field] = []
        self._groups: dict[str, list[GroupMember]] = {}
        # Elements whose value is empty or unreadable, which is a finding of its own.
        self.blanks = 0
        self._judges: list[Judge] = []
        self._concerned: dict[Hashable, list[Verdict]] = {}
        self._needs = task.needs
        self._ledger: Ledger | None = None
        task.watch(self._bind)
        if within is None:
            self._ledger = ledger = Ledger()
            task.run.at_end(lambda: self._judge(ledger.groups(), None))
        else:
            task.watch_ends(within, self._flush)

    def add(self, judge: Judge, fields: list[Field]) -> None:
        self._judges.append(judge)
        for field in fields:
            field.near.need(self._needs, self._run)
            if name := own_attribute(field.near):
                self._attributes = list(dict.fromkeys([*self._attributes, name]))
            elif field.near not in (
                columns := self._terms if own_terms(field.near) else self._others
            ):
                columns.append(field.near)

    def column(self, field: Field) -> int:
        """Known only when every rule has added its fields."""
        if name := own_attribute(field.near):
            return self._attributes.index(name)
        return len(self._attributes) + [*self._others, *self._terms].index(field.near)

    def _bind(self, sample: Node) -> Visitor | None:
        run, groups, ledger = self._run, self._groups, self._ledger
        if any(field.never(sample, run) for field in self._by):
            return None
        names, absent = self._attributes, [ABSENT] * len(self._attributes)
        present = len(names) > 1 and sample.shape.attributes.issuperset(names)
        attributes = itemgetter(*names) if present else None
        readers = [self._cell_reader(field, sample) for field in self._others]
        # A cell that no element of this shape has is left as it is in this row.
        row: list[Cell] = [()] * len(readers)
        others = [(index, read) for index, read in enumerate(readers) if read]
        term_cells = self._term_cells(sample)
        terms = None if self._by[1:] or self._spellings[0] else own_terms(self._by[0])
        indexes = terms.indexes(sample.shape, run.vocabulary) if terms else []
        only = indexes[0] if len(indexes) == 1 else None
        term = None if only is None else sample.shape.params[only].accession

        def visit(node: Node) -> None:
            attrs = node.attrs
            cells = attributes(attrs) if attributes else tuple(map(attrs.get, names, absent))
            if row:
                for index, read in others:
                    row[index] = read(node)
                cells = (*cells, *row)
            owner = attrs.get("id") or node.id
            if only is None or not (value := node.values[only]) or value.isspace():
                self._join(node, owner, cells + term_cells(node.values))
            elif ledger:
                ledger.enter(value, node.place, owner, term, cells + term_cells(node.values))
            else:
                member = GroupMember(node.place, owner, term, cells, node.values, term_cells)
                if value in groups:
                    groups[value].append(member)
                else:
                    groups[value] = [member]

        return visit

    def _join(self, node: Node, owner: str | None, cells: tuple[Cell, ...]) -> None:
        found = [
            dict.fromkeys(
                (
                    spell(hit.value, hit.accession) if spell and hit.value else hit.value,
                    hit.accession,
                )
                for hit in field.hits(node, self._run)
            )
            for field, spell in zip(self._by, self._spellings, strict=True)
        ]
        for key in product(*found):
            values = [value for value, _ in key if value and not value.isspace()]
            if len(values) < len(key):
                self.blanks += 1
            elif self._ledger:
                self._ledger.enter(", ".join(values), node.place, owner, key[0][1], cells)
            else:
                member = GroupMember(node.place, owner, key[0][1], cells)
                self._groups.setdefault(", ".join(values), []).append(member)

    def _term_cells(self, sample: Node) -> TermCells:
        shape, vocabulary = sample.shape, self._run.vocabulary
        columns = [
            [(shape.params[index].accession, index) for index in terms.indexes(shape, vocabulary)]
            for terms in filter(None, map(own_terms, self._terms))
        ]
        if not any(columns):
            empty = ((),) * len(columns)
            return lambda values: empty
        if len(columns) == 1 and len(columns[0]) == 1:
            accession, only = columns[0][0]
            return lambda values: (((accession, values[only]),),)
        return lambda values: tuple(
            [tuple([(name, values[at]) for name, at in one]) if one else () for one in columns]
        )

    def _cell_reader(self, field: Field, sample: Node) -> Callable[[Node], Cell] | None:
        if field.never(sample, self._run):
            return None
        if isinstance(field, FactField) and not field.steps:
            ask = field.value_reader(self._run)
            return lambda node: () if (value := ask(node)) == "" else ((None, value),)
        read = field.reader(self._run)
        return lambda node: tuple([(hit.accession, hit.value) for hit in read(node)])

    def _flush(self, around: Node) -> None:
        if self._groups or self.blanks:
            self._judge(self._groups.items(), around)
            self._groups.clear()

    def _judge(self, groups: Iterable[tuple[str, list[GroupMember]]], around: Node | None) -> None:
        for value, members in groups:
            if len(members) == 2:
                one, other = members
                if one.term_cells is not other.term_cells or one.values != other.values:
                    one.complete()
                    other.complete()
                key: tuple[Any, ...] = one.term, other.term, *map(ne, one.cells, other.cells)
                if (verdicts := self._concerned.get(key)) is None:
                    judges = [j for j in self._judges if j.is_concerned(key[:2], key[2:])]
                    verdicts = self._concerned[key] = [judge.verdict for judge in judges]
            elif len(members) == 1 and self.blanks:
                # A member whose value is empty leaves its partner alone.
                self.blanks -= 1
                continue
            else:
                verdicts = [judge.verdict for judge in self._judges]
            for verdict in verdicts:
                verdict(value, members, around)
        self.blanks = 0
