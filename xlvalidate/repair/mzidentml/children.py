"""The children of an element: their order, empty ones, and missing ones that the file implies."""

import re
from functools import cached_property

from xlvalidate.core.accessions import (
    DE_NOVO_SEARCH,
    LIBRARY_SEARCH,
    MS_MS_SEARCH,
    PMF_SEARCH,
    UNKNOWN_MODIFICATION,
)
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import listed
from xlvalidate.core.values import number
from xlvalidate.engine.listener import per_shape
from xlvalidate.formats.mzidentml.schema import ElementType
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.model.spectra_data import FORMAT_TERMS
from xlvalidate.questions.topics import Question
from xlvalidate.repair.base import assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml.absent_thresholds import supply_threshold
from xlvalidate.repair.mzidentml.key_table import key_table
from xlvalidate.repair.mzidentml.markup import MarkupRepair
from xlvalidate.repair.mzidentml.new_terms import CV_ATTRIBUTES
from xlvalidate.repair.mzidentml.outline import CONTAINERS, order_of, type_at
from xlvalidate.repair.mzidentml.peak_lists import peak_lists
from xlvalidate.repair.mzidentml.spectrum_ids import WrittenIds, common_format, is_refuted
from xlvalidate.repair.writer.edits import DROP, AddChild, Change, CommentOutText, SortChildren
from xlvalidate.repair.writer.elements import Element

# The attributes of an empty element that say nothing without its children.
_IDLE_ATTRIBUTES = {"independent", "xmlns"}
# The names of terms that go with a search of another kind than ms-ms.
_OTHER_SEARCH = re.compile(r"(?i)library|SpectraST|de ?novo|\bPMF\b|\btag\b")
# One ms-ms spectrum has few precursors, even with labelled or co-isolated peptides.
_MOST_PRECURSORS = 4
_MASSES = ("massDelta", "monoisotopicMassDelta", "avgMassDelta")
_ONLY_REFERENCE = {"SearchDatabaseRef": "searchDatabase_ref", "InputSpectra": "spectraData_ref"}


class Children(MarkupRepair):
    """Sorts an element's children, drops empty ones, and supplies those that are implied."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        context.use(WrittenIds)
        self._sorted: set[int] = set()
        self._is_fingerprint = False

    @per_shape("SpectrumIdentificationResult")
    def _result(self, sample: Node) -> Visitor | None:
        def visit(node: Node) -> None:
            best = (item.attrs for item in node.children if item.attrs.get("rank") in ("0", "1"))
            if len({attrs.get("experimentalMassToCharge") for attrs in best}) > _MOST_PRECURSORS:
                self._is_fingerprint = True

        # A protocol's faults are known before the results come.
        return visit if self.broken_rules else None

    def plan_element(self, rule: str, element: Element, kind: ElementType) -> None:
        """Plan the edits for the children around one faulty element.

        A misplaced element is reported at itself, and a missing one at its parent.
        """
        self._sort(rule, element)
        if not kind.holds_text and _has_stray_text(element):
            what = f"Turned stray text in {element.name} into a comment."
            self.plan.add(element.place, Change(rule, what), CommentOutText())
        present = set(element.child_names)
        # A child that does not belong may be the missing one, misspelt.
        if not present <= {name for particle in kind.particles for name in particle.elements}:
            return
        missing = [p for p in kind.particles if p.required and present.isdisjoint(p.elements)]
        # What is left of a doubled list once its copies are gone. To fill it would bring them back.
        if (
            missing
            and element.is_second
            and not (element.attributes or present or element.text.strip())
        ):
            what = f"Dropped a second {element.name}, which is empty."
            self.plan.add(element.place, Change(rule, what), DROP)
            return
        if missing and element.name == "AnalysisSoftwareList":
            what = "Filled an empty AnalysisSoftwareList with the entry for xlvalidate."
            self.plan.add(element.place, Change(rule, what))
            return
        if missing and self._says_nothing(element):
            what = f"Dropped an empty {element.name}, which is optional."
            self.plan.add(element.place, Change(rule, what), DROP)
            return
        for particle in missing:
            self._supply(rule, element, next(iter(particle.elements)))

    def _sort(self, rule: str, element: Element) -> None:
        parent = element.parent
        if parent is None or parent.place in self._sorted:
            return
        order = order_of(self.context.release).get(parent.name, {})
        positions = [order[name] for name in parent.child_names if name in order]
        if positions != sorted(positions):
            self._sorted.add(parent.place)
            what = f"Put the children of {parent.name} in the schema's order."
            self.plan.add(parent.place, Change(rule, what), SortChildren())

    def _says_nothing(self, element: Element) -> bool:
        if element.child_names or element.text.strip() or element.parent is None:
            return False
        outer = type_at(self.context.release, element.parent.path)
        slots = [p for p in outer.particles if element.name in p.elements] if outer else []
        return not slots[0].required and element.attributes.keys() <= _IDLE_ATTRIBUTES

    def _supply(self, rule: str, element: Element, child: str) -> None:
        if child == "SearchType":
            self._search_type(rule, element)
        elif "Threshold" in (child, element.name):
            supply_threshold(self, rule, element)
        elif found := self._implied(element, child):
            what = f"Added the missing {found[0].name} to {element.name}: {found[1]}."
            self.plan.add(element.place, Change(rule, what), AddChild(found[0]))

    def _implied(self, element: Element, child: str) -> tuple[NewElement, str] | None:
        """The child, and where it comes from."""
        terms, parent = self.context.terms, element.parent
        if element.name in ("Modification", "SearchModification"):
            masses = [element.attributes[name] for name in _MASSES if name in element.attributes]
            # On a peptide, a mass of 0 may be an acceptor that lacks its term.
            if masses and not (element.name == "Modification" and number(masses[0]) == 0):
                return terms.term(UNKNOWN_MODIFICATION), "it has a mass, and so far no name"
        elif element.name == "DatabaseName" and parent:
            written = parent.attributes
            if name := written.get("name") or re.split(r"[/\\]", written.get("location", ""))[-1]:
                return new("userParam", name=name), "the name of its file"
        elif child == "SoftwareName" or element.name == "SoftwareName":
            software = element if child == "SoftwareName" else parent
            if software and (name := software.attributes.get("name", "").strip()):
                text = new("userParam", name=name)
                return new(child, text) if software is element else text, "the program's name"
        elif child == "cvList" and self._used_vocabularies:
            entries = [terms.cv(*pair) for pair in self._used_vocabularies.items()]
            return new(child, *entries), f"its terms are of {listed([*self._used_vocabularies])}"
        elif child == "cv" and self._used_vocabularies:
            return terms.cv(*next(iter(self._used_vocabularies.items()))), "its terms are of it"
        elif attribute := _ONLY_REFERENCE.get(child):
            if target := key_table(self.context).only_target(attribute, None):
                return new(child, **{attribute: target}), "the file has only one"
        elif element.name == "SpectraData":
            name = element.attributes.get("id", "")
            if child == "SpectrumIDFormat":
                accession = common_format(self.context, name)
                catalogue = peak_lists(self.context).catalogue(name) if accession else None
                if accession and not (
                    catalogue and is_refuted(self.context, name, catalogue, accession)
                ):
                    return new(child, terms.term(accession)), "the form of all of its ids"
            elif catalogue := peak_lists(self.context).catalogue(name):
                return new(child, terms.term(FORMAT_TERMS[catalogue.format])), "the peak list's"
            else:
                self.needs(
                    self.broken_rules[element.place], peak_lists(self.context).how_to_give(name)
                )
        return None

    @cached_property
    def _used_vocabularies(self) -> dict[str, str]:
        used = key_table(self.context).references
        names = dict.fromkeys(name for attribute in CV_ATTRIBUTES for name in used[attribute])
        return {n: prefix for n in names if (prefix := self.vocabulary.recognise(n, None, None))}

    def _search_type(self, rule: str, protocol: Element) -> None:
        terms = self.context.terms
        names = map(terms.name_of, sorted(self.context.accessions))
        evidence, suggestion = "The protocol does not say.", None
        if sign := next(filter(_OTHER_SEARCH.search, names), None):
            evidence += f" The file has the term '{sign}'."
        elif self._is_fingerprint:
            evidence += " Its best matches to one spectrum differ in m/z, as in a fingerprint."
        elif self.index.all_evidence and "SpectrumIdentificationItem" in self.context.tags:
            evidence += " The file matches single spectra to peptides of a database."
            suggestion = terms.label(MS_MS_SEARCH)
        question = Question(
            "search-type",
            evidence,
            tuple(map(terms.label, (MS_MS_SEARCH, PMF_SEARCH, DE_NOVO_SEARCH, LIBRARY_SEARCH))),
            suggestion,
        )
        if answer := self.ask(rule, question):
            change = assumed(rule, f"Added the search type {terms.label(answer.value)}.", answer)
            self.plan.add(
                protocol.place, change, AddChild(new("SearchType", terms.term(answer.value)))
            )


def _has_stray_text(element: Element) -> bool:
    """Words count only between the entries of a list. Elsewhere they are a misplaced value."""
    if not any(map(str.isalnum, element.text)):
        return bool(element.text.strip())
    is_list = element.name in CONTAINERS or element.name.endswith(("List", "Collection"))
    return is_list and bool(element.child_names)
