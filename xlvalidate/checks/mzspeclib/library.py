"""The faults that the library readers report, and those of the header and the attribute lists."""

from collections import Counter
from typing import cast

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check, on, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.engine.term_sets import named
from xlvalidate.findings import FileReport
from xlvalidate.formats.mzspeclib.nodes import PeaksNode, SectionShape
from xlvalidate.formats.mzspeclib.sections import FORMAT_VERSION, PEAK_ATTRIBUTE, UNIT

SECTIONS = (
    *("Library", "AttributeSet", "Cluster", "Spectrum"),
    *("Analyte", "Interpretation", "InterpretationMember"),
)
_COUNTED = {"Spectrum": "spectra", "Analyte": "analytes", "Cluster": "clusters"}
_SOFTWARE = "MS:1003207"
# The specification lets "some" attributes repeat. These cannot have two values at once.
_SINGLE = (
    *(FORMAT_VERSION, "MS:1003187", "MS:1003188", "MS:1003237", "MS:1003062", "MS:1003061"),
    *("MS:1000511", "MS:1000465", "MS:1003059", "MS:1003065", "MS:1000041", "MS:1000744"),
    *("MS:1003208", "MS:1003270", "MS:1003169", "MS:1000888", "MS:1001117", "MS:1000224"),
    *("MS:1003243", "MS:1003053", "MS:1003163", "MS:1003320"),
    *("MS:1003054", "MS:1003635", "MS:1003636", "MS:1003637", "MS:1003638"),
)


class Library(Check):
    name = "library"
    faults = (
        *("header", "section", "key", "attribute", "peak", "set_name", "set_order"),
        *("set_reference", "json", "json_structure", "json_key"),
        *("version_first", "repeated", "scattered", "lone_unit", "loose_column"),
    )

    def __init__(self, run: Run) -> None:
        super().__init__(run)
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
        if software := node.value(_SOFTWARE):
            self.run.file.summary["producer"] = brief(software.rpartition("|")[2])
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
                term = named(accession, self.vocabulary)
                self.report(fault, node.spot(index), term=term, cause_key=accession)
            values = node.values
            for before, index in repeats:
                if values[before] == values[index] or shape.params[index].accession in _SINGLE:
                    term = named(shape.params[index].accession or "", self.vocabulary)
                    related = [(node.places[before], "the one before")]
                    self.report("repeated", node.spot(index), term=term, related=related)

        return visit if found or repeats else None
