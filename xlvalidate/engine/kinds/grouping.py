"""Gathers the elements that share a value, once for all the rules that judge such groups."""

from collections.abc import Callable
from operator import itemgetter, ne
from typing import Any, NamedTuple

from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.fields import Field
from xlvalidate.engine.scope import Paths
from xlvalidate.engine.task import Task

# The cell of a field that an element does not have. None is one that cannot be read.
ABSENT = "\0"
# Place, id, the accession by which it joined, and a cell for each column. Plain, for speed.
Member = tuple[int, str | None, str | None, tuple[Any, ...]]


class Judge(NamedTuple):
    # Given a group's value, its members, and the enclosing element.
    judge: Callable[[str, list[Member], Node | None], None]
    # Two members that are equal in these satisfy it. None where that is not enough.
    compares: list[Field] | None


class Grouping:
    def __init__(self, task: Task, by: Field, within: Paths | None) -> None:
        self._by, self._vocabulary = by, task.vocabulary
        self._attributes: list[str] = []
        self._others: list[Field] = []
        self._groups: dict[str, list[Member]] = {}
        self._blanks = 0
        self._judges: list[Judge] = []
        # For two members, by which of their cells differ: the judges that must have a look.
        self._concerned: dict[tuple[bool, ...], list[Judge]] = {}
        self._skips_twins = True
        task.watch(self._bind)
        if within is None:
            task.run.at_end(lambda: self._flush(None))
        else:
            task.run.watch(within, lambda sample: self._flush)

    def add(self, judge: Judge, fields: list[Field]) -> None:
        self._judges.append(judge)
        self._skips_twins &= judge.compares is not None
        for field in fields:
            if field.attribute and not field.steps:
                self._attributes = list(dict.fromkeys([*self._attributes, field.attribute]))
            elif field not in self._others:
                self._others.append(field)

    def column(self, field: Field) -> int:
        if field in self._others:
            return len(self._attributes) + self._others.index(field)
        return self._attributes.index(field.attribute or "")

    def _bind(self, sample: Node) -> Visitor | None:
        by, vocabulary, groups = self._by, self._vocabulary, self._groups
        if by.never(sample, vocabulary):
            return None
        names, absent = self._attributes, [ABSENT] * len(self._attributes)
        present = len(names) > 1 and sample.shape.attributes.issuperset(names)
        attributes = itemgetter(*names) if present else None
        others = [self._reader(field, sample) for field in self._others]
        indexes = by.terms.indexes(sample.shape, vocabulary) if by.terms and not by.steps else []
        only = indexes[0] if len(indexes) == 1 else None
        role = None if only is None else sample.shape.params[only].accession

        def visit(node: Node) -> None:
            attrs = node.attrs
            cells = attributes(attrs) if attributes else tuple(map(attrs.get, names, absent))
            for read in others:
                cells += (read(node),)
            owner = attrs.get("id") or node.id
            if only is not None and (value := node.values[only]) and not value.isspace():
                groups.setdefault(value, []).append((node.place, owner, role, cells))
                return
            hits = dict.fromkeys((hit.value, hit.accession) for hit in by.hits(node, vocabulary))
            for value, accession in hits:
                if value and not value.isspace():
                    groups.setdefault(value, []).append((node.place, owner, accession, cells))
                else:
                    self._blanks += 1

        return visit

    def _reader(self, field: Field, sample: Node) -> Callable[[Node], Any]:
        """A cell here holds a pair of an accession (or None) and a value for each hit."""
        if field.never(sample, self._vocabulary):
            return lambda node: ()
        if field.terms and not field.steps:
            indexes = field.terms.indexes(sample.shape, self._vocabulary)
            named = [(sample.shape.params[index].accession, index) for index in indexes]
            if len(named) == 1:
                accession, index = named[0]
                return lambda node: ((accession, node.values[index]),)
            return lambda node: tuple([(name, node.values[index]) for name, index in named])
        return lambda node: tuple(
            [(h.accession, h.value) for h in field.hits(node, self._vocabulary)]
        )

    def _flush(self, around: Node | None) -> None:
        for value, members in self._groups.items():
            judges = self._judges
            if len(members) == 2:
                if self._skips_twins and members[0][3] == members[1][3]:
                    continue
                judges = self._concerned_by(tuple(map(ne, members[0][3], members[1][3])))
            elif len(members) == 1 and self._blanks:
                # A member whose value is empty has its own finding, and leaves its partner alone.
                self._blanks -= 1
                continue
            for judge, _ in judges:
                judge(value, members, around)
        self._groups.clear()
        self._blanks = 0

    def _concerned_by(self, differs: tuple[bool, ...]) -> list[Judge]:
        if differs not in self._concerned:
            self._concerned[differs] = [
                judge
                for judge in self._judges
                if judge.compares is None or any(differs[self.column(f)] for f in judge.compares)
            ]
        return self._concerned[differs]
