"""A protocol that says "no threshold", though some of what it governs fails."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from xlvalidate.core.accessions import NO_THRESHOLD
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.values import BOOLEANS, number
from xlvalidate.engine.listener import per_shape
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.questions.topics import NOT_STATED, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import Replace

_FREE_TEXT = "threshold not stated"


class Thresholds(Repair):
    """Replaces "no threshold" by the author's answer, where some results fail."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._failing: Counter[Node] = Counter()
        # By score and verdict, the lowest and the highest value of the items.
        self._ranges: dict[tuple[str, bool | None], list[float]] = {}

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        if isinstance(where, Node) and (protocol := self.context.protocol_of(where)):
            self.broken_rules.setdefault(protocol.place, rule)
            self._failing[protocol] += 1

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        protocol = self.context.protocol_of(sample)
        threshold = protocol and protocol.first("Threshold")
        terms = ((self.vocabulary.get(name), at[0]) for name, at in sample.shape.indexes.items())
        scores = [(term.accession, at) for term, at in terms if term and term.better]

        def visit(node: Node) -> None:
            passes = BOOLEANS.get(node.attrs.get("passThreshold"))
            for accession, at in scores:
                if (value := number(node.values[at])) is not None:
                    span = self._ranges.setdefault((accession, passes), [value, value])
                    span[:] = min(span[0], value), max(span[1], value)

        return visit if scores and threshold and threshold.has(NO_THRESHOLD) else None

    def plan_edits(self) -> None:
        for topic, tag, things in (
            ("threshold", "SpectrumIdentificationProtocol", "matched peptides"),
            ("protein-threshold", "ProteinDetectionProtocol", "proteins or interactions"),
        ):
            if protocols := [node for node in self._failing if node.shape.tag == tag]:
                self._ask(topic, protocols, things)

    def _ask(self, topic: str, protocols: list[Node], things: str) -> None:
        rule = self.broken_rules[protocols[0].place]
        count = sum(self._failing[protocol] for protocol in protocols)
        evidence = (
            f'The file says "no threshold", yet it marks {count:,} of its {things} as failing.'
        )
        cuts = self._cuts() if topic == "threshold" else {}
        evidence += "".join(f" {why}" for why in cuts.values())
        level = "PSM" if topic == "threshold" else "protein"
        example = f"a term and a value, such as '{level}-level global FDR = 0.01'"
        answer = self.ask(rule, Question(topic, evidence, (NOT_STATED, *cuts, example), NOT_STATED))
        if answer is None:
            return
        accession, _, value = answer.value.partition(" = ")
        if value:
            term = self.context.terms.term(accession, value)
            said = f"{self.context.terms.label(accession)} = {value}"
        else:
            term, said = new("userParam", name=_FREE_TEXT), f'the free text "{_FREE_TEXT}"'
        for threshold in (node for protocol in protocols for node in protocol.all("Threshold")):
            for index in threshold.shape.indexes.get(NO_THRESHOLD, ())[:1]:
                had = f" Its value was '{old}'." if (old := threshold.values[index]) else ""
                change = assumed(rule, f'Replaced "no threshold" by {said}.{had}', answer)
                self.plan.add(threshold.places[index], change, Replace(term))

    def _cuts(self) -> dict[str, str]:
        """Each score that parts the passing items from the others, as a choice and in words."""
        cuts = {}
        for (accession, passes), (low, high) in self._ranges.items():
            term, failing = self.vocabulary.get(accession), self._ranges.get((accession, False))
            if passes and term and failing:
                worst, best = (low, failing[1]) if term.better == "higher" else (high, failing[0])
                if worst > best if term.better == "higher" else worst < best:
                    why = (
                        f"By {term.name}, the worst that passes has {worst:g} and the best that "
                        f"fails {best:g}."
                    )
                    cuts[f"{term.label} = {worst!r}"] = why
        return dict(list(cuts.items())[:3])
