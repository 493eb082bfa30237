"""`unique` and `reference`, which share their tables of keys."""

from array import array
from bisect import bisect
from collections.abc import Callable, Hashable
from functools import partial
from itertools import islice, product

from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.fields import Field
from xlvalidate.engine.kinds.base import Kind
from xlvalidate.engine.scope import Paths, Scope
from xlvalidate.engine.task import Task
from xlvalidate.errors import did_you_mean_id

# Suggestions are a courtesy, and must not make a broken file slow.
_MOST_SUGGESTIONS = 100
_MOST_CANDIDATES = 300
_MOST_SCANNED = 200_000
_TABLES = "tables of keys"


class Table:
    """The place where each key was first seen."""

    def __init__(self, task: Task, at: Paths, key: tuple[Field, ...]) -> None:
        self.at, self.key, self.vocabulary = at, key, task.vocabulary
        self.places: dict[Hashable, int] = {}
        # Elements whose key the reader has reported as missing.
        self.blanks = 0
        self.on_repeat: list[Callable[[Node, Hashable, int, int], None]] = []

    @classmethod
    def shared(cls, task: Task, at: Paths, key: tuple[Field, ...]) -> "Table":
        tables: dict[Hashable, Table] = task.run.shared(_TABLES, dict)
        if (at, key) not in tables:
            tables[at, key] = cls(task, at, key)
            task.run.watch(at, tables[at, key].bind)
        return tables[at, key]

    def bind(self, sample: Node) -> Visitor | None:
        if any(field.never(sample, self.vocabulary) for field in self.key):
            return None
        first = self.places.setdefault
        names = [field.attribute for field in self.key if field.attribute and not field.steps]
        name = names[0] if names else ""

        def attribute(node: Node) -> None:
            key = node.attrs[name]
            if key is None or first(key, node.place) != node.place:
                self._unusual(node, key, node.place)

        def attributes(node: Node) -> None:
            key = tuple(map(node.attrs.get, names))
            if None not in key and first(key, node.place) != node.place:
                self._unusual(node, key, node.place)

        def anything(node: Node) -> None:
            for hits in product(*[field.hits(node, self.vocabulary) for field in self.key]):
                values, place = tuple([hit.value for hit in hits]), hits[0].place
                key = values if values[1:] else values[0]
                if all(values) and first(key, place) != place:
                    self._unusual(node, key, place)

        if len(names) < len(self.key):
            return anything
        return attributes if names[1:] else attribute

    def _unusual(self, node: Node, key: Hashable, place: int) -> None:
        if key is None:
            self.blanks += 1
            return
        for repeated in self.on_repeat:
            repeated(node, key, place, self.places[key])


class Unique(Kind):
    message = "Another {element} already has {field} '{value}'."
    values = ("field", "value")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("key", "within"), ("key",))
        self.key = tuple(Field.parse(item, scope) for item in keys["key"].some())
        self.within = scope.enclosing(keys["within"]) if "within" in keys else None

    def start(self, task: Task) -> None:
        if self.within is None and task.clause.when is None:
            table = Table.shared(task, task.clause.at, self.key)
        else:
            table = Table(task, task.clause.at, self.key)
            task.watch(table.bind)
            if self.within:
                task.run.watch(self.within, lambda sample: lambda node: table.places.clear())

        def repeated(node: Node, key: Hashable, place: int, first: int) -> None:
            if task.add(node.shape.tag):
                parts = key if isinstance(key, tuple) else (key,)
                values = {
                    "field": listed([field.describe(task.vocabulary) for field in self.key]),
                    "value": ", ".join(brief(str(part)) for part in parts),
                }
                task.keep(node, values, place, [(first, "the first one")], node.shape.tag)

        table.on_repeat.append(repeated)


class Reference(Kind):
    message = "{field} is '{value}', and no {target} has that {key}."
    values = ("field", "value", "target", "key", "suggestion")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("value", "to", "key"), ("value", "to"))
        self.field = Field.parse(keys["value"], scope)
        self.to = scope.paths(keys["to"])
        self.key = Field.parse(
            keys.get("key") or Entry("@id", entry.file, entry.line), scope.moved(self.to)
        )

    def start(self, task: Task) -> None:
        table = Table.shared(task, self.to, (self.key,))
        # A reference may point forwards, so those that fail are tried again at the end.
        values: list[str] = []
        owners: list[str | None] = []
        places = array("q")
        spellings: dict[str, str] = {}
        variety = self.field.describe(task.vocabulary)

        def wait(node: Node, value: str, place: int, accession: str | None) -> None:
            values.append(spellings.setdefault(value, value))
            owners.append(node.id)
            places.append(place)

        def finish() -> None:
            dangling = [value for value in spellings if value not in table.places]
            if len(dangling) <= table.blanks:
                return
            suggest = partial(self._suggest, task, table, {})
            for value, owner, place in zip(values, owners, places, strict=True):
                if value not in table.places and task.add(variety):
                    words = {
                        "field": self.field.describe(task.vocabulary),
                        "value": brief(value),
                        "target": listed([ending[-1] for ending in self.to.endings], "or"),
                        "key": self.key.describe(task.vocabulary),
                        "suggestion": partial(suggest, value),
                    }
                    task.keep(Spot(place, owner), words, variety=variety)

        known = table.places.__contains__
        task.watch(lambda sample: self.field.screen(sample, task.vocabulary, known, wait))
        task.run.at_end(finish)

    def _suggest(self, task: Task, table: Table, made: dict[str, str], value: str) -> str:
        if value not in made and len(made) < _MOST_SUGGESTIONS:
            tables: dict[Hashable, Table] = task.run.shared(_TABLES, dict)
            kinds = [t.at.endings[0][-1] for t in tables.values() if value in t.places]
            if kinds:
                made[value] = f"That is the {self.key.describe(task.vocabulary)} of a {kinds[0]}."
            else:
                candidates = task.run.shared((_TABLES, table), partial(_Candidates, table))
                made[value] = did_you_mean_id(value, candidates.near(value)).strip()
        return made.get(value, "")


class _Candidates:
    """Keys that share a beginning or an end with a dangling one."""

    def __init__(self, table: Table) -> None:
        keys = [str(key) for key in islice(table.places, _MOST_SCANNED) if len(str(key)) < 200]
        self._forwards = sorted(keys)
        self._backwards = sorted(key[::-1] for key in keys)

    def near(self, value: str) -> list[str]:
        if len(self._forwards) <= _MOST_CANDIDATES:
            return self._forwards
        one, other = bisect(self._forwards, value), bisect(self._backwards, value[::-1])
        ends = self._backwards[max(other - 5, 0) : other + 5]
        return self._forwards[max(one - 5, 0) : one + 5] + [key[::-1] for key in ends]
