"""How PRIDE's reader finds a spectrum, which is stricter than the specification."""

import ntpath
import re
from collections import Counter
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

from xlvalidate.checks.submission.peak_lists import PeakLists
from xlvalidate.core.accessions import (
    COMBINED_ID_FORMAT,
    INDEX_ID_FORMAT,
    SINGLE_SPECTRUM_ID_FORMAT,
)
from xlvalidate.core.records import Node
from xlvalidate.core.streams import Source
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.model.spectra_data import FORMAT_NAMES, Citation, SpectraData

if TYPE_CHECKING:
    from xlvalidate.formats.spectra import Catalogue, Spectrum

_INDEX = re.compile(r"index=(\d{1,18})|\s*(\d{1,18})\s*$")


class PrideSpectra(Check):
    """Finds the peak lists and cited spectra that PRIDE's reader cannot locate or parse."""

    name = "pride-spectra"
    faults = (
        *("format", "id-format", "place", "text", "id"),
        *("precursor", "arrays", "unindexed", "confused", "ms2-index"),
    )
    format = "mzIdentML"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        peak_lists = context.use(PeakLists)
        peak_lists.look_beside = True
        peak_lists.listeners.append(self._judge)

    @on("SpectraData")
    def _spectra_data(self, node: Node) -> None:
        source = SpectraData.of(node)
        format, id_format = FORMAT_NAMES.get(source.file_format or ""), source.id_format
        if source.file_format and format in (None, "mzXML"):
            self.report("format", node, term=self._named(source.file_format))
        elif (
            format in ("MGF", "MS2")
            and id_format
            and id_format not in (INDEX_ID_FORMAT, SINGLE_SPECTRUM_ID_FORMAT)
        ):
            combined = id_format == COMBINED_ID_FORMAT or self.vocabulary.is_child_of(
                id_format, COMBINED_ID_FORMAT
            )
            if not combined:
                self.report("id-format", node, format=format, term=self._named(id_format))

    def _named(self, accession: str) -> str:
        term = self.vocabulary.get(accession)
        return term.label if term else brief(accession)

    def _judge(
        self, source: SpectraData, catalogue: "Catalogue", citations: list[Citation]
    ) -> None:
        if FORMAT_NAMES.get(source.file_format or "") != catalogue.format:
            return
        name = catalogue.peak_list
        if problem := _misplaced(source, catalogue):
            self.report("place", source.spot, name=name, problem=problem)
        if catalogue.format == "mzML":
            found = self._by_id(catalogue, citations)
        elif catalogue.format == "mzXML" or source.id_format not in (
            INDEX_ID_FORMAT,
            SINGLE_SPECTRUM_ID_FORMAT,
        ):
            return
        else:
            found = self._by_index(source, catalogue, citations)
        odd = {it.position: has for _, it in found if (has := _odd_precursor(it))}
        if catalogue.format == "mzML":
            odd |= self._mzml(source, catalogue, {spectrum.position for _, spectrum in found})
        for citation, spectrum in found:
            if spectrum.position in odd:
                spectrum_id, has = brief(citation.spectrum_id), odd[spectrum.position]
                values: dict[str, Any] = {"spectrum": spectrum_id, "name": name, "has": has}
                self.report("precursor", citation.spot, cause_key=(name, has), **values)

    def _mzml(self, source: SpectraData, catalogue: "Catalogue", cited: set[int]) -> dict[int, str]:
        """Reports the arrays, once for each cause, and returns what is odd about precursors."""
        from xlvalidate.checks.submission.pride_mzml import odd_spectra

        precursors: dict[int, str] = {}
        first: dict[str, int] = {}
        counts: Counter[str] = Counter()
        for position, fault, problem in odd_spectra(catalogue.peak_list, cited):
            if fault == "precursor":
                precursors[position] = problem
            else:
                first.setdefault(problem, position)
                counts[problem] += 1
        for problem, position in first.items():
            self.report(
                "arrays",
                source.spot,
                name=catalogue.peak_list,
                count=f"{counts[problem]:,}",
                spectrum=brief(catalogue.spectra[position].id),
                problem=problem,
            )
        return precursors

    def _by_id(
        self, catalogue: "Catalogue", citations: list[Citation]
    ) -> "list[tuple[Citation, Spectrum]]":
        by_id = {spectrum.id: spectrum for spectrum in catalogue.spectra}
        for citation in citations:
            text = citation.spectrum_id
            # A spectrum that is not there under any reading has a finding of its own.
            if text not in by_id and (meant := catalogue.find(text)):
                self.report("id", citation.spot, spectrum=brief(text), wanted=brief(meant.id))
        return [(it, by_id[it.spectrum_id]) for it in citations if it.spectrum_id in by_id]

    def _by_index(
        self, source: SpectraData, catalogue: "Catalogue", citations: list[Citation]
    ) -> "list[tuple[Citation, Spectrum]]":
        from xlvalidate.checks.submission.pride_ms2 import misindexed
        from xlvalidate.checks.submission.pride_text import odd_text

        found = []
        for citation in citations:
            text = citation.spectrum_id
            if source.id_format == SINGLE_SPECTRUM_ID_FORMAT:
                spectrum = catalogue.at(0)
            elif index := _INDEX.match(text):
                spectrum = catalogue.at(int(index[1] or index[2]))
            else:
                spectrum = None
                meant = catalogue.find(text)
                # A list of ids has a finding of its own.
                if meant or "," not in text:
                    wanted = f"index={meant.position if meant else 'N'}"
                    self.report("id", citation.spot, spectrum=brief(text), wanted=wanted)
            if spectrum:
                found.append((citation, spectrum))
        cited = [spectrum for _, spectrum in found]
        positions = {spectrum.position for spectrum in cited}
        if problem := odd_text(catalogue, positions):
            self.report("text", source.spot, name=catalogue.peak_list, problem=problem)
        elif catalogue.format == "MGF":
            self._titles(source, catalogue, cited)
        elif problem := misindexed(catalogue.peak_list, positions):
            self.report("ms2-index", source.spot, name=catalogue.peak_list, problem=problem)
        return found

    def _titles(self, source: SpectraData, catalogue: "Catalogue", cited: "list[Spectrum]") -> None:
        """The reader counts titles, not spectra, and keeps the last spectrum of each title."""
        titled = [spectrum for spectrum in catalogue.spectra if spectrum.id]
        seen = list({spectrum.id: spectrum for spectrum in titled}.values())
        lost = [spectrum for spectrum in cited if spectrum.position >= len(seen)]
        if wrong := lost or [it for it in cited if seen[it.position] is not it]:
            self.report(
                "unindexed" if lost else "confused",
                source.spot,
                name=catalogue.peak_list,
                spectra=f"{len(catalogue.spectra):,}",
                titles=f"{len(seen):,}",
                spectrum=f"index={wrong[0].position}",
            )


def _misplaced(source: SpectraData, catalogue: "Catalogue") -> str:
    peak_list, wanted = catalogue.peak_list, ntpath.basename(unquote(source.location))
    if peak_list.name not in (wanted, f"{wanted}.gz"):
        if unquote(peak_list.name) != peak_list.name:
            return f"it decodes the per cent signs in location, and looks for '{wanted}'"
        if wanted.lower().startswith("file:"):
            return f"it takes the name in location to be '{wanted}'"
        return "the accents in its name are encoded otherwise than those in location"
    if wanted.endswith(".gz"):
        return "location must name it without .gz"
    stored = Source(peak_list.path, member=peak_list.member)
    stored.head()
    layers = stored.layers[1:] if peak_list.member else stored.layers
    if layers not in ([], ["gzip"]):
        return f"it does not unpack {layers[-1]} under that name"
    if bool(layers) != (peak_list.name != wanted):
        return "only a gzipped file ends in .gz"
    if peak_list.member is None:
        return ""
    if peak_list.path.suffix != ".zip":
        return "the name of an archive must end in .zip, in small letters"
    if peak_list.member != wanted:
        return "in a zip archive it must be at the top, in no folder, and not gzipped"
    return ""


def _odd_precursor(spectrum: "Spectrum") -> str:
    if spectrum.odd_number:
        return f"'{spectrum.odd_number}' for a number of its precursor"
    return (
        "" if spectrum.precursor_mz is not None and spectrum.precursor_count else "no precursor m/z"
    )
