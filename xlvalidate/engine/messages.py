"""Messages and hints, with `{name}` where a value of the fault goes."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from xlvalidate.core.records import Node
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.fields import Field
from xlvalidate.engine.scope import Scope
from xlvalidate.errors import did_you_mean
from xlvalidate.vocabulary import Vocabulary

ALWAYS = ("id", "element")
MOST_LENGTH = 600
_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([^{}\s]+)\}")


class Template:
    """A name in lower case is a value that the kind gives. Anything else is a field."""

    def __init__(self, entry: Entry, scope: Scope, names: Collection[str] | None) -> None:
        self.text = " ".join(entry.text().split())
        self._fields: dict[str, Field] = {}
        for name in filter(None, _PLACEHOLDER.findall(self.text)):
            if not (name.isidentifier() and name.islower()):
                self._fields[name] = Field.parse(entry, scope, name)
            elif names is not None and name not in (known := (*ALWAYS, *names)):
                advice = did_you_mean(name, known) or f" There are: {', '.join(known)}."
                entry.refuse(f"This rule has no value {{{name}}}.{advice}")

    def fill(self, values: Mapping[str, Any], node: Node | None, vocabulary: Vocabulary) -> str:
        def value_of(match: re.Match[str]) -> str:
            name = match[1]
            if name in self._fields and node is not None:
                hits = self._fields[name].hits(node, vocabulary)
                return listed([brief(hit.value or "") for hit in hits]) or "absent"
            if name in values:
                value = values[name]
                return brief(str(value() if callable(value) else value), MOST_LENGTH)
            return match[0] if name else match[0][0]

        return _PLACEHOLDER.sub(value_of, self.text).strip()
