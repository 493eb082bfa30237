"""Where a peptide starts and ends in its protein."""

from collections import Counter
from functools import cached_property

from xlvalidate.core.records import Node
from xlvalidate.core.text import plural
from xlvalidate.engine.listener import on
from xlvalidate.model.entities import Evidence, Peptide, Protein
from xlvalidate.model.interactions import interaction_score
from xlvalidate.model.nucleotides import Nucleotides
from xlvalidate.model.residues import alike, flanks_of, lies_at, starts_of
from xlvalidate.questions.topics import Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import ANYWHERE, POSITIONS
from xlvalidate.repair.writer.edits import Change, SetAttribute

GIVE_FASTA = "Give the database that was searched with --fasta."
_IN_SCORES = "Residue pairs are scored at the positions as they are written, so those stay."


class Positions(Repair):
    """Corrects a PeptideEvidence's start and end to where its protein holds the peptide."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._nucleotides = context.use(Nucleotides)
        # The positions that the scores of residue pairs name.
        self._scored: set[tuple[Protein | None, str]] = set()

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        for hypothesis in node.all("ProteinDetectionHypothesis"):
            protein = self.index.proteins.get(hypothesis.attrs.get("dBSequence_ref") or "")
            scores = filter(None, map(interaction_score, hypothesis.values))
            self._scored.update((protein, score.position) for score in scores if score.position)

    def plan_edits(self) -> None:
        left, nucleotides = [], self._nucleotides.proteins
        for evidence in self.index.all_evidence:
            if evidence.protein in nucleotides:
                continue
            if (rule := self.broken_rules.get(evidence.place)) and not self._place(rule, evidence):
                left.append(evidence)
        if not self.plan and (zeros := [e for e in left if e.start == 0 and _spans_its_peptide(e)]):
            self._counted_from_zero(zeros)
        for evidence in left:
            if evidence.protein and evidence.protein.sequence:
                advice = (
                    "What is left is a peptide that its protein holds twice, not at all, or "
                    "not where the rest of its evidence says."
                )
            else:
                advice = (
                    "The protein has no sequence in the file or the FASTA given."
                    if self.context.options.fasta
                    else GIVE_FASTA
                )
            self.needs(self.broken_rules[evidence.place], advice)

    def _place(self, rule: str, evidence: Evidence) -> bool:
        peptide, protein, start = evidence.peptide, evidence.protein, evidence.start
        if not (peptide and peptide.sequence and protein):
            return False
        size, whole = len(peptide.sequence), protein.sequence
        what = "Set the end of evidence from its start and the length of its peptide."
        lacks_only_its_end = (start or 0) > 0 and (evidence.end or 0) < 1
        # Some producers give a decoy the sequence of its target, which says nothing about it.
        trusted = lacks_only_its_end and (evidence.decoy or not (whole or _is_doubtful(evidence)))
        if not (trusted or (whole and start and lies_at(peptide, whole, start))):
            found = list(starts_of(peptide, whole)) if whole else []
            if len(found) != 1 or not self._may_move(rule, evidence, found[0]):
                return False
            start = found[0]
            what = "Placed evidence at the only position of its peptide in the protein."
        assert start
        wanted = {"start": (evidence.start, start), "end": (evidence.end, start + size - 1)}
        edits = [SetAttribute(name, str(now)) for name, (was, now) in wanted.items() if was != now]
        if edits:
            self.plan.add(evidence.place, Change(rule, what), *edits)
        return bool(edits)

    def _may_move(self, rule: str, evidence: Evidence, start: int) -> bool:
        """A start that was given is a statement, which gives way only if nothing bears it out."""
        if (evidence.start or 0) < 1:
            return True
        if self._is_scored(evidence, start):
            self.needs(rule, _IN_SCORES)
            return False
        # Further off than by a way of counting, it may be the sequence that is another one.
        if abs(start - (evidence.start or 0)) > 1 and (
            (_spans_its_peptide(evidence) and self._places_of(evidence) > 1)
            or not _has_its_flanks(evidence, start)
        ):
            return False
        self.context.fingerprints.allow(POSITIONS, ANYWHERE)
        return True

    def _places_of(self, evidence: Evidence) -> int:
        return self._evidence_counts[evidence.peptide, evidence.protein]

    @cached_property
    def _evidence_counts(self) -> Counter[tuple[Peptide | None, Protein | None]]:
        return Counter((each.peptide, each.protein) for each in self.index.all_evidence)

    def _is_scored(self, evidence: Evidence, start: int) -> bool:
        """Whether another start would take a link away from the position that its score names."""
        changes = evidence.peptide.modifications if evidence.peptide and self._scored else ()
        for offset in (max(m.location or 0, 1) - 1 for m in changes if m.role):
            old, new = (
                (evidence.protein, str((at or 0) + offset)) for at in (evidence.start, start)
            )
            if old in self._scored and new not in self._scored:
                return True
        return False

    def _counted_from_zero(self, zeros: list[Evidence]) -> None:
        """Without sequences, only the author knows whether the other positions are too low."""
        everything = self.index.all_evidence
        if not all(map(_spans_its_peptide, everything)) or any(map(_is_confirmed, everything)):
            return
        if not self._nucleotides.proteins.isdisjoint(everything.proteins):
            return
        rule = self.broken_rules[zeros[0].place]
        if any(self._is_scored(each, (each.start or 0) + 1) for each in everything):
            self.needs(rule, _IN_SCORES)
            return
        firsts = [e for e in everything if e.pre == "-"]
        at_zero = sum(e.start == 0 for e in firsts)
        telling = at_zero == len(zeros) and not any((e.start or 0) > 1 for e in firsts)
        # Counted from 0, a peptide at 1 follows the first residue, which is nearly always M.
        telling = telling and all(e.pre in ("M", None) for e in everything if e.start == 1)
        evidence = (
            f"The start is 0 in {plural(len(zeros), 'place')}, with an end that fits the peptide. "
            f"Of the {len(firsts):,} that begin a protein (pre is '-'), {at_zero:,} start at 0. "
            f"With the answer 0, all {len(everything):,} positions are raised by 1. {GIVE_FASTA} "
            "Then no answer is needed."
        )
        question = Question("first-position", evidence, ("0", "1"), "0" if telling else None)
        if (answer := self.ask(rule, question)) and answer.value == "0":
            change = assumed(rule, "Raised start and end by 1, so that they count from 1.", answer)
            self.context.fingerprints.allow(POSITIONS, ANYWHERE)
            for each in everything:
                start, end = (str((value or 0) + 1) for value in (each.start, each.end))
                self.plan.add(
                    each.place, change, SetAttribute("start", start), SetAttribute("end", end)
                )


def _is_doubtful(evidence: Evidence) -> bool:
    """Whether its start cannot be right, as when 1 stands for a position that is not known."""
    assert evidence.peptide and evidence.protein and evidence.start
    end = evidence.start + len(evidence.peptide.sequence or "") - 1
    follows_a_residue = (evidence.pre or "").isalpha()
    return (evidence.start == 1 and follows_a_residue) or end > (evidence.protein.length or end)


def _has_its_flanks(evidence: Evidence, start: int) -> bool:
    assert evidence.peptide and evidence.protein
    end = start + len(evidence.peptide.sequence or "") - 1
    beside = flanks_of(evidence.protein.sequence or "", start, end)
    flanks = zip((evidence.pre, evidence.post), beside, strict=True)
    return all(alike(given, actual) for given, actual in flanks if given and given.isalpha())


def _spans_its_peptide(evidence: Evidence) -> bool:
    start, end, peptide = evidence.start, evidence.end, evidence.peptide
    if start is None or end is None or peptide is None:
        return False
    return start >= 0 and end - start + 1 == len(peptide.sequence or "")


def _is_confirmed(evidence: Evidence) -> bool:
    peptide, whole = evidence.peptide, evidence.protein and evidence.protein.sequence
    return bool(peptide and whole and lies_at(peptide, whole, evidence.start or 0))
