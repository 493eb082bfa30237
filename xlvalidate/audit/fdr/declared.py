"""What an mzIdentML file says of its own error control: thresholds, and the pairs it accepts."""

from collections import defaultdict
from collections.abc import Mapping

from xlvalidate.audit.fdr.records import Protein, link_between
from xlvalidate.core.records import Node
from xlvalidate.core.values import boolean
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.run import Run

_RESIDUE_PAIR, _PROTEIN_PAIR = "MS:1002677", "MS:1002676"
_PAIR_LEVELS = {_RESIDUE_PAIR: "residue_pair", _PROTEIN_PAIR: "protein_pair"}


class ListedPairs(Check):
    """The residue pairs and protein pairs that pass, by values such as `11.a:9:0.01:true`."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        # By level and number, then by side: the ids of the proteins.
        self._sides: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(dict)

    @on("ProteinDetectionHypothesis")
    def _hypothesis(self, node: Node) -> None:
        entry = node.attrs.get("dBSequence_ref") or ""
        for accession, level in _PAIR_LEVELS.items():
            for at in node.shape.indexes.get(accession, ()):
                parts = (node.values[at] or "").split(":")
                name, _, side = parts[0].strip().rpartition(".")
                if len(parts) == 4 and boolean(parts[3]):
                    self._sides[level, name].setdefault(side, []).append(entry)

    def by_level(self, proteins: Mapping[str | None, Protein]) -> dict[str, list[tuple[str, int]]]:
        """The link and the number of decoy ends of each pair."""
        listed = defaultdict(list)
        for (level, _), sides in self._sides.items():
            ends = [[proteins[id] for id in ids if id in proteins] for ids in sides.values()]
            if len(ends) == 2 and all(ends):
                ends = [[p for p in end if not p.decoy] or end for end in ends]
                listed[level].append((link_between(*ends), sum(end[0].decoy for end in ends)))
        return dict(listed)
