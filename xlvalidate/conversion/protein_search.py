"""The places of peptides in proteins, forward or reversed, by their sequences alone."""

import re
from collections.abc import Sequence

from xlvalidate.conversion.sequence_search import find_peptides, folded
from xlvalidate.formats.mzidentml.writing.content import Place, Protein

# MaxQuant and others exchange each K and R of a reversed protein with the residue before it.
_BEFORE_A_CUT = re.compile("(.)([KR]+)")


def places_in(
    sequences: set[str], proteins: Sequence[Protein], texts: Sequence[str] | None = None
) -> dict[str, list[Place]]:
    """By folded sequence. `texts` are searched in place of the proteins' own sequences."""
    found = find_peptides(sequences, texts or [protein.sequence or "" for protein in proteins])
    return {
        peptide: [Place(proteins[index], start) for index, start in hits]
        for peptide, hits in found.items()
    }


def places_in_reversed(sequences: set[str], targets: Sequence[Protein]) -> dict[str, list[Place]]:
    """The places in reversed targets, given as places in the targets themselves."""
    if not sequences:
        return {}
    backwards = [(protein.sequence or "")[::-1] for protein in targets]
    found = places_in(sequences, targets, backwards)
    if left := {sequence for sequence in sequences if folded(sequence) not in found}:
        found |= places_in(left, targets, [_BEFORE_A_CUT.sub(r"\2\1", it) for it in backwards])
    return found
