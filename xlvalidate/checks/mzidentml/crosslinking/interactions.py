"""Scores of residue pairs and protein pairs, their verdicts, and the items that refer to them."""

from collections.abc import Iterator
from typing import NamedTuple

from xlvalidate.core.accessions import (
    PROTEIN_PAIR_FDR,
    RESIDUE_PAIR_FDR,
    RESIDUE_PAIR_REF,
)
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.model.index import Index
from xlvalidate.model.interactions import (
    INTERACTION_SCORES,
    interaction_score,
    is_of_residues,
    pair_meant_by,
    pair_referred_to,
    pair_verdict,
)

RESIDUE, PROTEIN = "residue pair", "protein pair"
_LEVELS: dict[str | None, str] = {RESIDUE_PAIR_FDR: RESIDUE, PROTEIN_PAIR_FDR: PROTEIN}
_VERDICTS = {"MS:1003340": RESIDUE, "MS:1003341": PROTEIN}
Key = tuple[str, str]


class ScoredEnd(NamedTuple):
    """One end of a scored residue pair or protein pair, with its side and outcome."""

    spot: Spot
    side: str
    # The term, the score and whether it passes.
    outcome: tuple[str | None, str, bool]


class Interactions(Check):
    """Checks that the ends, verdicts and references of each scored pair agree."""

    name = "interactions"
    faults = (
        *("disagreement", "beyond-protein"),
        *("verdict-unknown", "two-verdicts", "ref-unknown", "unreferenced"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._ends: dict[Key, list[ScoredEnd]] = {}
        self._verdicts: dict[Key, tuple[bool, Spot]] = {}
        self._refs: dict[str, Spot] = {}
        # Malformed scores, which have their own finding. "" stands for any id of that level.
        self._excused: set[Key] = set()

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        indexes = sample.shape.indexes.get(RESIDUE_PAIR_REF, ())

        def visit(node: Node) -> None:
            for index in indexes:
                if (value := node.values[index] or "") not in self._refs:
                    self._refs[value] = node.spot(index)

        return visit if indexes else None

    @per_shape("ProteinDetectionHypothesis")
    def _hypothesis(self, sample: Node) -> Visitor | None:
        scores = INTERACTION_SCORES.indexes(sample.shape, self.vocabulary)
        indexes = sample.shape.indexes
        verdicts = [(i, level) for name, level in _VERDICTS.items() for i in indexes.get(name, ())]

        def visit(node: Node) -> None:
            for index in scores:
                self._score(node, index)
            for index, level in verdicts:
                if parts := pair_verdict(node.values[index]):
                    pair, passes = parts
                    self._verdict((level, pair), passes, node.spot(index))

        return visit if scores or verdicts else None

    def _score(self, node: Node, index: int) -> None:
        text, spot = node.values[index] or "", node.spot(index)
        accession = node.shape.params[index].accession
        score = interaction_score(text)
        if not (score and score.well_formed):
            levels = [_LEVELS[accession]] if accession in _LEVELS else [RESIDUE, PROTEIN]
            self._excused.update((level, pair_meant_by(text) or "") for level in levels)
            return
        position = score.position
        level = RESIDUE if is_of_residues(accession, score) else PROTEIN
        outcome = (accession, repr(float(score.score)), score.passes)
        end = ScoredEnd(spot, score.side, outcome)
        self._ends.setdefault((level, score.pair), []).append(end)
        if position is None or level == PROTEIN:
            return
        protein = self._index.proteins.get(node.attrs.get("dBSequence_ref") or "")
        length = protein and (len(protein.sequence) if protein.sequence else protein.length)
        if not 1 <= float(position) <= (length or float("inf")):
            size = f" of {length} residues" if length else ""
            self.report("beyond-protein", spot, position=brief(position), size=size)

    def _verdict(self, key: Key, verdict: bool, spot: Spot) -> None:
        first, place = self._verdicts.setdefault(key, (verdict, spot))
        if first != verdict:
            related = [(place.place, "the other verdict")]
            self.report("two-verdicts", spot, related=related, level=key[0], pair=brief(key[1]))

    def finish(self) -> None:
        for key, ends in self._ends.items():
            self._judge(key, ends)
        for (level, pair), (_, spot) in self._verdicts.items():
            if self._lacks(level, pair):
                self.report("verdict-unknown", spot, level=level, pair=brief(pair))
        for value, spot in self._refs.items():
            if (named := pair_referred_to(value)) and self._lacks(RESIDUE, named):
                self.report("ref-unknown", spot, pair=brief(named))
        first = next((ends[0] for key, ends in self._ends.items() if key[0] == RESIDUE), None)
        if first and not self._refs:
            self.report("unreferenced", first.spot)

    def _lacks(self, level: str, pair: str) -> bool:
        return (level, pair) not in self._ends and not self._is_excused(level, pair)

    def _is_excused(self, level: str, pair: str) -> bool:
        return (level, pair) in self._excused or (level, "") in self._excused

    def _judge(self, key: Key, ends: list[ScoredEnd]) -> None:
        words = {"level": key[0], "pair": brief(key[1])}
        sides = [[end for end in ends if end.side == side] for side in "ab"]
        if self._is_excused(*key):
            return
        for a, b in _disagreements(*sides):
            shown = " and ".join(f"{e.outcome[1]}:{str(e.outcome[2]).lower()}" for e in (a, b))
            related = [(a.spot.place, "the other end")]
            self.context.report(
                "interactions.disagreement", b.spot, {**words, "values": shown}, related
            )


def _disagreements(
    side_a: list[ScoredEnd], side_b: list[ScoredEnd]
) -> Iterator[tuple[ScoredEnd, ScoredEnd]]:
    """For each score that both ends have: with ambiguous sites, one agreement is enough."""
    agreed = {o[0] for o in {end.outcome for end in side_a} & {end.outcome for end in side_b}}
    firsts = {end.outcome[0]: end for end in reversed(side_a)}
    for end in side_b:
        if (term := end.outcome[0]) in firsts and term not in agreed:
            agreed.add(term)
            yield firsts[term], end
