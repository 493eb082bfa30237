"""Modification localisation: the scores on an item against the modifications of its peptide."""

import re
from collections import Counter
from collections.abc import Hashable
from functools import partial

from xlvalidate.core.accessions import (
    LOCALISATION_SCORING,
    MODIFICATION_INDEX,
    PEPTIDE_LOCALISATION_STATISTIC,
    PSM_LOCALISATION_STATISTIC,
    STUB,
)
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import NUMBER, integer
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.searches import may_declare, may_hold

_INDEX = TermSet((MODIFICATION_INDEX,))
_SCORES = TermSet(
    ("MS:1002380",), (PSM_LOCALISATION_STATISTIC, "MS:1002538", PEPTIDE_LOCALISATION_STATISTIC)
)
# A score's own term can state its threshold. "No modification threshold" is none.
_THRESHOLDS = TermSet(_SCORES.terms, (*_SCORES.ancestors, "MS:1002555"), excluded=("MS:1002672",))
_SCORE = re.compile(
    rf"([0-9]{{1,18}}):(?:{NUMBER}|[+-]?INF|NaN):([0-9]{{1,18}}(?:\|[0-9]{{1,18}})*):(true|false)"
)


class Localisation(Check):
    """Checks modification indexes, and the localisation scores that refer to them."""

    name = "localisation"
    faults = (
        *("index-missing", "index-repeated", "score-missing", "score-index", "score-position"),
        *("score-fails", "isomer", "undeclared"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        # None where an index is missing, unreadable or repeated: no score is judged by those.
        self._indexes: dict[Peptide, frozenset[int | None] | None] = {}
        # The first modification of each peptide that needs a score.
        self._variable: dict[Protocol, dict[Peptide, Modification | None]] = {}
        self._undeclared: set[Protocol] = set()
        self._daltons = self.settings("score-missing").get("daltons", 0)

    def _declaring(self, sample: Node) -> Protocol | None:
        protocol = self._index.protocol_of(sample)
        return protocol if protocol and LOCALISATION_SCORING in protocol.terms else None

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        scores = _SCORES.indexes(sample.shape, self.vocabulary)
        if (protocol := self._declaring(sample)) is None:
            return self._without_declaration(sample, scores)
        scored = may_hold(sample.shape.params, _SCORES, self.vocabulary)
        may_fail = self._has_threshold(protocol)
        variable = self._variable.setdefault(protocol, {})

        def visit(node: Node) -> None:
            peptide = self._index.peptides.get(node.attrs.get("peptide_ref") or "")
            if peptide is None:
                return
            if peptide not in self._indexes:
                self._indexes[peptide] = self._read_indexes(peptide)
            for at in scores:
                self._score(node, at, peptide, may_fail)
            if not scored:
                if peptide not in variable:
                    found = (m for m in peptide.modifications if self._varies(m, protocol))
                    variable[peptide] = next(found, None)
                if modification := variable[peptide]:
                    related = [(peptide.place_of(modification), "the variable modification")]
                    self.report("score-missing", node, related=related, peptide=peptide.id)

        return visit

    def _without_declaration(self, sample: Node, scores: list[int]) -> Visitor | None:
        protocol = self._index.protocol_of(sample)
        if (
            not scores
            or protocol is None
            or may_declare(protocol, (LOCALISATION_SCORING,), self.vocabulary)
        ):
            return None

        def visit(node: Node) -> None:
            if protocol not in self._undeclared and any(
                _SCORE.fullmatch(node.values[at] or "") for at in scores
            ):
                self._undeclared.add(protocol)
                related = [(node.place, "the first item with such a score")]
                self.report("undeclared", protocol.node, related=related)

        return visit

    def _has_threshold(self, protocol: Protocol) -> bool:
        stated = protocol.threshold.shape.params if protocol.threshold else ()
        if not stated or any(param.free_text for param in stated):
            return True
        settings = [p for n in protocol.node.all("AdditionalSearchParams") for p in n.shape.params]
        return may_hold([*stated, *settings], _THRESHOLDS, self.vocabulary)

    def _read_indexes(self, peptide: Peptide) -> frozenset[int | None] | None:
        places: dict[int | None, int] = {}
        for modification in peptide.modifications:
            spot = peptide.spot_of(modification)
            index = integer(modification.value(MODIFICATION_INDEX))
            first = places.setdefault(index, spot.place)
            if index is None and not may_hold(modification.params, _INDEX, self.vocabulary):
                self.report("index-missing", spot)
            elif index is not None and first != spot.place:
                self.report("index-repeated", spot, related=[(first, "the first one")], index=index)
        sound = None not in places and len(places) == len(peptide.modifications)
        return frozenset(places) if sound else None

    def _score(self, node: Node, at: int, peptide: Peptide, may_fail: bool) -> None:
        if not (parts := _SCORE.fullmatch((node.values[at] or "").strip())):
            return
        field = partial(self.vocabulary.label, node.shape.params[at].accession or "")
        report = partial(self.report, field=field, value=brief(parts[0]), peptide=peptide.id)
        indexes = self._indexes[peptide]
        if indexes is not None and int(parts[1]) not in indexes:
            known = listed([str(index) for index in sorted(i or 0 for i in indexes)]) or "none"
            report("score-index", node.spot(at), index=parts[1], known=known)
        furthest = max(map(int, parts[2].split("|")))
        if peptide.sequence and furthest > (last := len(peptide.sequence) + 1):
            report("score-position", node.spot(at), position=furthest, last=last)
        if parts[3] == "false" and not may_fail:
            report("score-fails", node.spot(at))

    def _varies(self, modification: Modification, protocol: Protocol) -> bool:
        """Only where the protocol searched it as variable, and it cannot be a fixed one."""
        if modification.role or modification.has(STUB):
            return False
        searched = [m for m in protocol.modifications if m.id and m.id == modification.id_ref]
        if not searched:
            residues = {".", *(modification.residues or "").split()}
            searched = [
                m
                for m in protocol.modifications
                if self._stems_from(modification, m)
                and (m.residues & residues or residues == {"."})
            ]
        return bool(searched) and not any(m.fixed for m in searched)

    def _stems_from(self, modification: Modification, searched: SearchModification) -> bool:
        """By mass, or by term: some producers leave out one of the masses, or write 0."""
        if modification.names and modification.names == searched.names:
            return True
        mass, declared = modification.mass, searched.mass
        return mass is not None and declared is not None and abs(declared - mass) <= self._daltons

    @per_shape("SpectrumIdentificationResult")
    def _result(self, sample: Node) -> Visitor | None:
        return self._isomers if self._declaring(sample) else None

    def _isomers(self, result: Node) -> None:
        items = result.all("SpectrumIdentificationItem")
        items.sort(key=lambda item: integer(item.attrs.get("rank")) or 0)
        seen: dict[Hashable, tuple[Node, Hashable]] = {}
        for item in items if len(items) > 1 else ():
            peptide = self._index.peptides.get(item.attrs.get("peptide_ref") or "")
            # Half of a pair says nothing without its partner.
            if not (peptide and peptide.modifications) or peptide.open_ends:
                continue
            kinds = Counter((m.names, m.mass) for m in peptide.modifications)
            sites = frozenset((m.names, m.mass, m.location) for m in peptide.modifications)
            charge = integer(item.attrs.get("chargeState"))
            key = peptide.sequence, charge, frozenset(kinds.items())
            first, first_sites = seen.setdefault(key, (item, sites))
            if first_sites != sites and not peptide.substitutions:
                related = [(first.place, "the best placement")]
                self.report("isomer", item, related=related, other=first.id)

    def finish(self) -> None:
        """Check the modification indexes of the peptides that no item uses.

        Such a peptide needs indexes where every search would demand them.
        """
        protocols = self._index.protocols.values()
        if protocols and all(
            protocol and LOCALISATION_SCORING in protocol.terms for protocol in protocols
        ):
            for peptide in self._index.all_peptides:
                if peptide not in self._indexes:
                    self._read_indexes(peptide)
