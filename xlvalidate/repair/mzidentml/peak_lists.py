"""The peak lists that a file names: their names and formats, confirmed by their precursors."""

import re
from collections.abc import Iterator
from functools import cached_property, partial
from pathlib import Path
from urllib.parse import quote

from xlvalidate.core.accessions import (
    SPECTRUM_TITLE,
)
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import brief, listed
from xlvalidate.formats.spectra import (
    Catalogue,
    PeakList,
    PeakListError,
    PeakListFinder,
    base_name,
)
from xlvalidate.model.index import Index
from xlvalidate.model.spectra_data import FORMAT_TERMS, Citation
from xlvalidate.repair.base import Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import ANYWHERE, PEAK_LIST
from xlvalidate.repair.writer.edits import Change, SetAttribute

_FRAGMENTATION = re.compile(r"(?<![a-z])(?:cid|hcd|etd|ecd|ethcd|etcid|uvpd)(?![a-z])")


class PeakListShelf:
    """The peak lists at hand, and what the file's results say of them."""

    def __init__(self, context: RepairContext) -> None:
        self._context = context
        self._data = context.use(Index).spectra_data
        # The places of the `results` that state their spectrum's title.
        self.titled: set[int] = set()
        self.finders = [PeakListFinder(context.options.spectra)]
        if context.looks_beside and context.file.path != "-":
            self.finders.append(PeakListFinder([Path(context.file.path).parent], subfolders=False))

    def location(self, name: str) -> str:
        data = self._data.get(name)
        return (data and data.attrs.get("location")) or ""

    def catalogue(self, name: str) -> Catalogue | None:
        """The catalogue of a SpectraData's peak list, by the SpectraData's id."""
        found = (finder.find(self.location(name)) for finder in self.finders if self.location(name))
        return self.read(next(filter(None, found), None))

    def how_to_give(self, name: str) -> str:
        """The next step where the peak list of a SpectraData is not at hand."""
        if not self._context.options.spectra:
            return "Give the peak list that was searched with --spectra."
        if not (wanted := base_name(self.location(name))):
            return f"The SpectraData '{brief(name)}' names no file. Write its name as the location."
        return (
            f"No peak list that was given is named '{brief(wanted)}' and can be read. Give that "
            "one, or write the name of the right one as the location."
        )

    def read(self, peak_list: PeakList | None) -> Catalogue | None:
        try:
            return Catalogue(peak_list, self._context.progress) if peak_list else None
        except PeakListError:
            return None

    @cached_property
    def results(self) -> dict[str, list[Citation]]:
        """The results' citations by the id of their SpectraData, from one more reading."""
        found: dict[str, list[Citation]] = {}
        for element in self._context.elements():
            if element.name == "SpectrumIdentificationResult":
                own, children = element.attributes, [child.attributes for child in element.children]
                if any(child.get("accession") == SPECTRUM_TITLE for child in children):
                    self.titled.add(element.place)
                items = (child for child in children if child.get("experimentalMassToCharge"))
                cited = Citation.of(
                    Spot(element.place, own.get("id")), own.get("spectrumID", ""), items
                )
                found.setdefault(own.get("spectraData_ref", ""), []).append(cited)
        return found


def peak_lists(context: RepairContext) -> PeakListShelf:
    return context.shared(PeakListShelf, partial(PeakListShelf, context))


def term_in(data: Node, holder: str) -> tuple[int, str] | None:
    """The place and accession of the one term in FileFormat or SpectrumIDFormat."""
    node = data.first(holder)
    if node is None or len(node.places) != 1 or not node.shape.params[0].accession:
        return None
    return node.places[0], node.shape.params[0].accession


class _SpectraDataRepair(Repair):
    def faulty(self) -> Iterator[tuple[str, str, Node]]:
        """The rule, id and element of each SpectraData that is at fault."""
        for name, data in self.index.spectra_data.items():
            if data and (rule := self.broken_rules.get(data.place)):
                yield rule, name, data


class PeakListFormats(_SpectraDataRepair):
    """Sets a SpectraData's FileFormat to the format that its peak list really has."""

    def plan_edits(self) -> None:
        terms = self.context.terms
        for rule, name, data in self.faulty():
            catalogue, declared = (
                peak_lists(self.context).catalogue(name),
                term_in(data, "FileFormat"),
            )
            if catalogue is None:
                self.needs(rule, peak_lists(self.context).how_to_give(name))
            elif declared and declared[1] != (actual := FORMAT_TERMS[catalogue.format]):
                what = (
                    f"Declared a peak list as {terms.label(actual)}, which it is, "
                    f"not as {terms.label(declared[1])}."
                )
                self.plan.add(declared[0], Change(rule, what), *terms.retermed(actual))


class PeakListNames(_SpectraDataRepair):
    """Corrects the file name in a SpectraData's location.

    A file is the one meant if it alone confirms every result: among those of nearly that name, or
    else among all that are at hand.
    """

    def plan_edits(self) -> None:
        shelf = peak_lists(self.context)
        faulty = list(self.faulty())
        # For the id of each SpectraData, the names of the files that confirm its results.
        confirming: dict[str, set[str]] = {name: set() for _, name, _ in faulty}
        tried: set[PeakList] = set()
        unnamed = []
        for _, name, data in faulty:
            location = shelf.location(name)
            named = [found for finder in shelf.finders if (found := finder.find(location))]
            near = [found for finder in shelf.finders for found in finder.near(location)]
            for peak_list in dict.fromkeys((*named, *near)):
                self._compare(peak_list, [(name, data)], confirming)
                tried.add(peak_list)
            if not (named or confirming[name]):
                unnamed.append((name, data))
        for peak_list in dict.fromkeys(it for f in shelf.finders if unnamed for it in f.all()):
            self._compare(peak_list, unnamed, confirming)
            tried.add(peak_list)
        for rule, name, data in faulty:
            names = sorted(confirming[name])
            if len(names) == 1 and self._may_be_a_twin(shelf.location(name), names[0]):
                self.needs(
                    rule,
                    f"'{brief(names[0])}' has the precursors of all its results, but may hold "
                    "other scans of them. Give the peak list that was searched, or write its name "
                    "as the location.",
                )
            elif len(names) == 1:
                self._rename(rule, data, shelf.location(name), names[0])
            elif names:
                self.needs(
                    rule,
                    f"{listed(names)} each have the precursors of all its results. Write the name "
                    "of the one that was searched as the location.",
                )
            elif tried:
                self.needs(rule, "No peak list at hand has the precursors of all its results.")
            else:
                self.needs(rule, shelf.how_to_give(name))

    def _may_be_a_twin(self, location: str, found: str) -> bool:
        """A run that fragments each precursor twice gives two lists with the same precursors."""
        written, found = base_name(location).casefold(), found.casefold()
        if written.rsplit(".", 1)[0] == found.rsplit(".", 1)[0]:
            return False
        ours, theirs = (set(_FRAGMENTATION.findall(name)) for name in (written, found))
        if ours and theirs and ours != theirs:
            return True
        sound = (
            data.attrs.get("location") or ""
            for data in self.index.spectra_data.values()
            if data and data.place not in self.broken_rules
        )
        return any(base_name(each).casefold().removesuffix(".gz") == found for each in sound)

    def _compare(
        self, peak_list: PeakList, wanted: list[tuple[str, Node]], confirming: dict[str, set[str]]
    ) -> None:
        shelf = peak_lists(self.context)
        if (catalogue := shelf.read(peak_list)) is None:
            return
        for name, data in wanted:
            results = shelf.results.get(name, [])
            id_format = (term_in(data, "SpectrumIDFormat") or (0, None))[1]
            spectra = (catalogue.find(result.spectrum_id, id_format) for result in results)
            if results and all(map(Citation.is_confirmed_by, results, spectra)):
                confirming[name].add(peak_list.name.removesuffix(".gz"))

    def _rename(self, rule: str, data: Node, location: str, right: str) -> None:
        if right == base_name(location):
            return
        folder = location[: max(location.rfind("/"), location.rfind("\\")) + 1]
        what = (
            f"Named the peak list '{right}', whose precursors confirm every result; "
            f"it was '{base_name(location)}'."
        )
        edit = SetAttribute("location", folder + quote(right, safe=" +,()&=@!$'"))
        self.plan.add(data.place, Change(rule, what), edit)
        self.context.fingerprints.allow(PEAK_LIST, ANYWHERE)
