"""The parameters on which PRIDE's reader fails: those not in PSI-MS, and those it merges."""

from xlvalidate.checks.mzidentml.cv_list import CvList
from xlvalidate.core.accessions import (
    CROSSLINK_ITEM,
    MULTIPLE_SPECTRA,
    NONCOVALENT_ITEM,
    PROTEIN_DESCRIPTION,
)
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.values import number
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape

# It looks up a term that has a value and one of these cvRefs, within these elements.
_LOOKED_UP = ("PSI-MS", "MS")
_PROTOCOL = "SpectrumIdentificationProtocol"
_READ = {
    *("DBSequence", "Peptide", "PeptideEvidence"),
    *(_PROTOCOL, "SpectraData", "SpectrumIdentificationResult"),
}
# The file of PSI-MS holds some terms of these vocabularies too.
_GUESTS = ("UO:", "PEFF:", "NCIT:")
# It keeps an element's attributes, children and parameters under their names, in one mapping.
# These are the names that it converts to numbers, and the others that it needs.
_NUMBERS = {
    "DBSequence": ("length",),
    "PeptideEvidence": ("start", "end"),
    "SpectrumIdentificationItem": (
        *("rank", "chargeState", "calculatedPI"),
        *("experimentalMassToCharge", "calculatedMassToCharge"),
    ),
}
_NEEDED = {
    "DBSequence": ("accession", "name", "Seq"),
    "Peptide": ("id", "PeptideSequence", "Modification"),
    "PeptideEvidence": ("peptide_ref", "dBSequence_ref", "isDecoy"),
    "SpectrumIdentificationResult": ("spectrumID", "spectraData_ref", "SpectrumIdentificationItem"),
    "SpectrumIdentificationItem": ("id", "peptide_ref", "passThreshold"),
}
# Where they are absent, it can take a parameter's text for these.
_TEXTS = ("name", "Seq")
# Terms whose one value it needs.
_SINGLE = (PROTEIN_DESCRIPTION, CROSSLINK_ITEM, NONCOVALENT_ITEM, MULTIPLE_SPECTRA)


class PrideTerms(Check):
    """Finds terms that PRIDE's reader does not know, and names that it confuses."""

    name = "pride-terms"
    faults = ("unknown", "name")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._cv_list = context.use(CvList)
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
                    self.report(
                        "unknown", node.spot(index), cause_key=accession, accession=accession
                    )
                else:
                    self._foreign.append((accession, node.spot(index)))

        return visit if unknown else None

    @per_shape(*_NEEDED)
    def _names(self, sample: Node) -> Visitor | None:
        shape = sample.shape
        numbers = _NUMBERS.get(shape.tag, ())
        terms = {param.name for param in shape.params if param.accession in _SINGLE}
        taken = {*shape.attributes, *shape.children, *terms}
        needed = {*numbers, *_NEEDED[shape.tag], *terms}
        # Each parameter of such a name, and whether a number would do as its value.
        clashes: list[tuple[int, str | None, bool]] = []
        for index, param in enumerate(shape.params):
            if param.name in needed and param.accession not in _SINGLE:
                if param.name in taken or param.name not in _TEXTS:
                    stands_in = param.name in numbers and param.name not in taken
                    clashes.append((index, param.name, stands_in))
                taken.add(param.name)

        def visit(node: Node) -> None:
            for index, name, stands_in in clashes:
                if not (stands_in and number(node.values[index] or "0") is not None):
                    self.report(
                        "name", node.spot(index), cause_key=name, name=name, owner=shape.tag
                    )

        return visit if clashes else None

    def _in_psi_ms(self, accession: str) -> bool:
        if accession.startswith("MS:"):
            # The reader downloads the latest release.
            return "MS" in self._cv_list.newer or bool(self.vocabulary.get(accession))
        return accession.startswith(_GUESTS)

    def finish(self) -> None:
        for accession, spot in self._foreign:
            if accession not in self._met:
                self.report("unknown", spot, cause_key=accession, accession=accession)
