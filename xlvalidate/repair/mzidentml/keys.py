"""Ids that are used twice, and references that lead nowhere."""

from bisect import bisect
from collections.abc import Hashable
from functools import cache

from xlvalidate.core.text import brief
from xlvalidate.repair.base import KEYS, Repair
from xlvalidate.repair.mzidentml.key_table import key_table
from xlvalidate.repair.mzidentml.outline import CONTAINERS, REFERENCES
from xlvalidate.repair.writer.edits import DROP, Change, SetAttribute
from xlvalidate.repair.writer.elements import Element

# A copy of one of these says nothing. A copy of a result or a protein group is counted by readers.
_DEFINITIONS = (
    *("DBSequence", "Peptide", "PeptideEvidence", "cv", "AnalysisSoftware", "Person"),
    *("Organization", "Sample", "SearchDatabase", "SpectraData", "SourceFile"),
)
# An id that spells out a peptide can differ in case on purpose, to mark a modification.
_CASED = ("peptide_ref", "peptideEvidence_ref", "spectrumIdentificationItem_ref")
_LIST = "SpectrumIdentificationList"


class RepeatedIds(Repair):
    """Drops an exact copy of an earlier element, or renames one that repeats an id."""

    stage = KEYS

    def plan_edits(self) -> None:
        table = key_table(self.context)
        groups = [p for ids in table.ids.values() for p in ids.values() if len(p) > 1]
        firsts = {places[0] for places in groups}
        contents: dict[tuple[str, str], Hashable] = {}
        for element in self.context.elements(firsts | self.broken_rules.keys()):
            name = element.attributes.get("id", "")
            # With the path, so that a copy in the wrong place never stands for the right one.
            content = (
                None if element.name in CONTAINERS else hash((element.path, element.content()))
            )
            if element.place not in self.broken_rules:
                contents[element.name, name] = content
            elif element.name in _DEFINITIONS and contents.get((element.name, name)) == content:
                what = f"Dropped an exact copy of an earlier {element.name}."
                self.plan.add(element.place, Change(self.broken_rules[element.place], what), DROP)
            else:
                self._rename(element, name)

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


class References(Repair):
    """Points a dangling reference at the id that it must mean."""

    stage = KEYS

    def plan_edits(self) -> None:
        table = key_table(self.context)

        @cache
        def by_spelling(attribute: str) -> dict[str, list[str]]:
            found: dict[str, list[str]] = {}
            for name in table.targets(attribute):
                found.setdefault(name.strip().casefold(), []).append(name)
            return found

        for attribute in [name for name in REFERENCES if name.endswith("_ref")]:
            for value, places in table.references[attribute].items():
                if any(value in table.ids[element] for element in REFERENCES[attribute]):
                    continue
                alike = by_spelling(attribute).get(value.strip().casefold(), [])
                if len(alike) == 1 and (
                    alike[0].strip() == value.strip() or attribute not in _CASED
                ):
                    target = alike[0]
                    what = f"Wrote {attribute} in the letter case and spacing of the id it names."
                elif only := table.only_target(attribute, value):
                    target = only
                    what = f"Set {attribute} from '{brief(value)}' to the only id that it can name."
                else:
                    if rule := self.broken_rules.get(places[0]):
                        self.needs(rule, "What they refer to is not in the file. Export it again.")
                    continue
                for place in places:
                    if rule := self.broken_rules.get(place):
                        self.plan.add(place, Change(rule, what), SetAttribute(attribute, target))
