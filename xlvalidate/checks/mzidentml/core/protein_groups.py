"""The counts on a protein list, against its groups."""

from xlvalidate.core.accessions import PROTEIN_COUNT
from xlvalidate.core.records import Node
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.model.protein_groups import group_passes

_CLUSTER, _CLUSTER_COUNT = "MS:1002407", "MS:1002406"


class ProteinGroups(Check):
    """Finds a stated count of proteins or clusters that the list's groups do not bear out."""

    name = "protein-groups"
    faults = ("count", "cluster-count")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._verdicts: list[bool | None] = []
        self._hypotheses = 0
        # Whether any group of each cluster may pass.
        self._clusters: dict[int | str, bool] = {}

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        verdict = group_passes(node)
        self._verdicts.append(verdict)
        self._hypotheses += len(node.children)
        if cluster := node.value(_CLUSTER):
            key = cluster if (number := integer(cluster)) is None else number
            self._clusters[key] = self._clusters.get(key, False) or verdict is not False

    @on("ProteinDetectionList")
    def _list(self, node: Node) -> None:
        passing, unknown = self._verdicts.count(True), self._verdicts.count(None)
        count = integer(node.value(PROTEIN_COUNT))
        if count is not None and not passing <= count <= passing + unknown:
            spot = node.spot(node.shape.index(PROTEIN_COUNT))
            groups, cause = len(self._verdicts), self._cause(count)
            self.report("count", spot, count=count, passing=passing, groups=groups, cause=cause)
        # The specification counts the clusters that pass, and producers also count them all.
        clusters = len(self._clusters), sum(self._clusters.values())
        count = integer(node.value(_CLUSTER_COUNT))
        if count is not None and count not in clusters:
            spot = node.spot(node.shape.index(_CLUSTER_COUNT))
            self.report("cluster-count", spot, count=count, found=clusters[0], passing=clusters[1])
        self._verdicts, self._hypotheses, self._clusters = [], 0, {}

    def _cause(self, count: int) -> str:
        if not self._verdicts:
            return "The groups themselves seem to be left out."
        if count == len(self._verdicts):
            return "It seems to count the failing groups too."
        return "It seems to count hypotheses, not groups." if count == self._hypotheses else ""
