"""Checks whose rules have become YAML. A user's rule file may still name them."""

from functools import cache

from xlvalidate.core.storage import bundled
from xlvalidate.engine.clause_parser import CLAUSE_KEYS, WORDING_KEYS, overlaid
from xlvalidate.engine.entries import Entry, read_yaml
from xlvalidate.rulesets.registry import REGISTRY


def is_retired(check: str) -> bool:
    """Whether the name of a whole check, as in a profile's `checks`, is retired."""
    return check not in set(REGISTRY) and any(n.startswith(f"{check}.") for n in _retired())


def successors(fault: str) -> list[dict[str, Entry]]:
    """The keys of each clause that has taken over from a fault. Empty if it is not retired."""
    return (
        [_keys(entry.mapping()) for entry in _retired()[fault].each()]
        if fault in _retired()
        else []
    )


def _keys(pointer: dict[str, Entry]) -> dict[str, Entry]:
    file, _, name = pointer["rule"].text().partition("#")
    rules = _document(file).mapping()["rules"].each()
    keys = next(rule.mapping() for rule in rules if rule.mapping()["id"].text() == name)
    if "clause" in pointer:
        keys = overlaid(keys, keys["each"].each()[pointer["clause"].count() - 1].mapping())
    test = {key: keys[key] for key in keys if key in CLAUSE_KEYS and key not in WORDING_KEYS}
    return overlaid(test, {key: pointer[key] for key in pointer.keys() - {"rule", "clause"}})


@cache
def _retired() -> dict[str, Entry]:
    return _document("retired.yaml").mapping()


@cache
def _document(name: str) -> Entry:
    return read_yaml(bundled("rules") / name)
