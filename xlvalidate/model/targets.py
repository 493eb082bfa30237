"""Which proteins of a file are targets."""

import re

from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index

_LIKE_A_DECOY = re.compile(r"(?i)decoy|reverse|random|shuffle|^(rev|rnd|xxx)[_\W]")


def targets(index: Index) -> list[Protein]:
    """Evidence says what a protein is. Where there is none, only its name can."""
    cited = {evidence.protein for evidence in index.all_evidence}
    as_target = {evidence.protein for evidence in index.all_evidence if evidence.decoy is False}
    return [
        protein
        for protein in index.all_proteins
        if protein in as_target
        or not (protein in cited or _LIKE_A_DECOY.search(f"{protein.accession} {protein.id}"))
    ]
