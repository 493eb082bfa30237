"""Every id and reference of a file, from one more reading. Only repairs of those need it."""

from array import array
from collections import defaultdict
from functools import partial

from xlvalidate.model.software import is_ours
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml.outline import REFERENCES

# A file that has one of these often has no other. One peptide or protein is more likely what is
# left of many.
_SETTINGS = (
    *("spectraData_ref", "searchDatabase_ref", "analysisSoftware_ref"),
    *("spectrumIdentificationList_ref", "spectrumIdentificationProtocol_ref"),
    *("proteinDetectionList_ref", "proteinDetectionProtocol_ref"),
)


class DocumentKeys:
    """The places of a file's ids and references, and a source of ids that are not taken."""

    def __init__(self, context: RepairContext) -> None:
        from xlvalidate.model.index import Index

        # By element and id, and by attribute and value: the places.
        self.ids: dict[str, dict[str, list[int]]] = defaultdict(partial(defaultdict, list))
        self.references: dict[str, dict[str, array[int]]] = defaultdict(dict)
        self._taken: set[str] = set()
        self._next: dict[str, int] = {}
        ours = [n.place for n in context.use(Index).software.values() if n and is_ours(n)]
        for element in context.elements():
            for name, value in element.attributes.items():
                if name in REFERENCES:
                    self.references[name].setdefault(value, array("q")).append(element.place)
                elif name == "id":
                    self._taken.add(value)
                    if element.place not in ours:
                        self.ids[element.name][value].append(element.place)

    def targets(self, attribute: str) -> list[str]:
        return [name for element in REFERENCES[attribute] for name in self.ids[element]]

    def only_target(self, attribute: str, value: str | None) -> str | None:
        """What a dangling or missing reference can mean, unless another hints at a second one."""
        if attribute not in _SETTINGS or len(targets := self.targets(attribute)) != 1:
            return None
        # A file often lists the program that wrote it, and not the one that searched.
        if value is None and attribute == "analysisSoftware_ref":
            return None
        others = self.references[attribute].keys() - {value}
        # Beside references that resolve, a dangling one may be all that is left of its target.
        return targets[0] if others <= (set(targets) if value is None else set()) else None

    def references_to(self, element: str, name: str) -> list[tuple[str, int]]:
        """The attribute and the place of each reference to the element with this id."""
        attributes = [attribute for attribute, kinds in REFERENCES.items() if element in kinds]
        return [(a, place) for a in attributes for place in self.references[a].get(name, ())]

    def fresh(self, name: str) -> str:
        """An id like this one that nothing has, and nothing refers to."""
        while True:
            self._next[name] = self._next.get(name, 1) + 1
            found = f"{name}_{self._next[name]}"
            referred = any(found in values for values in self.references.values())
            if found not in self._taken and not referred:
                self._taken.add(found)
                return found


def key_table(context: RepairContext) -> DocumentKeys:
    return context.shared(DocumentKeys, partial(DocumentKeys, context))
