"""The text of new results and their items."""

from collections.abc import Callable, Iterable, Iterator

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.accessions import (
    CROSSLINK_ITEM,
    LOOPLINK_ITEM,
    SCAN_NUMBER,
    SCAN_START_TIME,
    SECOND,
    SPECTRUM_TITLE,
)
from xlvalidate.core.sharing import Memo
from xlvalidate.formats.mzidentml.writing.content import Analyte, Match, Result, Score
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.formats.mzidentml.writing.escaping import escaped
from xlvalidate.formats.mzidentml.writing.params import Params
from xlvalidate.formats.mzidentml.writing.style import indented

_VALUE = "THE_VALUE"
_RESULT_TERMS, _ITEM_TERMS = 5, 6


class _Blank:
    """The text of a parameter, before and after its value."""

    def __init__(self, element: NewElement, depth: int) -> None:
        self.before, _, self.after = indented(element, depth).rpartition(_VALUE)

    def filled(self, value: object) -> str:
        return f"{self.before}{value}{self.after}"


class ResultWriter:
    """Writes the results of one list. It builds no elements, since there can be millions."""

    def __init__(self, params: Params, peptide_id: Callable[[Analyte, int], str]) -> None:
        self._params, self._peptide_id = params, peptide_id
        self._pair = _Blank(params.term(CROSSLINK_ITEM, _VALUE), _ITEM_TERMS)
        self._loop = indented(params.term(LOOPLINK_ITEM), _ITEM_TERMS)
        self._title = _Blank(params.term(SPECTRUM_TITLE, _VALUE), _RESULT_TERMS)
        self._scan = _Blank(params.term(SCAN_NUMBER, _VALUE), _RESULT_TERMS)
        self._time = _Blank(params.term(SCAN_START_TIME, _VALUE, SECOND), _RESULT_TERMS)
        self._scores = Memo(self._score_blanks)

    def texts(self, results: Iterable[Result]) -> Iterator[str]:
        matches = 0
        for number, result in enumerate(results, 1):
            spectrum = escaped(result.spectrum_id, '"')
            text = (
                f'\n        <SpectrumIdentificationResult id="r{number}" spectrumID="{spectrum}"'
                f' spectraData_ref="{result.spectra_data_id}">'
            )
            for match in result.matches:
                matches += 1
                text += self._items(match, matches)
            if result.title:
                text += self._title.filled(escaped(result.title, '"'))
            if result.scan is not None:
                text += self._scan.filled(result.scan)
            if result.retention_seconds is not None:
                text += self._time.filled(round(result.retention_seconds, 4))
            yield text + "\n        </SpectrumIdentificationResult>"

    def _items(self, match: Match, number: int) -> str:
        analyte, charge = match.analyte, match.charge
        shared = f' chargeState="{charge}" experimentalMassToCharge="{match.mz!r}"'
        if analyte.mass is not None:
            shared += f' calculatedMassToCharge="{mz_of(analyte.mass, charge):.6f}"'
        shared += f' rank="{match.rank}" passThreshold="{"true" if match.passes else "false"}"'
        pair = self._pair.filled(number) if len(analyte.peptides) > 1 else ""
        scores = [*zip(self._scores[match.scores], match.values, strict=True)]
        text = ""
        for index, peptide in enumerate(analyte.peptides):
            text += (
                f'\n          <SpectrumIdentificationItem id="i{number}_{index}"{shared}'
                f' peptide_ref="{self._peptide_id(analyte, index)}">'
            )
            for place in range(len(peptide.places)):
                text += (
                    "\n            <PeptideEvidenceRef"
                    f' peptideEvidence_ref="e{analyte.number}_{index}_{place}"/>'
                )
            text += pair
            if any([change.in_loop for change in peptide.changes]):  # noqa: C419
                text += self._loop
            for (scored, blank), value in scores:
                if scored is None or scored == index:
                    text += f"{blank.before}{value!r}{blank.after}"
            text += "\n          </SpectrumIdentificationItem>"
        return text

    def _score_blanks(self, scores: tuple[Score, ...]) -> list[tuple[int | None, _Blank]]:
        blanks = []
        for score in scores:
            if score.accession:
                element = self._params.term(score.accession, _VALUE)
            else:
                element = new("userParam", name=score.name, value=_VALUE, type="xsd:double")
            blanks.append((score.peptide, _Blank(element, _ITEM_TERMS)))
        return blanks


def mz_of(mass: float, charge: int) -> float:
    """The m/z of a neutral mass that has gained or lost protons."""
    return (mass + charge * PROTON) / abs(charge)
