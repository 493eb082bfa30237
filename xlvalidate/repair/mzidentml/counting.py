"""Whether the positions of a file count from 1, as far as its proteins and flanks tell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from xlvalidate.core.text import plural
from xlvalidate.model.entities import Evidence
from xlvalidate.model.proteins import accession_of
from xlvalidate.model.residues import lies_at, nearest_start
from xlvalidate.questions.topics import Question
from xlvalidate.repair.mzidentml.whole_sequences import WholeSequences, give_fasta

# Positions that are off by one are a habit of the exporter from this share of the right ones.
_HABIT_SHARE = 0.1
# So many different peptides do not all begin their proteins.
_TOO_MANY_FIRSTS = 3


def spans_its_peptide(evidence: Evidence) -> bool:
    start, end, peptide = evidence.start, evidence.end, evidence.peptide
    if start is None or end is None or peptide is None:
        return False
    return start >= 0 and end - start + 1 == len(peptide.sequence or "")


def states_a_start(evidence: Evidence) -> bool:
    """Whether its start is meant as a position. A 0 may stand for one that is not known."""
    if evidence.start == 0:
        return spans_its_peptide(evidence) or (evidence.pre == "-" and evidence.end != 0)
    return (evidence.start or 0) > 0


def is_placeholder(start: int, everything: Iterable[Evidence]) -> bool:
    """Whether the file writes this start, 0 or 1, for peptides that cannot begin a protein."""
    firsts: dict[tuple[str, bool | None], set[str]] = defaultdict(set)
    is_the_only_start = True
    for each in everything:
        if (each.start or 0) > start:
            is_the_only_start = False
        if each.start == start and each.protein and each.peptide and each.peptide.sequence:
            if each.pre not in (None, "-", "?", "M", "X"):
                return True
            letters = each.peptide.sequence.replace("I", "L").removeprefix("M")
            firsts[accession_of(each.protein), each.decoy].add(letters)
    for peptides in firsts.values():
        longest = max(peptides, key=len)
        if not all(map(longest.startswith, peptides)):
            return True
    return is_the_only_start and len(set().union(*firsts.values())) >= _TOO_MANY_FIRSTS


class Counting:
    """Sorts the starts of a file into right ones, those off by one, and those beyond checking."""

    def __init__(
        self, everything: Iterable[Evidence], found: Mapping[int, int], sequences: WholeSequences
    ) -> None:
        """`found` has the true starts of faulty evidence, by its place.

        `everything` is read several times.
        """
        self._everything, self._sequences = everything, sequences
        # Sets, since a crosslinking file repeats a position for each link.
        steps: dict[int, set[tuple[str, int]]] = {-1: set(), 0: set(), 1: set()}
        self._count = self._zeros = self._unchecked = 0
        # The decoy flags of unchecked peptides that start at 1 and do not follow an M.
        self._at_one: set[bool | None] = set()
        for each in self.stated():
            self._count += 1
            self._zeros += each.start == 0
            start, peptide, whole = each.start or 0, each.peptide, sequences.of(each.protein)
            if not (peptide and each.protein and whole):
                self._note_unchecked(each)
            elif lies_at(peptide, whole, start):
                steps[0].add((accession_of(each.protein), start))
            elif (step := found.get(each.place, start) - start) in (-1, 1):
                steps[step].add((accession_of(each.protein), start))
            elif each.decoy and not nearest_start(peptide, whole, start):
                self._note_unchecked(each)
        # What most of the starts that are off by one lack.
        self.step = -1 if len(steps[-1]) > len(steps[1]) else 1
        self._right, self._shifted = len(steps[0]), len(steps[self.step])
        least = max(2, self._right * _HABIT_SHARE) if self._right else 1
        self.is_habit = self._shifted >= least

    def stated(self) -> Iterator[Evidence]:
        """The evidence whose start is meant as a position."""
        for each in self._everything:
            if states_a_start(each) and not (each.start == 0 and self._zero_is_unknown):
                yield each

    @cached_property
    def _zero_is_unknown(self) -> bool:
        return is_placeholder(0, self._everything)

    def _note_unchecked(self, evidence: Evidence) -> None:
        self._unchecked += 1
        if evidence.start == 1 and evidence.pre not in ("M", None):
            self._at_one.add(evidence.decoy)

    @property
    def may_be_from_zero(self) -> bool:
        return self.step == 1 and not self._right and bool(self._zeros or self._shifted)

    @property
    def is_in_doubt(self) -> bool:
        """Whether starts that cannot be checked may be off by one too."""
        return bool(self._unchecked) and (self.is_habit or self.may_be_from_zero)

    def question(self) -> Question:
        firsts = [each for each in self.stated() if each.pre == "-"]
        at_zero = sum(each.start == 0 for each in firsts)
        # Counted from 0, a peptide at 1 follows the first residue, which is nearly always M.
        is_contradicted = any((each.start or 0) > 1 for each in firsts) or any(
            not (decoy and self._shifted) for decoy in self._at_one
        )
        if self._shifted:
            telling = True
            evidence = (
                f"The proteins confirm {plural(self._shifted, 'position')} as 1 too low, and none "
                f"as right. Another {self._unchecked:,} cannot be checked."
            )
        else:
            telling = at_zero == self._zeros < self._count
            evidence = (
                f"The start is 0 in {plural(self._zeros, 'place')}. Of the {len(firsts):,} "
                f"that begin a protein (pre is '-'), {at_zero:,} start at 0."
            )
        evidence += (
            f" With the answer 0, all {self._count:,} positions are raised by 1. "
            f"{give_fasta(self._sequences.context)} If it has every protein, no answer is needed."
        )
        suggestion = "0" if telling and not is_contradicted else None
        return Question("first-position", evidence, ("0", "1"), suggestion)
