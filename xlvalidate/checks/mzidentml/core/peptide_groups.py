"""Peptide-level scoring: the items of one peptide group say the same about it."""

from collections.abc import Hashable
from typing import NamedTuple

from xlvalidate.checks.mzidentml.core.spectrum_ids import MULTIPLE_SPECTRA
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.core.values import boolean, integer, number, same
from xlvalidate.engine.check import Check, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.engine.term_sets import TermSet, named
from xlvalidate.model.entities import CROSSLINK_ITEM, NONCOVALENT_ITEM
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol

_DECLARED, _GROUP = "MS:1002490", "MS:1002520"
_VERDICTS = ("MS:1002500", "MS:1003339")
# The specification's own example of a peptide-level score is under neither parent.
_STATED = TermSet((*_VERDICTS, "MS:1001868"), ("MS:1002358", "MS:1002703"))
# Between the two items of one pair, the crosslinking rules compare these.
_OF_PAIR = ("MS:1003338", "MS:1003339")


class GroupedItem(NamedTuple):
    place: int
    # The place of its result and its pair's value, or None for a single item.
    pair: Hashable
    terms: tuple[str, ...]
    values: tuple[str | None, ...]


class PeptideGroups(Check):
    name = "peptide-groups"
    faults = ("disagree", "split")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._index = run.use(Index)
        self._firsts: dict[Protocol, dict[str, GroupedItem]] = {}
        self._groups: dict[Protocol, dict[Hashable, tuple[str, int]]] = {}
        # The last pair that differed from its group, so that both items give one finding.
        self._reported: Hashable = None

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        shape = sample.shape
        if len(group_at := shape.indexes.get(_GROUP, [])) != 1:
            return None
        protocol = self._index.protocol_of(sample)
        if protocol is None or _DECLARED not in protocol.terms:
            return None
        firsts, groups = (
            self._firsts.setdefault(protocol, {}),
            self._groups.setdefault(protocol, {}),
        )
        terms = tuple(sorted(a for a in shape.indexes if _STATED.holds(a, self.vocabulary)))
        indexes = [shape.indexes[accession][0] for accession in terms]
        pair_at = shape.index(CROSSLINK_ITEM if sample.has(CROSSLINK_ITEM) else NONCOVALENT_ITEM)
        alone = pair_at is None and not sample.has(MULTIPLE_SPECTRA)
        doubtful = any(_STATED.may_be_meant(param, self.vocabulary) for param in shape.params)

        def visit(node: Node) -> None:
            group = node.values[group_at[0]]
            if not group or group.isspace():
                return
            values = tuple([node.values[index] for index in indexes])
            first = firsts.get(group)
            if not doubtful and (first is None or first.values != values or first.terms != terms):
                paired = pair_at is not None and node.parent
                pair = (paired.place, node.values[pair_at or 0]) if paired else None
                member = GroupedItem(node.place, pair, terms, values)
                if first is None:
                    firsts[group] = member
                else:
                    self._compare(node, group, first, member)
            if alone:
                self._belongs(node, group, groups)

        return visit

    def _compare(self, node: Node, group: str, first: GroupedItem, member: GroupedItem) -> None:
        theirs, ours = (dict(zip(m.terms, m.values, strict=True)) for m in (first, member))
        for accession in {**theirs, **ours}:
            if member.pair and member.pair == first.pair and accession in _OF_PAIR:
                continue
            if self._agree(accession, theirs.get(accession), ours.get(accession)):
                continue
            if member.pair is None or self._reported != (member.pair, group):
                self._reported = member.pair, group
                self.report(
                    "disagree",
                    node.spot(node.shape.index(accession)),
                    related=[(first.place, "the group's first item")],
                    variety=accession,
                    group=brief(group),
                    field=named(accession, self.vocabulary),
                    here=brief(ours.get(accession) or "absent"),
                    there=brief(theirs.get(accession) or "absent"),
                )
            return

    def _agree(self, accession: str, one: str | None, other: str | None) -> bool:
        """A verdict that is absent, and any value that is unreadable, has a finding of its own."""
        if accession in _VERDICTS:
            return {boolean(one), boolean(other)} != {True, False}
        term = self.vocabulary.get(accession)
        numeric = term is not None and "xsd:string" not in term.value_types and term.value_types
        if numeric and any(text is not None and number(text) is None for text in (one, other)):
            return True
        return same(one, other)

    def _belongs(self, node: Node, group: str, groups: dict[Hashable, tuple[str, int]]) -> None:
        """Under each of the three groupings, one peptide at one charge is in one group."""
        peptide = self._index.peptides.get(node.attrs.get("peptide_ref") or "")
        if peptide is None or not peptide.sequence or peptide.open_ends:
            return
        key = peptide, integer(node.attrs.get("chargeState"))
        other, place = groups.setdefault(key, (group, node.place))
        if other != group:
            related = [(place, "the other item")]
            values = {"peptide": peptide.id, "group": brief(group), "other": brief(other)}
            self.run.report("peptide-groups.split", node, values, related)
