"""What a file holds, for the report: its producer, crosslinkers, matches and mass errors."""

from collections import Counter, defaultdict
from typing import Any

from xlvalidate.chemistry.isotopes import MOST_ISOTOPES, isotope_residual
from xlvalidate.core.records import Node
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_batch
from xlvalidate.findings import FileReport
from xlvalidate.model.matches import Matches
from xlvalidate.model.software import is_ours

_MOST_NAMES = 20
_MOST_BINS = 60
_FINEST_PPM = 0.1
_WIDEST_PPM = 2000
# These write the results of other programs, and a protocol names only the search engine.
_TOOLKITS = {"MS:1000752": "OpenMS", "MS:1000615": "ProteoWizard", "MS:1002237": "mzidLib"}


class Summary(Check):
    """Gathers the summary of an mzIdentML file for its report. It finds no faults."""

    name = "summary"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._index = self._matches.index
        self._kinds: dict[str, int] = defaultdict(int)
        self._errors: dict[int, int] = defaultdict(int)
        self._results = 0
        self._provider: str | None = None

    @on("Provider")
    def _provided(self, node: Node) -> None:
        self._provider = node.attrs.get("analysisSoftware_ref")

    @per_batch("SpectrumIdentificationResult")
    def _count(self, results: Table) -> None:
        self._results += len(results)
        for match in self._matches.latest:
            self._kinds[match.kind] += 1
            if match.passes and match.mz and match.calculated_mz and match.charge:
                gap = (match.mz - match.calculated_mz) * match.charge
                if 0.5 <= abs(gap) < MOST_ISOTOPES + 0.5:
                    gap = isotope_residual(gap)
                ppm = gap / match.charge / match.calculated_mz * 1e6
                if abs(ppm) < _WIDEST_PPM:
                    self._errors[round(ppm / _FINEST_PPM)] += 1

    def conclude(self, file: FileReport) -> None:
        if file.format is None:
            return
        index = self._index
        software = {key: node for key, node in index.software.items() if node}
        kinds = {kind: count for kind, count in self._kinds.items() if kind != "unpaired"}
        file.summary.update(
            producer=self._producer(software),
            software=list(dict.fromkeys(map(_software_name, software.values())))[:_MOST_NAMES],
            crosslinkers=self._crosslinkers()[:_MOST_NAMES],
            matches=dict(sorted(kinds.items())),
            contents={
                "proteins": len(index.all_proteins),
                "peptides": len(index.all_peptides),
                "spectra": self._results,
                "peak lists": len(index.spectra_data),
            },
        )
        if self._errors:
            file.summary["mass_error"] = _histogram(self._errors)

    def _producer(self, software: dict[str, Node]) -> str | None:
        """The program that wrote the file, as far as the file tells."""
        # A repair does not make us the producer.
        software = {k: n for k, n in software.items() if k == self._provider or not is_ours(n)}
        if provider := software.get(self._provider or ""):
            return self._toolkit(provider) or _software_name(provider)
        if toolkits := list(filter(None, map(self._toolkit, software.values()))):
            return toolkits[-1]
        protocols = filter(None, self._index.protocols.values())
        keys = [*(p.node.attrs.get("analysisSoftware_ref") for p in protocols), *software]
        return next((_software_name(software[key]) for key in keys if key in software), None)

    def _toolkit(self, node: Node) -> str | None:
        terms = [p.accession or "" for name in node.all("SoftwareName") for p in name.shape.params]
        family = {*terms}.union(*map(self.vocabulary.ancestors, terms))
        return next((name for root, name in _TOOLKITS.items() if root in family), None)

    def _crosslinkers(self) -> list[str]:
        index = self._index
        named = {m.names for p in index.protocols.values() if p for m in p.modifications if m.role}
        named |= {end.names for end in index.modifications if end.role}
        terms = [self.vocabulary.get(accession) for names in named for accession in names]
        return sorted({term.name for term in terms if term})


def _software_name(node: Node) -> str:
    named = [p.name for holder in node.all("SoftwareName") for p in holder.shape.params if p.name]
    return brief(node.attrs.get("name") or next(iter(named), None) or node.id or "")


def _histogram(errors: dict[int, int]) -> dict[str, Any]:
    """Bins sized for the middle 99 in 100, so that a few outliers do not flatten the rest."""
    total, seen, core = sum(errors.values()), 0, []
    for step in sorted(errors):
        if seen + errors[step] > total * 0.005 and seen < total * 0.995:
            core.append(step)
        seen += errors[step]
    span = core[-1] - core[0]
    size = next(s * 10**e for e in range(6) for s in (1, 2, 5) if span < s * 10**e * _MOST_BINS)
    bins: Counter[int] = Counter()
    for step, count in errors.items():
        if core[0] - span <= step <= core[-1] + span:
            bins[round(step / size)] += count
    width = round(size * _FINEST_PPM, 1)
    return {
        "unit": "ppm",
        "width": width,
        "bins": [[round(b * width, 1), bins[b]] for b in sorted(bins)],
    }
