"""Which proteins and peptides of a file are decoys.

Evidence says so, and whatever any target explains is a target. An `isDecoy` that cannot be read
says nothing. Only where there is no evidence does a name decide.
"""

from collections.abc import Iterable

from xlvalidate.core.accessions import DECOY_PATTERN
from xlvalidate.core.records import Node
from xlvalidate.model.decoy_names import looks_like_decoy
from xlvalidate.model.entities import Evidence, Protein
from xlvalidate.model.index import Index


def is_decoy(evidence: Iterable[Evidence | None]) -> bool:
    """Whether the protein, peptide or item that has this evidence is a decoy."""
    return {one.decoy for one in evidence if one} - {None} == {True}


def is_decoy_item(item: Node, index: Index) -> bool:
    refs = (child.attrs.get("peptideEvidence_ref") for child in item.all("PeptideEvidenceRef"))
    return is_decoy(index.evidence.get(ref or "") for ref in refs)


def decoy_sequences(index: Index) -> set[str]:
    """The sequences of the decoy peptides. All Peptides of one sequence share their evidence."""
    by_sequence: dict[str, list[Evidence]] = {}
    for evidence in index.all_evidence:
        if evidence.peptide and evidence.peptide.sequence:
            by_sequence.setdefault(evidence.peptide.sequence, []).append(evidence)
    return {sequence for sequence, evidence in by_sequence.items() if is_decoy(evidence)}


def targets(index: Index) -> list[Protein]:
    """The proteins that are known to be no decoys, in file order."""
    cited = set(index.evidence.proteins)
    rows = zip(index.evidence.proteins, index.evidence.flags, strict=True)
    as_target = {protein for protein, flags in rows if flags.decoy is False}
    return [
        protein
        for protein in index.all_proteins
        if protein in as_target or not (protein in cited or _is_named_as_decoy(protein))
    ]


def _is_named_as_decoy(protein: Protein) -> bool:
    return looks_like_decoy(protein.accession or "") or looks_like_decoy(protein.id or "")


def declared_patterns(index: Index) -> list[str]:
    """The regular expressions by which the databases say that their decoys are named."""
    return [
        pattern
        for node in index.databases.values()
        if node
        for at in node.shape.indexes.get(DECOY_PATTERN, ())
        if (pattern := node.values[at])
    ]
