"""`group`: pairing rules, about the elements that share a value."""

from xlvalidate.core.text import listed
from xlvalidate.engine.conditions import Condition, parse_condition
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_value
from xlvalidate.engine.fields import Field
from xlvalidate.engine.kinds.base import RuleKind
from xlvalidate.engine.kinds.group_evaluator import GroupEvaluator
from xlvalidate.engine.kinds.grouping import Grouping
from xlvalidate.engine.messages import OTHER
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task
from xlvalidate.vocabulary import Vocabulary

_TESTS = ("size", "roles", "agree", "agree_on_one", "linked_by")
_KEYS = (
    "by",
    "within",
    *_TESTS,
    "role",
    "only_size",
    "only_roles",
    "ignore_absent",
    "halves",
    "label",
    "blame",
)
_UNLIMITED = 1 << 62


class GroupKind(RuleKind):
    """The `group` kind: the size, roles and agreement asked of elements that share a value."""

    message = "The group '{value}' {problem}. The rule asks for {expected}."
    values = (
        *("value", "problem", "expected", "size", "found", "missing", "field", "values"),
        OTHER,
    )
    remembers = reports_later = True

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(_KEYS, ("by",))
        if not keys.keys() & _TESTS:
            entry.refuse(f"group needs one of: {', '.join(_TESTS)}.")
        self.by = tuple(parse_value(item, scope) for item in keys["by"].some())
        # These are followed only when a group is judged, so no element waits for them.
        later = scope.changed(fields=[])

        def field(key: str) -> Field | None:
            return parse_value(keys[key], later) if key in keys else None

        self.within = scope.enclosing(keys["within"]) if "within" in keys else None
        self.size = _sizes(keys.get("size"))
        self.only_size = _sizes(keys.get("only_size"))
        self.role = field("role")

        def roles(key: str) -> dict[str, range | frozenset[int]]:
            given = keys[key].mapping() if key in keys else {}
            return {r if self.role else scope.accession(n, r): _sizes(n) for r, n in given.items()}

        self.roles, self.only_roles = roles("roles"), roles("only_roles")
        self.agree = (
            [parse_value(i, later) for i in keys["agree"].some()] if "agree" in keys else []
        )
        self.agree_on_one, self.linked_by = field("agree_on_one"), field("linked_by")
        if keys.keys() & _TESTS == {"linked_by"}:
            self.message = "The two members of the group '{value}' are not linked: {problem}."
        self.ignore_absent = "ignore_absent" in keys and keys["ignore_absent"].flag()
        self.label = keys["label"].text() if "label" in keys else "in the same group"
        self.blame = _blame(keys["blame"], scope) if "blame" in keys else "last"
        # A field that tells variants apart; or, in the longer form, how to guess them.
        self.variant: Field | None = None
        self.halves_when: Condition | None = None
        self.halves_by: list[Field] = []
        self.around_fields: list[Field] = []
        if "halves" in keys and isinstance(keys["halves"].value, str):
            self.variant = field("halves")
        elif "halves" in keys:
            halves = keys["halves"].mapping(("when", "by"), ("when", "by"))
            around = scope.moved(self.within or keys["halves"].refuse("halves needs within."))
            around = around.changed(fields=self.around_fields, parts=())
            self.halves_when = parse_condition(halves["when"], around)
            self.halves_by = [parse_value(item, later) for item in halves["by"].some()]
            if any(one.may_wait for one in self.around_fields):
                halves["when"].refuse("This condition can read only the enclosing record.")
        self.columns = later.fields

    def wanted_members(self, vocabulary: Vocabulary) -> str:
        sizes = [f"a size of {_in_words(self.size)}"] * (self.size != range(_UNLIMITED))
        roles = [f"{_in_words(n)} with {vocabulary.label(r)}" for r, n in self.roles.items()]
        return listed([*sizes, *roles])

    def start(self, task: Task) -> None:
        clause = task.clause
        key = (Grouping, clause.at, clause.when, clause.parts, self.by, self.within)
        grouping = task.context.shared(key, lambda: Grouping(task, self.by, self.within))
        fields = [*self.columns, *clause.shown_fields.values()]
        task.prepare([*fields, *self.around_fields])
        grouping.add(GroupEvaluator(self, task, grouping, fields).judge(), fields)


def _blame(entry: Entry, scope: Scope) -> str:
    return scope.accession(entry) if ":" in entry.text() else entry.choice(("first", "last"))


def _sizes(entry: Entry | None) -> range | frozenset[int]:
    if entry is None:
        return range(_UNLIMITED)
    if not isinstance(entry.value, dict):
        return frozenset(item.count() for item in entry.some())
    keys = entry.mapping(("min", "max"))
    most = keys["max"].count() + 1 if "max" in keys else _UNLIMITED
    return range(keys["min"].count() if "min" in keys else 0, most)


def _in_words(sizes: range | frozenset[int]) -> str:
    if not isinstance(sizes, range):
        return listed([str(size) for size in sorted(sizes)], "or")
    least, most = f"at least {sizes.start}", f"at most {sizes.stop - 1}"
    return least if sizes.stop == _UNLIMITED else f"{least} and {most}" if sizes.start else most
