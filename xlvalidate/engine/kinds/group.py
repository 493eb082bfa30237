"""`group`: pairing rules, about the elements that share a value."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import TYPE_PATTERNS, same
from xlvalidate.engine.conditions import holds, parse_condition
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.fields import Field
from xlvalidate.engine.kinds.base import Kind
from xlvalidate.engine.kinds.grouping import ABSENT, Grouping, Judge, Member
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task
from xlvalidate.engine.term_sets import named

_TESTS = ("size", "roles", "agree", "agree_on_one")
_KEYS = ("by", "within", *_TESTS, "only_size", "ignore_absent", "halves", "label")
_UNLIMITED = 1 << 62
# A member, and what it has in one column.
Cell = tuple[Member, str]
_PAIRINGS = ((0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2))
_READABLE: dict[tuple[str, ...], Callable[[str], object]] = {
    ("xsd:double",): re.compile(TYPE_PATTERNS["number"]).fullmatch,
    ("xsd:float",): re.compile(TYPE_PATTERNS["number"]).fullmatch,
    ("xsd:boolean",): re.compile(TYPE_PATTERNS["boolean"]).fullmatch,
}


class Group(Kind):
    message = "The group '{value}' {problem}."
    values = ("value", "problem", "size", "found", "field", "values")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(_KEYS, ("by",))
        if not keys.keys() & _TESTS:
            entry.refuse(f"group needs one of: {', '.join(_TESTS)}.")
        self.by = Field.parse(keys["by"], scope)
        self.within = scope.enclosing(keys["within"]) if "within" in keys else None
        self.size = _sizes(keys.get("size"))
        self.only_size = _sizes(keys.get("only_size"))
        roles = keys["roles"].mapping() if "roles" in keys else {}
        self.roles = {scope.accession(size, role): _sizes(size) for role, size in roles.items()}
        self.agree = (
            [Field.parse(i, scope) for i in keys["agree"].some()] if "agree" in keys else []
        )
        self.agree_on_one = [Field.parse(keys[k], scope) for k in ("agree_on_one",) if k in keys]
        self.ignore_absent = "ignore_absent" in keys and keys["ignore_absent"].flag()
        self.label = keys["label"].text() if "label" in keys else "in the same group"
        self.halves_when = None
        self.halves_by: list[Field] = []
        if "halves" in keys:
            halves = keys["halves"].mapping(("when", "by"), ("when", "by"))
            around = self.within or keys["halves"].refuse("halves needs within.")
            self.halves_when = parse_condition(halves["when"], scope.moved(around))
            self.halves_by = [Field.parse(item, scope) for item in halves["by"].some()]

    def start(self, task: Task) -> None:
        key = (Grouping, task.clause.at, task.clause.when, self.by, self.within)
        grouping = task.run.shared(key, lambda: Grouping(task, self.by, self.within))
        compares = [*self.agree, *self.agree_on_one]
        any_two = 2 in self.size and not self.roles
        judge = Judge(_Verdicts(self, task, grouping).judge, compares if any_two else None)
        grouping.add(judge, [*compares, *self.halves_by])


class _Verdicts:
    """One group rule at work on one file."""

    def __init__(self, rule: Group, task: Task, grouping: Grouping) -> None:
        self._rule, self._task, self._grouping = rule, task, grouping

    @cached_property
    def _columns(self) -> list[list[tuple[Field, int]]]:
        """Known only when every rule has added its fields."""
        lists = self._rule.agree, self._rule.agree_on_one, self._rule.halves_by
        return [[(field, self._grouping.column(field)) for field in fields] for fields in lists]

    def judge(self, value: str, whole: list[Member], around: Node | None) -> None:
        rule, (agree, agree_on_one, _) = self._rule, self._columns
        for members in self._halves(whole, around) if rule.halves_when else (whole,):
            if len(members) not in rule.only_size:
                continue
            if len(members) not in rule.size or (rule.roles and not self._is_cast(members)):
                self._miscounted(value, members)
                continue
            for field, column in agree:
                for difference in self._differences(members, column):
                    self._disagree(value, len(members), field, *difference)
            for field, column in agree_on_one:
                cells = [member[3][column] for member in members]
                if all(cells) and not _share_one(cells):
                    for difference in self._differences(members, column)[:1]:
                        self._disagree(value, len(members), field, *difference)

    def _halves(self, members: list[Member], around: Node | None) -> list[list[Member]]:
        """Where one value may cover two variants: two pairs, or two singles that are no pair."""
        when, columns = self._rule.halves_when, self._columns[2]
        first = columns[0][1]
        odd = len(members) == 2 and not same(members[0][3][first], members[1][3][first])
        if not (
            (odd or len(members) == 4) and when and around and holds(when, around, self._task.run)
        ):
            return [members]
        if odd:
            return []

        def gaps(one: Member, other: Member) -> int:
            return sum(not same(one[3][column], other[3][column]) for _, column in columns)

        splits = [[members[index] for index in order] for order in _PAIRINGS]
        best = min(splits, key=lambda four: gaps(*four[:2]) + gaps(*four[2:]))
        return [best[:2], best[2:]]

    def _is_cast(self, members: list[Member]) -> bool:
        roles = [member[2] for member in members]
        return all(roles.count(role) in sizes for role, sizes in self._rule.roles.items())

    def _miscounted(self, value: str, members: list[Member]) -> None:
        task, size = self._task, len(members)
        if not task.add(size):
            return
        roles = Counter(member[2] for member in members)
        found = listed([f"{roles[r]} with {named(r, task.vocabulary)}" for r in self._rule.roles])
        problem = f"has {size} member{'s' * (size != 1)}{': ' * bool(found)}{found}"
        values = {"value": brief(value), "size": size, "found": found, "problem": problem}
        others = ((member[0], self._rule.label) for member in members[:-1])
        task.keep(Spot(*members[-1][:2]), values, related=others, variety=size)

    def _differences(
        self, members: list[Member], column: int
    ) -> list[tuple[str | None, Cell, Cell]]:
        """For each term of a column: the first member that has a say, and the first to differ."""
        skipped = (None, ABSENT) if self._rule.ignore_absent else (None,)
        found = []
        for accession, cells in _by_term([member[3][column] for member in members]):
            first = None
            for member, cell in zip(members, cells, strict=True):
                if cell in skipped:
                    continue
                if first is None:
                    first = member, cell
                elif not same(cell, first[1]):
                    if self._is_readable(accession, first[1], cell):
                        found.append((accession, first, (member, cell)))
                    break
        return found

    def _is_readable(self, accession: str | None, *cells: str) -> bool:
        """A value that is not of its term's type has a finding of its own."""
        term = self._task.vocabulary.get(accession or "")
        reads = _READABLE.get(term.value_types) if term and not term.pattern else None
        values = (value for cell in cells if cell != ABSENT for value in cell.split(", "))
        return reads is None or all(map(reads, values))

    def _disagree(
        self, value: str, size: int, field: Field, accession: str | None, first: Cell, odd: Cell
    ) -> None:
        task, variety = self._task, accession or field.attribute
        if task.add(variety):
            name = (
                named(accession, task.vocabulary) if accession else field.describe(task.vocabulary)
            )
            shown = listed(
                ["absent" if cell == ABSENT else brief(cell) for _, cell in (first, odd)]
            )
            values = {"value": brief(value), "size": size, "field": name, "values": shown}
            values["problem"] = f"disagrees on {name}: {shown}"
            task.keep(
                Spot(*odd[0][:2]),
                values,
                related=[(first[0][0], self._rule.label)],
                variety=variety,
            )


def _share_one(cells: list[Any]) -> bool:
    """Whether all members have some one term with the same value."""
    if not isinstance(cells[0], tuple):
        return all(same(cells[0], cell) for cell in cells)
    return bool(set(cells[0]).intersection(*cells[1:])) or any(
        all(any(name == other and same(value, its) for other, its in cell) for cell in cells[1:])
        for name, value in cells[0]
    )


def _by_term(cells: list[Any]) -> Iterator[tuple[str | None, list[Any]]]:
    """Each term of a column is compared by itself."""
    if not isinstance(cells[0], tuple):
        yield None, cells
        return
    for accession in dict.fromkeys(name for cell in cells for name, _ in cell):
        values = [sorted(v or "" for name, v in cell if name == accession) for cell in cells]
        yield accession, [", ".join(found) if found else ABSENT for found in values]


def _sizes(entry: Entry | None) -> range | frozenset[int]:
    if entry is None:
        return range(_UNLIMITED)
    if not isinstance(entry.value, dict):
        return frozenset(item.count() for item in entry.some())
    keys = entry.mapping(("min", "max"))
    most = keys["max"].count() + 1 if "max" in keys else _UNLIMITED
    return range(keys["min"].count() if "min" in keys else 0, most)
