"""Joins the items of each result into matches, for the checks that `run.use` it."""

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.values import BOOLEANS, integer, number, same
from xlvalidate.engine.check import Check, on, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import CROSSLINK_ITEM, NONCOVALENT_ITEM, Kind, Match
from xlvalidate.model.index import Index

_MZ = "experimentalMassToCharge"
_OF_A_PAIR = (_MZ, "calculatedMassToCharge", "chargeState", "rank")


class Matches(Check):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.index = run.use(Index)
        # Those of the result that is being visited.
        self.current: list[Match] = []
        self._singles: list[Node] = []
        self._groups: dict[tuple[Kind, str | None], list[Node]] = {}

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor:
        kind: Kind = "crosslink" if sample.has(CROSSLINK_ITEM) else "noncovalent"
        term = CROSSLINK_ITEM if kind == "crosslink" else NONCOVALENT_ITEM
        if not (indexes := sample.shape.indexes.get(term)):
            return self._singles.append
        group, at = self._groups.setdefault, indexes[0]
        if len(indexes) == 1:
            return lambda node: group((kind, node.values[at]), []).append(node)

        def join_each(node: Node) -> None:
            for value in dict.fromkeys(node.values[index] for index in indexes):
                group((kind, value), []).append(node)

        return join_each

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        self.current = matches = []
        for (kind, value), items in self._groups.items():
            if value and len(items) == 2 and items[0].attrs.get(_MZ) == items[1].attrs.get(_MZ):
                matches.append(self._match(kind, *items))
            else:
                matches += self._unusual(kind, items, node)
        self._groups.clear()
        if self._singles:
            matches += [self._match(None, item) for item in self._singles]
            self._singles.clear()

    def _unusual(self, kind: Kind, items: list[Node], result: Node) -> list[Match]:
        """Before 1.3, one value may cover the light and the heavy form of a link."""
        if self.run.release != "1.3" and "," in (result.attrs.get("spectrumID") or ""):
            items = sorted(items, key=lambda item: number(item.attrs.get(_MZ)) or 0)
            if len(items) == 4:
                a, b, c, d = items
                splits = ((a, b), (c, d)), ((a, c), (b, d)), ((a, d), (b, c))
                best = min(splits, key=lambda two: self._misfit(*two[0]) + self._misfit(*two[1]))
                return [self._match(kind, *pair) for pair in best]
            singles = [self._match(None, item) for item in items]
            if len(items) == 2 and all(match.kind != "unpaired" for match in singles):
                return singles
        if len(items) == 2:
            return [self._match(kind, *items)]
        return [self._match("unpaired", item) for item in items]

    def _misfit(self, one: Node, other: Node) -> float:
        """How unlike a pair two items are: by their values, and where those tie, by their links."""
        peptides = (self.index.peptides.get(i.attrs.get("peptide_ref") or "") for i in (one, other))
        ours, theirs = ({end.link for end in p.open_ends} if p else set() for p in peptides)
        gaps = sum(not same(one.attrs.get(name), other.attrs.get(name)) for name in _OF_A_PAIR)
        return gaps + 0.25 * ours.isdisjoint(theirs)

    def _match(self, kind: Kind | None, *items: Node) -> Match:
        get, find = items[0].attrs.get, self.index.peptides.get
        peptide = find(get("peptide_ref") or "")
        passes = BOOLEANS.get(get("passThreshold"), False)
        if len(items) == 2:
            other = items[1].attrs.get
            peptides = (peptide, find(other("peptide_ref") or ""))
            passes = passes and BOOLEANS.get(other("passThreshold"), False)
        return Match(
            kind or (peptide.kind if peptide else "linear"),
            items,
            peptides if len(items) == 2 else (peptide,),
            integer(get("chargeState")),
            number(get(_MZ)),
            number(get("calculatedMassToCharge")),
            integer(get("rank")),
            passes,
        )
