"""The repairs that a rule spells out itself, with `set`, `add` and `drop`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xlvalidate.core.records import Node, Spot
from xlvalidate.engine.messages import RepairValue
from xlvalidate.engine.parts import OWNER
from xlvalidate.engine.repair_specs import RepairSpec
from xlvalidate.engine.rules import loaded_rules
from xlvalidate.repair.base import Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import DROP, Change, Edit, SetAttribute

# By name, the new value of each attribute. None drops it.
_Attributes = Mapping[str, str | None]


class Declared(Repair):
    """Turns a rule's own `set`, `add` and `drop` into edits at each of its faults."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._repair_specs = {
            rule.id: rule.repair_spec for rule in loaded_rules(context) if rule.repair_spec
        }
        # By rule, since one element can break a rule several times over.
        self._last: dict[str, int] = {}
        # Faults that are found at the end of the file, when only their places are left.
        self._late: dict[int, list[tuple[str, _Attributes]]] = {}

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        if self._last.get(rule) == where.place:
            return
        self._last[rule] = where.place
        repair_spec, node = self._repair_specs[rule], where if isinstance(where, Node) else None
        known = {"id": where.id, "element": node.shape.tag if node else None, **values}
        templates = (*repair_spec.attributes.values(), *(term.value for term in repair_spec.added))
        filled = {each: each.exact(known, node, self.context) for each in templates if each}
        if None in filled.values():
            self.needs(rule, "A field that the repair writes is absent, or has several values.")
            return
        attributes = {
            name: filled[it] if it else None for name, it in repair_spec.attributes.items()
        }
        if node is None:
            self.broken_rules[place] = rule
            self._late.setdefault(place, []).append((rule, attributes))
            return
        change, add = Change(rule, repair_spec.about), self.plan.add
        for own, edit in self._edits(repair_spec, node, attributes, filled):
            add(own, change, edit)
            add = self.plan.follow

    def _edits(
        self,
        repair_spec: RepairSpec,
        node: Node,
        attributes: _Attributes,
        filled: Mapping[RepairValue, str | None],
    ) -> Iterator[tuple[int, Edit]]:
        if repair_spec.drops_element:
            yield node.place, DROP
            return
        place = int(node.attrs.get(OWNER) or node.place)
        for name, value in attributes.items():
            if node.attrs.get(name) != value or (value is None and name in node.shape.attributes):
                yield place, SetAttribute(name, value)
        # An element that had to wait for a later one has kept only what its rule reads.
        for accession in (
            repair_spec.dropped_terms if len(node.places) == len(node.shape.params) else ()
        ):
            yield from ((node.places[i], DROP) for i in node.shape.indexes.get(accession, ()))
        for term in repair_spec.added:
            holder = node.first(term.inside) if term.inside else node
            if not holder.has(term.accession) if holder else term.inside not in node.shape.children:
                value = filled[term.value] if term.value else None
                own, edit = self.context.terms.add(node, term.accession, value, term.inside)
                yield place if own == node.place else own, edit

    def plan_edits(self) -> None:
        """Plan the edits for faults that were reported after their element was gone.

        Of an element that is gone, only its attributes can be told, or all of it dropped.
        """
        for element in self.context.elements(self._late):
            for rule, attributes in self._late[element.place]:
                repair_spec, written = self._repair_specs[rule], element.attributes
                edits: list[Edit] = [DROP] if repair_spec.drops_element else []
                if element.name not in ("cvParam", "userParam"):
                    changed = (p for p in attributes.items() if written.get(p[0]) != p[1])
                    edits += [SetAttribute(*pair) for pair in changed]
                if edits:
                    self.plan.add(element.place, Change(rule, repair_spec.about), *edits)
