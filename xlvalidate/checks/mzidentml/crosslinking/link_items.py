"""Whether what an item claims to be is what its peptide is."""

from collections import Counter

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import same
from xlvalidate.engine.check import Check, on, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import CROSSLINK_ITEM, NONCOVALENT_ITEM, Match, Peptide
from xlvalidate.model.links import Links
from xlvalidate.model.matches import Matches

_LOOPLINK_ITEM = "MS:1003329"
_MZ = "experimentalMassToCharge"


class LinkItems(Check):
    name = "link-items"
    faults = ("not-linked", "two-precursors", "lonely-half", "linked", "no-loop", "unmarked-loop")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._matches = run.use(Matches)
        self._links = run.use(Links)
        self._counted: tuple[int, Counter[str | None]] = 0, Counter()

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        for match in self._matches.current:
            if match.kind == "crosslink":
                self._crosslink(match, node)
            elif match.kind == "unpaired":
                self._halves()
                break
        for match in self._matches.current:
            if match.kind != "crosslink" and match.kind != "linear":
                self._other(match)

    def _crosslink(self, match: Match, result: Node) -> None:
        one, other = match.peptides
        if one is None or other is None:
            return
        for end in one.open_ends if one is not other else ():
            link = self._links.sound.get(end.link)
            if link and (link.donor_peptide is other or link.acceptor_peptide is other):
                if self.run.release != "1.3":
                    self._precursors(match, result)
                return
        if self._links.is_sound(one) and self._links.is_sound(other):
            self.report(
                "not-linked",
                match.items[1],
                related=[(match.items[0].place, "the other half")],
                value=brief(match.items[0].value(CROSSLINK_ITEM) or ""),
                problem=lambda: _why_not_linked(one, other),
            )

    def _precursors(self, match: Match, result: Node) -> None:
        """Two items at different m/z may be a light and a heavy monolink, but these are not."""
        first, second = match.items
        if first.attrs.get(_MZ) == second.attrs.get(_MZ):
            return
        values = [item.attrs.get(_MZ) for item in match.items]
        value = first.value(CROSSLINK_ITEM)
        several = "," in (result.attrs.get("spectrumID") or "")
        if several and None not in values and not same(*values) and self._alone(value, result):
            related = [(first.place, "the other half")]
            words = {"value": brief(value or ""), "values": listed(list(map(str, values)))}
            self.run.report("link-items.two-precursors", second, words, related)

    def _alone(self, value: str | None, result: Node) -> bool:
        """Whether the value covers just one pair. Two pairs are judged by the rule itself."""
        if self._counted[0] != result.place:
            values = (match.items[0].value(CROSSLINK_ITEM) for match in self._matches.current)
            self._counted = result.place, Counter(values)
        return self._counted[1][value] == 1

    def _halves(self) -> None:
        """A result in which a pair is broken has that finding, and no other."""
        unpaired = [match for match in self._matches.current if match.kind == "unpaired"]
        if any(
            m.items[0].has(CROSSLINK_ITEM) or m.items[0].has(NONCOVALENT_ITEM) for m in unpaired
        ):
            return
        for match in unpaired:
            peptide = match.peptides[0]
            if peptide and self._links.is_sound(peptide) and not match.items[0].has(_LOOPLINK_ITEM):
                related = [(peptide.open_ends[0].place, "the link end")]
                self.report("lonely-half", match.items[0], related=related, peptide=_named(peptide))

    def _other(self, match: Match) -> None:
        for item, peptide in zip(match.items, match.peptides, strict=True):
            if peptide is None:
                continue
            if match.kind == "noncovalent" and peptide.open_ends and self._links.is_sound(peptide):
                related = [(peptide.open_ends[0].place, "the link end")]
                self.report("linked", item, related=related, peptide=_named(peptide))
            elif (
                peptide.kind == "looplink"
                and not (item.has(_LOOPLINK_ITEM) or item.has(CROSSLINK_ITEM))
                and self._links.is_sound(peptide)
            ):
                self.report("unmarked-loop", item, peptide=_named(peptide))

    @per_shape("SpectrumIdentificationItem")
    def _marked_loop(self, sample: Node) -> Visitor | None:
        at = sample.shape.index(_LOOPLINK_ITEM)

        def visit(node: Node) -> None:
            peptide = self._links.index.peptides.get(node.attrs.get("peptide_ref") or "")
            if peptide and self._links.is_sound(peptide) and not _holds_a_loop(peptide):
                related = [(peptide.place, "its peptide")]
                self.report("no-loop", node.spot(at), related=related, peptide=_named(peptide))

        return None if at is None else visit


def _holds_a_loop(peptide: Peptide) -> bool:
    return sum(1 for end in peptide.modifications if end.role) > len(peptide.open_ends)


def _named(peptide: Peptide) -> str:
    return brief(peptide.id or "")


def _why_not_linked(one: Peptide, other: Peptide) -> str:
    if one is other:
        return f"both refer to the peptide '{_named(one)}'"

    def describe(peptide: Peptide) -> str:
        ends = [f"the {end.role} of link {brief(end.link or '')}" for end in peptide.open_ends]
        return f"'{_named(peptide)}' is {listed(ends) or 'linked to no other peptide'}"

    return f"{describe(one)}, and {describe(other)}"
