"""The verdict of a protein group, and the count of groups."""

from xlvalidate.core.accessions import PROTEIN_COUNT, PROTEIN_GROUP_PASSES
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.core.values import boolean, integer
from xlvalidate.engine.listener import on
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.model.protein_groups import group_passes
from xlvalidate.questions.topics import YES, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import AddChild, Change, SetAttribute

_HYPOTHESIS = "ProteinDetectionHypothesis"
_FORMER_COUNT = "former count of identified proteins"


class ProteinGroupVerdicts(Repair):
    """Gives a protein group the verdict that all of its proteins have."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._agreed: dict[int, bool] = {}
        # Of the list that is being read: its groups that lack a verdict, and how many others pass.
        self._open: dict[int, bool] = {}
        self._passing = 0

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        verdicts = {boolean(member.attrs.get("passThreshold")) for member in node.all(_HYPOTHESIS)}
        if node.has(PROTEIN_GROUP_PASSES):
            self._passing += group_passes(node) is True
        elif verdicts in ({True}, {False}):
            self._open[node.place] = True in verdicts

    @on("ProteinDetectionList")
    def _list(self, node: Node) -> None:
        count, passing = (
            integer(node.value(PROTEIN_COUNT)),
            self._passing + sum(self._open.values()),
        )
        # A lower count shows that some group fails, and any count that one passes.
        if not count or 0 < passing <= count:
            self._agreed |= self._open
        self._open, self._passing = {}, 0

    def plan_edits(self) -> None:
        for place, rule in self.broken_rules.items():
            if place not in self._agreed:
                self.needs(rule, "The proteins of a group differ in verdict, or the count does.")
                continue
            change = Change(rule, "Gave a protein group the verdict that all of its proteins have.")
            term = self.context.terms.term(PROTEIN_GROUP_PASSES, str(self._agreed[place]).lower())
            self.plan.add(place, change, AddChild(term))


class ProteinCount(Repair):
    """Sets or adds the count of identified proteins: the number of groups that pass."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._verdicts: list[bool | None] = []
        # The groups with a protein that passes.
        self._with_passing = 0
        self._lists: list[tuple[Node, list[bool | None], int]] = []

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        self._verdicts.append(group_passes(node))
        members = node.all(_HYPOTHESIS)
        self._with_passing += any(boolean(each.attrs.get("passThreshold")) for each in members)

    @on("ProteinDetectionList")
    def _list(self, node: Node) -> None:
        self._lists.append((node, self._verdicts, self._with_passing))
        self._verdicts, self._with_passing = [], 0

    def plan_edits(self) -> None:
        for node, verdicts, with_passing in self._lists:
            indexes = node.shape.indexes.get(PROTEIN_COUNT, [])
            place = node.places[indexes[0]] if indexes else node.place
            rule, count = self.broken_rules.get(place), str(verdicts.count(True))
            if not rule or None in verdicts or len(indexes) > 1:
                continue
            if not indexes:
                change = Change(rule, "Added the count of the protein groups that pass.")
                self.plan.add(
                    place, change, AddChild(self.context.terms.term(PROTEIN_COUNT, count))
                )
                continue
            stated = node.value(PROTEIN_COUNT) or ""
            what = (
                f"Set the count of identified proteins from '{brief(stated)}' to {count}, "
                "the groups that pass."
            )
            if any(verdicts) and integer(stated) == with_passing:
                self.needs(
                    rule,
                    "The count is that of the groups with a protein that passes, so the verdicts "
                    "of the groups may be what is wrong. Correct those, or the count.",
                )
            elif any(verdicts):
                self.plan.add(place, Change(rule, what), SetAttribute("value", count))
            elif answer := self.ask(rule, _question(stated, len(verdicts))):
                if answer.value != YES:
                    self.needs(rule, "Export the file again, with its groups and their verdicts.")
                    continue
                change = assumed(rule, what, answer)
                self.plan.add(place, change, SetAttribute("value", count))
                former = new("userParam", name=_FORMER_COUNT, value=stated)
                self.plan.follow(node.place, change, AddChild(former))


def _question(stated: str, groups: int) -> Question:
    """Where no group passes, the count may be right and the groups missing or wrongly failed."""
    evidence = f"The count is {brief(stated)}, and "
    if groups:
        evidence += f"none of the list's {groups:,} groups passes. Their verdicts may be wrong."
    else:
        evidence += "the list has no groups. It is defined as the number of groups that pass."
    evidence += " The former count would stay as a userParam."
    return Question("protein-count", evidence, (YES, "no"), None if groups else YES)
