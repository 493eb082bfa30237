"""The conditions of `when`, `require` and `forbid`.

A condition is bound to a shape, and most are settled there. Any may answer None, "cannot tell",
which keeps a rule silent: what hides the answer has a finding of its own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from xlvalidate.core.records import Node
from xlvalidate.core.text import listed
from xlvalidate.core.values import same
from xlvalidate.engine.comparisons import parse_comparisons
from xlvalidate.engine.context import Context
from xlvalidate.engine.deferred import Unresolved
from xlvalidate.engine.derived_fields import TRUE, FactField, VerdictField
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_elements, parse_field, parse_value
from xlvalidate.engine.fields import Field, Hit, LocalField, Test, in_words, own_attribute
from xlvalidate.engine.quantities import amounts_to, quantity, with_unit
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.value_types import never_equal
from xlvalidate.vocabulary import Vocabulary

Bind = Callable[[Node, Context], Test]
# Says in a few words what an element has.
Observation = Callable[[Node, Context], str]


@dataclass(frozen=True, eq=False)
class Condition:
    """A parsed condition: it binds to a shape as a test, and can put itself in words."""

    bind: Bind
    # It in words, for a rule that has no message. The flag asks for its opposite.
    words: Callable[[Vocabulary, bool], str]
    observations: tuple[Observation, ...]

    def __call__(self, sample: Node, context: Context) -> Test:
        return self.bind(sample, context)

    def found(self, node: Node, context: Context) -> str:
        return "; ".join(dict.fromkeys(observe(node, context) for observe in self.observations))


def parse_condition(entry: Entry, scope: Scope) -> Condition:
    """Parse a condition. If it has several keys, all must hold."""
    keys = entry.mapping(_PARSERS) or entry.refuse("Expected a condition here.")
    return _joined([_PARSERS[key](value, scope) for key, value in keys.items()], decisive=False)


def holds(condition: Condition, node: Node, context: Context) -> bool | None:
    """Whether a condition holds for one element, without settling it for a whole shape."""
    test = condition(node, context)
    return test(node) if callable(test) else test


def _joined(conditions: Sequence[Condition], decisive: bool) -> Condition:
    """`decisive` is the answer that one part can give for all: True for any, False for all."""
    if len(conditions) == 1:
        return conditions[0]

    def bind(sample: Node, context: Context) -> Test:
        tests = [condition(sample, context) for condition in conditions]
        if decisive in tests:
            return decisive
        otherwise = None if None in tests else not decisive
        open_tests = [test for test in tests if callable(test)]

        def test(node: Node) -> bool | None:
            verdict = otherwise
            for part in open_tests:
                answer = part(node)
                if answer is decisive:
                    return decisive
                verdict = None if answer is None else verdict
            return verdict

        if len(open_tests) == 1 and otherwise is not None:
            return open_tests[0]
        return test if open_tests else otherwise

    def words(vocabulary: Vocabulary, opposite: bool) -> str:
        parts = [condition.words(vocabulary, opposite) for condition in conditions]
        joint, other = (" or ", " and ") if decisive != opposite else (" and ", " or ")
        return joint.join(f"({part})" if other in part or "," in part else part for part in parts)

    return Condition(bind, words, tuple(one for it in conditions for one in it.observations))


def _negated(condition: Condition) -> Condition:
    def bind(sample: Node, context: Context) -> Test:
        test = condition(sample, context)
        if callable(test):
            return lambda node: None if (answer := test(node)) is None else not answer
        return None if test is None else not test

    return Condition(bind, lambda v, no: condition.words(v, not no), condition.observations)


def _about(field: Field, bind: Bind, wanted: Callable[[Vocabulary], str]) -> Condition:
    """One whose words are "FIELD is WANTED"."""

    def observe(node: Node, context: Context) -> str:
        hits = [Hit(with_unit(hit)) if hit.value else hit for hit in field.hits(node, context)]
        return f"{field.describe(context.vocabulary)} is {in_words(hits) or 'present'}"

    return Condition(
        bind, lambda v, no: f"{field.describe(v)} is {'not ' * no}{wanted(v)}", (observe,)
    )


def _has(entry: Entry, scope: Scope) -> Condition:
    def present(field: Field) -> Condition:
        def observe(node: Node, context: Context) -> str:
            state = "present" if field.hits(node, context) else "absent"
            return f"{field.describe(context.vocabulary)} is {state}"

        return replace(_about(field, field.presence, lambda v: "present"), observations=(observe,))

    return _joined([present(parse_field(item, scope)) for item in entry.some()], decisive=True)


def _some_value(
    field: Field, accepts: Callable[[str], object], amounts: Sequence[Hit] = ()
) -> Bind:
    """A value is also accepted where its unit makes it one of `amounts`."""

    def bind(sample: Node, context: Context) -> Test:
        if field.never(sample, context):
            return field.presence(sample, context)
        if (name := own_attribute(field)) is not None and not any(one.unit for one in amounts):
            return lambda node: None if (v := node.attrs[name]) is None else bool(accepts(v))
        read = field.reader(context)

        def test(node: Node) -> bool | None:
            verdict: bool | None = False
            for hit in read(node):
                if hit.value is None:
                    verdict = None
                elif accepts(hit.value) or (amounts and amounts_to(hit, amounts)):
                    return True
            return verdict

        return test

    return bind


def _equals(entry: Entry, scope: Scope) -> Condition:
    def one_of(field: Field, given: Entry) -> Condition:
        wanted = given.texts() or [""]
        if isinstance(fact := field.last, FactField) and fact.fact.choices:
            wanted = [item.choice(fact.fact.choices) for item in given.some()]
        if scope.vocabulary and (problem := never_equal(field, wanted, scope.vocabulary)):
            scope.notice(given, problem)
        amounts = [*filter(None, map(quantity, wanted))]
        bind = _some_value(field, lambda v: v in wanted or any(same(v, w) for w in wanted), amounts)
        return _about(field, bind, lambda vocabulary: listed(wanted, "or"))

    keys = entry.mapping()
    return _joined([one_of(parse_value(e, scope, key), e) for key, e in keys.items()], False)


def _matches(entry: Entry, scope: Scope) -> Condition:
    def matching(field: Field, regex: Entry) -> Condition:
        bind = _some_value(field, scope.pattern(regex, whole=False))
        return _about(field, bind, lambda vocabulary: f"like {regex.text()}")

    keys = entry.mapping()
    return _joined([matching(parse_value(e, scope, key), e) for key, e in keys.items()], False)


def _compare(entry: Entry, scope: Scope) -> Condition:
    comparisons = parse_comparisons(entry, scope)
    field = comparisons[0].field

    def bind(sample: Node, context: Context) -> Test:
        read = field.reader(context)

        def test(node: Node) -> bool | None:
            verdict: bool | None = False
            for hit in read(node):
                answers = [one.is_met(hit, node, context) for one in comparisons]
                if all(answers):
                    return True
                verdict = verdict if False in answers else None
            return verdict

        return field.presence(sample, context) if field.never(sample, context) else test

    return _about(field, bind, lambda v: listed([one.expected(None, v) for one in comparisons]))


def _count(entry: Entry, scope: Scope) -> Condition:
    keys = entry.mapping(("of", "min", "max"), ("of",))
    field = parse_field(keys["of"], scope)
    least = keys["min"].count() if "min" in keys else 0
    most = keys["max"].count() if "max" in keys else float("inf")
    limits = [f"at least {least}"] * (least > 0) + [f"at most {most}"] * ("max" in keys)
    wanted = str(least) if least == most else " and ".join(limits) or "any"

    def bind(sample: Node, context: Context) -> Test:
        read, is_local = field.reader(context), isinstance(field, LocalField)

        def test(node: Node) -> bool | None:
            hits = read(node)
            if not is_local and any(hit.value is None for hit in hits):
                return None
            return least <= len(hits) <= most

        return test(sample) if isinstance(field, LocalField) and not field.steps else test

    def counted(vocabulary: Vocabulary) -> str:
        return f"the count of {field.describe(vocabulary)} is"

    return Condition(
        bind,
        lambda vocabulary, no: f"{counted(vocabulary)} {'not ' * no}{wanted}",
        (lambda node, context: f"{counted(context.vocabulary)} {len(field.hits(node, context))}",),
    )


def _stated(
    bind: Bind, yes: Callable[[Vocabulary], str], no: Callable[[Vocabulary], str]
) -> Condition:
    """One that is observed by saying it, or its opposite."""

    def observe(node: Node, context: Context) -> str:
        return (yes if holds(condition, node, context) else no)(context.vocabulary)

    condition = Condition(bind, lambda v, opposite: (no if opposite else yes)(v), (observe,))
    return condition


def _only_free_text(entry: Entry, scope: Scope) -> Condition:
    def bind(sample: Node, context: Context) -> Test:
        params = sample.shape.params
        return bool(params) and all(param.free_text for param in params)

    only = _stated(
        bind, lambda v: "there is only free text", lambda v: "there is not only free text"
    )
    return only if entry.flag() else _negated(only)


def _child(entry: Entry, scope: Scope) -> Condition:
    keys = entry.mapping(("at", "where"), ("at", "where"))
    inner: list[Condition] = []

    def verdicts(steps: tuple[str, ...], there: Scope) -> Field:
        there = there.changed(fields=[], parts=(), forgiving=True)
        inner[:] = [parse_condition(keys["where"], there)]
        return VerdictField(steps, inner[0], tuple(there.fields))

    field = parse_elements(keys["at"], scope, verdicts)
    return _stated(
        _some_value(field, TRUE.__eq__),
        lambda v: f"in some {keys['at'].plain()}, {inner[0].words(v, False)}",
        lambda v: f"in every {keys['at'].plain()}, {inner[0].words(v, True)}",
    )


def _protocol(entry: Entry, scope: Scope) -> Condition:
    condition = parse_condition(entry, scope.at_protocol(entry))

    def bind(sample: Node, context: Context) -> Test:
        protocol = context.protocol_of(sample)
        try:
            return None if protocol is None else holds(condition, protocol, context)
        except Unresolved:
            # All that a protocol refers to stands before the lists, so this leads nowhere.
            return None

    def observe(node: Node, context: Context) -> str:
        protocol = context.protocol_of(node)
        return (
            f"in its protocol, {condition.found(protocol, context)}" if protocol else "no protocol"
        )

    return Condition(bind, lambda v, no: f"in its protocol, {condition.words(v, no)}", (observe,))


def _version(entry: Entry, scope: Scope) -> Condition:
    releases = [item.choice(scope.releases) for item in entry.some()]
    return Condition(
        lambda sample, context: context.release in releases,
        lambda vocabulary, no: f"the version is {'not ' * no}{listed(releases, 'or')}",
        (lambda node, context: f"the version is {context.release}",),
    )


def _listed(entry: Entry, scope: Scope) -> list[Condition]:
    return [parse_condition(item, scope) for item in entry.some()]


_PARSERS: dict[str, Callable[[Entry, Scope], Condition]] = {
    "has": _has,
    "lacks": lambda entry, scope: _negated(_has(entry, scope)),
    "equals": _equals,
    "matches": _matches,
    "compare": _compare,
    "count": _count,
    "only_free_text": _only_free_text,
    "some": _child,
    "protocol": _protocol,
    "version": _version,
    "any": lambda entry, scope: _joined(_listed(entry, scope), decisive=True),
    "all": lambda entry, scope: _joined(_listed(entry, scope), decisive=False),
    "not": lambda entry, scope: _negated(parse_condition(entry, scope)),
}
