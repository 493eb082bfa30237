"""Each list against the search that produced it."""

import re

from xlvalidate.core.accessions import (
    ENGINE_PEPTIDE_STATISTIC,
    ENGINE_PSM_STATISTIC,
    ENGINE_SCORE,
    PEPTIDE_STATISTIC,
    PMF_SEARCH,
    PSM_STATISTIC,
)
from xlvalidate.core.records import Node, Param, Shape, Spot
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_batch, per_shape
from xlvalidate.model.index import Index

# The branches of PSI-MS that hold scores and error rates.
_SCORES = frozenset(
    (
        ENGINE_PSM_STATISTIC,
        ENGINE_SCORE,
        PEPTIDE_STATISTIC,
        PSM_STATISTIC,
        ENGINE_PEPTIDE_STATISTIC,
        "MS:1002701",
    )
)
_SCORE_NAME = re.compile(r"score|value|prob|fdr|expect|corr|confiden|\bpep\b|log", re.IGNORECASE)


class Searches(Check):
    """Finds lists without any score, or with results from spectra that were not searched."""

    name = "searches"
    faults = ("spectra", "unscored")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        # By list: the first result from each SpectraData; the first item; whether any has a score.
        self._sources: dict[str | None, dict[str | None, Spot]] = {}
        self._first_items: dict[str | None, Spot] = {}
        self._scored: set[str | None] = set()

    @per_batch("SpectrumIdentificationList/SpectrumIdentificationResult")
    def _results(self, results: Table) -> None:
        lists, refs = results.by_shape(_list_of), results.attribute("spectraData_ref")
        for name, ref, place, owner in zip(lists, refs, results.places, results.ids(), strict=True):
            if ref not in (sources := self._sources.setdefault(name, {})):
                sources[ref] = Spot(place, owner)

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> None:
        name = _list_of(sample.shape)
        protocol = self._index.protocol_of(sample)
        # A mass fingerprint scores proteins, not their peptides.
        if not (protocol and PMF_SEARCH in protocol.terms):
            self._first_items.setdefault(name, sample.spot())
        if name not in self._scored and any(map(self._may_be_score, sample.shape.params)):
            self._scored.add(name)

    def _may_be_score(self, param: Param) -> bool:
        term = self.vocabulary.get(param.accession or "")
        if term is None:
            return not param.free_text or bool(_SCORE_NAME.search(param.name or ""))
        if term.pattern or "xsd:boolean" in term.value_types:
            return bool(term.better)
        above = self.vocabulary.ancestors(term.accession)
        return bool(term.better or above & _SCORES or "score" in term.name.lower())

    def finish(self) -> None:
        for name, spot in self._first_items.items():
            if name not in self._scored:
                self.report("unscored", spot, list=brief(name or ""))
        for name, sources in self._sources.items():
            self._spectra(name or "", sources)

    def _spectra(self, name: str, sources: dict[str | None, Spot]) -> None:
        searches, known = self._index.searches.get(name, []), self._index.spectra_data
        given = [node for search in searches for node in search.all("InputSpectra")]
        inputs = dict.fromkeys(node.attrs.get("spectraData_ref") or "" for node in given)
        if not (inputs and inputs.keys() <= known.keys()):
            return
        for ref, spot in sources.items():
            if ref in known and ref not in inputs:
                self.report(
                    "spectra",
                    spot,
                    related=[(searches[0].place, "the search")],
                    spectra=brief(ref or ""),
                    list=brief(name),
                    inputs=lambda: listed([f"'{brief(one)}'" for one in inputs]),
                )


def _list_of(shape: Shape) -> str | None:
    return shape.container.attrs.get("id") if shape.container else None
