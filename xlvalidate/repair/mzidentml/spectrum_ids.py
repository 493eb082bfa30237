"""The declared form of spectrum ids, and, on an answer, the ids themselves."""

from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import brief, plural
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.run import Run
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.formats.spectra import Catalogue
from xlvalidate.model.id_formats import COMBINED, COMBINED_SUFFIX, MZML_ID, form_of, ids_in
from xlvalidate.questions.topics import FROM_PEAK_LIST, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.fingerprints import SPECTRUM
from xlvalidate.repair.mzidentml.peak_lists import (
    GIVE_SPECTRA,
    TITLE,
    CitedSpectrum,
    peak_lists,
    term_in,
)
from xlvalidate.repair.writer.edits import AddChild, Change, SetAttribute

if TYPE_CHECKING:
    from xlvalidate.repair.run import RepairRun

_BY_INDEX = "MS:1000774"
# In place of the id of a SpectraData. No id can hold it.
_EVERY = "\0"
# Of formats that share a form, the one that says nothing of the instrument.
_FORMATS = (
    _BY_INDEX,
    "MS:1000776",
    "MS:1000768",
    "MS:1000777",
    "MS:1001528",
    "MS:1000769",
    "MS:1000770",
)


class WrittenIds(Check):
    """For the id of each SpectraData: the spectrumID and the place of each of its results."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.ids: dict[str | None, list[str]] = defaultdict(list)
        self.places: dict[str | None, array[int]] = defaultdict(partial(array, "q"))

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        ref = node.attrs.get("spectraData_ref")
        self.ids[ref].append(node.attrs.get("spectrumID") or "")
        self.places[ref].append(node.place)


def common_format(run: "RepairRun", name: str) -> str | None:
    """The format whose form every id of a SpectraData has."""
    results = run.use(WrittenIds).ids[name]
    ids = [one for result in results for one in (ids_in(result) if "," in result else (result,))]
    patterns = ((each, form_of(each, run.vocabulary).pattern) for each in _FORMATS if ids)
    found = next((each for each, p in patterns if p and all(map(p.fullmatch, ids))), None)
    term = run.vocabulary.get(found or "")
    if term and len(ids) > len(results) and run.release == "1.2":
        combined = run.vocabulary.named(term.name + COMBINED_SUFFIX, "MS")
        return combined[0].accession if combined else found
    return found


class SpectrumIdForms(Repair):
    def __init__(self, run: "RepairRun") -> None:
        super().__init__(run)
        self._written = run.use(WrittenIds)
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
            if COMBINED in (declared[1], *self.vocabulary.ancestors(declared[1])):
                rule = rule or self._sources.get(_EVERY)
            if rule:
                self._mend(rule, name, *declared)

    def _mend(self, rule: str, name: str, place: int, declared: str) -> None:
        terms, common = self.run.terms, common_format(self.run, name)
        shelf = peak_lists(self.run)
        catalogue = shelf.catalogue(name)
        # With the peak list at hand, the ids must also lead to spectra under the new format.
        ids = (one for written in self._written.ids[name] for one in ids_in(written))
        found = not catalogue or all(catalogue.find(one, common) for one in ids)
        if common and common != declared and found:
            what = (
                f"Declared {terms.label(common)}, the form of all its ids, "
                f"not {terms.label(declared)}."
            )
            self.plan.add(place, Change(rule, what), *terms.retermed(common))
        elif catalogue is None:
            self.needs(rule, f"These ids can only be mended from their spectra. {GIVE_SPECTRA}")
        else:
            self._from_peak_list(rule, shelf.results[name], catalogue, place, declared)

    def _from_peak_list(
        self,
        rule: str,
        results: list[CitedSpectrum],
        catalogue: Catalogue,
        place: int,
        declared: str,
    ) -> None:
        terms, is_mzml = self.run.terms, catalogue.format == "mzML"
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
        wanted = MZML_ID if is_mzml else _BY_INDEX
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
                terms.term(TITLE, result.spectrum_id)
                if is_title and not result.has_title
                else new("userParam", name="former spectrumID", value=result.spectrum_id)
            )
            self.plan.add(result.place, change, SetAttribute("spectrumID", new_id), AddChild(kept))
            self.run.fingerprints.allow(SPECTRUM, result.place)
        if wanted != declared:
            self.plan.follow(place, change, *terms.retermed(wanted))
