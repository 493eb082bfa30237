"""Fragment annotations: an IonType's index against its kind of ion, its arrays and its peptide."""

from xlvalidate.core.accessions import CROSSLINK_ITEM, ISOBARIC_LABEL_ION, NONCOVALENT_ITEM
from xlvalidate.core.records import Node, Visitor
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


class IonTypes(Check):
    """Finds ion indexes that are unpaired, beyond the peptide, or unlike their arrays in length."""

    name = "ion-types"
    faults = ("beyond", "unpaired", "lengths")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._peptides = context.use(Index).peptides
        # The count, least and greatest of each index, since the same few come again and again.
        self._spans: dict[str, tuple[int, int, int]] = {}
        # The place of the latest result with a pair, and the length of its longest peptide.
        self._longest = (0, 0)

    @per_shape("IonType")
    def _ion_type(self, sample: Node) -> Visitor:
        shape, vocabulary = sample.shape, self.vocabulary
        unplaced = _UNPLACED.indexes(shape, vocabulary)
        internal = bool(_INTERNAL.indexes(shape, vocabulary))
        # What the index means is known only for the vocabulary's own kinds of ion.
        placed = not (unplaced or _FOREIGN.indexes(shape, vocabulary)) and bool(
            _ION_TYPES.indexes(shape, vocabulary)
        )
        parallel = placed and not sample.has(_IMMONIUM)

        def visit(node: Node) -> None:
            index = node.attrs.get("index") or ""
            count, least, most = self._spans.get(index) or self._span(index)
            length = self._length(node, most) if placed and count else 0
            if length and (least < 1 or most > length):
                worst = most if most > length else least
                self.report("beyond", node, cause_key=least < 1, index=worst, length=length)
            if internal and count % 2:
                self.report("unpaired", node, count=count)
                count = 0
            self._arrays(node, (count // 2 if internal else count) if parallel else 0)

        return visit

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
        peptide = self._peptides.get(item.attrs.get("peptide_ref") or "")
        return len(peptide.sequence or "") if peptide else 0

    def _arrays(self, node: Node, ions: int) -> None:
        """`ions` is how many the index names, or 0 where it does not say."""
        arrays = [child.attrs.get("values") for child in node.children]
        lengths = [len(values.split()) for values in arrays if values is not None]
        if lengths and lengths.count(ions or lengths[0]) != len(lengths):
            self.report(
                "lengths",
                node,
                lengths=lambda: listed([str(length) for length in lengths]),
                ions=f", and its index names {ions} ion{'s' * (ions > 1)}" if ions else "",
            )
