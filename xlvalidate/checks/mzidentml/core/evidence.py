"""PeptideEvidence: it has a position, is written once, and is cited by the items of its peptide."""

from collections import Counter
from collections.abc import Hashable
from functools import partial

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import listed
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check, on, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import Evidence, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.searches import databases_of, maps_to_proteins, searches

_REF = "PeptideEvidenceRef"


class EvidenceRules(Check):
    name = "evidence"
    faults = ("repeated", "no-position", "bad-position", "uncited", "partly-cited")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._index = run.use(Index)
        self._done = 0
        # By place, for the few that have them: the reading frame, and the attributes that lack.
        self._frames: dict[int, int] = {}
        self._lacking: dict[int, str] = {}
        # Of each peptide that has several sites: one evidence for each, by database.
        self._sites: dict[Peptide | None, dict[str | None, list[Evidence]]] = {}

    @per_shape("PeptideEvidence")
    def _evidence(self, sample: Node) -> Visitor | None:
        attributes = sample.shape.attributes
        lacking = listed([name for name in ("start", "end") if name not in attributes])

        def visit(node: Node) -> None:
            if lacking:
                self._lacking[node.place] = lacking
            if frame := integer(node.attrs.get("frame")):
                self._frames[node.place] = frame

        return visit if lacking or "frame" in attributes else None

    @on("SequenceCollection")
    def _sequences(self, node: Node) -> None:
        fresh = self._index.all_evidence[self._done :]
        self._done += len(fresh)
        uses = Counter([evidence.peptide for evidence in fresh])
        shared: dict[Peptide, list[Evidence]] = {}
        for evidence in fresh:
            start, end = evidence.start, evidence.end
            if start is None or end is None or not 0 < start <= end:
                self._position(evidence)
            if evidence.peptide and evidence.protein and uses[evidence.peptide] > 1:
                shared.setdefault(evidence.peptide, []).append(evidence)
        for peptide, group in shared.items():
            self._repeats(peptide, group)

    def _position(self, evidence: Evidence) -> None:
        start, end = evidence.start, evidence.end
        if start is not None and start < 1:
            problem = f"start is {start}, and positions count from 1"
            counted = ", or they count from 0" if start == 0 and end != 0 else ""
            cause = f"It is a placeholder{counted}." if start >= -1 else ""
        elif end is not None and end < (start or 1):
            # On the reverse strand, a peptide runs towards the start of the sequence.
            if end > 0 and self._frames.get(evidence.place, 0) < 0:
                return
            problem, cause = f"end is {end}, which is before the start, {start or 1}", ""
        else:
            return
        self.report("bad-position", evidence.spot, variety=cause, problem=problem, cause=cause)

    def _repeats(self, peptide: Peptide, group: list[Evidence]) -> None:
        seen: dict[Hashable, Evidence] = {}
        for evidence in group:
            first = seen.setdefault(self._site(evidence), evidence)
            # Placeholders, such as 0 to 0, may stand for two different places.
            placed = evidence.start is not None and (evidence.end is None or evidence.end > 0)
            known = placed and self._index.evidence.get(evidence.id or "")
            if first is not evidence and known and evidence.protein:
                self.report(
                    "repeated",
                    evidence.spot,
                    related=[(first.place, "the first one")],
                    peptide=peptide.id,
                    protein=evidence.protein.id,
                    start=evidence.start,
                )
        if len(seen) > 1:
            sites = self._sites[peptide] = {}
            for evidence in seen.values():
                database = evidence.protein.database_ref if evidence.protein else None
                sites.setdefault(database, []).append(evidence)

    def _site(self, evidence: Evidence) -> Hashable:
        return evidence.protein, evidence.start, self._frames.get(evidence.place)

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        cites = _REF in sample.shape.children
        if sample.shape.flawed or (cites and not self._sites):
            return None
        index = self._index
        databases = databases_of(index, sample)
        if not maps_to_proteins(index, index.protocol_of(sample), databases):
            return None
        if not cites:
            return partial(self.report, "uncited")
        peptide_of, sites_of = index.peptides.get, self._sites.get

        def visit(node: Node) -> None:
            peptide = peptide_of(node.attrs.get("peptide_ref") or "")
            if sites := sites_of(peptide):
                # Another search of this file may have found the peptide in another database.
                self._cited(node, peptide, [v for name, v in sites.items() if name in databases])

        return visit

    def _cited(self, node: Node, peptide: Peptide | None, sites: list[list[Evidence]]) -> None:
        cited = set()
        for ref in node.all(_REF):
            evidence = self._index.evidence.get(ref.attrs.get("peptideEvidence_ref") or "")
            if evidence is None or evidence.peptide is not peptide:
                return
            cited.add(self._site(evidence))
        if len(cited) < (total := sum(map(len, sites))):
            others = (e.id for group in sites for e in group if self._site(e) not in cited)
            example = partial(next, others, "")
            self.report("partly-cited", node, cited=len(cited), total=total, example=example)

    def finish(self) -> None:
        """What kind of search it was is said only after the evidence."""
        if not self._lacking:
            return
        kinds = [(maps_to_proteins(self._index, *s), s[1]) for s in searches(self._index)]
        if not any(maps for maps, _ in kinds):
            return
        excused = {name for maps, databases in kinds if not maps for name in databases}
        for evidence in self._index.all_evidence:
            database = evidence.protein.database_ref if evidence.protein else None
            if (missing := self._lacking.get(evidence.place)) and database not in excused:
                self.report("no-position", evidence.spot, variety=missing, missing=missing)
