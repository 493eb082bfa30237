"""What refers to what in mzIdentML, and which attributes are typed. A test holds it to the XSD."""

from functools import cache

from xlvalidate.core.accessions import MODIFICATION_ID, MODIFICATION_ID_REF
from xlvalidate.core.layout import Layout, Referent
from xlvalidate.formats.mzidentml.schema import NAMESPACES, ElementType, document_type
from xlvalidate.formats.mzidentml.sections import CONTAINERS, PARAMS

_SEQUENCES, _PROTOCOLS, _DATA = "SequenceCollection", "AnalysisProtocolCollection", "AnalysisData"
_REFERENCES = {
    "analysisSoftware_ref": Referent(("AnalysisSoftware",), "AnalysisSoftwareList"),
    "contact_ref": Referent(("Person", "Organization"), "AuditCollection"),
    "organization_ref": Referent(("Organization",), "AuditCollection"),
    "sample_ref": Referent(("Sample",), "AnalysisSampleCollection"),
    "dBSequence_ref": Referent(("DBSequence",), _SEQUENCES),
    "peptide_ref": Referent(("Peptide",), _SEQUENCES),
    "peptideEvidence_ref": Referent(("PeptideEvidence",), _SEQUENCES),
    "spectrumIdentificationProtocol_ref": Referent(("SpectrumIdentificationProtocol",), _PROTOCOLS),
    "proteinDetectionProtocol_ref": Referent(("ProteinDetectionProtocol",), _PROTOCOLS),
    "massTable_ref": Referent(("MassTable",), _PROTOCOLS),
    "translationTable_ref": Referent(("TranslationTable",), _PROTOCOLS),
    # A "search modification id ref" names a "search modification id".
    MODIFICATION_ID_REF: Referent(("SearchModification",), _PROTOCOLS, MODIFICATION_ID),
    "searchDatabase_ref": Referent(("SearchDatabase",), "Inputs"),
    "spectraData_ref": Referent(("SpectraData",), "Inputs"),
    "measure_ref": Referent(("Measure",), _DATA),
    "spectrumIdentificationList_ref": Referent(("SpectrumIdentificationList",), _DATA),
    "spectrumIdentificationItem_ref": Referent(("SpectrumIdentificationItem",), _DATA),
    "proteinDetectionList_ref": Referent(("ProteinDetectionList",), _DATA),
}
_NUMBERS = (
    *("length", "location", "start", "end", "frame", "missedCleavages", "minDistance", "year"),
    *("avgMassDelta", "monoisotopicMassDelta", "massDelta", "mass", "calculatedPI"),
    *("numDatabaseSequences", "numResidues", "numSequencesSearched", "charge", "chargeState"),
    *("experimentalMassToCharge", "calculatedMassToCharge", "rank"),
)


@cache
def _types_at(path: tuple[str, ...]) -> list[ElementType]:
    kinds = [document_type(version) for version in NAMESPACES]
    for tag in path:
        kinds = [p.elements[tag] for kind in kinds for p in kind.particles if tag in p.elements]
    return kinds


LAYOUT = Layout(
    _REFERENCES,
    CONTAINERS,
    {
        "SpectrumIdentificationList": "SpectrumIdentificationProtocol",
        "ProteinDetectionList": "ProteinDetectionProtocol",
    },
    frozenset(_NUMBERS),
    frozenset(("isDecoy", "fixedMod", "independent", "semiSpecific", "passThreshold")),
    holds_terms=lambda path: bool(_types_at((*path, PARAMS[0]))),
    holds_text=lambda path: any(kind.holds_text for kind in _types_at(path)),
)
