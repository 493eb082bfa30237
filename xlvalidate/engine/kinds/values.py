"""`pattern` and `compare`: tests of single values."""

import operator
import re
from collections.abc import Callable
from typing import Any

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.core.values import TYPE_PATTERNS, number
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.fields import Field, Hit, Refused
from xlvalidate.engine.kinds.base import Kind
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task

_RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "at_least": operator.ge,
    "at_most": operator.le,
    "above": operator.gt,
    "below": operator.lt,
    "equals": operator.eq,
    "differs_from": operator.ne,
}


def _refusal(task: Task, field: Field, **words: Any) -> Refused:
    def refused(node: Node, value: str, place: int, accession: str | None) -> None:
        if task.add(accession):
            label = field.label(Hit(value, place, accession), task.vocabulary)
            task.keep(
                node, {**words, "value": brief(value), "field": label}, place, variety=accession
            )

    return refused


class Pattern(Kind):
    message = "{field} is '{value}', which is not {expected}."
    values = ("field", "value", "expected")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("value", "regex", "type"), ("value",))
        self.field = Field.parse(keys["value"], scope)
        if ("regex" in keys) == ("type" in keys):
            entry.refuse("pattern needs either regex or type.")
        if "type" in keys:
            name = keys["type"].choice(TYPE_PATTERNS)
            self.accepts: Callable[[str], object] = re.compile(TYPE_PATTERNS[name]).fullmatch
            self.expected = f"{'an' if name == 'integer' else 'a'} {name}"
        else:
            self.accepts = scope.pattern(keys["regex"], whole=True)
            self.expected = f"of the form {keys['regex'].text()}"

    def start(self, task: Task) -> None:
        refused = _refusal(task, self.field, expected=self.expected)
        task.watch(lambda sample: self.field.screen(sample, task.vocabulary, self.accepts, refused))


class Compare(Kind):
    """What is not a number is left to the rule about its type."""

    message = "{field} is {value}, but must be {expected}."
    values = ("field", "value", "expected", "limit")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("value", *_RELATIONS), ("value",))
        self.field = Field.parse(keys["value"], scope)
        self.limits: list[tuple[str, float | Field]] = []
        for name, limit in keys.items():
            if name != "value":
                fixed = number(limit.value) if isinstance(limit.value, str) else None
                self.limits.append((name, Field.parse(limit, scope) if fixed is None else fixed))
        if not self.limits:
            entry.refuse(f"compare needs one of: {', '.join(_RELATIONS)}.")

    def start(self, task: Task) -> None:
        for name, limit in self.limits:
            self._start(task, name, limit)

    def _start(self, task: Task, name: str, limit: float | Field) -> None:
        relation, vocabulary = _RELATIONS[name], task.vocabulary
        words = {"equals": "equal to", "differs_from": "other than"}.get(
            name, name.replace("_", " ")
        )

        def within(text: str) -> bool:
            try:
                value = float(text)
            except ValueError:
                return True
            return relation(value, limit) or value != value  # type: ignore[arg-type]

        def against_field(node: Node) -> None:
            assert isinstance(limit, Field)
            for other in limit.hits(node, vocabulary)[:1]:
                bound = number(other.value)
                for hit in self.field.hits(node, vocabulary):
                    value = number(hit.value)
                    if value is not None and bound is not None and not relation(value, bound):
                        expected = f"{words} {limit.label(other, vocabulary)}, {other.value}"
                        refused = _refusal(task, self.field, expected=expected, limit=other.value)
                        refused(node, hit.value or "", hit.place, hit.accession)

        def bind(sample: Node) -> Visitor | None:
            if not isinstance(limit, Field):
                refused = _refusal(
                    task, self.field, expected=f"{words} {limit:g}", limit=f"{limit:g}"
                )
                return self.field.screen(sample, vocabulary, within, refused)
            idle = self.field.never(sample, vocabulary) or limit.never(sample, vocabulary)
            return None if idle else against_field

        task.watch(bind)
