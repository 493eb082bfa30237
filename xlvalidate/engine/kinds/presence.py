"""`require` and `forbid`: fields that must be there or not, or a condition."""

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.conditions import Condition, parse_condition
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import FIELD_KEYS, parse_field
from xlvalidate.engine.fields import Field
from xlvalidate.engine.kinds.base import RuleKind
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task

_ABOUT_CONDITION = "In this {element}, {found}. The rule asks that {expected}."


class _Presence(RuleKind):
    # The answer that is a fault.
    faulty: bool

    def __init__(self, entry: Entry, scope: Scope) -> None:
        self.fields: list[Field] = []
        self.condition: Condition | None = None
        if isinstance(entry.value, dict) and not entry.value.keys() & {*FIELD_KEYS}:
            self.condition = parse_condition(entry, scope)
            self.message, self.values = _ABOUT_CONDITION, ("found", "expected")
        else:
            self.fields = [parse_field(item, scope) for item in entry.some()]

    def start(self, task: Task) -> None:
        far = [field for field in task.clause.kind_fields if field.may_wait]

        def bind(sample: Node) -> Visitor | None:
            if self.condition:
                tests = [self.condition(sample, task.context)]
            else:
                tests = [field.presence(sample, task.context) for field in self.fields]
            if not any(test is self.faulty or callable(test) for test in tests):
                return None

            def visit(node: Node) -> None:
                broken: tuple[int, ...] = ()
                for index, test in enumerate(tests):
                    if (test(node) if callable(test) else test) is self.faulty:
                        broken += (index,)
                for field in far if broken else ():
                    # The message may tell of one that the verdict did not need, which must wait.
                    field.hits(node, task.context)
                if broken and task.add(broken):
                    self._keep(task, node, [self.fields[i] for i in broken if self.fields], broken)

            return visit

        task.watch(bind)

    def _keep(
        self, task: Task, node: Node, fields: list[Field], cause_key: tuple[int, ...]
    ) -> None:
        vocabulary = task.vocabulary
        if condition := self.condition:
            words = {
                "found": lambda: condition.found(node, task.context),
                "expected": lambda: condition.words(vocabulary, self.faulty),
            }
            task.keep(node, words, cause_key=cause_key)
            return
        hits = [(field, hit) for field in fields for hit in field.hits(node, task.context)]
        values = {
            "missing": listed([field.describe(vocabulary) for field in fields]),
            "found": listed(list(dict.fromkeys(f.label(hit, vocabulary) for f, hit in hits))),
            "value": brief(hits[0][1].value or "") if hits else "",
        }
        task.keep(node, values, hits[0][1].place if hits else None, cause_key=cause_key)


class Require(_Presence):
    """The `require` kind: an element must have some fields, or meet a condition."""

    message = "{element} lacks {missing}."
    values = ("missing",)
    faulty = False


class Forbid(_Presence):
    """The `forbid` kind: an element must not have some fields, or meet a condition."""

    message = "{element} has {found}, which is not allowed there."
    values = ("found", "value")
    faulty = True
