"""`related`: the other places that a finding shows."""

from dataclasses import dataclass
from functools import partial

from xlvalidate.core.records import Node
from xlvalidate.engine.context import Context
from xlvalidate.engine.deferred import Unresolved
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_field
from xlvalidate.engine.fields import Field, Hit
from xlvalidate.engine.first_places import FirstPlaces
from xlvalidate.engine.joined_fields import JoinedField
from xlvalidate.engine.joins import FactJoin, ListJoin, ReferenceJoin, as_hits, key_field
from xlvalidate.engine.needs import Needs
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.scope import Scope
from xlvalidate.vocabulary import Vocabulary


def parse_related(entry: Entry, scope: Scope) -> dict[str, Field]:
    """Parse `related`: by label, the fields whose hits give a finding's other places."""
    related = {}
    for label, item in entry.mapping().items():
        field = parse_field(item, scope.changed(fields=[]))
        if isinstance(field, JoinedField):
            *before, last = field.joins
            keys = JoinedField(field.start, tuple(before)) if before else field.start
            field = keys if isinstance(last, ListJoin) else _FarPlaces(keys, last)
        scope.fields.append(field)
        related[label] = field
    return related


@dataclass(frozen=True)
class _FarPlaces(Field):
    """No place is kept for a field at the far end, so the element there is shown."""

    keys: Field
    join: ReferenceJoin | FactJoin

    @property
    def may_wait(self) -> bool:
        return True

    def hits(self, node: Node, context: Context) -> list[Hit]:
        keys, join = [hit.value for hit in self.keys.hits(node, context) if hit.value], self.join
        if isinstance(join, FactJoin):
            find = context.shared(join, partial(join.lookup, context))
            return [hit for key in keys for hit in as_hits(find(key)) if hit.place]
        table = _table(join, context)
        if not (all(map(table.has, keys)) or context.waiting.is_read(join.referent.section)):
            raise Unresolved
        return [Hit(key, table.first_place(key) or 0) for key in keys if table.has(key)]

    def describe(self, vocabulary: Vocabulary) -> str:
        return self.join.describe(vocabulary)

    def never(self, sample: Node, context: Context) -> bool:
        return self.keys.never(sample, context)

    def need(self, needs: Needs, context: Context) -> None:
        self.keys.need(needs, context)
        if isinstance(join := self.join, FactJoin):
            context.shared(join, partial(join.lookup, context))
        else:
            context.waiting.sections.add(join.referent.section)
            _table(join, context)


def _table(join: ReferenceJoin, context: Context) -> FirstPlaces:
    return FirstPlaces.shared(context, Paths.of(*join.referent.tags), (key_field(join.referent),))
