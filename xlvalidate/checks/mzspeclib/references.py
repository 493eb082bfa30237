"""Attributes that list the keys of spectra, and the clusters made of them."""

from xlvalidate.checks.mzspeclib.entries import integers
from xlvalidate.checks.mzspeclib.terms import value_spot
from xlvalidate.core.accessions import CLUSTER_SIZE
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.text import listed
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_shape

_MEMBER_KEYS = "MS:1003268"
_MEMBER_USI = "MS:1003269"
# The last two hold either a key or a USI.
_KEY_LISTS = (_MEMBER_KEYS, "MS:1003259", "MS:1003263", "MS:1003298", "MS:1003322", "MS:1003323")


class LibraryReferences(Check):
    """Finds spectrum keys that lead nowhere, and clusters whose stated size is wrong."""

    name = "library-references"
    faults = ("dangling", "cluster_size")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._keys: set[int | None] = set()
        # Lists that named a key before its spectrum came, by place: an inherited one is kept once.
        self._waiting: dict[int, tuple[str | None, str, str]] = {}

    @on("Spectrum")
    def _spectrum(self, node: Node) -> None:
        self._keys.add(integer(node.id))

    @per_shape("Spectrum", "Cluster")
    def _bind(self, sample: Node) -> Visitor | None:
        indexes = [(i, term) for term in _KEY_LISTS for i in sample.shape.indexes.get(term, ())]

        def visit(node: Node) -> None:
            for index, term in indexes:
                value = node.values[index] or ""
                if not self._keys.issuperset(integers(value) or ()):
                    self._waiting[value_spot(node, index).place] = (node.id, term, value)

        return visit if indexes else None

    @on("Cluster")
    def _size(self, node: Node) -> None:
        indexes = node.shape.indexes
        lists = [integers(node.values[index]) for index in indexes.get(_MEMBER_KEYS, ())]
        count = sum(len(each or ()) for each in lists) + len(indexes.get(_MEMBER_USI, ()))
        if count and None not in lists and integer(node.value(CLUSTER_SIZE)) not in (None, count):
            spot = value_spot(node, indexes[CLUSTER_SIZE][0])
            self.report("cluster_size", spot, stated=node.value(CLUSTER_SIZE), count=count)

    def finish(self) -> None:
        # A spectrum whose key cannot be read may be the one that is meant.
        for place, (owner, term, value) in self._waiting.items() if None not in self._keys else ():
            if absent := [str(key) for key in integers(value) or () if key not in self._keys]:
                label, keys = self.vocabulary.label(term), listed(absent, "or")
                self.report("dangling", Spot(place, owner), term=label, keys=keys, cause_key=term)
