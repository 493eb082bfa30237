"""`related`: the other places that a finding shows."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from xlvalidate.core.records import Node
from xlvalidate.engine.backlog import NotYet
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.far_fields import FarField
from xlvalidate.engine.field_parser import parse_field
from xlvalidate.engine.fields import Field, Hit
from xlvalidate.engine.first_places import FirstPlaces
from xlvalidate.engine.hops import FactHop, ListHop, ReferenceHop, as_hits, key_field
from xlvalidate.engine.needs import Needs
from xlvalidate.engine.scope import Paths, Scope
from xlvalidate.vocabulary import Vocabulary

if TYPE_CHECKING:
    from xlvalidate.engine.run import Run


def parse_related(entry: Entry, scope: Scope) -> dict[str, Field]:
    """By label, fields whose hits have the places."""
    related = {}
    for label, item in entry.mapping().items():
        field = parse_field(item, scope.changed(fields=[]))
        if isinstance(field, FarField):
            *before, last = field.hops
            keys = FarField(field.start, tuple(before)) if before else field.start
            field = keys if isinstance(last, ListHop) else _FarPlaces(keys, last)
        scope.fields.append(field)
        related[label] = field
    return related


@dataclass(frozen=True)
class _FarPlaces(Field):
    """No place is kept for a field at the far end, so the element there is shown."""

    keys: Field
    hop: ReferenceHop | FactHop

    @property
    def may_wait(self) -> bool:
        return True

    def hits(self, node: Node, run: "Run") -> list[Hit]:
        keys, hop = [hit.value for hit in self.keys.hits(node, run) if hit.value], self.hop
        if isinstance(hop, FactHop):
            find = run.shared(hop, partial(hop.lookup, run))
            return [hit for key in keys for hit in as_hits(find(key)) if hit.place]
        table = _table(hop, run)
        if not (all(map(table.has, keys)) or run.waiting.is_read(hop.referent.section)):
            raise NotYet
        return [Hit(key, table.first_place(key) or 0) for key in keys if table.has(key)]

    def describe(self, vocabulary: Vocabulary) -> str:
        return self.hop.describe(vocabulary)

    def never(self, sample: Node, run: "Run") -> bool:
        return self.keys.never(sample, run)

    def need(self, needs: Needs, run: "Run") -> None:
        self.keys.need(needs, run)
        if isinstance(hop := self.hop, FactHop):
            run.shared(hop, partial(hop.lookup, run))
        else:
            run.waiting.sections.add(hop.referent.section)
            _table(hop, run)


def _table(hop: ReferenceHop, run: "Run") -> FirstPlaces:
    return FirstPlaces.shared(run, Paths.of(*hop.referent.tags), (key_field(hop.referent),))
