"""The terms that PRIDE's reader looks up in PSI-MS, and fails on when they are not there."""

from xlvalidate.checks.mzidentml.cv_list import CvList
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.engine.check import Check, per_shape
from xlvalidate.engine.run import Run

# It looks up a term that has a value and one of these cvRefs, within these elements.
_LOOKED_UP = ("PSI-MS", "MS")
_PROTOCOL = "SpectrumIdentificationProtocol"
_READ = {
    *("DBSequence", "Peptide", "PeptideEvidence"),
    *(_PROTOCOL, "SpectraData", "SpectrumIdentificationResult"),
}
# The file of PSI-MS holds some terms of these vocabularies too.
_GUESTS = ("UO:", "PEFF:", "NCIT:")


class PrideTerms(Check):
    name = "pride-terms"
    faults = ("unknown",)

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._cv_list = run.use(CvList)
        # The reader takes the protocols first, and remembers the terms that it has met.
        self._met: set[str] = set()
        self._foreign: list[tuple[str, Spot]] = []

    @per_shape("*")
    def _terms(self, sample: Node) -> Visitor | None:
        if _READ.isdisjoint(sample.shape.path):
            return None
        unknown = []
        for index, param in enumerate(sample.shape.params):
            if (accession := param.accession) is None or self._in_psi_ms(accession):
                continue
            if param.cv_ref in _LOOKED_UP:
                unknown.append((index, accession))
            elif _PROTOCOL in sample.shape.path:
                self._met.add(accession)

        def visit(node: Node) -> None:
            for index, accession in unknown:
                if node.values[index] is None:
                    continue
                if accession.startswith("MS:") or (
                    _PROTOCOL in node.shape.path and accession not in self._met
                ):
                    self.report("unknown", node.spot(index), variety=accession, accession=accession)
                else:
                    self._foreign.append((accession, node.spot(index)))

        return visit if unknown else None

    def _in_psi_ms(self, accession: str) -> bool:
        if accession.startswith("MS:"):
            # The reader downloads the latest release.
            return "MS" in self._cv_list.newer or bool(self.vocabulary.get(accession))
        return accession.startswith(_GUESTS)

    def finish(self) -> None:
        for accession, spot in self._foreign:
            if accession not in self._met:
                self.report("unknown", spot, variety=accession, accession=accession)
