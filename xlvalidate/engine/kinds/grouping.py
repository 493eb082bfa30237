"""Gathers the elements that share a value, once for all the rules that judge such groups."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from operator import ne
from typing import Any, NamedTuple

from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.core.sharing import Memo
from xlvalidate.core.tables import Table
from xlvalidate.engine.fields import Field, own_terms
from xlvalidate.engine.filters import with_row_filter
from xlvalidate.engine.kinds.member_cells import MemberCells
from xlvalidate.engine.kinds.members import Cell, GroupMember, MemberStore
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.task import Task
from xlvalidate.engine.value_types import spelling

# Given a group's value, its members, and the enclosing element.
Verdict = Callable[[str, list[GroupMember], Node | None], None]


class Judge(NamedTuple):
    """A group rule's verdict function, with two shortcuts that spare it sound pairs."""

    verdict: Verdict
    # For two members, given their terms and which of their cells differ: whether it must look.
    is_concerned: Callable[[tuple[str | None, str | None], tuple[bool, ...]], bool]
    # For two members that concern it: whether their attributes alone show them to be right.
    passes: Callable[[GroupMember, GroupMember], bool] | None


class Grouping:
    """The groups of one file under one key, each handed to its judges when it is whole."""

    def __init__(self, task: Task, by: tuple[Field, ...], within: Paths | None) -> None:
        self._by, self._within, self._context = by, within, task.context
        self._spellings = [spelling(field, task.vocabulary) for field in by]
        self.cells = MemberCells(task.context)
        self._groups: dict[str, list[GroupMember]] = {}
        # Elements whose value is empty or unreadable, which is a finding of its own.
        self.blanks = 0
        self._judges: list[Judge] = []
        self._concerned = Memo(self._find_concerned)
        self._only_term = Memo(self._find_only_term)
        self._needs = task.needs
        self._store: MemberStore | None = None
        task.watch(self._bind)
        if within is None:
            self._store = store = MemberStore()
            task.context.at_end(lambda: self._judge(store.groups(), None))
        else:
            task.watch_ends(within, self._flush)

    def add(self, judge: Judge, fields: list[Field]) -> None:
        self._judges.append(judge)
        for field in fields:
            field.near.need(self._needs, self._context)
            self.cells.add(field.near)

    def _find_only_term(self, shape: Shape) -> int | None:
        """Its index, where the value is just that of one term, as it is written."""
        terms = None if self._by[1:] or self._spellings[0] else own_terms(self._by[0])
        indexes = terms.indexes(shape, self._context.vocabulary) if terms else []
        return indexes[0] if len(indexes) == 1 else None

    def _bind(self, sample: Node) -> Visitor | None:
        if any(field.never(sample, self._context) for field in self._by):
            return None
        cells_of, only = self.cells.reader(sample), self._only_term[sample.shape]

        def visit(node: Node) -> None:
            if only is None or not (value := node.values[only]) or value.isspace():
                self._join(node, cells_of(node))
            else:
                self._enter(value, node, node.shape.params[only].accession, cells_of(node))

        if only is None:
            return visit
        if self._within is None:
            return visit if self.cells.others else with_row_filter(visit, self._enter_all)
        around, container = sample.shape.path[:-1], sample.shape.container
        in_parent = self._within.holds(around) and not (
            container and container.shape.path == around
        )
        return with_row_filter(visit, self._suspects) if in_parent else visit

    def _join(self, node: Node, cells: tuple[Cell, ...]) -> None:
        found = [
            dict.fromkeys(
                (
                    spell(hit.value, hit.accession) if spell and hit.value else hit.value,
                    hit.accession,
                )
                for hit in field.hits(node, self._context)
            )
            for field, spell in zip(self._by, self._spellings, strict=True)
        ]
        for key in product(*found):
            values = [value for value, _ in key if value and not value.isspace()]
            if len(values) < len(key):
                self.blanks += 1
            else:
                self._enter(", ".join(values), node, key[0][1], cells)

    def _enter(self, value: str, node: Node, term: str | None, cells: tuple[Cell, ...]) -> None:
        if self._store:
            self._store.enter(value, node.place, node.id, term, cells)
        else:
            self._groups.setdefault(value, []).append(GroupMember(node.place, node.id, term, cells))

    def _columns(self, table: Table) -> tuple[Sequence[Any], ...]:
        """The values, and the fields of each `GroupMember`."""
        only = {part: self._only_term[part.shape] or 0 for part in table.parts}
        values = table.column(lambda part: part.term(only[part]))
        terms = table.column(lambda part: [part.shape.params[only[part]].accession] * len(part))
        return values, table.places, table.ids(), terms, table.column(self.cells.of_part)

    def _enter_all(self, table: Table) -> Iterable[int]:
        assert self._store
        for value, place, owner, term, cells in zip(*self._columns(table), strict=True):
            if value and not value.isspace():
                self._store.enter(value, place, owner, term, cells)
            else:
                self.blanks += 1
        return ()

    def _suspects(self, table: Table) -> Iterable[int]:
        """All members within each parent that has a group which some rule must look at."""
        if self._groups or self.blanks:
            return table.places
        values, *fields = self._columns(table)
        groups: defaultdict[tuple[int, str | None], list[GroupMember]] = defaultdict(list)
        for parent, value, member in zip(
            table.parents, values, map(GroupMember, *fields), strict=True
        ):
            groups[parent, value].append(member)
        parents = {
            parent
            for (parent, value), members in groups.items()
            if not value or value.isspace() or self._judges_of(members)
        }
        return table.where(map(parents.__contains__, table.parents))

    def _flush(self, around: Node) -> None:
        if self._groups or self.blanks:
            self._judge(self._groups.items(), around)
            self._groups.clear()

    def _judge(self, groups: Iterable[tuple[str, list[GroupMember]]], around: Node | None) -> None:
        for value, members in groups:
            if len(members) == 1 and self.blanks:
                # A member whose value is empty leaves its partner alone.
                self.blanks -= 1
                continue
            for judge in self._judges_of(members):
                judge.verdict(value, members, around)
        self.blanks = 0

    def _judges_of(self, members: list[GroupMember]) -> list[Judge]:
        """Those that must look at a group."""
        if len(members) != 2:
            return self._judges
        one, other = members
        judges = self._concerned[one.term, other.term, tuple(map(ne, one.cells, other.cells))]
        return [judge for judge in judges if not (judge.passes and judge.passes(one, other))]

    def _find_concerned(self, pair: tuple[str | None, str | None, tuple[bool, ...]]) -> list[Judge]:
        return [judge for judge in self._judges if judge.is_concerned(pair[:2], pair[2])]
