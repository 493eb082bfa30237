"""Where a peptide starts and ends in its protein."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property

from xlvalidate.core.records import Node
from xlvalidate.engine.listener import on
from xlvalidate.model.entities import Evidence, Peptide, Protein
from xlvalidate.model.interactions import interaction_score
from xlvalidate.model.nucleotides import Nucleotides
from xlvalidate.model.residues import lies_at, starts_of
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import ANYWHERE, POSITIONS
from xlvalidate.repair.mzidentml.counting import (
    Counting,
    is_placeholder,
    spans_its_peptide,
    states_a_start,
)
from xlvalidate.repair.mzidentml.whole_sequences import WholeSequences, give_fasta, has_its_flanks
from xlvalidate.repair.writer.edits import Change, SetAttribute

_IN_SCORES = "Residue pairs are scored at the positions as they are written, so those stay."
_END = "Set the end of evidence from its start and the length of its peptide."
_PLACED = "Placed evidence at the only position of its peptide in the protein."
_BESIDE = "Moved evidence by one residue, to where the protein holds its peptide."


class Positions(Repair):
    """Corrects a PeptideEvidence's start and end to where its protein holds the peptide."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._nucleotides = context.use(Nucleotides)
        self._sequences = context.use(WholeSequences)
        # The positions that the scores of residue pairs name.
        self._scored: set[tuple[Protein | None, str]] = set()

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        for hypothesis in node.all("ProteinDetectionHypothesis"):
            protein = self.index.proteins.get(hypothesis.attrs.get("dBSequence_ref") or "")
            scores = filter(None, map(interaction_score, hypothesis.values))
            self._scored.update((protein, score.position) for score in scores if score.position)

    def plan_edits(self) -> None:
        found = {each.place: start for each in self._faulty() if (start := self._true_start(each))}
        counting = Counting(self._evidence, found, self._sequences)
        held = (
            e for e in self._faulty() if e.place in found and self._is_scored(e, found[e.place])
        )
        if counting.is_in_doubt or (counting.is_habit and any(held)):
            self._mend_counting(counting)
            return
        for evidence in self._faulty():
            rule, start = self.broken_rules[evidence.place], found.get(evidence.place)
            if start and self._is_scored(evidence, start):
                self.needs(rule, _IN_SCORES)
            elif not (
                start and self._put(evidence, start, Change(rule, self._why(evidence, start)))
            ):
                self.needs(rule, self._advice(evidence))

    @cached_property
    def _evidence(self) -> Iterable[Evidence]:
        """That in amino acids. The table itself takes far less memory than a list of its rows."""
        everything, nucleotides = self.index.all_evidence, self._nucleotides.proteins
        return (
            [e for e in everything if e.protein not in nucleotides] if nucleotides else everything
        )

    def _faulty(self) -> Iterator[Evidence]:
        return (each for each in self._evidence if each.place in self.broken_rules)

    def _true_start(self, evidence: Evidence) -> int | None:
        """The start that the protein proves, or the written one where only the end is missing."""
        peptide, protein, start = evidence.peptide, evidence.protein, evidence.start or 0
        if not (peptide and peptide.sequence and protein) or self._sequences.is_doubtful(protein):
            return None
        whole = protein.sequence
        if whole and lies_at(peptide, whole, start):
            return start
        places = list(starts_of(peptide, whole)) if whole else []
        # Some producers give a decoy the sequence of its target, which says nothing about it.
        if not whole or (evidence.decoy and not places):
            lacks_only_its_end = start > 0 and (evidence.end or 0) < 1
            return start if lacks_only_its_end and not self._cannot_start(evidence) else None
        beside = [at for at in places if abs(at - start) == 1] if states_a_start(evidence) else []
        if len(beside) == 1 and (len(places) == 1 or has_its_flanks(evidence, whole, beside[0])):
            return beside[0]
        if len(places) == 1 and has_its_flanks(evidence, whole, places[0]):
            return places[0] if self._gives_way(evidence) else None
        return None

    def _cannot_start(self, evidence: Evidence) -> bool:
        assert evidence.peptide and evidence.protein and evidence.start
        end = evidence.start + len(evidence.peptide.sequence or "") - 1
        if end > (evidence.protein.length or end):
            return True
        return evidence.start == 1 and self._one_is_a_placeholder

    @cached_property
    def _one_is_a_placeholder(self) -> bool:
        return is_placeholder(1, self._evidence)

    def _gives_way(self, evidence: Evidence) -> bool:
        """Whether a start that is far off is wrong, and not the sequence another one."""
        if (evidence.start or 0) < 1 or not spans_its_peptide(evidence):
            return True
        if evidence.start == 1 and self._one_is_a_placeholder:
            return True
        # A tag or a signal peptide shifts every position of a protein.
        is_alone = self._evidence_counts[evidence.peptide, evidence.protein] == 1
        return is_alone and evidence.protein in self._confirmed_proteins

    @cached_property
    def _evidence_counts(self) -> Counter[tuple[Peptide | None, Protein | None]]:
        return Counter((each.peptide, each.protein) for each in self._evidence)

    @cached_property
    def _confirmed_proteins(self) -> set[Protein]:
        return {
            e.protein
            for e in self._evidence
            if e.peptide
            and e.protein
            and lies_at(e.peptide, e.protein.sequence or "", e.start or 0)
        }

    def _is_scored(self, evidence: Evidence, start: int) -> bool:
        """Whether another start would take a link away from the position that its score names."""
        changes = evidence.peptide.modifications if evidence.peptide and self._scored else ()
        for offset in (max(m.location or 0, 1) - 1 for m in changes if m.role):
            old, new = (
                (evidence.protein, str((at or 0) + offset)) for at in (evidence.start, start)
            )
            if states_a_start(evidence) and old in self._scored and new not in self._scored:
                return True
        return False

    def _why(self, evidence: Evidence, start: int) -> str:
        if start == evidence.start:
            return _END
        assert evidence.peptide and evidence.protein
        places = starts_of(evidence.peptide, evidence.protein.sequence or "")
        return _BESIDE if any(at != start for at in places) else _PLACED

    def _put(self, evidence: Evidence, start: int, change: Change) -> bool:
        if evidence.peptide and evidence.peptide.sequence:
            end = start + len(evidence.peptide.sequence) - 1
        else:
            end = (evidence.end or 0) + start - (evidence.start or 0)
        wanted = {"start": (evidence.start, start), "end": (evidence.end, end)}
        edits = [SetAttribute(name, str(now)) for name, (was, now) in wanted.items() if was != now]
        if start != evidence.start and (evidence.start or 0) > 0:
            self.context.fingerprints.allow(POSITIONS, ANYWHERE)
        if edits:
            self.plan.add(evidence.place, change, *edits)
        return bool(edits)

    def _advice(self, evidence: Evidence) -> str:
        protein = evidence.protein
        if protein and self._sequences.is_doubtful(protein):
            return (
                "The protein's Seq may be only a part of it, or another version, so it proves no "
                "position. Export the whole sequence, or leave Seq and length out and give --fasta."
            )
        if protein and protein.sequence:
            return (
                "What is left is a peptide that its protein holds twice, not at all, or "
                "not where the rest of its evidence says."
            )
        if self.context.options.fasta:
            return "The protein has no sequence in the file or the FASTA given."
        return give_fasta(self.context)

    def _mend_counting(self, counting: Counting) -> None:
        """Every position moves, or none: half a repair would hide the cause."""
        rules = list(dict.fromkeys(self.broken_rules[each.place] for each in self._faulty()))
        if not rules:
            return
        nucleotides = self._nucleotides.proteins
        has_nucleotides = any(each.protein in nucleotides for each in self.index.all_evidence)
        if any(self._is_scored(e, (e.start or 0) + counting.step) for e in counting.stated()):
            advice = _IN_SCORES
        elif not counting.may_be_from_zero or has_nucleotides:
            advice = (
                "Positions are off by one where they can be checked, and others cannot be. "
                f"None is moved until all can. {give_fasta(self.context)}"
            )
        elif (answer := self.ask(rules[0], counting.question())) is None:
            advice = "No position is moved until the question first-position is answered."
        elif answer.value == "1":
            advice = "By the answer to first-position, no position is moved."
        else:
            change = assumed(
                rules[0], "Raised start and end by 1, so that they count from 1.", answer
            )
            for each in counting.stated():
                self._put(each, (each.start or 0) + 1, change)
            return
        for rule in rules:
            self.needs(rule, advice)
