"""Each peptide against the protein that its evidence names.

It runs in `finish`: the databases come late in a file, and a FASTA file may supply sequences.
"""

from array import array
from collections import Counter
from functools import partial
from itertools import count

from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Evidence, Protein
from xlvalidate.model.index import Index
from xlvalidate.model.nucleotides import Nucleotides
from xlvalidate.model.residues import (
    WILDCARDS,
    alike,
    flanks_of,
    lies_at,
    nearest_start,
)

# A shorter peptide can be found in the wrong sequence by chance.
_TELLING_LENGTH = 5
# How far start and end are from the truth, and the usual reason.
_HABITS = {
    (-1, -1): "start and end are 1 too low, as when positions are counted from 0",
    (-1, 0): "start is 1 too low, as when it is counted from 0",
    (0, -1): "end is 1 too low, as when it is counted from 0",
    (0, 1): "end is 1 too high, as when it is start plus the peptide's length",
    (1, 1): "start and end are 1 too high, as when 1 is added to positions that count from 1",
}


class ProteinPositions(Check):
    """Finds wrong protein lengths, and peptides that are absent, misplaced or wrongly flanked."""

    name = "protein-positions"
    faults = ("length", "absent", "position", "flank")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._nucleotides = context.use(Nucleotides)
        # The proteins in whose sequence some peptide was found.
        self._searched: set[Protein] = set()
        self._shifts: Counter[tuple[int, int] | None] = Counter()

    def finish(self) -> None:
        for listed in self._index.all_proteins:
            self._length(listed)
        skipped = self._nucleotides.proteins
        table = self._index.evidence
        # Rows of the table.
        doubtful, sound = array("q"), 0
        columns = zip(
            count(), table.peptides, table.proteins, table.starts, table.ends, table.flags
        )
        for row, peptide, protein, start, end, flags in columns:
            if not (peptide and peptide.sequence and protein) or protein in skipped:
                continue
            whole = protein.sequence
            if start is None or start < 1 or end != start + len(peptide.sequence) - 1:
                if whole is not None or 1 <= (start or 0) <= (end or 0):
                    doubtful.append(row)
            elif whole is None:
                if protein.length and end > protein.length and not flags.decoy:
                    problem = f"the protein's length is {protein.length}"
                    self._report("position", table.at(row), "length", problem=problem, cause="")
            elif whole[start - 1 : end] == peptide.sequence or lies_at(peptide, whole, start):
                sound += 1
                if flags.decoy:
                    self._searched.add(protein)
                self._flanks(row, whole, start, end)
            else:
                doubtful.append(row)
        self._shifts[None] = sound
        starts = [self._find(table.at(row)) for row in doubtful]
        for evidence, start in zip(map(table.at, doubtful), starts, strict=True):
            self._judge(evidence, start)

    def _length(self, protein: Protein) -> None:
        whole, length = protein.sequence, protein.length
        if whole and length is not None and length not in (len(whole), len(whole.rstrip("*"))):
            values = {"accession": protein.accession, "length": length, "actual": len(whole)}
            cause = "Does it count a final *?" if length == len(whole) + 1 else ""
            self.report("length", protein.spot, cause_key=cause, related=(), cause=cause, **values)

    def _find(self, evidence: Evidence) -> int | None:
        """Where the peptide does start."""
        peptide, protein = evidence.peptide, evidence.protein
        if not (peptide and protein and protein.sequence):
            return None
        start = nearest_start(peptide, protein.sequence, evidence.start or 0)
        if start and len(peptide.sequence or "") >= _TELLING_LENGTH:
            self._searched.add(protein)
        if start and _is_placed(evidence):
            self._shifts[_shift(evidence, start)] += 1
        return start

    def _judge(self, evidence: Evidence, start: int | None) -> None:
        peptide, protein = evidence.peptide, evidence.protein
        assert peptide and peptide.sequence and protein
        size, whole, placed = len(peptide.sequence), protein.sequence, _is_placed(evidence)
        # Some producers give a decoy the sequence of its target.
        if whole is None or (evidence.decoy is not False and protein not in self._searched):
            if placed and (span := (evidence.end or 0) - (evidence.start or 0) + 1) != size:
                problem = f"that is {span} residues, and the peptide has {size}"
                cause = "Is one of the two off by one?" if abs(span - size) == 1 else ""
                self._report("position", evidence, span - size, problem=problem, cause=cause)
        elif start is None:
            # With no position to try, a wildcard or a substitution could hide it anywhere.
            letters = "" if placed else peptide.sequence + whole
            if placed or not (peptide.substitutions or any(x in letters for x in WILDCARDS)):
                self._report("absent", evidence, None, cause=partial(_why_absent, evidence))
        elif placed:
            shift = _shift(evidence, start)
            problem = f"it lies at {start}-{start + size - 1}"
            habit = partial(self._habit, shift)
            self._report("position", evidence, _HABITS.get(shift), problem=problem, cause=habit)

    def _habit(self, shift: tuple[int, int]) -> str:
        if shift not in _HABITS:
            return ""
        shifted, total = self._shifts[shift], self._shifts.total()
        if shifted == 1:
            return f"Here {_HABITS[shift]}."
        share = f"All {total:,}" if shifted == total else f"{shifted:,} of the {total:,}"
        return f"{share} positions that could be checked are off by one: {_HABITS[shift]}."

    def _flanks(self, row: int, whole: str, start: int, end: int) -> None:
        before, after = flanks_of(whole, start, end)
        pre, post, _ = self._index.evidence.flags[row]
        if pre in (before, None) and post in (after, None):
            return
        clipped = start == 2 and before == "M" and pre == "-"
        wrong = [
            (name, written, actual)
            for name, written, actual in (("pre", pre, before), ("post", post, after))
            if not (_is_flank(written, actual) or (clipped and name == "pre"))
        ]
        if wrong:
            self._report(
                "flank",
                self._index.evidence.at(row),
                len(wrong),
                written=" and ".join(f'{name}="{written}"' for name, written, _ in wrong),
                actual=" and ".join(f'{name}="{actual}"' for name, _, actual in wrong),
                cause="The two are swapped." if (pre, post) == (after, before) else "",
            )

    def _report(
        self, fault: str, evidence: Evidence, cause_key: int | str | None, **more: object
    ) -> None:
        peptide, protein = evidence.peptide, evidence.protein
        assert peptide and protein
        self.report(
            fault,
            evidence.spot,
            related=[(peptide.place, "the peptide"), (protein.place, "the protein")],
            cause_key=cause_key,
            peptide=brief(peptide.sequence or ""),
            accession=brief(protein.accession or protein.id or ""),
            start=evidence.start,
            end=evidence.end,
            **more,
        )


def _is_placed(evidence: Evidence) -> bool:
    """Absent or impossible positions have a finding of their own."""
    return 1 <= (evidence.start or 0) <= (evidence.end or 0)


def _shift(evidence: Evidence, start: int) -> tuple[int, int]:
    assert evidence.peptide
    end = start + len(evidence.peptide.sequence or "") - 1
    return (evidence.start or 0) - start, (evidence.end or 0) - end


def _is_flank(written: str | None, actual: str) -> bool:
    if written in (None, "?", actual) or actual == "*":
        return True
    return "-" not in (written, actual) and alike(written or "", actual)


def _why_absent(evidence: Evidence) -> str:
    assert evidence.peptide and evidence.protein
    sequence, whole = evidence.peptide.sequence or "", evidence.protein.sequence or ""
    if not evidence.decoy and len(sequence) >= _TELLING_LENGTH and sequence[-2:0:-1] in whole:
        return "It is there in reverse, so this may be a decoy that lacks isDecoy."
    if not _is_placed(evidence):
        return ""
    if (evidence.end or 0) > len(whole):
        return f"The protein ends at {len(whole)}, and the evidence at {evidence.end}."
    there = brief(whole[(evidence.start or 1) - 1 : evidence.end])
    return f"At {evidence.start}-{evidence.end} the protein has {there}."
