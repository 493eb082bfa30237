"""One group rule at work on one file."""

from collections import Counter
from collections.abc import Container, Hashable, Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from xlvalidate.core.pairs import two_pairs
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import number, same
from xlvalidate.engine.conditions import holds
from xlvalidate.engine.deferred import Unresolved
from xlvalidate.engine.fields import Field, in_words, own_attribute
from xlvalidate.engine.kinds.agreement import Difference, differences, share_one
from xlvalidate.engine.kinds.columns import Column
from xlvalidate.engine.kinds.grouping import Grouping, Judge, Verdict
from xlvalidate.engine.kinds.members import ABSENT, GroupMember, hits_in
from xlvalidate.engine.messages import OTHER
from xlvalidate.engine.task import Task

if TYPE_CHECKING:
    from xlvalidate.engine.kinds.group import GroupKind

_MOST_REMEMBERED = 1_000


class GroupEvaluator:
    """Judges each whole group against one group rule, and reports its faults."""

    def __init__(
        self, rule: "GroupKind", task: Task, grouping: Grouping, fields: list[Field]
    ) -> None:
        self._rule, self._task, self._grouping, self._fields = rule, task, grouping, fields
        self._far = [field for field in fields if field.may_wait]
        self._waiting: list[tuple[str, list[GroupMember]]] = []
        self._faults = 0
        if self._far:
            task.context.at_end(self._judge_the_waiting)

    @cached_property
    def _columns(self) -> dict[int, Column]:
        """By the identity of the field, which is quicker to hash than the field."""
        return {id(f): Column(f, self._index(f), self._task) for f in self._fields}

    def _index(self, field: Field) -> int:
        return self._grouping.cells.index(field.near)

    def _is_concerned(self, terms: tuple[str | None, ...], differs: tuple[bool, ...]) -> bool:
        rule = self._rule
        if 2 not in rule.only_size:
            return False
        if 2 not in rule.size or rule.linked_by or rule.role or not _is_cast(terms, rule.roles):
            return True
        compared = filter(None, (*rule.agree, rule.agree_on_one))
        return any(differs[self._index(field)] for field in compared)

    def judge(self) -> Judge:
        """The functions by which a `Grouping` has this rule judge its groups.

        Rules that follow references see most pairs of a file, so they have short ways.
        """
        rule = self._rule
        alone = not (rule.roles or rule.agree or rule.agree_on_one) and 2 in rule.size
        if rule.linked_by and alone and own_attribute(rule.linked_by.near):
            return Judge(self._verdict, self._is_concerned, self._are_linked)
        verdict = self._unless_seen() if self._far and not rule.within else self._verdict
        return Judge(verdict, self._is_concerned, None)

    def _unless_seen(self) -> Verdict:
        passed: set[Hashable] = set()

        def verdict(value: str, members: list[GroupMember], around: Node | None) -> None:
            if (key := tuple([(member.term, member.cells) for member in members])) not in passed:
                before = self._faults
                self._verdict(value, members, around)
                if self._faults == before and len(passed) < _MOST_REMEMBERED:
                    passed.add(key)

        return verdict

    def _are_linked(self, one: GroupMember, other: GroupMember) -> bool:
        try:
            return self._columns[id(self._rule.linked_by)].may_be_linked(one, other)
        except Unresolved:
            return False

    def _verdict(self, value: str, whole: list[GroupMember], around: Node | None) -> None:
        for members in self._halves(whole, around):
            if len(members) in self._rule.only_size:
                if self._far and self._rule.within and not self._can_be_read(members):
                    self._waiting.append((value, members))
                else:
                    self._judge(value, members)

    def _add(self, cause_key: Hashable = None) -> bool:
        self._faults += 1
        return self._task.add(cause_key)

    def _can_be_read(self, members: list[GroupMember]) -> bool:
        try:
            for field in self._far:
                for member in members:
                    self._columns[id(field)].hits(member)
        except Unresolved:
            return False
        return True

    def _judge_the_waiting(self) -> None:
        for value, members in self._waiting:
            self._judge(value, members)

    def _judge(self, value: str, members: list[GroupMember]) -> None:
        rule, columns, vocabulary = self._rule, self._columns, self._task.vocabulary
        roles = [columns[id(rule.role)].text(m) if rule.role else m.term for m in members]
        if rule.only_roles and not _is_cast(roles, rule.only_roles):
            return
        if len(members) not in rule.size or (rule.roles and not _is_cast(roles, rule.roles)):
            # A member whose role or value cannot be read may be the one that is missed.
            if not (rule.role and (None in roles or self._grouping.blanks)):
                self._miscounted(value, members, roles)
            return
        for field in rule.agree:
            cells = [columns[id(field)].cell(member) for member in members]
            for difference in differences(cells, rule.ignore_absent, vocabulary):
                self._disagree(value, members, field, difference)
        if rule.agree_on_one:
            self._share(value, members, columns[id(rule.agree_on_one)])
        if rule.linked_by and len(members) == 2:
            column = columns[id(rule.linked_by)]
            if not column.may_be_linked(*members) and self._add():
                problem = _why_not_linked(column, members)
                self._keep(value, members, members[1], members[:1], None, problem=problem)

    def _share(self, value: str, members: list[GroupMember], column: Column) -> None:
        cells = [column.cell(member) for member in members]
        if all(cells) and not share_one(cells):
            for difference in differences(cells, self._rule.ignore_absent, self._task.vocabulary)[
                :1
            ]:
                self._disagree(value, members, column.field, difference)

    def _halves(self, members: list[GroupMember], around: Node | None) -> list[list[GroupMember]]:
        """Where one value covers two variants, each is a group. Two singles are no pair."""
        rule = self._rule
        if rule.variant:
            variants: dict[Hashable, list[GroupMember]] = {}
            index = self._columns[id(rule.variant)].index
            for member in members:
                variants.setdefault(member.cells[index], []).append(member)
            return [half for half in variants.values() if half[1:] or len(variants) == 1]
        if not (rule.halves_when and around and len(members) in (2, 4)):
            return [members]
        indexes = [self._columns[id(field)].index for field in rule.halves_by]

        def gaps(one: GroupMember, other: GroupMember, indexes: Sequence[int] = indexes) -> int:
            return sum(not same(_text(one, index), _text(other, index)) for index in indexes)

        if len(members) == 2 and not gaps(members[0], members[1], indexes[:1]):
            return [members]
        if not holds(rule.halves_when, around, self._task.context):
            return [members]
        if len(members) == 2:
            return []
        pairs = two_pairs(members, lambda member: number(_text(member, indexes[0])) or 0, gaps)
        return [sorted(pair, key=lambda member: member.place) for pair in pairs]

    def _miscounted(self, value: str, members: list[GroupMember], roles: list[str | None]) -> None:
        vocabulary, size, wanted = self._task.vocabulary, len(members), self._rule.roles
        # With roles by a field, what must change is the role that lacks, whatever the size.
        cause_key = "roles" if self._rule.role else size
        if not self._add(cause_key):
            return
        counts = Counter(roles)
        found = listed([f"{counts[role]} with {vocabulary.label(role)}" for role in wanted])
        lacking = [role for role, sizes in wanted.items() if not (counts[role] or 0 in sizes)]
        missing = listed([vocabulary.label(role) for role in lacking])
        problem = f"has {size} member{'s' * (size != 1)}{': ' * bool(found)}{found}"
        if self._rule.blame == "first":
            last, others = members[0], members[1:]
        else:
            last, others = members[-1], members[:-1]
        words = {"found": found, "missing": missing, "problem": problem}
        expected = partial(self._rule.wanted_members, vocabulary)
        self._keep(value, members, last, others, cause_key, expected=expected, **words)

    def _disagree(
        self, value: str, members: list[GroupMember], field: Field, difference: Difference
    ) -> None:
        accession, vocabulary = difference.accession, self._task.vocabulary
        cause_key = accession or getattr(field, "attribute", None)
        if self._add(cause_key):
            name = vocabulary.label(accession) if accession else field.describe(vocabulary)
            shown = listed(["absent" if v == ABSENT else brief(v) for v in difference.values])
            first, odd = members[difference.first], members[difference.odd]
            if self._rule.blame == "first":
                first, odd = odd, first
            words = {"field": name, "values": shown, "problem": f"disagrees on {name}: {shown}"}
            self._keep(value, members, odd, [first], cause_key, expected="one value", **words)

    def _keep(
        self,
        value: str,
        members: list[GroupMember],
        blamed: GroupMember,
        others: list[GroupMember],
        cause_key: Hashable,
        /,
        **words: Any,
    ) -> None:
        rule = self._rule
        if blamed.term != rule.blame and (meant := [m for m in others if m.term == rule.blame]):
            blamed, others = meant[0], [blamed, *(m for m in others if m is not meant[0])]
        for name, field in self._task.clause.shown_fields.items():
            whose = others[:1] if name.startswith(OTHER) else [blamed]
            words[name] = partial(_shown, self._columns[id(field)], whose)
        words = {"expected": "a link", **words, "value": brief(value), "size": len(members)}
        related = ((member.place, rule.label) for member in others)
        self._task.keep(blamed.spot, words, related=related, cause_key=cause_key)


def _is_cast(roles: Sequence[str | None], wanted: Mapping[str, Container[int]]) -> bool:
    return all(roles.count(role) in sizes for role, sizes in wanted.items())


def _shown(column: Column, members: list[GroupMember]) -> str:
    return in_words([hit for member in members for hit in column.hits(member)])


def _text(member: GroupMember, index: int) -> str | None:
    return ", ".join(hit.value or "" for hit in hits_in(member.cells[index]))


def _why_not_linked(column: Column, members: list[GroupMember]) -> str:
    names = [brief(_text(member, column.index) or "") for member in members]
    noun = getattr(column.field, "noun", "element")
    if not column.field.may_wait:
        names = [brief(member.id or "") for member in members]
    elif names[0] == names[1]:
        return f"both refer to the {noun} '{names[0]}'"
    parts = []
    for name, member in zip(names, members, strict=True):
        hits = column.hits(member)
        ends = [f"the {hit.accession or 'end'} of link {brief(hit.value or '')}" for hit in hits]
        parts.append(f"'{name}' is {listed(ends) or f'linked to no other {noun}'}")
    return ", and ".join(parts)
