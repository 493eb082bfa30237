"""The position of a residue pair against the peptides that support it."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from xlvalidate.core.accessions import RESIDUE_PAIR_REF
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_batch, per_shape
from xlvalidate.model.entities import Peptide, Protein
from xlvalidate.model.index import Index
from xlvalidate.model.interactions import (
    INTERACTION_SCORES,
    InteractionScore,
    interaction_score,
    is_of_residues,
    pair_referred_to,
)
from xlvalidate.model.link_sites import LinkSiteFits

_AT_THE_SITE = "at the site"
_IN_THE_PEPTIDE = "the link site's place in its peptide, not in its protein"
_BY_STEP = {
    0: _AT_THE_SITE,
    -1: "one residue before the link site of their matches",
    1: "one residue after the link site of their matches",
}


class Support:
    """The linked peptides that may support a position, each with its start in the protein."""

    def __init__(self, starts: Iterable[tuple[Peptide | None, int | None]]) -> None:
        """It is empty where one peptide's place is not known, since that may be the right one."""
        self.spans: set[tuple[int, int]] = set()
        # By position: how it relates to the link sites.
        self.readings: dict[int, set[str]] = {}
        for peptide, start in starts:
            if peptide is None or not peptide.sequence or start is None or start < 1:
                self.spans.clear()
                return
            size = len(peptide.sequence)
            self.spans.add((start, start + size - 1))
            for end in peptide.form.ends:
                if end.location is not None:
                    self._add_site(start, end.location, size)

    def _add_site(self, start: int, location: int, size: int) -> None:
        # A link on a terminus is counted at the residue beside it, or at the terminus itself.
        residue = min(max(location, 1), size)
        steps = [(start + residue - 1 + step, reading) for step, reading in _BY_STEP.items()]
        others = (start + location - 1, _AT_THE_SITE), (residue, _IN_THE_PEPTIDE)
        for position, reading in (*steps, *others):
            self.readings.setdefault(position, set()).add(reading)

    @cached_property
    def covered(self) -> set[int]:
        return {position for start, end in self.spans for position in range(start, end + 1)}


class Stray(NamedTuple):
    """An end of a residue pair that lies in none of its supporting peptides."""

    spot: Spot
    score: InteractionScore
    spans: set[tuple[int, int]]
    readings: set[str]


class ResiduePairs(Check):
    """Finds residue pairs that lie outside their peptides, or that are all counted wrongly."""

    name = "residue-pairs"
    faults = ("outside", "miscounted")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._fits = context.use(LinkSiteFits)
        # The items' references, as written, each with the item's peptide.
        self._references: set[tuple[str | None, Peptide | None]] = set()
        self._count = 0
        self._readings: Counter[str] = Counter()
        self._firsts: dict[str, Spot] = {}
        self._strays: list[Stray] = []

    @per_batch("SpectrumIdentificationItem")
    def _items(self, items: Table) -> None:
        for part in items.parts:
            for index in part.shape.indexes.get(RESIDUE_PAIR_REF, ()):
                peptides = map(self._index.peptides.get, part.attribute("peptide_ref"))
                self._references.update(zip(part.term(index), peptides, strict=True))

    @cached_property
    def _peptides(self) -> dict[tuple[str, str], list[Peptide | None]]:
        """The peptides of the items that refer to each pair and side."""
        found = defaultdict(list)
        for value, peptide in self._references:
            if value and (pair := pair_referred_to(value)):
                found[pair, value[-1]].append(peptide)
        return dict(found)

    @cached_property
    def _starts(self) -> dict[tuple[Peptide | None, Protein | None], list[int | None]]:
        """Where each peptide that a reference names starts in each of its proteins."""
        wanted, evidence = {peptide for _, peptide in self._references}, self._index.evidence
        found = defaultdict(list)
        rows = zip(evidence.peptides, evidence.proteins, evidence.starts, strict=True)
        for peptide, protein, start in rows:
            if peptide in wanted:
                found[peptide, protein].append(start)
        return dict(found)

    @per_shape("ProteinDetectionHypothesis")
    def _hypothesis(self, sample: Node) -> Visitor | None:
        indexes = INTERACTION_SCORES.indexes(sample.shape, self.vocabulary)

        def visit(node: Node) -> None:
            protein = self._index.proteins.get(node.attrs.get("dBSequence_ref") or "")
            cited: Support | None = None
            for index in indexes if protein else ():
                score = interaction_score(node.values[index])
                accession = node.shape.params[index].accession
                if not (score and score.well_formed and is_of_residues(accession, score)):
                    continue
                if (score.pair, score.side) in self._peptides:
                    support = self._referring(score.pair, protein)
                else:
                    support = cited = self._cited(node) if cited is None else cited
                self._judge(node.spot(index), score, protein, support)

        return visit if indexes else None

    def _referring(self, pair: str, protein: Protein | None) -> Support:
        """Either side's items count, since nothing says which half of a match is end a."""
        peptides = [p for side in "ab" for p in self._peptides.get((pair, side), ())]
        if None in peptides:
            return Support(())
        return Support((p, at) for p in peptides for at in self._starts.get((p, protein), ()))

    def _cited(self, hypothesis: Node) -> Support:
        """Without references, any linked peptide of the hypothesis may be the support."""
        refs = (it.attrs.get("peptideEvidence_ref") for it in hypothesis.all("PeptideHypothesis"))
        evidence = [*map(self._index.evidence.get, refs)]
        if not all(it and it.peptide for it in evidence):
            return Support(())
        return Support(
            (it.peptide, it.start) for it in evidence if it and it.peptide and it.peptide.form.ends
        )

    def _judge(
        self, spot: Spot, score: InteractionScore, protein: Protein | None, support: Support
    ) -> None:
        position = integer(score.position)
        if position is None or protein is None or not support.spans:
            return
        readings = support.readings.get(position, set())
        self._count += 1
        self._readings.update(readings)
        if _AT_THE_SITE in readings:
            return
        for reading in readings:
            self._firsts.setdefault(reading, spot)
        # A position outside its protein has a finding of its own.
        length = len(protein.sequence) if protein.sequence else protein.length
        is_in_protein = 1 <= position <= (length or position)
        if is_in_protein and position not in support.covered:
            self._strays.append(Stray(spot, score, support.spans, readings))

    def finish(self) -> None:
        shared = self._shared_reading()
        # Where it is the link sites that are off by that step, they have the finding.
        if shared and shared != _BY_STEP[self._fits.step]:
            count, total = f"{self._readings[shared]:,}", f"{self._count:,}"
            self.report("miscounted", self._firsts[shared], count=count, total=total, how=shared)
        for stray in self._strays:
            if shared not in stray.readings and not self.counted("outside"):
                spans = sorted(stray.spans)
                self.report(
                    "outside",
                    stray.spot,
                    pair=f"{brief(stray.score.pair)}.{stray.score.side}",
                    position=stray.score.position,
                    spans=listed([f"{start} to {end}" for start, end in spans]),
                )

    def _shared_reading(self) -> str | None:
        """The one miscount that fits nearly all positions, if most are not at their sites."""
        limits = self.settings("miscounted")
        if not self.wanted("miscounted") or self._count < limits.get("least", 0):
            return None
        if 2 * self._readings[_AT_THE_SITE] >= self._count or not self._firsts:
            return None
        best = max(sorted(self._firsts), key=self._readings.__getitem__)
        return (
            best if self._readings[best] * 100 >= self._count * limits.get("percent", 0) else None
        )
