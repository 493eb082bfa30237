"""What the schema says of an element, for the repairs of markup."""

from functools import cache

from xlvalidate.formats.mzidentml.schema import ElementType, document_type
from xlvalidate.formats.mzidentml.sections import CONTAINERS
from xlvalidate.repair.writer.splice import Order

__all__ = ["CONTAINERS", "REFERENCES", "order_of", "type_at"]

# Each attribute that refers to an id, and the elements that it can name.
REFERENCES = {
    "peptide_ref": ("Peptide",),
    "dBSequence_ref": ("DBSequence",),
    "peptideEvidence_ref": ("PeptideEvidence",),
    "spectrumIdentificationItem_ref": ("SpectrumIdentificationItem",),
    "spectraData_ref": ("SpectraData",),
    "searchDatabase_ref": ("SearchDatabase",),
    "spectrumIdentificationList_ref": ("SpectrumIdentificationList",),
    "spectrumIdentificationProtocol_ref": ("SpectrumIdentificationProtocol",),
    "proteinDetectionList_ref": ("ProteinDetectionList",),
    "proteinDetectionProtocol_ref": ("ProteinDetectionProtocol",),
    "analysisSoftware_ref": ("AnalysisSoftware",),
    "contact_ref": ("Person", "Organization"),
    "organization_ref": ("Organization",),
    "sample_ref": ("Sample",),
    "massTable_ref": ("MassTable",),
    "translationTable_ref": ("TranslationTable",),
    "measure_ref": ("Measure",),
    "cvRef": ("cv",),
    "unitCvRef": ("cv",),
}


@cache
def type_at(release: str, path: tuple[str, ...]) -> ElementType | None:
    if not path:
        return document_type(f"{release}.0")
    parent = type_at(release, path[:-1])
    particles = parent.particles if parent else []
    return next((p.elements[path[-1]] for p in particles if path[-1] in p.elements), None)


@cache
def order_of(release: str) -> Order:
    order: dict[str, dict[str, int]] = {}

    def walk(name: str, kind: ElementType) -> None:
        for position, particle in enumerate(kind.particles):
            for child, its_kind in particle.elements.items():
                order.setdefault(name, {}).setdefault(child, position)
                walk(child, its_kind)

    walk("", document_type(f"{release}.0"))
    return order
