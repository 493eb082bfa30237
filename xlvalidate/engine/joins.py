"""The steps that leave a record. Each keeps one field of the elements that it leads to."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from xlvalidate.core.layout import Referent
from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.context import Context
from xlvalidate.engine.deferred import DeferredQueue, Unresolved
from xlvalidate.engine.facts import KeyedFact
from xlvalidate.engine.fields import UNKNOWN, Field, Hit, LocalField, own_attribute
from xlvalidate.engine.needs import Needs
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.vocabulary import Vocabulary

# What a field has on one element. A lone value is kept as bare text, which costs no object.
Noted = str | tuple[Hit, ...]
Lookup = Callable[[str], Noted]
_MOST_SHARED = 20_000


def as_hits(noted: Noted) -> tuple[Hit, ...]:
    return (Hit(noted),) if isinstance(noted, str) else noted


def key_field(referent: Referent, steps: tuple[str, ...] = ()) -> LocalField:
    if referent.key_term:
        return LocalField(steps, terms=TermSet((referent.key_term,)))
    return LocalField(steps, "id")


class ReferenceJoin(NamedTuple):
    """A join from a reference to one field of the element that it names."""

    referent: Referent
    field: Field

    def describe(self, vocabulary: Vocabulary) -> str:
        own = "" if self.field == LocalField() else f"{self.field.describe(vocabulary)} of "
        return f"{own}the {' or '.join(self.referent.tags)}"

    def lookup(self, context: Context) -> Lookup:
        referent, keys = self.referent, key_field(self.referent)
        table: dict[str, Noted] = {}
        deferred = _deferred(context, self.field, keys)

        def bind(sample: Node) -> Visitor:
            note = _noter(self.field, sample, context)

            def by_id(node: Node) -> None:
                if key := node.attrs.get("id"):
                    # An id that two elements share has its own finding, and settles nothing.
                    table[key] = UNKNOWN if key in table else note(node)

            def by_term(node: Node) -> None:
                noted = as_hits(note(node))
                for hit in keys.hits(node, context):
                    both = (*as_hits(table.get(hit.value or "", ())), *noted)
                    table[hit.value or ""] = tuple(dict.fromkeys(both))

            visit = by_term if referent.key_term else by_id
            return deferred.guard(visit) if self.field.may_wait else visit

        def find(key: str) -> Noted:
            found = table.get(key)
            unsure = found is None or referent.key_term
            if unsure and (deferred.piles or not context.waiting.is_read(referent.section)):
                raise Unresolved
            return UNKNOWN if found is None else found

        context.waiting.sections.add(referent.section)
        context.watch(Paths.of(*referent.tags), bind)
        return find


class ListJoin(NamedTuple):
    """A join from a streamed list into its records, which are gone by the time that it ends."""

    lists: tuple[str, ...]
    steps: tuple[str, ...]
    field: Field

    def describe(self, vocabulary: Vocabulary) -> str:
        own = "" if self.field == LocalField() else f"{self.field.describe(vocabulary)} in "
        return own + "/".join(self.steps)

    def lookup(self, context: Context) -> Lookup:
        counted: dict[str, Counter[Noted]] = {}
        current: Counter[Noted] = Counter()
        deferred = _deferred(context, self.field)

        def bind(sample: Node) -> Visitor:
            # A shape belongs to one list.
            note, counts = _noter(self.field, sample, context), current

            def visit(node: Node) -> None:
                counts[note(node)] += 1

            return deferred.guard(visit) if self.field.may_wait else visit

        def close(node: Node) -> None:
            nonlocal current
            if node.shape.faulty and self.steps[0] not in node.shape.children:
                current[UNKNOWN] = 1
            counted[str(node.place)], current = current, Counter()

        def find(place: str) -> Noted:
            if deferred.piles:
                raise Unresolved
            hits: list[Hit] = []
            for noted, count in counted.get(place, Counter()).items():
                hits += as_hits(noted) * count
            return tuple(hits)

        context.watch(Paths(tuple((tag, *self.steps) for tag in self.lists)), bind)
        context.watch(Paths.of(*self.lists), lambda sample: close)
        return find


class FactJoin(NamedTuple):
    """A join from a key to a fact that the model has about the element with that key."""

    name: str
    fact: KeyedFact

    def describe(self, vocabulary: Vocabulary) -> str:
        return f"{self.name} of the {self.fact.tags[0]}"

    def lookup(self, context: Context) -> Lookup:
        ask, section, is_read = self.fact.reader(context), self.fact.referent.section, False

        def find(key: str) -> Noted:
            nonlocal is_read
            if not (is_read or (is_read := context.waiting.is_read(section))):
                raise Unresolved
            return ask(key)

        context.waiting.sections.add(section)
        return find


Join = ReferenceJoin | ListJoin | FactJoin


def _deferred(context: Context, *fields: Field) -> DeferredQueue:
    needs = Needs()
    for field in fields:
        field.need(needs, context)
    return context.waiting.deferred(needs)


def _noter(field: Field, sample: Node, context: Context) -> Callable[[Node], Noted]:
    """Values repeat, and one copy of each is enough."""
    shared: dict[Noted, Noted] = context.shared(_noter, dict)
    read, name = field.reader(context), own_attribute(field)
    present = field.presence(sample, context) if isinstance(field, LocalField) else False

    def note(node: Node) -> Noted:
        noted: Noted
        if name and (value := node.attrs.get(name)) is not None:
            noted = value
        elif not (hits := read(node)):
            return UNKNOWN if (present(node) if callable(present) else present) is None else ()
        elif len(hits) == 1 and hits[0].value is not None and hits[0].accession is None:
            noted = hits[0].value
        else:
            noted = tuple([Hit(hit.value, 0, hit.accession, hit.unit) for hit in hits])
        if len(shared) < _MOST_SHARED:
            return shared.setdefault(noted, noted)
        return shared.get(noted, noted)

    return note
