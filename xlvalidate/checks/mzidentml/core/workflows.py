"""What a file must declare about its workflow: fractions, samples, engines, a crosslinker."""

from functools import partial

from xlvalidate.core.accessions import (
    CONSENSUS_SCORING,
    CROSSLINK_ITEM,
    ENGINE_PSM_STATISTIC,
    MULTIPLE_SPECTRA,
    NO_SPECIAL_PROCESSING,
    PRE_FRACTIONATION,
    SPECIAL_PROCESSING,
    STUB,
)
from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_shape
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.searches import WITHOUT_PROTEINS, may_declare

_SPECIAL = (*WITHOUT_PROTEINS, *SPECIAL_PROCESSING, NO_SPECIAL_PROCESSING)


class Workflows(Check):
    """Checks that fractions, samples, combined scores and crosslinks are declared as required."""

    name = "workflows"
    faults = ("fractions", "score-repeated", "no-sample", "no-links")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._detections: list[Node] = []
        self._samples = 0
        # Those that search for a crosslinker and declare nothing, until a link is found.
        self._linkless: dict[Protocol, None] = {}

    @on("SpectrumIdentificationProtocol")
    def _protocol(self, node: Node) -> None:
        protocol = self._index.protocols.get(node.attrs.get("id") or "")
        linker = protocol and any(m.role or m.node.has(STUB) for m in protocol.modifications)
        if protocol and linker and not may_declare(protocol, _SPECIAL, self.vocabulary):
            self._linkless[protocol] = None

    @per_shape("SpectrumIdentificationItem")
    def _links(self, sample: Node) -> Visitor | None:
        protocol = self._index.protocol_of(sample)
        if protocol is None or protocol not in self._linkless:
            return None

        def visit(node: Node) -> None:
            peptide = self._index.peptides.get(node.attrs.get("peptide_ref") or "")
            if node.has(CROSSLINK_ITEM) or (peptide and peptide.kind in ("looplink", "stub")):
                self._linkless.pop(protocol, None)

        return visit

    @on("Sample")
    def _sample(self, node: Node) -> None:
        self._samples += 1

    @on("ProteinDetection")
    def _detection(self, node: Node) -> None:
        self._detections.append(node)

    @per_shape("SpectrumIdentificationItem")
    def _without_sample(self, sample: Node) -> Visitor | None:
        if self._samples > 1 and "sample_ref" not in sample.shape.attributes:
            self.report("no-sample", sample, count=self._samples)
        return None

    @per_shape("SpectrumIdentificationItem")
    def _scores(self, sample: Node) -> Visitor | None:
        protocol = self._index.protocol_of(sample)
        if protocol is None or CONSENSUS_SCORING not in protocol.terms:
            return None
        for accession, indexes in sample.shape.indexes.items():
            term = self.vocabulary.get(accession) if len(indexes) > 1 else None
            # A score with a structured value is about a site, and comes once for each.
            if (
                term
                and not term.pattern
                and self.vocabulary.is_child_of(accession, ENGINE_PSM_STATISTIC)
            ):
                field = self.vocabulary.label(accession)
                return partial(self.report, "score-repeated", field=field, count=len(indexes))
        return None

    def finish(self) -> None:
        for protocol in self._linkless:
            self.report("no-links", protocol.node)
        if MULTIPLE_SPECTRA not in self.context.accessions:
            self._fractions()

    def _fractions(self) -> None:
        index = self._index
        for detection in self._detections:
            inputs = detection.all("InputSpectrumIdentifications")
            names = dict.fromkeys(n.attrs.get("spectrumIdentificationList_ref") for n in inputs)
            lists = [found[0] for name in names if (found := index.searches.get(name or ""))]
            refs = dict.fromkeys(s.attrs.get("spectrumIdentificationProtocol_ref") for s in lists)
            protocols = [protocol for ref in refs if (protocol := index.protocols.get(ref or ""))]
            if len(lists) < 2 or any(CONSENSUS_SCORING in protocol.terms for protocol in protocols):
                continue
            for protocol in protocols:
                if not may_declare(protocol, (PRE_FRACTIONATION,), self.vocabulary):
                    related = [(detection.place, "where the lists are joined")]
                    self.report("fractions", protocol.node, related=related, count=len(lists))
