"""`parts`: the named groups of a pattern, as fields such as `$scan`."""

import re
from collections.abc import Callable

from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.engine.context import Context
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.facts import MARK
from xlvalidate.engine.field_parser import parse_value
from xlvalidate.engine.fields import Hit
from xlvalidate.engine.scope import Scope

# The accession of the term that the value stands on.
TERM = f"{MARK}term"
# On a twin, which has the place of its value: the place of the element itself.
OWNER = f"{MARK}owner's place"
_GROUP = re.compile(r"\(\?P?<([A-Za-z_]\w*)>")


class Parts:
    """Splits a field's values by a pattern, so that a rule can read the parts as fields.

    The rule is judged once for each value, on a twin of the element that also has its parts. A part
    that the pattern does not find cannot be told, which keeps the rule silent.
    """

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping(("value", "regex"), ("value", "regex"))
        self.field = parse_value(keys["value"], scope)
        self._groups = scope.groups(keys["regex"])
        self._names = {name: MARK + name for name in _GROUP.findall(keys["regex"].text())}
        if not self._names:
            keys["regex"].refuse("Name each part in the pattern, as in (?P<scan>[0-9]+).")
        self.names = (*self._names.values(), TERM)

    def bind(
        self, binder: Callable[[Node], Visitor | None], sample: Node, context: Context
    ) -> Visitor | None:
        if self.field.never(sample, context):
            return None
        old, read = sample.shape, self.field.reader(context)
        attributes = old.attributes.union(self.names)
        shape = Shape(old.path, attributes, old.params, old.children, old.container, old.faulty)

        def twin(node: Node, hit: Hit) -> Node:
            groups = {} if hit.value is None else self._groups(hit.value)
            attrs = {**node.attrs, TERM: hit.accession, OWNER: str(node.place)}
            for group, name in self._names.items():
                attrs[name] = groups.get(group)
            made = Node(shape, hit.place, attrs, node.values, node.places, node.text)
            made.children, made.parent = node.children, node.parent
            return made

        if (judge := binder(twin(sample, Hit(None, sample.place)))) is None:
            return None

        def visit(node: Node) -> None:
            for hit in read(node):
                judge(twin(node, hit))

        return visit
