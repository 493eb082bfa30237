"""Parses the YAML of a clause: one test at one set of places."""

from collections.abc import Mapping

from xlvalidate.engine.conditions import parse_condition
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_field
from xlvalidate.engine.kinds import KINDS
from xlvalidate.engine.messages import Wording, renamed
from xlvalidate.engine.parts import Parts
from xlvalidate.engine.paths import ANY, Paths
from xlvalidate.engine.related import parse_related
from xlvalidate.engine.rules import Clause
from xlvalidate.engine.scope import Scope

WORDING_KEYS = ("message", "hint", "cause")
_ON_ELEMENTS = ("related", "once_per")
_PLACE_KEYS = ("at", "when", "parts", *_ON_ELEMENTS)
CLAUSE_KEYS = (*_PLACE_KEYS, *WORDING_KEYS, *KINDS)


def parse_clauses(rule: str, entry: Entry, keys: Mapping[str, Entry], scope: Scope) -> list[Clause]:
    """The clauses of an entry: one, unless several have taken over from a retired check."""
    names = [name for name in KINDS if name in keys]
    if len(names) != 1:
        entry.refuse(f"The rule '{rule}' needs exactly one of: {', '.join(KINDS)}.")
    if names == ["check"]:
        for key in keys.keys() & _PLACE_KEYS:
            keys[key].refuse(f"A built-in check finds its own places, and takes no {key}.")
        if successors := scope.successors(keys["check"].text()):
            return [_succeeded(entry, keys, successor, scope) for successor in successors]
    elif "at" not in keys:
        entry.refuse(f"The rule '{rule}' needs `at`, the element that it is about.")
    return [_clause(entry, keys, scope)]


def _succeeded(
    entry: Entry, keys: Mapping[str, Entry], successor: Mapping[str, Entry], scope: Scope
) -> Clause:
    """The test is the successor's. The words are the author's, with the values that they had."""
    meanings = successor["values"].plain() if "values" in successor else {}
    words = {key: renamed(keys[key], meanings) for key in WORDING_KEYS if key in keys}
    return _clause(entry, {**successor, **words}, scope.changed(forgiving=True), any_value=True)


def _clause(
    entry: Entry, keys: Mapping[str, Entry], scope: Scope, any_value: bool = False
) -> Clause:
    at = scope.paths(keys["at"]) if "at" in keys else Paths.of(ANY)
    scope = scope.moved(at)
    parts = Parts(keys["parts"], scope.changed(fields=[])) if "parts" in keys else None
    testing, judging, wording = (
        scope.changed(fields=[], parts=parts.names if parts else ()) for _ in range(3)
    )
    name = next(name for name in KINDS if name in keys)
    kind = KINDS[name](keys[name], judging)
    for key in keys.keys() & _ON_ELEMENTS if kind.reports_later else ():
        keys[key].refuse(f"A `{name}` rule takes no {key}.")
    values = None if any_value else kind.values
    when = parse_condition(keys["when"], testing) if "when" in keys else None
    return Clause(
        at,
        when,
        kind,
        Wording(keys.get("message") or Entry.of(kind.message, entry.file), wording, values),
        Wording(keys.get("hint") or Entry.of("", entry.file), wording, values),
        Wording(keys["cause"], wording, values) if "cause" in keys else None,
        parts,
        parse_related(keys["related"], wording) if "related" in keys else {},
        parse_field(keys["once_per"], wording) if "once_per" in keys else None,
        tuple(testing.fields),
        tuple(judging.fields),
        tuple(wording.fields),
    )


def overlaid(keys: Mapping[str, Entry], over: Mapping[str, Entry]) -> dict[str, Entry]:
    """Lay the keys `over` on `keys`. A kind in `over` replaces any kind below it."""
    dropped = KINDS if any(name in KINDS for name in over) else ()
    return {**{key: entry for key, entry in keys.items() if key not in dropped}, **over}
