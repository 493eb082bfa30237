"""The faults that the library readers report, and those of the header and the attribute lists."""

from collections import Counter
from typing import cast

from xlvalidate.core.accessions import (
    AGGREGATION_TYPE,
    CHARGE_STATE,
    CLUSTER_SIZE,
    ION_AVERAGE_MASS,
    ION_MASS,
    ION_MONOISOTOPIC_MASS,
    LIBRARY_SOFTWARE,
    LIBRARY_SPECTRUM_INDEX,
    LIBRARY_SPECTRUM_KEY,
    MIXTURE_MEMBERS,
    MOLECULAR_MASS,
    NEUTRAL_AVERAGE_MASS,
    NEUTRAL_MASS,
    NEUTRAL_MONOISOTOPIC_MASS,
    PEAK_COUNT,
    PRECURSOR_MONOISOTOPIC_MZ,
    PROFORMA_ION,
    PROFORMA_PEPTIDOFORM,
    SCAN_POLARITY,
    SELECTED_ION_MZ,
    STRIPPED_SEQUENCE,
    THEORETICAL_AVERAGE_MZ,
    THEORETICAL_MONOISOTOPIC_MZ,
)
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_shape
from xlvalidate.findings import FileReport
from xlvalidate.formats.mzspeclib.nodes import PeaksNode, SectionShape
from xlvalidate.formats.mzspeclib.sections import FORMAT_VERSION, PEAK_ATTRIBUTE, UNIT

SECTIONS = (
    *("Library", "AttributeSet", "Cluster", "Spectrum"),
    *("Analyte", "Interpretation", "InterpretationMember"),
)
_COUNTED = {"Spectrum": "spectra", "Analyte": "analytes", "Cluster": "clusters"}
# The specification lets "some" attributes repeat. These cannot have two values at once.
_SINGLE = (
    *(
        FORMAT_VERSION,
        "MS:1003187",
        "MS:1003188",
        LIBRARY_SPECTRUM_KEY,
        LIBRARY_SPECTRUM_INDEX,
        "MS:1003061",
    ),
    *("MS:1000511", SCAN_POLARITY, PEAK_COUNT, AGGREGATION_TYPE, CHARGE_STATE, SELECTED_ION_MZ),
    *(
        PRECURSOR_MONOISOTOPIC_MZ,
        PROFORMA_ION,
        PROFORMA_PEPTIDOFORM,
        STRIPPED_SEQUENCE,
        NEUTRAL_MASS,
        MOLECULAR_MASS,
    ),
    *(ION_MASS, THEORETICAL_MONOISOTOPIC_MZ, MIXTURE_MEMBERS, CLUSTER_SIZE),
    *(
        THEORETICAL_AVERAGE_MZ,
        ION_MONOISOTOPIC_MASS,
        ION_AVERAGE_MASS,
        NEUTRAL_MONOISOTOPIC_MASS,
        NEUTRAL_AVERAGE_MASS,
    ),
)


class Library(Check):
    """Checks a library's header and attribute lists, and names the faults of its readers."""

    name = "library"
    faults = (
        *("header", "section", "key", "attribute", "peak", "set_name", "set_order"),
        *("set_reference", "json", "json_structure", "json_key", "intensity"),
        *("version_first", "repeated", "scattered", "lone_unit", "loose_column"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._contents: Counter[str] = Counter()

    @on(*_COUNTED, "Peaks")
    def _count(self, node: Node) -> None:
        if isinstance(node, PeaksNode):
            self._contents["peaks"] += len(node.list.mzs)
        else:
            self._contents[_COUNTED[node.shape.tag]] += 1

    def conclude(self, file: FileReport) -> None:
        labels = (*_COUNTED.values(), "peaks")
        file.summary["contents"] = {label: self._contents[label] for label in labels}

    @on("Library")
    def _header(self, node: Node) -> None:
        if software := node.value(LIBRARY_SOFTWARE):
            self.context.file.summary["producer"] = brief(software.rpartition("|")[2])
        if index := node.shape.index(FORMAT_VERSION):
            self.report("version_first", node.spot(index))

    @per_shape(*SECTIONS)
    def _arrangement(self, sample: Node) -> Visitor | None:
        shape = cast(SectionShape, sample.shape)
        found: list[tuple[str, int, str]] = []
        # Each attribute that its group has had already, with the one before it.
        repeats: list[tuple[int, int]] = []
        latest: dict[tuple[str | None, str], int] = {}
        for index, param in enumerate(shape.params[: shape.own]):
            group, accession = shape.groups[index], param.accession
            if accession is None:
                continue
            if accession == UNIT and group is None:
                found.append(("lone_unit", index, accession))
            elif accession == PEAK_ATTRIBUTE and group is None:
                found.append(("loose_column", index, accession))
            elif (before := latest.get((group, accession))) is not None:
                repeats.append((before, index))
                if before != index - 1:
                    found.append(("scattered", index, accession))
            latest[group, accession] = index

        def visit(node: Node) -> None:
            for fault, index, accession in found:
                term = self.vocabulary.label(accession)
                self.report(fault, node.spot(index), term=term, cause_key=accession)
            values = node.values
            for before, index in repeats:
                if values[before] == values[index] or shape.params[index].accession in _SINGLE:
                    term = self.vocabulary.label(shape.params[index].accession or "")
                    related = [(node.places[before], "the one before")]
                    self.report("repeated", node.spot(index), term=term, related=related)

        return visit if found or repeats else None
