"""The declared form of spectrum ids, and, on an answer, the ids themselves."""

from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from xlvalidate.core.accessions import (
    COMBINED_ID_FORMAT,
    INDEX_ID_FORMAT,
    MASCOT_QUERY_ID_FORMAT,
    MZML_ID_FORMAT,
    SCAN_ID_FORMAT,
    SPECTRUM_ID_FORMAT,
    SPECTRUM_TITLE,
    THERMO_ID_FORMAT,
)
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import brief, plural
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.formats.spectra import Catalogue
from xlvalidate.model.id_formats import COMBINED_SUFFIX, form_of, ids_in
from xlvalidate.model.spectra_data import Citation
from xlvalidate.questions.topics import FROM_PEAK_LIST, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import SPECTRUM
from xlvalidate.repair.mzidentml.peak_lists import peak_lists, term_in
from xlvalidate.repair.writer.edits import AddChild, Change, SetAttribute

# In place of the id of a SpectraData. No id can hold it.
_EVERY = "\0"
# Of formats that share a form, the one that says nothing of the instrument.
_FORMATS = (
    INDEX_ID_FORMAT,
    SCAN_ID_FORMAT,
    THERMO_ID_FORMAT,
    SPECTRUM_ID_FORMAT,
    MASCOT_QUERY_ID_FORMAT,
    "MS:1000769",
    "MS:1000770",
)


class WrittenIds(Listener):
    """For the id of each SpectraData: the spectrumID and the place of each of its results."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.ids: dict[str | None, list[str]] = defaultdict(list)
        self.places: dict[str | None, array[int]] = defaultdict(partial(array, "q"))

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        ref = node.attrs.get("spectraData_ref")
        self.ids[ref].append(node.attrs.get("spectrumID") or "")
        self.places[ref].append(node.place)


def common_format(context: RepairContext, name: str) -> str | None:
    """The format whose form every id of a SpectraData has."""
    results = context.use(WrittenIds).ids[name]
    ids = [one for result in results for one in (ids_in(result) if "," in result else (result,))]
    patterns = ((each, form_of(each, context.vocabulary).pattern) for each in _FORMATS if ids)
    found = next((each for each, p in patterns if p and all(map(p.fullmatch, ids))), None)
    term = context.vocabulary.get(found or "")
    if term and len(ids) > len(results) and context.release == "1.2":
        combined = context.vocabulary.named(term.name + COMBINED_SUFFIX, "MS")
        return combined[0].accession if combined else found
    return found


def is_refuted(context: RepairContext, name: str, catalogue: Catalogue, id_format: str) -> bool:
    """Whether, under this format, most ids of a SpectraData lead to another precursor."""
    balance = 0
    for result in peak_lists(context).results.get(name, ()):
        spectra = (catalogue.find(one, id_format) for one in ids_in(result.spectrum_id))
        known = [spectrum for spectrum in spectra if spectrum and spectrum.precursor_mz]
        if known and any(mz for mz, _ in result.precursors):
            balance += 1 if any(map(result.is_confirmed_by, known)) else -1
    return balance < 0


class SpectrumIdForms(Repair):
    """Corrects a SpectrumIDFormat to fit the ids or, on an answer, the ids to fit the spectra."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._written = context.use(WrittenIds)
        # The rule that the results of each SpectraData break.
        self._sources: dict[str, str] = {}

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        if isinstance(where, Node) and "spectraData_ref" in where.attrs:
            self._sources.setdefault(where.attrs["spectraData_ref"] or "", rule)
            place = 0
        elif isinstance(where, Node):
            # A rule that speaks once for the file speaks of every SpectraData.
            self._sources.setdefault(_EVERY, rule)
        self.broken_rules.setdefault(place, rule)

    def plan_edits(self) -> None:
        for name, data in self.index.spectra_data.items():
            declared = data and term_in(data, "SpectrumIDFormat")
            if not (data and declared and self._written.ids[name]):
                continue
            places = (data.place, *self._written.places[name])
            rule = self._sources.get(name) or next(
                filter(None, map(self.broken_rules.get, places)), None
            )
            if COMBINED_ID_FORMAT in (declared[1], *self.vocabulary.ancestors(declared[1])):
                rule = rule or self._sources.get(_EVERY)
            if rule:
                self._mend(rule, name, *declared)

    def _mend(self, rule: str, name: str, place: int, declared: str) -> None:
        terms, common = self.context.terms, common_format(self.context, name)
        shelf = peak_lists(self.context)
        catalogue = shelf.catalogue(name)
        # With the peak list at hand, the ids must also lead to spectra under the new format.
        ids = (one for written in self._written.ids[name] for one in ids_in(written))
        found = not catalogue or all(catalogue.find(one, common) for one in ids)
        if common and common != declared and found:
            if catalogue and is_refuted(self.context, name, catalogue, common):
                self.needs(
                    rule,
                    f"Read as {terms.label(common)}, most ids lead to spectra of other precursors "
                    f"in {catalogue.peak_list}. Check the ids, and that this list was searched.",
                )
                return
            what = (
                f"Declared {terms.label(common)}, the form of all its ids, "
                f"not {terms.label(declared)}."
            )
            self.plan.add(place, Change(rule, what), *terms.retermed(common))
        elif catalogue is None:
            step = shelf.how_to_give(name)
            self.needs(rule, f"These ids can only be mended from their spectra. {step}")
        else:
            self._from_peak_list(rule, shelf.results[name], catalogue, place, declared)

    def _from_peak_list(
        self,
        rule: str,
        results: list[Citation],
        catalogue: Catalogue,
        place: int,
        declared: str,
    ) -> None:
        terms, is_mzml = self.context.terms, catalogue.format == "mzML"
        spectra = [catalogue.find(result.spectrum_id, declared) for result in results]
        unsure = sum(not r.is_confirmed_by(s) for r, s in zip(results, spectra, strict=True))
        titles = [spectrum.id for spectrum in catalogue.spectra if spectrum.id]
        if unsure or len(set(titles)) < len(titles):
            why = (
                f"does not confirm {plural(unsure, 'result')} by id and precursor"
                if unsure
                else "gives several spectra one title"
            )
            self.needs(rule, f"{catalogue.peak_list} {why}, so no id is changed.")
            return
        ids = [
            spectrum.id if is_mzml else f"index={spectrum.position}"
            for spectrum in spectra
            if spectrum
        ]
        changed = [
            (r, s, i) for r, s, i in zip(results, spectra, ids, strict=True) if r.spectrum_id != i
        ]
        wanted = MZML_ID_FORMAT if is_mzml else INDEX_ID_FORMAT
        if not changed:
            if wanted != declared:
                what = (
                    f"Declared {terms.label(wanted)}, as the peak list shows, "
                    f"not {terms.label(declared)}."
                )
                self.plan.add(place, Change(rule, what), *terms.retermed(wanted))
            return
        evidence = (
            f"{catalogue.peak_list} has the spectrum of each of the {len(results):,} results, "
            "with its "
            f"precursor. For example, '{brief(changed[0][0].spectrum_id)}' would become "
            f"'{brief(changed[0][2])}'."
        )
        if (
            answer := self.ask(rule, Question("spectrum-ids", evidence, (FROM_PEAK_LIST,)))
        ) is None:
            return
        change = assumed(
            rule,
            "Gave a result the id that its spectrum has in the peak list. A title stays as a term.",
            answer,
        )
        for result, spectrum, new_id in changed:
            is_title = not is_mzml and spectrum and spectrum.id == result.spectrum_id.strip()
            kept = (
                terms.term(SPECTRUM_TITLE, result.spectrum_id)
                if is_title and result.spot.place not in peak_lists(self.context).titled
                else new("userParam", name="former spectrumID", value=result.spectrum_id)
            )
            self.plan.add(
                result.spot.place, change, SetAttribute("spectrumID", new_id), AddChild(kept)
            )
            self.context.fingerprints.allow(SPECTRUM, result.spot.place)
        if wanted != declared:
            self.plan.follow(place, change, *terms.retermed(wanted))
