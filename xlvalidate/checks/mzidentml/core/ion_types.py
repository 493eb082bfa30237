"""Fragment annotations: an IonType's index against its kind of ion, its arrays and its peptide."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlvalidate.core.accessions import CROSSLINK_ITEM, ISOBARIC_LABEL_ION, NONCOVALENT_ITEM
from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.core.sharing import Memo
from xlvalidate.core.tables import Table
from xlvalidate.core.text import listed
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.index import Index

_PRECURSORS = ("MS:1001521", "MS:1001522", "MS:1001523")
_REPORTERS = ("MS:1002668", "MS:1002669", "MS:1002670", "MS:1002671", ISOBARIC_LABEL_ION)
_UNPLACED = TermSet((*_PRECURSORS, *_REPORTERS), (ISOBARIC_LABEL_ION,))
_INTERNAL = TermSet(("MS:1001365", "MS:1001366"))
_IMMONIUM = "MS:1001239"
# Not fragments of this peptide: non-identified and co-eluting ions.
_FOREIGN = TermSet(("MS:1001240", "MS:1001241"))
_ION_TYPES = TermSet(ancestors=("MS:1002307",))
_MOST_REMEMBERED = 5000


class _IonKind(NamedTuple):
    """What the index of one kind of ion means."""

    # It holds positions in the peptide; in pairs; one for each value of an array.
    placed: bool
    internal: bool
    parallel: bool

    def ions(self, count: int) -> int:
        """How many ions an index of `count` numbers names, or 0 where it does not say."""
        if not self.parallel or (self.internal and count % 2):
            return 0
        return count // 2 if self.internal else count


class IonTypes(Check):
    """Finds ion indexes that are unpaired, beyond the peptide, or unlike their arrays in length."""

    name = "ion-types"
    faults = ("beyond", "unpaired", "lengths")
    known_to_filters = ("beyond", "unpaired", "lengths")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._peptides = context.use(Index).peptides
        # The count, least and greatest of each index, since the same few come again and again.
        self._spans: dict[str, tuple[int, int, int]] = {}
        # The place of the latest result with a pair, and the length of its longest peptide.
        self._longest = (0, 0)
        self._kinds = Memo(self._kind_of)

    def _kind_of(self, shape: Shape) -> _IonKind:
        vocabulary = self.vocabulary
        unplaced = _UNPLACED.indexes(shape, vocabulary)
        internal = bool(_INTERNAL.indexes(shape, vocabulary))
        # What the index means is known only for the vocabulary's own kinds of ion.
        placed = not (unplaced or _FOREIGN.indexes(shape, vocabulary)) and bool(
            _ION_TYPES.indexes(shape, vocabulary)
        )
        return _IonKind(placed, internal, placed and _IMMONIUM not in shape.indexes)

    @per_shape("IonType")
    def _ion_type(self, sample: Node) -> Visitor:
        kind = self._kinds[sample.shape]

        def visit(node: Node) -> None:
            index = node.attrs.get("index") or ""
            count, least, most = self._spans.get(index) or self._span(index)
            length = self._length(node, most) if kind.placed and count else 0
            if length and (least < 1 or most > length):
                worst = most if most > length else least
                self.report("beyond", node, cause_key=least < 1, index=worst, length=length)
            if kind.internal and count % 2:
                self.report("unpaired", node, count=count)
            self._arrays(node, kind.ions(count))

        return self.with_row_filter(visit, self._suspects)

    def _suspects(self, ion_types: Table) -> Iterator[int]:
        """Those that may have a fault, judged by the peptide of their own item."""
        holders = ion_types.outer()
        items = holders.outer()
        lengths = map(self._length_by_ref, items.attribute("peptide_ref"))
        by_item = dict(zip(items.places, lengths, strict=True))
        by_holder = dict(zip(holders.places, map(by_item.get, holders.parents), strict=True))
        arrays = ion_types.children("FragmentArray")
        written = arrays.by_parent(arrays.attribute("values"))
        kinds, indexes = ion_types.by_shape(self._kinds.__getitem__), ion_types.attribute("index")
        for place, holder, kind, index in zip(
            ion_types.places, ion_types.parents, kinds, indexes, strict=True
        ):
            count, least, most = self._spans.get(index or "") or self._span(index or "")
            if (
                (kind.placed and count and (least < 1 or most > (by_holder.get(holder) or 0)))
                or (kind.internal and count % 2)
                or _unequal_lengths(written.get(place, ()), kind.ions(count))
            ):
                yield place

    def _span(self, index: str) -> tuple[int, int, int]:
        numbers = [integer(word) or 0 for word in index.split()]
        span = len(numbers), min(numbers, default=0), max(numbers, default=0)
        if len(self._spans) < _MOST_REMEMBERED and len(numbers) < 100:
            self._spans[index] = span
        return span

    def _length(self, ion_type: Node, most: int) -> int:
        """Of the peptide, or 0 if unknown. One item of a pair may annotate both peptides."""
        item = ion_type.parent.parent if ion_type.parent else None
        if item is None or not (length := self._length_of(item)):
            return 0
        if (
            most > length
            and item.parent
            and (item.has(CROSSLINK_ITEM) or item.has(NONCOVALENT_ITEM))
        ):
            if self._longest[0] != item.parent.place:
                self._longest = item.parent.place, max(map(self._length_of, item.parent.children))
            return self._longest[1]
        return length

    def _length_of(self, item: Node) -> int:
        return self._length_by_ref(item.attrs.get("peptide_ref"))

    def _length_by_ref(self, ref: str | None) -> int:
        peptide = self._peptides.get(ref or "")
        return len(peptide.sequence or "") if peptide else 0

    def _arrays(self, node: Node, ions: int) -> None:
        """`ions` is how many the index names, or 0 where it does not say."""
        arrays = [child.attrs.get("values") for child in node.children]
        if lengths := _unequal_lengths(arrays, ions):
            self.report(
                "lengths",
                node,
                lengths=lambda: listed([str(length) for length in lengths]),
                ions=f", and its index names {ions} ion{'s' * (ions > 1)}" if ions else "",
            )


def _unequal_lengths(arrays: Sequence[str | None], ions: int) -> list[int]:
    """The length of each array, if they are not all that of the index and of each other."""
    lengths = [len(values.split()) for values in arrays if values is not None]
    return lengths if lengths and lengths.count(ions or lengths[0]) != len(lengths) else []
