"""Peptide-level scoring: the items of one peptide group say the same about it."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from itertools import repeat
from typing import NamedTuple

from xlvalidate.core.accessions import (
    CROSSLINK_ITEM,
    ENGINE_PEPTIDE_STATISTIC,
    MULTIPLE_SPECTRA,
    NONCOVALENT_ITEM,
    PEPTIDE_GROUP_ID,
    PEPTIDE_LEVEL_SCORING,
    PEPTIDE_LIST_STATISTIC,
    PEPTIDE_PAIR_FDR,
    PEPTIDE_PAIR_PASSES,
    PEPTIDE_PASSES,
    PEPTIDE_Q_VALUE,
)
from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.core.sharing import Memo
from xlvalidate.core.tables import NodePart, Part, Table
from xlvalidate.core.text import brief
from xlvalidate.core.values import boolean, integer, number, same
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol

_VERDICTS = (PEPTIDE_PASSES, PEPTIDE_PAIR_PASSES)
# The specification's own example of a peptide-level score is under neither parent.
_STATED = TermSet((*_VERDICTS, PEPTIDE_Q_VALUE), (ENGINE_PEPTIDE_STATISTIC, PEPTIDE_LIST_STATISTIC))
# Between the two items of one pair, the crosslinking rules compare these.
_OF_PAIR = (PEPTIDE_PAIR_FDR, PEPTIDE_PAIR_PASSES)


class GroupedItem(NamedTuple):
    """What one item says of its peptide group: its terms and values, with its place and pair."""

    place: int
    # The place of its result and its pair's value, or None for a single item.
    pair: Hashable
    terms: tuple[str, ...]
    values: tuple[str | None, ...]


class _ItemLayout(NamedTuple):
    """Where the items of one shape have what is compared."""

    terms: tuple[str, ...]
    indexes: list[int]
    pair_at: int | None
    is_alone: bool
    # It has an unknown term, which may be meant for one that seems to be absent.
    is_doubtful: bool


class _Said(NamedTuple):
    """What the items of one protocol have said so far."""

    firsts: dict[str, GroupedItem]
    # By peptide and charge: the first group, and the place of its item.
    groups: dict[Hashable, tuple[str, int]]


class PeptideGroups(Check):
    """Finds peptide groups whose items disagree, or that are split."""

    name = "peptide-groups"
    faults = ("disagree", "split")
    known_to_filters = ("disagree", "split")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._said: dict[Protocol, _Said] = {}
        self._layouts = Memo(self._layout)
        # The last pair that differed from its group, so that both items give one finding.
        self._reported: Hashable = None

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        if len(sample.shape.indexes.get(PEPTIDE_GROUP_ID, ())) != 1:
            return None
        protocol = self._index.protocol_of(sample)
        if protocol is None or PEPTIDE_LEVEL_SCORING not in protocol.terms:
            return None
        said = self._said.setdefault(protocol, _Said({}, {}))
        return self.with_row_filter(partial(self._visit, said), partial(self._suspects, said))

    def _layout(self, shape: Shape) -> _ItemLayout:
        terms = tuple(sorted(a for a in shape.indexes if _STATED.holds(a, self.vocabulary)))
        pair_at = shape.index(
            CROSSLINK_ITEM if CROSSLINK_ITEM in shape.indexes else NONCOVALENT_ITEM
        )
        return _ItemLayout(
            terms,
            [shape.indexes[accession][0] for accession in terms],
            pair_at,
            pair_at is None and MULTIPLE_SPECTRA not in shape.indexes,
            any(_STATED.may_be_meant(param, self.vocabulary) for param in shape.params),
        )

    def _members(self, items: Part) -> Iterator[GroupedItem]:
        terms, indexes, pair_at, _, _ = self._layouts[items.shape]
        pairs: Iterable[Hashable] = repeat(None)
        if pair_at is not None:
            pairs = zip(items.parents(), items.term(pair_at), strict=True)
        values = zip(*map(items.term, indexes), strict=True) if indexes else repeat(())
        return map(GroupedItem, items.places, pairs, repeat(terms), values)

    def _suspects(self, said: _Said, items: Table) -> Iterator[int]:
        """Enters every item. A visit does so again, which changes nothing."""
        groups = items.column(lambda part: part.term(part.shape.indexes[PEPTIDE_GROUP_ID][0]))
        layouts, members = items.by_shape(self._layouts.__getitem__), items.column(self._members)
        refs, charges = map(items.attribute, ("peptide_ref", "chargeState"))
        for group, layout, member, ref, charge in zip(
            groups, layouts, members, refs, charges, strict=True
        ):
            if group and not group.isspace():
                if not layout.is_doubtful and _unlike_first(said, group, member):
                    yield member.place
                if layout.is_alone and self._elsewhere(said, group, member.place, ref, charge):
                    yield member.place

    def _visit(self, said: _Said, node: Node) -> None:
        if not (group := node.value(PEPTIDE_GROUP_ID)) or group.isspace():
            return
        layout, (member,) = self._layouts[node.shape], self._members(NodePart(node.shape, [node]))
        if not layout.is_doubtful and (first := _unlike_first(said, group, member)):
            self._compare(node, group, first, member)
        ref, charge = map(node.attrs.get, ("peptide_ref", "chargeState"))
        if layout.is_alone and (found := self._elsewhere(said, group, node.place, ref, charge)):
            related = [(found[1], "the other item")]
            values = {"peptide": ref, "group": brief(group), "other": brief(found[0])}
            self.context.report("peptide-groups.split", node, values, related)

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
                    cause_key=accession,
                    group=brief(group),
                    field=self.vocabulary.label(accession),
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

    def _elsewhere(
        self, said: _Said, group: str, place: int, peptide_ref: str | None, charge: str | None
    ) -> tuple[str, int] | None:
        """Under each of the three groupings, one peptide at one charge is in one group."""
        peptide = self._index.peptides.get(peptide_ref)
        if peptide is None or not peptide.sequence or peptide.form.open_ends:
            return None
        first = said.groups.setdefault((peptide, integer(charge)), (group, place))
        return None if first[0] == group else first


def _unlike_first(said: _Said, group: str, member: GroupedItem) -> GroupedItem | None:
    first = said.firsts.setdefault(group, member)
    return None if first.values == member.values and first.terms == member.terms else first
