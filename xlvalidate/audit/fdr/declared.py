"""The pairs that an mzIdentML file says it accepts."""

from collections import defaultdict
from collections.abc import Mapping

from xlvalidate.audit.fdr.records import LinkedProtein, link_between
from xlvalidate.core.records import Node
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on
from xlvalidate.model.interactions import INTERACTION_RATES, interaction_score


class ListedPairs(Listener):
    """The residue pairs and protein pairs that pass, by values such as `11.a:9:0.01:true`."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        # By level and number, then by side: the ids of the proteins.
        self._sides: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(dict)

    @on("ProteinDetectionHypothesis")
    def _hypothesis(self, node: Node) -> None:
        entry = node.attrs.get("dBSequence_ref") or ""
        for accession, level in INTERACTION_RATES.items():
            for at in node.shape.indexes.get(accession, ()):
                if (end := interaction_score(node.values[at])) and end.passes:
                    self._sides[level, end.pair].setdefault(end.side, []).append(entry)

    def by_level(
        self, proteins: Mapping[str | None, LinkedProtein]
    ) -> dict[str, list[tuple[str, int]]]:
        """The link and the number of decoy ends of each pair."""
        listed = defaultdict(list)
        for (level, _), sides in self._sides.items():
            ends = [[proteins[id] for id in ids if id in proteins] for ids in sides.values()]
            if len(ends) == 2 and all(ends):
                ends = [[p for p in end if not p.decoy] or end for end in ends]
                listed[level].append((link_between(*ends), sum(end[0].decoy for end in ends)))
        return dict(listed)
