"""Which proteins of a group lead it."""

from typing import NamedTuple

from xlvalidate.core.records import Node
from xlvalidate.core.text import plural
from xlvalidate.core.values import boolean, number
from xlvalidate.engine.listener import on
from xlvalidate.questions.topics import ALL, MOST_PEPTIDES, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import AddChild, Change

_LEADING, _NON_LEADING, _REPRESENTATIVE = "MS:1002401", "MS:1002402", "MS:1002403"
# The terms by which a file puts a protein first: also as an anchor, or PAnalyzer's "conclusive".
_FIRST = frozenset((_LEADING, _REPRESENTATIVE, "MS:1001591", "MS:1002213"))
# Those by which it puts one behind others: as a subset, as subsumable, or as non-conclusive.
_BEHIND = frozenset(
    (
        *(_NON_LEADING, "MS:1001596", "MS:1001597", "MS:1001598", "MS:1001599"),
        *("MS:1002570", "MS:1002571", "MS:1002215"),
    )
)


class _Unmarked(NamedTuple):
    place: int
    leads: bool


class Roles(Repair):
    """Marks the proteins of a group as leading or not, and asks where that is not certain."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._unmarked: list[_Unmarked] = []
        # Whether a group gives no ground to choose among its proteins.
        self._is_blind = False

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        members = node.all("ProteinDetectionHypothesis")
        faulty = [member for member in members if member.place in self.broken_rules]
        leaders = None
        for member in faulty:
            if member.has(_REPRESENTATIVE):
                self._lead(member, "a group's representative")
            elif len(members) == 1 and not _has_any(member, _BEHIND):
                self._lead(member, "the only protein of a group")
            else:
                leaders = leaders or self._leaders(members)
                self._unmarked.append(_Unmarked(member.place, member in leaders))

    def _lead(self, member: Node, who: str) -> None:
        change = Change(self.broken_rules[member.place], f"Marked {who} as leading.")
        self.plan.add(member.place, change, AddChild(self.context.terms.term(_LEADING)))

    def _leaders(self, members: list[Node]) -> set[Node]:
        """Those that the file puts first, by a term or a score, and those with most peptides."""
        ahead = [member for member in members if not _has_any(member, _BEHIND)]
        passing = [member for member in ahead if boolean(member.attrs.get("passThreshold"))]
        peptides = {member: self._peptides(member) for member in passing or ahead or members}
        most = max(map(len, peptides.values()))
        marked = {member for member in members if _has_any(member, _FIRST)}
        self._is_blind = self._is_blind or not (ahead and (most or marked))
        first = marked | self._best_scored(list(peptides))
        # A protein with the very peptides of one that leads has the same evidence.
        sets = {self._peptides(member) for member in first} - {frozenset()}
        longest = {m for m, own in peptides.items() if len(own) == most and (most or not marked)}
        return first | longest | {member for member, own in peptides.items() if own in sets}

    def _best_scored(self, members: list[Node]) -> set[Node]:
        """Those that are best by a score that tells the members apart."""
        best: set[Node] = set()
        for term in filter(None, map(self.vocabulary.get, members[0].shape.indexes)):
            is_higher = term.better == "higher" or (
                not term.better and "score" in term.name.lower()
            )
            scores = {m: it for m in members if (it := number(m.value(term.accession))) is not None}
            if (term.better or is_higher) and len(set(scores.values())) > 1:
                top = max(scores.values()) if is_higher else min(scores.values())
                best.update(member for member, score in scores.items() if score == top)
        return best

    def _peptides(self, hypothesis: Node) -> frozenset[str | None]:
        refs = (ref.attrs.get("peptideEvidence_ref") for ref in hypothesis.all("PeptideHypothesis"))
        evidence = filter(None, (self.index.evidence.get(ref or "") for ref in refs))
        return frozenset(each.peptide.sequence for each in evidence if each.peptide)

    def plan_edits(self) -> None:
        if not self._unmarked:
            return
        rule = self.broken_rules[self._unmarked[0].place]
        evidence = (
            f"No role is given to {plural(len(self._unmarked), 'protein')} in groups of several. "
            f"Of these, {sum(it.leads for it in self._unmarked):,} have as many peptides as any in "
            "their group, or are put first by the file's own terms or scores."
        )
        if self._is_blind:
            evidence += " In some group, nothing shows which protein leads."
        suggestion = None if self._is_blind else MOST_PEPTIDES
        question = Question("leading-protein", evidence, (MOST_PEPTIDES, ALL), suggestion)
        if answer := self.ask(rule, question):
            for place, leads in self._unmarked:
                role = _LEADING if leads or answer.value == ALL else _NON_LEADING
                change = assumed(
                    rule, f"Marked a protein as {self.context.terms.label(role)}.", answer
                )
                self.plan.add(place, change, AddChild(self.context.terms.term(role)))


def _has_any(member: Node, accessions: frozenset[str]) -> bool:
    return not accessions.isdisjoint(member.shape.indexes)
