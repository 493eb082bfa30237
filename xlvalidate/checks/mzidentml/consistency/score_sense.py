"""Scores against their range, and verdicts against their threshold."""

import re
from functools import partial
from typing import NamedTuple

from xlvalidate.core.accessions import (
    CROSSLINK_ITEM,
    ENGINE_PEPTIDE_STATISTIC,
    NONCOVALENT_ITEM,
    PEPTIDE_LIST_STATISTIC,
    PEPTIDE_PAIR_PASSES,
    PEPTIDE_PASSES,
    PROTEIN_GROUP_PASSES,
)
from xlvalidate.core.records import Node, Param, Visitor
from xlvalidate.core.tables import Table, term_values
from xlvalidate.core.text import brief
from xlvalidate.core.units import divisor_of
from xlvalidate.core.values import boolean, number, numbers
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.engine.messages import AtEnd
from xlvalidate.model.index import Index
from xlvalidate.model.interactions import INTERACTION_RATES, interaction_score
from xlvalidate.model.thresholds import ceiling_of, thresholds_of

_PEPTIDE_LEVEL = frozenset((ENGINE_PEPTIDE_STATISTIC, PEPTIDE_LIST_STATISTIC, "MS:1002484"))
_PEPTIDE_VERDICTS = (PEPTIDE_PAIR_PASSES, PEPTIDE_PASSES)
# Nobody gives these in percent.
_P_VALUE = re.compile(r"(?i)p[-_ ]?value")
_LEAST_PERCENT = 2


class _Limit(NamedTuple):
    # A score passes when score * sign is at most `worst`.
    sign: int
    worst: float
    written: str
    place: int


class ScoreSense(Check):
    """Finds scores outside their range, and verdicts that contradict the declared threshold."""

    name = "score-sense"
    faults = ("range", "threshold")
    known_to_filters = ("range", "threshold")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        context.use(Index)
        self._relative = self.settings("threshold").get("relative", 0.0)
        self._limits: dict[int, dict[str, _Limit]] = {}
        # What was said of the current result's pairs, whose second item says it all again.
        self._said: set[object] = set()
        self._result: Node | None = None
        # The terms that have had a value which no percentage has.
        self._not_percent: set[str] = set()

    @per_shape("*")
    def _ranges(self, sample: Node) -> Visitor | None:
        tops = [(at, top) for at, p in enumerate(sample.shape.params) if (top := self._top(p))]

        def visit(node: Node) -> None:
            for at, top in tops:
                try:
                    if 0 <= float(node.values[at]) <= top:  # type: ignore[arg-type]
                        continue
                except (TypeError, ValueError):
                    pass
                self._outside(node, at, top)

        def all_within(table: Table) -> bool:
            return all(0 <= n <= top for at, top in tops for n in numbers(term_values(table, at)))

        return self.with_batch_filter(visit, all_within) if tops else None

    def _top(self, param: Param) -> int | None:
        return ceiling_of(param, self.vocabulary)

    def _outside(self, node: Node, at: int, top: int) -> None:
        accession, text = node.shape.params[at].accession or "", _parts(node, at)[0]
        value = number(text)
        if value is None or 0 <= value <= top:
            return
        if value > 100 or (value < 0 and value != -1):
            self._not_percent.add(accession)
        if self._was_said(node, at, value) or self.counted("range", accession):
            return
        is_setting = "AnalysisProtocolCollection" in node.shape.path
        self.report(
            "range",
            node.spot(at),
            cause_key=accession,
            term=lambda: self.vocabulary.label(accession),
            value=brief(text or ""),
            top=top,
            cause=AtEnd(partial(self._why_outside, accession, value, top, is_setting)),
        )

    def _why_outside(self, accession: str, value: float, top: int, is_setting: bool) -> str:
        if value == -1:
            return "It looks like a placeholder: leave out a value that is not known."
        term = self.vocabulary.get(accession)
        if accession in self._not_percent or (term and _P_VALUE.search(term.name)):
            return ""
        # An estimate from decoys can overshoot 1 a little. A setting is what somebody typed.
        if value > top and (value >= _LEAST_PERCENT or is_setting):
            return f"It looks like a percentage: {value:g}% is {value / 100:g}."
        return ""

    @per_shape("SpectrumIdentificationItem", "ProteinDetectionHypothesis", "ProteinAmbiguityGroup")
    def _verdicts(self, sample: Node) -> Visitor | None:
        limits = self._limits_of(self.context.protocol_of(sample))
        tests = []
        for at, param in enumerate(sample.shape.params):
            if limit := limits.get(param.accession or ""):
                tests.append((at, limit.sign / divisor_of(param), limit.worst, limit))

        def visit(node: Node) -> None:
            for at, factor, worst, limit in tests:
                try:
                    if float(node.values[at]) * factor <= worst:  # type: ignore[arg-type]
                        continue
                except (TypeError, ValueError):
                    pass
                self._worse(node, at, limit)

        def all_pass(table: Table) -> bool:
            return all(
                score * factor <= worst
                for at, factor, worst, _ in tests
                for score in numbers(term_values(table, at))
            )

        return self.with_batch_filter(visit, all_pass) if tests else None

    def _limits_of(self, protocol: Node | None) -> dict[str, _Limit]:
        if protocol is None:
            return {}
        if protocol.place not in self._limits:
            limits = self._limits[protocol.place] = {}
            for accession, threshold in thresholds_of(protocol, self.vocabulary).items():
                if threshold.better:
                    sign = 1 if threshold.better == "lower" else -1
                    worst = threshold.value * sign + abs(threshold.value) * self._relative
                    limits[accession] = _Limit(sign, worst, threshold.written, threshold.spot.place)
        return self._limits[protocol.place]

    def _in_range(self, param: Param, value: float) -> bool:
        top = self._top(param)
        return top is None or 0 <= value <= top

    def _worse(self, node: Node, at: int, limit: _Limit) -> None:
        param, (text, verdict) = node.shape.params[at], _parts(node, at)
        accession, value = param.accession or "", number(text)
        if value is None or value * limit.sign / divisor_of(param) <= limit.worst:
            return
        passes = boolean(self._verdict(node, accession)) if verdict is None else verdict
        if passes and self._in_range(param, value) and not self._was_said(node, at, value):
            self.report(
                "threshold",
                node.spot(at),
                related=[(limit.place, "the threshold")],
                cause_key=accession,
                what="" if verdict is None else "An interaction of ",
                term=lambda: self.vocabulary.label(accession),
                value=brief(text or ""),
                side="above" if limit.sign > 0 else "below",
                threshold=brief(limit.written),
            )

    def _verdict(self, node: Node, accession: str) -> str | None:
        """A peptide-level score decides the peptide's verdict, not that of one match."""
        peptide_level = not _PEPTIDE_LEVEL.isdisjoint(self.vocabulary.ancestors(accession))
        terms = (
            (*_PEPTIDE_VERDICTS, PROTEIN_GROUP_PASSES) if peptide_level else (PROTEIN_GROUP_PASSES,)
        )
        return next(
            (node.value(term) for term in terms if node.has(term)), node.attrs.get("passThreshold")
        )

    def _was_said(self, node: Node, at: int, value: float) -> bool:
        pair = node.value(CROSSLINK_ITEM) or node.value(NONCOVALENT_ITEM)
        if pair is None:
            return False
        if node.parent is not self._result:
            self._result, self._said = node.parent, set()
        key = pair, node.shape.params[at].accession, value
        if key in self._said:
            return True
        self._said.add(key)
        return False


def _parts(node: Node, at: int) -> tuple[str | None, bool | None]:
    """The score in a value, and the verdict if it holds one too."""
    text = node.values[at]
    if node.shape.params[at].accession in INTERACTION_RATES:
        if interaction := interaction_score(text):
            return interaction.score, interaction.passes
        if node.shape.tag != "Threshold":
            return None, None
    return text, None
