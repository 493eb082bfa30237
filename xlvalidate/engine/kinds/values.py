"""`pattern` and `compare`: tests of single values."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.core.values import TYPE_PATTERNS
from xlvalidate.engine.comparisons import RELATIONS, Comparison, parse_comparisons
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_value
from xlvalidate.engine.fields import Field, Hit, Refused, own_attribute
from xlvalidate.engine.kinds.base import RuleKind
from xlvalidate.engine.quantities import with_unit
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task


def _refusal(task: Task, field: Field, **words: Any) -> Refused:
    def refused(node: Node, value: str, place: int, accession: str | None) -> None:
        if task.add(accession):
            label = field.label(Hit(value, place, accession), task.vocabulary)
            task.keep(
                node, {**words, "value": brief(value), "field": label}, place, cause_key=accession
            )

    return refused


class Pattern(RuleKind):
    """The `pattern` kind: each value of a field must have a given form."""

    message = "{field} is '{value}', which is not {expected}."
    values = ("field", "value", "expected")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("value", "regex", "type"), ("value",))
        self.field = parse_value(keys["value"], scope)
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
        task.watch(lambda sample: self.field.screen(sample, task.context, self.accepts, refused))


class Compare(RuleKind):
    """The `compare` kind: each value of a field must stand in a relation to a limit.

    What is not a number is left to the rule about its type.
    """

    message = "{field} is {value}, but must be {expected}."
    values = ("field", "value", "expected", "limit")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        self.comparisons = parse_comparisons(entry, scope)

    def start(self, task: Task) -> None:
        for comparison in self.comparisons:
            task.watch(partial(self._bind, task, comparison))

    def _bind(self, task: Task, comparison: Comparison, sample: Node) -> Visitor | None:
        field, limit, context = comparison.field, comparison.limit, task.context
        if field.never(sample, context) or (
            isinstance(limit, Field) and limit.never(sample, context)
        ):
            return None
        if isinstance(limit, tuple) and (only := limit[0]).unit is None and own_attribute(field):
            expected = comparison.expected(only, task.vocabulary)
            refused = _refusal(task, field, expected=expected, limit=only.value)
            within = partial(_is_within, RELATIONS[comparison.relation], float(only.value or 0))
            return field.screen(sample, context, within, refused)
        read = field.reader(context)

        def visit(node: Node) -> None:
            for hit in read(node):
                broken = [
                    b for holds, b in comparison.verdicts(hit, node, context) if holds is False
                ]
                if broken and task.add(hit.accession):
                    bound = broken[0]
                    values = {
                        "field": field.label(hit, task.vocabulary),
                        "value": brief(with_unit(hit)),
                        "expected": comparison.expected(bound, task.vocabulary),
                        "limit": with_unit(bound),
                    }
                    task.keep(node, values, hit.place, cause_key=hit.accession)

        return visit


def _is_within(relation: Callable[[float, float], bool], limit: float, text: str) -> bool:
    try:
        value = float(text)
    except ValueError:
        return True
    return relation(value, limit) or value != value
