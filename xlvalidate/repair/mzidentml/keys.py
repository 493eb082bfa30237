"""Ids that are used twice."""

from bisect import bisect
from collections.abc import Hashable

from xlvalidate.repair.base import KEYS, Repair
from xlvalidate.repair.mzidentml.key_table import key_table
from xlvalidate.repair.mzidentml.outline import CONTAINERS
from xlvalidate.repair.writer.edits import DROP, Change, SetAttribute
from xlvalidate.repair.writer.elements import Element

# A copy of one of these says nothing. A copy of a result or a protein group is counted by readers.
_DEFINITIONS = (
    *("DBSequence", "Peptide", "PeptideEvidence", "cv", "AnalysisSoftware", "Person"),
    *("Organization", "Sample", "SearchDatabase", "SpectraData", "SourceFile"),
)
_COUNTED = (
    *("SpectrumIdentificationResult", "SpectrumIdentificationItem"),
    *("ProteinAmbiguityGroup", "ProteinDetectionHypothesis"),
)
_LIST = "SpectrumIdentificationList"


class RepeatedIds(Repair):
    """Drops an exact copy of an earlier element, or renames one that repeats an id."""

    stage = KEYS

    def plan_edits(self) -> None:
        table = key_table(self.context)
        groups = [p for ids in table.ids.values() for p in ids.values() if len(p) > 1]
        firsts = {places[0] for places in groups}
        # What each element with a repeated id says, and where.
        seen: set[Hashable] = set()
        for element in self.context.elements(firsts | self.broken_rules.keys()):
            name = element.attributes.get("id", "")
            marks = _marks(element)
            is_copy = not seen.isdisjoint(marks)
            seen.update(marks)
            if not (rule := self.broken_rules.get(element.place)):
                continue
            if not is_copy:
                self._rename(element, name)
            elif element.name in _DEFINITIONS:
                what = f"Dropped an exact copy of an earlier {element.name}."
                self.plan.add(element.place, Change(rule, what), DROP)
            else:
                self.needs(
                    rule,
                    f"A {element.name} is written twice. With an id of its own, the copy would be "
                    "counted as a second one. Remove it, or export the file again.",
                )

    def _rename(self, element: Element, name: str) -> None:
        table = key_table(self.context)
        references = table.references_to(element.name, name)
        if element.name == "Measure":
            # Each list has a table of measures of its own.
            lists = sorted(place for places in table.ids[_LIST].values() for place in places)
            own = bisect(lists, element.place)
            if [bisect(lists, place) for place in table.ids["Measure"][name]].count(own) > 1:
                return
            references = [pair for pair in references if bisect(lists, pair[1]) == own]
        elif references:
            self.needs(
                self.broken_rules[element.place],
                "Different elements share an id that is referred to, "
                "so nobody can tell which is meant.",
            )
            return
        what = f"Gave a {element.name} an id of its own, by adding a number to the repeated one."
        _renamed(self, element, references, what)


def _marks(element: Element) -> list[Hashable]:
    """Keys of which an element shares at least one with any copy of it."""
    if element.name in CONTAINERS or element.parent is None:
        return []
    content, parent = hash(element.content()), element.parent.place
    if element.name in _COUNTED:
        # Within one parent, the same attributes make one match, whatever terms it has.
        return [content, hash((parent, frozenset(element.attributes.items())))]
    # With the path, so that a copy in the wrong place never stands for the right one.
    return [hash((element.path if element.name in _DEFINITIONS else parent, content))]


class SharedIds(Repair):
    """Renames one of two elements of different kinds that share an id, with its references."""

    stage = KEYS

    def plan_edits(self) -> None:
        table = key_table(self.context)
        for element in self.context.elements(self.broken_rules):
            name = element.attributes.get("id", "")
            if len(table.ids[element.name][name]) == 1:
                what = f"Added a number to the id of a {element.name}, which another element has."
                _renamed(self, element, table.references_to(element.name, name), what)


def _renamed(
    repair: Repair, element: Element, references: list[tuple[str, int]], what: str
) -> None:
    name = key_table(repair.context).fresh(element.attributes.get("id", ""))
    change = Change(repair.broken_rules[element.place], what)
    repair.plan.add(element.place, change, SetAttribute("id", name))
    for attribute, place in references:
        repair.plan.follow(place, change, SetAttribute(attribute, name))
