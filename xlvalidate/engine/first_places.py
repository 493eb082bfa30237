"""Where each key was first seen: one table for `unique`, `reference` and `related`."""

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from xlvalidate.core.compact import CompactTable
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.engine.context import Context
from xlvalidate.engine.fields import Field, LocalField, own_attribute
from xlvalidate.engine.filters import with_batch_filter, with_row_filter
from xlvalidate.engine.needs import Needs
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.value_types import spelling


class LentIds(NamedTuple):
    """The ids of elements that a model keeps anyway. It sees each element before any rule does."""

    has: Callable[[Any], object]
    first_place: Callable[[Any], int | None]
    first_keys: Callable[[int], Iterable[Hashable]]
    # None, and each id that has come twice. It may hold others.
    doubtful: Container[Hashable]


class FirstPlaces:
    """The place of the first element with each value of a key, in one file."""

    def __init__(
        self, context: Context, at: Paths, key: tuple[Field, ...], lent: LentIds | None = None
    ) -> None:
        self.at, self.key, self._context, self._lent = at, key, context, lent
        self._places = places = CompactTable()
        self.has = lent.has if lent else places.__contains__
        self.first_place = lent.first_place if lent else places.get
        self.first_keys = lent.first_keys if lent else places.first_keys
        self.clear = places.clear
        # A rule's own table may be cleared within a batch.
        self._is_shared = False
        # Elements whose key the reader has reported as missing.
        self.blanks = 0
        self.on_repeat: list[Callable[[Node, Hashable, int, int], None]] = []
        self._spellings = [spelling(field, context.vocabulary) for field in key]

    @classmethod
    def lend(cls, context: Context, tag: str, ids: LentIds) -> None:
        """Let `unique` and `reference` rules use the model's ids for `tag`, and keep none."""
        lent: dict[Hashable, LentIds] = context.shared(LentIds, dict)
        lent[Paths.of(tag), (LocalField((), "id"),)] = ids

    @classmethod
    def shared(cls, context: Context, at: Paths, key: tuple[Field, ...]) -> "FirstPlaces":
        tables = cls.all_shared(context)
        if (at, key) not in tables:
            lent: dict[Hashable, LentIds] = context.shared(LentIds, dict)
            table = tables[at, key] = cls(context, at, key, lent.get((at, key)))
            table._is_shared = True
            needs = Needs()
            for field in key:
                field.need(needs, context)
            guard = context.waiting.deferred(needs).guard if any(f.may_wait for f in key) else None
            context.watch(at, lambda sample: guard(v) if (v := table.bind(sample)) and guard else v)
        return tables[at, key]

    @classmethod
    def all_shared(cls, context: Context) -> dict[Hashable, "FirstPlaces"]:
        return context.shared("tables of keys", dict)

    def bind(self, sample: Node) -> Visitor | None:
        if any(field.never(sample, self._context) for field in self.key):
            return None
        if self._lent:
            return self._watching(self._lent)
        first = self._places.setdefault
        names = [name for field in self.key if (name := own_attribute(field))]
        name = names[0] if names else ""
        readers = [field.reader(self._context) for field in self.key]

        def attribute(node: Node) -> None:
            key = node.attrs[name]
            if key is None or first(key, node.place) != node.place:
                self._unusual(node, key, node.place)

        def attributes(node: Node) -> None:
            key = tuple(map(node.attrs.get, names))
            if None not in key and first(key, node.place) != node.place:
                self._unusual(node, key, node.place)

        def anything(node: Node) -> None:
            for hits in product(*[read(node) for read in readers]):
                values = [
                    spell(hit.value, hit.accession) if spell and hit.value else hit.value
                    for hit, spell in zip(hits, self._spellings, strict=True)
                ]
                key, place = tuple(values) if values[1:] else values[0], hits[0].place
                if key is None or (all(values) and first(key, place) != place):
                    self._unusual(node, key, place)

        if len(names) < len(self.key) or any(self._spellings):
            return anything
        if len(names) > 1:
            return attributes
        return (
            with_row_filter(attribute, partial(self._repeats, name))
            if self._is_shared
            else attribute
        )

    def _repeats(self, name: str, table: Table) -> Sequence[int]:
        keys = table.attribute(name)
        return table.places if None in keys else self._places.repeats(keys, table.places)

    def _watching(self, lent: LentIds) -> Visitor:
        doubtful = lent.doubtful

        def visit(node: Node) -> None:
            key = node.attrs["id"]
            if key in doubtful and lent.first_place(key) != node.place:
                self._unusual(node, key, node.place)

        return with_batch_filter(
            visit, lambda table: not any(map(doubtful.__contains__, table.attribute("id")))
        )

    def _unusual(self, node: Node, key: Hashable, place: int) -> None:
        if key is None:
            self.blanks += 1
            return
        for repeated in self.on_repeat:
            repeated(node, key, place, self.first_place(key) or 0)
