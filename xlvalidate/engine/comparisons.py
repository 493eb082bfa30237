"""A value against a limit, for `compare` as a kind and as a condition."""

import operator
from collections.abc import Callable
from typing import NamedTuple

from xlvalidate.core.records import Node
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import same
from xlvalidate.engine.context import Context
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_value
from xlvalidate.engine.fields import Field, Hit
from xlvalidate.engine.quantities import (
    SHOWN,
    WITH_UNIT,
    in_one_unit,
    is_number,
    quantity,
    with_unit,
)
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.value_types import is_text
from xlvalidate.errors import XlvalidateError
from xlvalidate.vocabulary import Vocabulary

RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "at_least": operator.ge,
    "at_most": operator.le,
    "above": operator.gt,
    "below": operator.lt,
    "equals": operator.eq,
    "differs_from": operator.ne,
}
_WORDS = {"equals": "equal to", "differs_from": "other than"}


class Comparison(NamedTuple):
    """A field, a relation, and the limit that the field's values are held against."""

    field: Field
    relation: str
    # A field, or fixed limits: one for each unit.
    limit: Field | tuple[Hit, ...]
    entry: Entry
    # Both sides are text, which can be equal or not.
    as_text: bool = False

    def verdicts(self, hit: Hit, node: Node, context: Context) -> list[tuple[bool | None, Hit]]:
        """The verdict on a value against each limit, with that limit.

        A verdict is None where either side is no number, or the units do not convert.
        """
        if isinstance(self.limit, Field):
            bounds = self.limit.hits(node, context)
        else:
            own = [bound for bound in self.limit if bound.unit == hit.unit]
            bounds = own or [b for b in self.limit if in_one_unit(hit, b)][:1] or self.limit[:1]
        return [(self._holds(hit, bound, context), bound) for bound in bounds]

    def is_met(self, hit: Hit, node: Node, context: Context) -> bool | None:
        """Whether a value meets the comparison as a condition, where one limit is enough."""
        answers = {answer for answer, _ in self.verdicts(hit, node, context)}
        return True in answers or (None if None in answers else False)

    def _holds(self, hit: Hit, bound: Hit, context: Context) -> bool | None:
        if hit.value is None or bound.value is None:
            return None
        if self.as_text:
            return same(hit.value, bound.value) == (self.relation == "equals")
        if both := in_one_unit(hit, bound):
            return RELATIONS[self.relation](*both)
        if is_number(hit.value) and is_number(bound.value):
            self._tell_of_units(hit, bound, context)
        return None

    def _tell_of_units(self, hit: Hit, bound: Hit, context: Context) -> None:
        """Only a file shows which units occur, so this notice cannot come as the rule loads."""
        told: set[object] = context.shared(Comparison, set)
        place = f"{self.entry.file}:{self.entry.line}"
        if place not in told:
            told.add(place)
            own, other = (context.vocabulary.label(side.unit or "") for side in (hit, bound))
            advice = " Give a limit for each unit, as in [20 ppm, 0.02 Da]."
            context.file.extra.setdefault("notices", []).append(
                f"{place}: {self.field.label(hit, context.vocabulary)} is not judged where it is "
                f"in {brief(own)}, as its limit is in {brief(other)}."
                + advice
                * (not isinstance(self.limit, Field) and hit.unit in SHOWN)
            )

    def expected(self, bound: Hit | None, vocabulary: Vocabulary) -> str:
        words = _WORDS.get(self.relation, self.relation.replace("_", " "))
        if not isinstance(self.limit, Field):
            return f"{words} {listed([*map(with_unit, [bound] if bound else self.limit)], 'or')}"
        if bound is None:
            return f"{words} {self.limit.describe(vocabulary)}"
        return f"{words} {self.limit.label(bound, vocabulary)}, {with_unit(bound)}"


def parse_comparisons(entry: Entry, scope: Scope) -> list[Comparison]:
    keys = entry.mapping(("value", *RELATIONS), ("value",))
    if len(keys) == 1:
        entry.refuse(f"compare needs one of: {', '.join(RELATIONS)}.")
    field = parse_value(keys["value"], scope)
    return [_comparison(field, name, keys[name], scope) for name in keys if name != "value"]


def _comparison(field: Field, relation: str, entry: Entry, scope: Scope) -> Comparison:
    limit = _limit(relation, entry, scope)
    if (vocabulary := scope.vocabulary) is None:
        return Comparison(field, relation, limit, entry)
    sides = [side for side in (field, limit) if isinstance(side, Field)]
    texts = [side for side in sides if is_text(side, vocabulary)]
    if texts and len(sides) == 2 and relation in _WORDS:
        return Comparison(field, relation, limit, entry, as_text=True)
    if texts:
        scope.notice(
            entry,
            f"{texts[0].describe(vocabulary)} is text, and compare passes over all that is no "
            "number. Compare its {length: ...}, or take a number out of it with `parts`.",
        )
    return Comparison(field, relation, limit, entry)


def _limit(relation: str, entry: Entry, scope: Scope) -> Field | tuple[Hit, ...]:
    if isinstance(entry.value, list):
        limits = tuple(filter(None, map(_fixed, entry.some())))
        if len({limit.unit for limit in limits}) < len(entry.value):
            entry.refuse("A list of limits has one number for each unit: [20 ppm, 0.02 Da].")
        return limits
    if fixed := _fixed(entry):
        return (fixed,)
    try:
        return parse_value(entry, scope)
    except XlvalidateError as error:
        if relation not in _WORDS or not str(entry.value).isidentifier():
            raise
        advice = f"To ask for a text, write the condition `equals: {{FIELD: {entry.value}}}`."
        raise XlvalidateError(f"{error} {advice}") from None


def _fixed(entry: Entry) -> Hit | None:
    text = entry.value if isinstance(entry.value, str) else ""
    if (found := quantity(text)) is None and WITH_UNIT.fullmatch(text):
        entry.refuse(f"'{text}' is not a number. A limit can have the unit %, ppm or Da.")
    return found
