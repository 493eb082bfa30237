"""Messages and hints, with `{name}` where a value of the fault goes."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.engine.context import Context
from xlvalidate.engine.deferred import Unresolved
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import parse_field
from xlvalidate.engine.fields import Field, in_words
from xlvalidate.engine.scope import Scope
from xlvalidate.errors import did_you_mean

ALWAYS = ("id", "element")
# Before a field, in a group: that of the other member.
OTHER = "other:"
MOST_LENGTH = 600
_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([^{}\s]+)\}")
# As in the regular expression K{2}, which names no field.
_QUANTIFIER = re.compile(r"(?<!\{)\{[0-9,]+\}")


class AtEnd(NamedTuple):
    """A value that only the whole file decides. The finding is worded once that has been read."""

    value: Callable[[], object]

    def __call__(self) -> object:
        return self.value()


class Wording:
    """The template of a message or a hint.

    A name in lower case is a value that the kind gives. Anything else is a field.
    """

    def __init__(self, entry: Entry, scope: Scope, names: Collection[str] | None) -> None:
        self.text = " ".join(entry.text().split())
        self.fields: dict[str, Field] = {}
        for name in filter(None, _PLACEHOLDER.findall(self.text)):
            if not (name.isidentifier() and name.islower()):
                path = name.removeprefix(OTHER) if OTHER in (names or (OTHER,)) else name
                self.fields[name] = parse_field(entry, scope, path)
            elif names is not None and name not in (known := (*ALWAYS, *names)):
                usable = [name for name in known if name != OTHER]
                advice = did_you_mean(name, usable) or f" There are: {', '.join(usable)}."
                entry.refuse(f"This rule has no value {{{name}}}.{advice}")

    def fill(self, values: Mapping[str, Any], node: Node | None, context: Context) -> str:
        def value_of(match: re.Match[str]) -> str:
            name = match[1]
            if name in self.fields and node is not None:
                try:
                    return in_words(self.fields[name].hits(node, context))
                except Unresolved:
                    # Only a built-in check gets here, as its findings cannot wait.
                    return "unknown"
            if name in values:
                value = values[name]
                return brief(str(value() if callable(value) else value), MOST_LENGTH)
            return match[0] if name else match[0][0]

        return _PLACEHOLDER.sub(value_of, self.text).strip()


class RepairValue(Wording):
    """The template of a value that a repair writes. Nothing in it is shortened or reworded."""

    def __init__(self, entry: Entry, scope: Scope, names: Collection[str]) -> None:
        written = _QUANTIFIER.sub(r"{\g<0>}", entry.text())
        super().__init__(Entry(written, entry.file, entry.line), scope, names)
        self._template = written
        self.text = entry.text()

    def exact(self, values: Mapping[str, Any], node: Node | None, context: Context) -> str | None:
        """The value for one fault. None if a part of it is absent, ambiguous or not known whole."""
        parts: dict[str, str] = {}
        for name in filter(None, _PLACEHOLDER.findall(self._template)):
            if name in self.fields:
                hits = self.fields[name].hits(node, context) if node else ()
                part = hits[0].value if len({hit.value for hit in hits}) == 1 else None
            else:
                value = values.get(name)
                part = None if value is None else str(value() if callable(value) else value)
                # A kind shortens the long values that it gives for a message.
                if part and brief(f"{part}.") == part:
                    return None
            if part is None:
                return None
            parts[name] = part
        return _PLACEHOLDER.sub(lambda it: parts[it[1]] if it[1] else it[0][0], self._template)


def renamed(entry: Entry, meanings: Mapping[str, str]) -> Entry:
    """The text, with what each of these names stands for in its place."""
    text = _PLACEHOLDER.sub(lambda match: meanings.get(match[1], match[0]), entry.text())
    return Entry(text, entry.file, entry.line)
