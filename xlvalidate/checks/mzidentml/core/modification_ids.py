"""The ids by which a Modification names its SearchModification."""

from collections.abc import Collection, Hashable
from functools import cached_property, partial
from itertools import islice

from xlvalidate.core.accessions import MODIFICATION_ID
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.errors import did_you_mean_id
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol, SearchModification

_MOST_CANDIDATES = 100
_Written = tuple[Peptide, Modification]


class ModificationIds(Check):
    """Finds SearchModification ids that dangle, have two meanings, or share one meaning."""

    name = "modification-ids"
    faults = ("dangling", "two-meanings", "two-ids")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._daltons = self.settings("two-meanings").get("daltons", 0)
        self._ids: dict[Protocol, dict[str, None]] = {}
        self._unresolved: dict[Protocol, dict[_Written, None]] = {}

    @cached_property
    def _refs(self) -> set[str | None]:
        return {m.id_ref for m in self._index.modifications} - {None}

    def _ids_of(self, protocol: Protocol) -> dict[str, None]:
        if protocol not in self._ids:
            self._ids[protocol] = dict.fromkeys(m.id for m in protocol.modifications if m.id)
        return self._ids[protocol]

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        protocol = self._index.protocol_of(sample)
        if protocol is None or self._refs <= (ids := self._ids_of(protocol)).keys():
            return None
        unresolved, peptide_of = self._unresolved.setdefault(protocol, {}), self._index.peptides.get

        def visit(node: Node) -> None:
            if peptide := peptide_of(node.attrs.get("peptide_ref") or ""):
                for modification in peptide.modifications:
                    if modification.id_ref is not None and modification.id_ref not in ids:
                        unresolved[peptide, modification] = None

        return visit

    def finish(self) -> None:
        protocols = [protocol for protocol in self._index.protocols.values() if protocol]
        if protocols and len(protocols) == len(self._index.protocols):
            self._references(protocols)
        self._across(protocols)

    def _references(self, protocols: list[Protocol]) -> None:
        settled: set[_Written] = set()
        for protocol, unresolved in self._unresolved.items():
            # An id that is repeated or empty has its own finding, and may be the one meant.
            if len({m.id_ref for _, m in unresolved}) > self._spoiled(protocol):
                where = f"the protocol '{protocol.id}', whose results use this peptide"
                for peptide, modification in unresolved:
                    if (peptide, modification) not in settled:
                        self._dangling(peptide, modification, where, self._ids_of(protocol))
            settled.update(unresolved)
        ids = {name: None for protocol in protocols for name in self._ids_of(protocol)}
        if len(unknown := self._refs - ids.keys()) > sum(map(self._spoiled, protocols)):
            for peptide in self._index.all_peptides:
                for modification in peptide.modifications:
                    if modification.id_ref in unknown and (peptide, modification) not in settled:
                        self._dangling(peptide, modification, "any protocol", ids)

    def _spoiled(self, protocol: Protocol) -> int:
        written = sum(m.node.has(MODIFICATION_ID) for m in protocol.modifications)
        return written - len(self._ids_of(protocol))

    def _dangling(
        self, peptide: Peptide, modification: Modification, where: str, ids: Collection[str]
    ) -> None:
        ref = modification.id_ref or ""
        self.report(
            "dangling",
            peptide.spot_of(modification),
            cause_key=ref,
            ref=brief(ref),
            where=where,
            suggestion=lambda: did_you_mean_id(ref, list(islice(ids, _MOST_CANDIDATES))),
        )

    def _across(self, protocols: list[Protocol]) -> None:
        by_id: dict[str, tuple[Protocol, SearchModification]] = {}
        by_meaning: dict[Hashable, tuple[Protocol, SearchModification]] = {}
        for protocol in protocols:
            if self._spoiled(protocol):
                continue
            for searched in protocol.modifications:
                if not searched.id or searched.mass is None:
                    continue
                report = partial(self._differs, searched)
                other, first = by_id.setdefault(searched.id, (protocol, searched))
                if not self._alike(first, searched):
                    report("two-meanings", other, first)
                    continue
                other, first = by_meaning.setdefault(_meaning(searched), (protocol, searched))
                if searched.id not in self._ids_of(other) and first.id not in self._ids_of(
                    protocol
                ):
                    report("two-ids", other, first)

    def _alike(self, one: SearchModification, other: SearchModification) -> bool:
        """Searches may allow one modification at more sites or fewer, or name it otherwise."""
        gap = abs((one.mass or 0) - (other.mass or 0))
        sites = one.residues & other.residues or "." in one.residues | other.residues
        return gap <= self._daltons and bool(sites) and one.role == other.role

    def _differs(
        self, searched: SearchModification, fault: str, other: Protocol, first: SearchModification
    ) -> None:
        self.report(
            fault,
            searched.node,
            related=[(first.node.place, "the other one")],
            value=brief(searched.id or ""),
            other=brief(first.id or ""),
            protocol=other.id,
            here=partial(_described, searched),
            there=partial(_described, first),
        )


def _meaning(searched: SearchModification) -> Hashable:
    terms = frozenset(searched.node.shape.indexes)
    mass = round(searched.mass or 0, 3)
    return mass, searched.fixed, searched.residues, searched.specificity, terms


def _described(searched: SearchModification) -> str:
    role = f" ({searched.role})" if searched.role else ""
    return f"{searched.written} Da on {' '.join(sorted(searched.residues))}{role}"
