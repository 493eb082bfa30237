"""What a protein group says of itself."""

from xlvalidate.core.accessions import PROTEIN_GROUP_PASSES
from xlvalidate.core.records import Node
from xlvalidate.core.values import boolean


def group_passes(group: Node) -> bool | None:
    """The verdict that a ProteinAmbiguityGroup states. None if it has none, or two that differ."""
    stated = {boolean(group.values[i]) for i in group.shape.indexes.get(PROTEIN_GROUP_PASSES, ())}
    return stated.pop() if len(stated) == 1 else None
