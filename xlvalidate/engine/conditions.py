"""The conditions of `when`, `require` and `forbid`.

A condition is bound to a shape, and most are settled there. Any may answer None, "cannot tell",
which keeps a rule silent: what hides the answer has a finding of its own.
"""

from collections.abc import Callable, Sequence
from typing import Protocol

from xlvalidate.core.records import Node
from xlvalidate.core.values import same
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.fields import Field, Test
from xlvalidate.engine.scope import ANY, Paths, Scope
from xlvalidate.vocabulary import Vocabulary


class Surroundings(Protocol):
    vocabulary: Vocabulary
    release: str
    # The record that says how an element was produced, where the format has such a thing.
    protocol_of: Callable[[Node], Node | None]


Condition = Callable[[Node, Surroundings], Test]


def parse_condition(entry: Entry, scope: Scope) -> Condition:
    """Several keys must all hold."""
    keys = entry.mapping(_PARSERS) or entry.refuse("Expected a condition here.")
    return _joined([_PARSERS[key](value, scope) for key, value in keys.items()], decisive=False)


def holds(condition: Condition, node: Node, around: Surroundings) -> bool | None:
    """For one element, when there is no shape to settle it for."""
    test = condition(node, around)
    return test(node) if callable(test) else test


def _joined(conditions: Sequence[Condition], decisive: bool) -> Condition:
    """`decisive` is the answer that one part can give for all: True for any, False for all."""
    if len(conditions) == 1:
        return conditions[0]

    def bind(sample: Node, around: Surroundings) -> Test:
        tests = [condition(sample, around) for condition in conditions]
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

        return test if open_tests else otherwise

    return bind


def _negated(condition: Condition) -> Condition:
    def bind(sample: Node, around: Surroundings) -> Test:
        test = condition(sample, around)
        if callable(test):
            return lambda node: None if (answer := test(node)) is None else not answer
        return None if test is None else not test

    return bind


def _has(entry: Entry, scope: Scope) -> Condition:
    def present(field: Field) -> Condition:
        return lambda sample, around: field.presence(sample, around.vocabulary)

    return _joined([present(Field.parse(item, scope)) for item in entry.some()], decisive=True)


def _some_value(field: Field, accepts: Callable[[str], object]) -> Condition:
    def bind(sample: Node, around: Surroundings) -> Test:
        if field.never(sample, around.vocabulary):
            return field.presence(sample, around.vocabulary)
        if not field.steps and (name := field.attribute) is not None:
            return lambda node: None if (v := node.attrs[name]) is None else bool(accepts(v))

        def test(node: Node) -> bool | None:
            values = [hit.value for hit in field.hits(node, around.vocabulary)]
            found = any(value is not None and accepts(value) for value in values)
            return None if None in values and not found else found

        return test

    return bind


def _equals(entry: Entry, scope: Scope) -> Condition:
    def one_of(wanted: list[str]) -> Callable[[str], bool]:
        return lambda value: value in wanted or any(same(value, other) for other in wanted)

    parts = [
        _some_value(Field.parse(value, scope, key), one_of(value.texts() or [""]))
        for key, value in entry.mapping().items()
    ]
    return _joined(parts, decisive=False)


def _matches(entry: Entry, scope: Scope) -> Condition:
    parts = [
        _some_value(Field.parse(value, scope, key), scope.pattern(value, whole=False))
        for key, value in entry.mapping().items()
    ]
    return _joined(parts, decisive=False)


def _count(entry: Entry, scope: Scope) -> Condition:
    keys = entry.mapping(("of", "min", "max"), ("of",))
    field = Field.parse(keys["of"], scope)
    least = keys["min"].count() if "min" in keys else 0
    most = keys["max"].count() if "max" in keys else float("inf")

    def bind(sample: Node, around: Surroundings) -> Test:
        def test(node: Node) -> bool:
            return least <= len(field.hits(node, around.vocabulary)) <= most

        return test if field.steps else test(sample)

    return bind


def _only_free_text(entry: Entry, scope: Scope) -> Condition:
    wanted = entry.flag()

    def bind(sample: Node, around: Surroundings) -> Test:
        params = sample.shape.params
        return wanted == (bool(params) and all(param.free_text for param in params))

    return bind


def _child(entry: Entry, scope: Scope) -> Condition:
    keys = entry.mapping(("at", "where"), ("at", "where"))
    field = Field.parse(keys["at"], scope)
    condition = parse_condition(keys["where"], scope.moved(Paths.of(ANY)))

    def bind(sample: Node, around: Surroundings) -> Test:
        def test(node: Node) -> bool | None:
            answers = [holds(condition, child, around) for child in field.owners(node)]
            return True if True in answers else None if None in answers else False

        return test

    return bind


def _protocol(entry: Entry, scope: Scope) -> Condition:
    condition = parse_condition(entry, scope.moved(Paths.of(ANY)))

    def bind(sample: Node, around: Surroundings) -> Test:
        protocol = around.protocol_of(sample)
        return None if protocol is None else holds(condition, protocol, around)

    return bind


def _version(entry: Entry, scope: Scope) -> Condition:
    releases = [item.choice(scope.releases) for item in entry.some()]
    return lambda sample, around: around.release in releases


def _listed(entry: Entry, scope: Scope) -> list[Condition]:
    return [parse_condition(item, scope) for item in entry.some()]


_PARSERS: dict[str, Callable[[Entry, Scope], Condition]] = {
    "has": _has,
    "lacks": lambda entry, scope: _negated(_has(entry, scope)),
    "equals": _equals,
    "matches": _matches,
    "count": _count,
    "only_free_text": _only_free_text,
    "some": _child,
    "protocol": _protocol,
    "version": _version,
    "any": lambda entry, scope: _joined(_listed(entry, scope), decisive=True),
    "all": lambda entry, scope: _joined(_listed(entry, scope), decisive=False),
    "not": lambda entry, scope: _negated(parse_condition(entry, scope)),
}
