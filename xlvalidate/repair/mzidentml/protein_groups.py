"""The roles in a protein group, its verdict, and the count of groups."""

from typing import NamedTuple

from xlvalidate.core.accessions import PROTEIN_COUNT, PROTEIN_GROUP_PASSES
from xlvalidate.core.records import Node
from xlvalidate.core.text import plural
from xlvalidate.core.values import boolean
from xlvalidate.engine.listener import on
from xlvalidate.model.protein_groups import group_passes
from xlvalidate.questions.topics import ALL, MOST_PEPTIDES, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import AddChild, Change, SetAttribute

_LEADING, _NON_LEADING, _REPRESENTATIVE = "MS:1002401", "MS:1002402", "MS:1002403"
_HYPOTHESIS = "ProteinDetectionHypothesis"


class _Unmarked(NamedTuple):
    place: int
    # Whether no protein of its group has more peptides.
    is_best: bool


class Roles(Repair):
    """Marks the proteins of a group as leading or not, and asks where that is not certain."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._unmarked: list[_Unmarked] = []

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        members = node.all(_HYPOTHESIS)
        faulty = [member for member in members if member.place in self.broken_rules]
        sizes = {member: self._peptides(member) for member in members} if faulty else {}
        most = max(sizes.values(), default=0)
        for member in faulty:
            if member.has(_REPRESENTATIVE) or len(members) == 1:
                who = (
                    "a group's representative"
                    if member.has(_REPRESENTATIVE)
                    else "the only protein of a group"
                )
                change = Change(self.broken_rules[member.place], f"Marked {who} as leading.")
                self.plan.add(member.place, change, AddChild(self.context.terms.term(_LEADING)))
            else:
                self._unmarked.append(_Unmarked(member.place, sizes[member] == most))

    def _peptides(self, hypothesis: Node) -> int:
        refs = (ref.attrs.get("peptideEvidence_ref") for ref in hypothesis.all("PeptideHypothesis"))
        evidence = filter(None, (self.index.evidence.get(ref or "") for ref in refs))
        return len({each.peptide.sequence for each in evidence if each.peptide})

    def plan_edits(self) -> None:
        if not self._unmarked:
            return
        rule, best = (
            self.broken_rules[self._unmarked[0].place],
            sum(it.is_best for it in self._unmarked),
        )
        evidence = (
            f"No role is given to {plural(len(self._unmarked), 'protein')} in groups of several. "
            f"Of these, {best:,} have as many peptides as any in their group."
        )
        question = Question("leading-protein", evidence, (MOST_PEPTIDES, ALL), MOST_PEPTIDES)
        if answer := self.ask(rule, question):
            for place, is_best in self._unmarked:
                role = _LEADING if is_best or answer.value == ALL else _NON_LEADING
                change = assumed(
                    rule, f"Marked a protein as {self.context.terms.label(role)}.", answer
                )
                self.plan.add(place, change, AddChild(self.context.terms.term(role)))


class ProteinGroupVerdicts(Repair):
    """Gives a protein group the verdict that all of its proteins have."""

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        if not node.has(PROTEIN_GROUP_PASSES):
            verdicts = {
                boolean(member.attrs.get("passThreshold")) for member in node.all(_HYPOTHESIS)
            }
            if verdicts in ({True}, {False}):
                self._agreed[node.place] = str(verdicts.pop()).lower()

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._agreed: dict[int, str] = {}

    def plan_edits(self) -> None:
        for place, rule in self.broken_rules.items():
            if verdict := self._agreed.get(place):
                change = Change(
                    rule, "Gave a protein group the verdict that all of its proteins have."
                )
                self.plan.add(
                    place, change, AddChild(self.context.terms.term(PROTEIN_GROUP_PASSES, verdict))
                )


class ProteinCount(Repair):
    """Sets or adds the count of identified proteins: the number of groups that pass."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._verdicts: list[bool | None] = []
        self._lists: list[tuple[Node, list[bool | None]]] = []

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        self._verdicts.append(group_passes(node))

    @on("ProteinDetectionList")
    def _list(self, node: Node) -> None:
        self._lists.append((node, self._verdicts))
        self._verdicts = []

    def plan_edits(self) -> None:
        for node, verdicts in self._lists:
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
            elif verdicts:
                what = (
                    f"Set the count of identified proteins from '{node.value(PROTEIN_COUNT)}' to "
                    f"{count}, the groups that pass."
                )
                self.plan.add(place, Change(rule, what), SetAttribute("value", count))
            else:
                self.needs(
                    rule,
                    "The list has no groups. They seem to be left out, so the count may be right.",
                )
