"""`unique` and `reference`, which share their tables of keys."""

import sys
from array import array
from bisect import bisect
from collections.abc import Hashable, Iterable
from functools import partial
from itertools import compress, filterfalse
from typing import Any, cast

from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_value
from xlvalidate.engine.fields import in_words, own_attribute
from xlvalidate.engine.filters import with_row_filter
from xlvalidate.engine.first_places import FirstPlaces
from xlvalidate.engine.joins import key_field
from xlvalidate.engine.kinds.base import RuleKind
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task
from xlvalidate.engine.value_types import spelling
from xlvalidate.errors import did_you_mean_id

# Suggestions are a courtesy, and must not make a broken file slow.
_MOST_SUGGESTIONS = 100
_MOST_CANDIDATES = 300
_MOST_SCANNED = 200_000


class Unique(RuleKind):
    """The `unique` kind: no two elements may have the same key."""

    message = "Another {element} already has {field} '{value}'."
    values = ("field", "value")
    remembers = True

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("key", "within"), ("key",))
        self.key = tuple(parse_value(item, scope) for item in keys["key"].some())
        self.within = scope.enclosing(keys["within"]) if "within" in keys else None

    def start(self, task: Task) -> None:
        clause = task.clause
        waits = any(field.may_wait for field in (*self.key, *clause.finding_fields))
        if self.within is None and clause.when is None and not (clause.parts or waits):
            table = FirstPlaces.shared(task.context, clause.at, self.key)
        else:
            table = FirstPlaces(task.context, clause.at, self.key)
            task.watch(table.bind)
            if self.within:
                task.watch_ends(self.within, lambda node: table.clear())

        def repeated(node: Node, key: Hashable, place: int, first: int) -> None:
            if task.add(node.shape.tag):
                parts = key if isinstance(key, tuple) else (key,)
                values = {
                    "field": listed([field.describe(task.vocabulary) for field in self.key]),
                    "value": ", ".join(brief(str(part)) for part in parts),
                }
                task.keep(node, values, place, [(first, "the first one")], node.shape.tag)

        table.on_repeat.append(repeated)


class Reference(RuleKind):
    """The `reference` kind: a field's value must be the key of some target element."""

    message = "{field} is '{value}', and no {target} has that {key}."
    values = ("field", "value", "target", "key", "suggestion")
    remembers = reports_later = True

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("value", "to", "key"), ("value", "to"))
        self.field = parse_value(keys["value"], scope)
        self.to = scope.paths(keys["to"])
        there = scope.moved(self.to).changed(fields=[], parts=())
        self.key = parse_value(keys.get("key") or Entry("@id", entry.file, entry.line), there)
        # Where the keys are references themselves, as in "some item refers to each peptide".
        self.referent = scope.layout.references.get(getattr(self.key.last, "attribute", None) or "")

    def start(self, task: Task) -> None:
        table = FirstPlaces.shared(task.context, self.to, (self.key,))
        ids = self.referent and FirstPlaces.shared(
            task.context, Paths.of(*self.referent.tags), (key_field(self.referent),)
        )
        spell = spelling(self.key, task.vocabulary)
        shown, needs = task.clause.shown_fields, task.prepare(task.clause.finding_fields)
        for field in shown.values():
            field.need(task.needs, task.context)
        # A reference may point forwards, so those that fail are tried again at the end.
        values: list[str] = []
        owners: list[str | None] = []
        places = array("q")
        packed: list[Any] = []
        spellings: dict[str, str] = {}
        cause_key = self.field.describe(task.vocabulary)

        def wait(node: Node, value: str, place: int, accession: str | None) -> None:
            value = spell(value, accession) if spell else value
            if table.has(value):
                return
            if shown:
                needs.pack(node, packed)
            values.append(spellings.setdefault(value, value))
            owners.append(node.id)
            places.append(place)

        def finish() -> None:
            missing = {value for value in spellings if not table.has(value)}
            if len(missing) <= table.blanks:
                return
            # A key that leads nowhere has its own finding, and may be meant for any of these.
            if ids and not all(map(ids.has, table.first_keys(sys.maxsize))):
                return
            suggest = partial(self._suggest, task, table, {})
            waiting = iter(packed)
            for value, owner, place in zip(values, owners, places, strict=True):
                node = needs.unpack(waiting) if shown else None
                if value in missing and task.add(cause_key):
                    words = {
                        "field": self.field.describe(task.vocabulary),
                        "value": brief(value),
                        "target": listed([ending[-1] for ending in self.to.endings], "or"),
                        "key": self.key.describe(task.vocabulary),
                        "suggestion": partial(suggest, value),
                    }
                    for name, field in shown.items():
                        words[name] = in_words(field.hits(node, task.context) if node else ())
                    task.keep(Spot(place, owner), words, cause_key=cause_key)

        def all_wait(name: str, elements: Table) -> Iterable[int]:
            column = elements.attribute(name)
            if lacking := set(filterfalse(table.has, set(column))) - {None}:
                waits = [*map(lacking.__contains__, column)]
                waiting = cast(list[str], [*compress(column, waits)])
                values.extend(map(spellings.setdefault, waiting, waiting))
                owners.extend(compress(elements.ids(), waits))
                places.extend(elements.where(waits))
            return ()

        def bind(sample: Node) -> Visitor | None:
            visit = self.field.screen(sample, task.context, table.has, wait)
            if visit and (name := own_attribute(self.field)) and not (spell or shown):
                return with_row_filter(visit, partial(all_wait, name))
            return visit

        task.watch(bind)
        task.context.at_end(finish)

    def _suggest(self, task: Task, table: FirstPlaces, made: dict[str, str], value: str) -> str:
        if value not in made and len(made) < _MOST_SUGGESTIONS:
            tables = FirstPlaces.all_shared(task.context)
            alike = [other for other in tables.values() if other.key == table.key]
            kinds = [other.at.endings[0][-1] for other in alike if other.has(value)]
            if kinds:
                made[value] = f"That is the {self.key.describe(task.vocabulary)} of a {kinds[0]}."
            else:
                candidates = task.context.shared((_Candidates, table), partial(_Candidates, table))
                made[value] = did_you_mean_id(value, candidates.near(value)).strip()
        return made.get(value, "")


class _Candidates:
    """Keys that share a beginning or an end with a dangling one."""

    def __init__(self, table: FirstPlaces) -> None:
        keys = [str(key) for key in table.first_keys(_MOST_SCANNED) if len(str(key)) < 200]
        self._forwards = sorted(keys)
        self._backwards = sorted(key[::-1] for key in keys)

    def near(self, value: str) -> list[str]:
        if len(self._forwards) <= _MOST_CANDIDATES:
            return self._forwards
        one, other = bisect(self._forwards, value), bisect(self._backwards, value[::-1])
        ends = self._backwards[max(other - 5, 0) : other + 5]
        return self._forwards[max(one - 5, 0) : one + 5] + [key[::-1] for key in ends]
