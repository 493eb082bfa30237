"""Which DBSequences are one protein: those that share an accession and a sequence."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from xlvalidate.model.entities import Evidence, Protein


class ProteinIdentity(NamedTuple):
    """What makes a protein distinct: its accession, and which of that accession's sequences."""

    accession: str
    # Numbers the sequences that share the accession, from 0.
    variant: int = 0


def accession_of(protein: Protein) -> str:
    return protein.accession or protein.id or ""


def fragments_among(evidence: Iterable[Evidence]) -> set[Protein]:
    """The proteins whose sequence is only a peptide's.

    Some producers write a DBSequence for each match, with just the peptide as its `Seq`.
    """
    return {
        one.protein
        for one in evidence
        if one.protein
        and one.peptide
        and one.peptide.sequence
        and one.protein.sequence == one.peptide.sequence
    }


def identities(
    proteins: Iterable[Protein], fragments: Collection[Protein] = ()
) -> dict[Protein, ProteinIdentity]:
    """The identity of each protein.

    An entry with no `Seq` is the first protein of its accession that has its length, if any. The
    sequences of `fragments` are not their proteins', and tell nothing apart.
    """
    variants: dict[tuple[str, str | int | None], int] = {}
    counts: dict[str, int] = {}
    found = {}
    # Those that say most come first, so that the others can join them.
    for protein in sorted(proteins, key=lambda p: (p in fragments, not p.sequence, not p.length)):
        accession, sequence = accession_of(protein), (protein.sequence or "").rstrip("*")
        length = len(sequence) or protein.length or None
        if protein in fragments:
            sequence, length = "", None
        variant = variants.get((accession, sequence or length))
        if variant is None:
            variant = counts[accession] = counts.get(accession, -1) + 1
            for known_by in (sequence or length, length, protein.length or None, None):
                variants.setdefault((accession, known_by), variant)
        found[protein] = ProteinIdentity(accession, variant)
    return found
