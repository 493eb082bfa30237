"""A rule's `repair` key: how `xlvalidate fix` mends its faults. Checking never acts on it."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from xlvalidate.engine.entries import Entry
from xlvalidate.engine.messages import RepairValue
from xlvalidate.engine.scope import Scope

ACTIONS = ("set", "add", "drop")
# What `drop` calls the element that breaks the rule.
ITSELF = "."


class AddedTerm(NamedTuple):
    """A term that a declared repair adds, with its value and the child that is to hold it."""

    accession: str
    value: RepairValue | None = None
    # A child that holds the term, and is made if there is none.
    inside: str | None = None


class RepairSpec(NamedTuple):
    """How a rule's faults are mended: by a built-in repair, or by the edits that it lists."""

    about: str
    # The name of a built-in repair. Without one, the fields below say what to do.
    use: Entry | None = None
    # Whether it may need an answer from the author.
    asks: bool = False
    # By name; None drops the attribute.
    attributes: Mapping[str, RepairValue | None] = {}
    added: tuple[AddedTerm, ...] = ()
    dropped_terms: tuple[str, ...] = ()
    drops_element: bool = False


def parse_repair_spec(entry: Entry, scope: Scope, names: Collection[str]) -> RepairSpec:
    """Parse a rule's `repair` key.

    `scope` stands at the rule's elements, and `names` are the values that its message may show.
    """
    keys = entry.mapping(("about", "use", "asks", *ACTIONS))
    if ("use" in keys) == any(action in keys for action in ACTIONS):
        entry.refuse("A repair has either `use`, or some of `set`, `add` and `drop`.")
    about = " ".join(keys["about"].text().split()) if "about" in keys else ""
    if "use" in keys:
        return RepairSpec(about, keys["use"], "asks" in keys and keys["asks"].flag())
    if "asks" in keys:
        keys["asks"].refuse("Only a built-in repair can ask a question.")

    def attribute(item: Entry, name: str) -> str:
        if not name.startswith("@"):
            item.refuse(f'`set` takes attributes, which are written "@{name}".')
        scope.verify_steps(item, (), name[1:])
        return name[1:]

    given = keys["set"].mapping() if "set" in keys else {}
    attributes: dict[str, RepairValue | None] = {
        attribute(e, name): RepairValue(e, scope, names) for name, e in given.items()
    }
    dropped = keys["drop"].some() if "drop" in keys else []
    terms = []
    for item in dropped:
        if item.text().startswith("@"):
            attributes[attribute(item, item.text())] = None
        elif item.text() != ITSELF:
            terms.append(scope.accession(item))
    added = (
        tuple(_added(item, scope, names) for item in keys["add"].some()) if "add" in keys else ()
    )
    whole = any(item.text() == ITSELF for item in dropped)
    about = about or _described(attributes, added, terms, whole)
    return RepairSpec(about, None, False, attributes, added, tuple(terms), whole)


def _added(entry: Entry, scope: Scope, names: Collection[str]) -> AddedTerm:
    if isinstance(entry.value, str):
        return AddedTerm(scope.accession(entry))
    keys = entry.mapping(("term", "value", "in"), ("term",))
    if "in" in keys:
        scope.verify_steps(keys["in"], (keys["in"].text(),), None)
    value = RepairValue(keys["value"], scope, names) if "value" in keys else None
    inside = keys["in"].text() if "in" in keys else None
    return AddedTerm(scope.accession(keys["term"]), value, inside)


def _described(
    attributes: dict[str, RepairValue | None],
    added: tuple[AddedTerm, ...],
    dropped: list[str],
    whole: bool,
) -> str:
    parts = [f"drop {n}" if v is None else f"set {n} to '{v.text}'" for n, v in attributes.items()]
    parts += [f"add {term.accession}" for term in added] + [f"drop {name}" for name in dropped]
    text = "drop the element" if whole else ", ".join(parts)
    return f"{text[:1].upper()}{text[1:]}."
