"""How the parts of a spectrum entry fit together."""

from collections.abc import Container
from typing import cast

from xlvalidate.checks.mzspeclib.terms import value_spot
from xlvalidate.checks.mzspeclib.value_types import value_type
from xlvalidate.core.accessions import LIBRARY_SPECTRUM_INDEX, MIXTURE_MEMBERS, PEAK_COUNT
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import integer, number
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_shape
from xlvalidate.formats.mzspeclib.nodes import PeaksNode
from xlvalidate.formats.mzspeclib.sections import KEY_TERMS, PEAK_ATTRIBUTE, PeakColumns

_UNASSIGNED, _UNASSIGNED_OF_TOP = "MS:1003288", "MS:1003290"
_TOP_PEAKS = 20


def integers(text: str | None) -> list[int] | None:
    """The integers in a value. None for what the value's type already refuses."""
    found = [integer(each) for each in text.split(",")] if text else []
    return None if None in found else cast(list[int], found)


class Entries(Check):
    """Checks a spectrum entry's keys, numbering, members, peak count and peak columns."""

    name = "library-entries"
    faults = (
        *("first_key", "stated_key", "index", "numbering", "no_members", "needless_members"),
        *("member", "peak_count", "undefined_column", "column_value", "fraction", "unassigned"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._count = 0

    @on("Spectrum", "Cluster")
    def _key(self, node: Node) -> None:
        index = node.shape.index(KEY_TERMS[node.shape.tag])
        if (
            index is not None
            and node.id
            and integer(node.values[index]) not in (None, int(node.id))
        ):
            self.report("stated_key", value_spot(node, index), stated=node.values[index])

    @on("Spectrum")
    def _spectrum(self, node: Node) -> None:
        if not self._count and node.id not in (None, "1"):
            self.report("first_key", node)
        index = node.shape.index(LIBRARY_SPECTRUM_INDEX)
        if index is not None and integer(node.values[index]) not in (None, self._count):
            spot = value_spot(node, index)
            self.report("index", spot, stated=node.values[index], position=self._count)
        self._count += 1
        analytes = set(self._numbers(node.all("Analyte")))
        interpretations = node.all("Interpretation")
        self._numbers(interpretations)
        if analytes and None not in analytes:
            for interpretation in interpretations:
                self._members(interpretation, analytes)
        last = node.children[-1] if node.children else None
        self._peaks(node, last.list if isinstance(last, PeaksNode) else None)

    @per_shape("Spectrum", "Analyte", "Interpretation", "InterpretationMember")
    def _fractions(self, sample: Node) -> Visitor | None:
        """The terms to which the vocabulary gives the domain from 0 to 1."""
        terms = {
            index: term
            for index, param in enumerate(sample.shape.params)
            if (term := self.vocabulary.get(param.accession or ""))
            and term.is_fraction
            and not param.unit_accession
        }
        if not terms:
            return None

        def visit(node: Node) -> None:
            for index, term in terms.items():
                value = number(node.values[index])
                if value is not None and (value < 0 or value > 1):
                    self.report(
                        "fraction",
                        value_spot(node, index),
                        term=self.vocabulary.label(term.accession),
                        stated=brief(node.values[index] or ""),
                        cause_key=term.accession,
                    )

        return visit

    def _unassigned(self, node: Node, count: int) -> None:
        """Hold the unassigned peaks of a section, and of those in it, against all the peaks."""
        for accession, most in ((_UNASSIGNED, count), (_UNASSIGNED_OF_TOP, min(count, _TOP_PEAKS))):
            for index in node.shape.indexes.get(accession, ()):
                if (stated := integer(node.values[index]) or 0) > most:
                    term, spot = self.vocabulary.label(accession), value_spot(node, index)
                    self.report("unassigned", spot, term=term, stated=stated, count=most)
        for child in node.children:
            self._unassigned(child, count)

    def _numbers(self, nodes: list[Node]) -> list[int | None]:
        numbers = [integer(node.attrs["number"]) for node in nodes]
        if nodes and 1 not in numbers and None not in numbers:
            self.report("numbering", nodes[0], number=numbers[0])
        return numbers

    def _members(self, node: Node, analytes: set[int | None]) -> None:
        index = node.shape.index(MIXTURE_MEMBERS)
        members = None if index is None else integers(node.values[index])
        if index is None or members == []:
            if len(analytes) > 1:
                self.report("no_members", node, count=len(analytes))
        elif members and not set(members).issubset(analytes):
            absent = listed([str(each) for each in sorted(set(members).difference(analytes))], "or")
            problem = f"The spectrum has no Analyte {absent}"
            self.report("member", value_spot(node, index), problem=problem)
        elif members and len(analytes) == 1:
            self.report("needless_members", node.spot(index))
        allowed: Container[object] = set(members) if members else analytes
        for member in node.children:
            analyte = integer(member.attrs["number"])
            if analyte is not None and analyte not in allowed:
                problem = f"Analyte {analyte} is not a member of this Interpretation"
                self.report("member", member, problem=problem)

    def _peaks(self, node: Node, peaks: PeakColumns | None) -> None:
        count = len(peaks.mzs) if peaks else 0
        index = node.shape.index(PEAK_COUNT)
        is_sure = index is not None and not (peaks and peaks.faulty)
        if is_sure and integer(node.value(PEAK_COUNT)) not in (None, count):
            spot = value_spot(node, index or 0)
            self.report("peak_count", spot, stated=node.value(PEAK_COUNT), count=count)
        if not (peaks and peaks.faulty):
            # Where the stated number is wrong, that has a finding of its own.
            self._unassigned(node, max(count, integer(node.value(PEAK_COUNT)) or 0))
        if peaks and peaks.extras and all(param.accession for param in node.shape.params):
            self._columns(node, peaks)

    def _columns(self, node: Node, peaks: PeakColumns) -> None:
        defined = [node.values[index] or "" for index in node.shape.indexes.get(PEAK_ATTRIBUTE, ())]
        rows, places = peaks.extras, peaks.extra_places
        if max(map(len, rows)) > len(defined):
            for row, place in zip(rows, places, strict=True):
                if any(map(str.strip, row[len(defined) :])):
                    spot = Spot(place, node.id)
                    self.report("undefined_column", spot, count=len(row), defined=len(defined))
                    break
        for offset, meaning in enumerate(defined[: max(map(len, rows))]):
            term = self.vocabulary.get(meaning.partition("|")[0])
            # A term that is no peak attribute has a finding of its own.
            if term is None or not self.vocabulary.is_child_of(term.accession, PEAK_ATTRIBUTE):
                continue
            if (kind := value_type(term, self.vocabulary)) is None:
                continue
            for row, place in zip(rows, places, strict=True):
                if offset < len(row) and row[offset].strip() and not kind.accepts(row[offset]):
                    problem = f"This peak's '{term.name}' is '{brief(row[offset])}'"
                    spot = Spot(place, node.id)
                    self.report("column_value", spot, problem=problem, advice=kind.description)
