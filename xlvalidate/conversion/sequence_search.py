"""Finds many peptides in many proteins at once. I and L count as one residue."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate

# Peptides are looked up by their first residues, at five bits each.
_PREFIX, _BITS = 5, 5
_CHUNK = 1 << 20
# Up to this many comparisons, one search for each peptide is quicker than loading numpy.
_FEW = 100_000_000


def folded(sequence: str) -> str:
    return sequence.replace("I", "L")


def starts_in(protein: str, peptide: str) -> Iterator[int]:
    """Where a peptide starts in a protein, from 1. Both are folded already."""
    start = protein.find(peptide)
    while start >= 0:
        yield start + 1
        start = protein.find(peptide, start + 1)


def find_peptides(
    peptides: Collection[str], proteins: Sequence[str]
) -> dict[str, list[tuple[int, int]]]:
    """For each folded peptide that is found: the index of each protein, and the start from 1."""
    if not (peptides and proteins):
        return {}
    text = folded("-".join(proteins))
    offsets = [0, *accumulate(len(protein) + 1 for protein in proteins)]
    wanted = set(map(folded, peptides))
    singly = wanted
    if len(wanted) * len(text) > _FEW:
        singly = {peptide for peptide in wanted if len(peptide) < _PREFIX}
    hits = [(start - 1, peptide) for peptide in singly for start in starts_in(text, peptide)]
    hits += _scan(wanted - singly, text)
    found = defaultdict(list)
    for at, peptide in sorted(hits):
        index = bisect_right(offsets, at) - 1
        found[peptide].append((index, at - offsets[index] + 1))
    return dict(found)


def _scan(peptides: set[str], text: str) -> Iterator[tuple[int, str]]:
    """One pass over the text, which stops only where some peptide's first residues stand."""
    if not peptides:
        return
    import numpy as np

    def keys(letters: str) -> "np.typing.NDArray[np.int32]":
        codes = np.frombuffer(letters.encode(), np.uint8).astype(np.int32) % (1 << _BITS)
        count = max(len(codes) - _PREFIX + 1, 0)
        total = np.zeros(count, np.int32)
        for step in range(_PREFIX):
            total = (total << _BITS) | codes[step : step + count]
        return total

    lengths = defaultdict(set)
    for peptide in peptides:
        lengths[peptide[:_PREFIX]].add(len(peptide))
    is_prefix = np.zeros(1 << (_BITS * _PREFIX), bool)
    is_prefix[keys("".join(lengths))[::_PREFIX]] = True
    for first in range(0, len(text), _CHUNK):
        stops = np.flatnonzero(is_prefix[keys(text[first : first + _CHUNK + _PREFIX - 1])])
        for at in (stops + first).tolist():
            for length in lengths.get(text[at : at + _PREFIX], ()):
                if len(piece := text[at : at + length]) == length and piece in peptides:
                    yield at, piece
