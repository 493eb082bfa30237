"""Whether the results of one peak list name their own spectra, and if not, why."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from operator import itemgetter
from typing import NamedTuple

from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.core.accessions import INDEX_ID_FORMAT, SINGLE_SPECTRUM_ID_FORMAT
from xlvalidate.core.records import Spot
from xlvalidate.core.text import brief, listed
from xlvalidate.formats.spectra import Catalogue, Precursor, Spectrum, split_ids
from xlvalidate.model.spectra_data import FORMAT_NAMES, Citation, SpectraData

_NUMBER = re.compile(r"(?:(?:^|\s)(\w+)=|^)(\d{1,18})$")
# A slip in numbering must account for this share of the results that are astray.
_EXPLAINED = 0.8
_SAMPLE = 50


class Slip(NamedTuple):
    """Another way to read the number in a spectrumID: as a scan or a place, after a step."""

    as_scan: bool
    step: int


def judge(
    source: SpectraData,
    catalogue: Catalogue,
    citations: list[Citation],
    tolerances: Mapping[str, float],
    report: Callable[..., None],
) -> None:
    spectra = _Spectra(source, catalogue, tolerances)
    absent, astray = [], []
    odd: dict[int, str] = {}
    for citation in citations:
        named = spectra.named(citation)
        found = [spectrum for spectrum in named.values() if spectrum]
        odd.update((it.position, it.odd_number) for it in found if it.odd_number)
        if len(found) < len(named):
            absent.append((citation, next(key for key in named if not named[key])))
        elif all(spectra.agrees(citation, spectrum) is False for spectrum in found):
            astray.append((citation, found[0]))
        elif offered := spectra.other_charges(citation, found):
            written = _either([charge for _, charge in citation.precursors if charge])
            values = {"written": written, "actual": _either(offered)}
            report("charge", citation.spot, spectrum=brief(citation.spectrum_id), **values)
    if odd:
        report("number", source.spot, count=f"{len(odd):,}", text=next(iter(odd.values())))

    # The ids of another format name nothing here, and the format has been reported.
    declared = FORMAT_NAMES.get(source.file_format or "", catalogue.format)
    if declared != catalogue.format and len(absent) == len(citations):
        return
    wrong = sorted((it for it, _ in (*absent, *astray)), key=lambda it: it.spot.place)
    cause, explained = spectra.explain(wrong, citations)
    if explained:
        counts = {"count": f"{len(explained):,}", "total": f"{len(citations):,}"}
        report("shift", min(explained), cause=cause, **counts)
    for citation, spectrum_id in absent:
        advice = "" if citation.spot in explained else partial(spectra.suggestion, citation)
        missing = {"spectrum": brief(spectrum_id), "holds": spectra.contents}
        report("spectrum", citation.spot, suggestion=advice, **missing)
    for citation, spectrum in astray:
        if citation.spot not in explained:
            mz = _mz(citation) or 0
            report(
                "precursor",
                citation.spot,
                spectrum=brief(citation.spectrum_id),
                written=f"{mz:.4f}",
                actual=f"{spectrum.nearest_precursor(mz).mz or spectrum.isolation_mz:.4f}",
                suggestion=partial(spectra.suggestion, citation),
            )


class _Spectra:
    def __init__(
        self, source: SpectraData, catalogue: Catalogue, tolerances: Mapping[str, float]
    ) -> None:
        self._catalogue = catalogue
        self._id_format = source.id_format
        self._ppm, self._least = tolerances.get("ppm", 0), tolerances.get("mz", 0)
        self._isotopes = tolerances.get("isotopes", 0)

    def named(self, citation: Citation) -> dict[str, Spectrum | None]:
        catalogue, text = self._catalogue, citation.spectrum_id
        if self._id_format == SINGLE_SPECTRUM_ID_FORMAT and len(catalogue.spectra) == 1:
            return {text: catalogue.spectra[0]}
        # A title can hold a comma too.
        if whole := catalogue.find(text, self._id_format, _mz(citation)):
            return {text: whole}
        return {one: catalogue.find(one, self._id_format) for one in split_ids(text)}

    def agrees(self, citation: Citation, spectrum: Spectrum) -> bool | None:
        """Whether any item has any of its precursors. None when a side has none."""
        precursors = [precursor for precursor in spectrum.cited_as if precursor.mz]
        if not (precursors and _mz(citation)):
            return None
        return any(self._has(citation, precursor) for precursor in precursors)

    def other_charges(self, citation: Citation, spectra: list[Spectrum]) -> list[int]:
        """The charges of the precursors that the items have, if no item has one of them."""
        offered = [precursor for spectrum in spectra for precursor in spectrum.cited_as]
        if len(offered) > 1:
            offered = [it for it in offered if not it.mz or self._has(citation, it)] or offered
        if not all(precursor.charges for precursor in offered):
            return []
        charges = [charge for precursor in offered for charge in precursor.charges]
        # Peak lists of negative ions often leave out the sign.
        written = {abs(charge) for _, charge in citation.precursors if charge}
        return charges if written and written.isdisjoint(map(abs, charges)) else []

    def _has(self, citation: Citation, precursor: Precursor) -> bool:
        """Whether any item has its m/z, or that of an isotope."""
        for mz, charge in citation.precursors:
            if mz and precursor.mz:
                gap, allowed = abs(mz - precursor.mz), self._allowed(mz)
                if gap <= allowed:
                    return True
                for one in (charge,) if charge else precursor.charges:
                    size = min(abs(one), 1000)
                    if abs(isotope_residual(gap * size, self._isotopes)) <= allowed * size:
                        return True
        return False

    def _allowed(self, mz: float) -> float:
        return max(self._least, abs(mz) * self._ppm * 1e-6)

    def explain(self, wrong: list[Citation], citations: list[Citation]) -> tuple[str, set[Spot]]:
        """The slip in numbering that accounts for most of them, and those results."""
        votes = Counter(slip for citation in wrong[:_SAMPLE] for slip in self._slips(citation))
        if len(wrong) < 2 or not votes:
            return "", set()
        slip = min(votes, key=lambda it: (-votes[it], abs(it.step), it.as_scan))
        explained = [citation for citation in wrong if self._fits(citation, slip)]
        if len(explained) < _EXPLAINED * len(wrong):
            return "", set()
        everywhere = all(self._fits(it, slip) for it in citations if it.spot < explained[0].spot)
        everywhere &= len(explained) * 2 > len(citations)
        key, _ = _numbered(explained[0]) or ("", 0)
        by_scan = key.startswith("scan") or (not key and self._id_format != INDEX_ID_FORMAT)
        return _cause(slip, by_scan, everywhere), {citation.spot for citation in explained}

    def _slips(self, citation: Citation) -> Iterator[Slip]:
        if numbered := _numbered(citation):
            for spectrum in self._with_precursor(citation):
                yield Slip(False, spectrum.position - numbered[1])
                if (scan := self._scans.get(spectrum.position)) is not None:
                    yield Slip(True, scan - numbered[1])

    def _fits(self, citation: Citation, slip: Slip) -> bool:
        find = self._catalogue.by_scan.get if slip.as_scan else self._catalogue.at
        spectrum = find(numbered[1] + slip.step) if (numbered := _numbered(citation)) else None
        return bool(spectrum and self.agrees(citation, spectrum))

    def suggestion(self, citation: Citation) -> str:
        found = self._with_precursor(citation)
        return (
            f"The item's precursor is that of {self._label(found[0])}." if len(found) == 1 else ""
        )

    def contents(self) -> str:
        spectra = self._catalogue.spectra
        if len(spectra) < 2:
            return f"one spectrum, {self._label(spectra[0])}" if spectra else "no spectra"
        ends = self._label(spectra[0]), self._label(spectra[-1])
        return f"{len(spectra):,} spectra, from {ends[0]} to {ends[1]}"

    def _label(self, spectrum: Spectrum) -> str:
        if self._catalogue.format in ("mzML", "mzXML") and self._id_format != INDEX_ID_FORMAT:
            return f"'{brief(spectrum.id)}'"
        if self._id_format != INDEX_ID_FORMAT and spectrum.position in self._scans:
            return f"'scan={self._scans[spectrum.position]}'"
        return f"'index={spectrum.position}'"

    def _with_precursor(self, citation: Citation) -> list[Spectrum]:
        if not (mz := _mz(citation)):
            return []
        first = bisect_left(self._by_mz, mz - self._allowed(mz), key=itemgetter(0))
        last = bisect_right(self._by_mz, mz + self._allowed(mz), key=itemgetter(0))
        positions = dict.fromkeys(at for _, at in self._by_mz[first : min(last, first + _SAMPLE)])
        return [self._catalogue.spectra[position] for position in positions]

    @cached_property
    def _by_mz(self) -> list[tuple[float, int]]:
        """The m/z of every precursor, with the position of its spectrum."""
        spectra = self._catalogue.spectra
        return sorted((mz, it.position) for it in spectra for mz, _ in it.cited_as if mz)

    @cached_property
    def _scans(self) -> dict[int, int]:
        return {spectrum.position: scan for scan, spectrum in self._catalogue.by_scan.items()}


def _cause(slip: Slip, by_scan: bool, everywhere: bool) -> str:
    if slip == (False, -1) and not by_scan and everywhere:
        return "the indexes count from 1, and must count from 0"
    if slip == (True, 0) and not by_scan:
        return "the numbers are scan numbers, not places in the file"
    if not slip.as_scan and by_scan and slip.step in (0, -1):
        return "the numbers are places in the file, not scan numbers"
    numbers = "scan numbers" if by_scan else "indexes"
    if slip == (by_scan, 0):
        return "the numbers are right, but the ids are not written as the peak list has them"
    if slip.as_scan != by_scan:
        return f"the {numbers} follow another numbering than the peak list's"
    return f"their {numbers} are too {'low' if slip.step > 0 else 'high'} by {abs(slip.step):,}"


def _numbered(citation: Citation) -> tuple[str, int] | None:
    found = _NUMBER.search(citation.spectrum_id[-80:])
    return (found[1] or "", int(found[2])) if found else None


def _mz(citation: Citation) -> float | None:
    return next((mz for mz, _ in citation.precursors if mz), None)


def _either(charges: list[int]) -> str:
    return listed([str(charge) for charge in dict.fromkeys(charges)], "or")
