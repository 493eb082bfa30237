"""Joins the items of each result into matches, for the checks that `run.use` it."""

from xlvalidate.core.pairs import two_pairs
from xlvalidate.core.records import Node
from xlvalidate.core.sharing import Memo
from xlvalidate.core.values import BOOLEANS, integer, number, same
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import CROSSLINK_ITEM, NONCOVALENT_ITEM, Kind, Match
from xlvalidate.model.index import Index

_MZ = "experimentalMassToCharge"
_OF_A_PAIR = (_MZ, "calculatedMassToCharge", "chargeState", "rank")
_SMALL = Memo(integer, 100)


def may_hold_two_forms(release: str) -> bool:
    """Before 1.3, one value may cover the light and the heavy form of a link."""
    return release != "1.3"


class Matches(Check):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.index = run.use(Index)
        # Those of the result that is being visited.
        self.current: list[Match] = []
        self._joined: Node | None = None
        # By the places of its items.
        self._forms: dict[int, str] = {}
        self._kinds: dict[int, str | None] = {}

    def kind_of(self, item: Node) -> str | None:
        """That of the item's match. None where it hangs on a peptide that is not there."""
        if item.parent is None:
            return None
        self._result(item.parent)
        if not self._kinds:
            for match in self.current:
                known = match.kind != "linear" or match.peptides[0]
                self._kinds.update(
                    (one.place, match.kind if known else None) for one in match.items
                )
        return self._kinds.get(item.place)

    def form_of(self, item: Node) -> str:
        """ "light" or "heavy" where one value covers both forms, and "" elsewhere."""
        if (result := item.parent) is None or not self._has_two_spectra(result):
            return ""
        self._result(result)
        return self._forms.get(item.place, "")

    def _has_two_spectra(self, result: Node) -> bool:
        return "," in (result.attrs.get("spectrumID") or "") and may_hold_two_forms(
            self.run.release
        )

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        """A rule that stands on an item asks for this before the result's own turn."""
        if node is self._joined:
            return
        self._joined = node
        if self._forms or self._kinds:
            self._forms, self._kinds = {}, {}
        singles: list[Node] = []
        groups: dict[tuple[Kind, str | None], list[Node]] = {}
        for item in node.children:
            terms = item.shape.indexes
            kind: Kind = "crosslink"
            if not (indexes := terms.get(CROSSLINK_ITEM)):
                kind, indexes = "noncovalent", terms.get(NONCOVALENT_ITEM)
            if item.shape.tag != "SpectrumIdentificationItem":
                continue
            if not indexes:
                singles.append(item)
            elif len(indexes) == 1:
                groups.setdefault((kind, item.values[indexes[0]]), []).append(item)
            else:
                for value in dict.fromkeys(item.values[index] for index in indexes):
                    groups.setdefault((kind, value), []).append(item)
        self.current = matches = []
        for (kind, value), items in groups.items():
            if value and len(items) == 2 and items[0].attrs.get(_MZ) == items[1].attrs.get(_MZ):
                matches.append(self._match(kind, *items))
            else:
                matches += self._unusual(kind, items, node)
        for item in singles:
            matches.append(self._match(None, item))

    def _unusual(self, kind: Kind, items: list[Node], result: Node) -> list[Match]:
        if self._has_two_spectra(result):
            items = sorted(items, key=_mz)
            forms: list[Match] = []
            if len(items) == 4:
                forms = [self._match(kind, *pair) for pair in two_pairs(items, _mz, self._misfit)]
            elif len(items) == 2 and _mz(items[0]) != _mz(items[1]):
                singles = [self._match(None, item) for item in items]
                forms = singles if all(match.kind != "unpaired" for match in singles) else []
            for form, match in zip(("light", "heavy"), forms, strict=False):
                self._forms.update((item.place, form) for item in match.items)
            if forms:
                return forms
        if len(items) == 2:
            return [self._match(kind, *items)]
        return [self._match("unpaired", item) for item in items]

    def _misfit(self, one: Node, other: Node) -> float:
        """How unlike a pair two items are: by their values, and where those tie, by their links."""
        peptides = (self.index.peptides.get(i.attrs.get("peptide_ref") or "") for i in (one, other))
        ours, theirs = (set(p.open_links if p else ()) for p in peptides)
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
            kind or (peptide.form.kind if peptide else "linear"),
            items,
            peptides if len(items) == 2 else (peptide,),
            _SMALL[get("chargeState")],
            number(get(_MZ)),
            number(get("calculatedMassToCharge")),
            _SMALL[get("rank")],
            passes,
        )


def _mz(item: Node) -> float:
    return number(item.attrs.get(_MZ)) or 0
