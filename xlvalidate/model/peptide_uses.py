"""Which searches have found each peptide."""

from functools import lru_cache

from xlvalidate.core.tables import Table
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, per_batch
from xlvalidate.model.entities import Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol

_MOST_SHARED = 256


class PeptideUses(Listener):
    """Fills `Peptide.protocols` from the items that refer to each peptide."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        # In the order of their lists.
        self._protocols: dict[Protocol | None, int] = {}
        # Peptides share these tuples.
        self._joined = lru_cache(_MOST_SHARED)(self._join)
        # A reference that leads nowhere may be meant for whatever seems unused.
        self.has_dangling = False

    def protocols_of(self, peptide: Peptide) -> tuple[Protocol | None, ...]:
        """The protocols whose items refer to a peptide. Ask at the end of the file."""
        return peptide.protocols

    def _join(
        self, protocols: tuple[Protocol | None, ...], new: Protocol | None
    ) -> tuple[Protocol | None, ...]:
        return tuple(sorted((*protocols, new), key=self._protocols.__getitem__))

    @per_batch("SpectrumIdentificationItem")
    def _note(self, items: Table) -> None:
        find = self._index.peptides.get
        for part in items.parts:
            protocol = self._index.protocol_around(part.shape)
            self._protocols.setdefault(protocol, len(self._protocols))
            for peptide in map(find, part.attribute("peptide_ref")):
                if peptide is None:
                    self.has_dangling = True
                elif protocol not in peptide.protocols:
                    peptide.protocols = self._joined(peptide.protocols, protocol)
