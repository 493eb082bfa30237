"""A protocol that says "no threshold", though some of what it governs fails."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from xlvalidate.core.accessions import NO_THRESHOLD, PROTEIN_GROUP_PASSES
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.values import BOOLEANS, number
from xlvalidate.engine.listener import per_shape
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.model.interactions import interaction_score
from xlvalidate.questions.answers import Answer
from xlvalidate.questions.topics import NONE, NOT_STATED, UNSTATED_THRESHOLD, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import ANYWHERE, GROUP_VERDICT, SCORES, VERDICT
from xlvalidate.repair.writer.edits import Replace, SetAttribute


class Thresholds(Repair):
    """Replaces "no threshold" by the author's cut-off or, if there was none, lets all pass."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._failing: Counter[Node] = Counter()
        self._passing: set[Node | None] = set()
        # By protocol and attribute, the places of the verdicts that say "false".
        self._verdicts: dict[tuple[Node, str], array[int]] = defaultdict(partial(array, "q"))
        # By protocol and place, the values of interactions that fail.
        self._interactions: dict[Node, dict[int, str]] = defaultdict(dict)
        self._with_passing_interactions: set[Node | None] = set()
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
            if BOOLEANS.get(where.attrs.get("passThreshold")) is False:
                self._verdicts[protocol, "passThreshold"].append(where.place)
            for index in where.shape.indexes.get(PROTEIN_GROUP_PASSES, ()):
                self._verdicts[protocol, "value"].append(where.places[index])
            if where.shape.tag == "ProteinDetectionHypothesis" and place in where.places:
                self._interactions[protocol][place] = where.values[where.places.index(place)] or ""

    @per_shape("ProteinDetectionHypothesis")
    def _hypothesis(self, sample: Node) -> Visitor | None:
        protocol = self.context.protocol_of(sample)

        def visit(node: Node) -> None:
            if BOOLEANS.get(node.attrs.get("passThreshold")):
                self._passing.add(protocol)
            if any(score.passes for score in filter(None, map(interaction_score, node.values))):
                self._with_passing_interactions.add(protocol)

        return visit

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        protocol = self.context.protocol_of(sample)
        threshold = protocol and protocol.first("Threshold")
        terms = ((self.vocabulary.get(name), at[0]) for name, at in sample.shape.indexes.items())
        scores = [(term.accession, at) for term, at in terms if term and term.better]

        def visit(node: Node) -> None:
            passes = BOOLEANS.get(node.attrs.get("passThreshold"))
            if passes:
                self._passing.add(protocol)
            for accession, at in scores:
                if (value := number(node.values[at])) is not None:
                    span = self._ranges.setdefault((accession, passes), [value, value])
                    span[:] = min(span[0], value), max(span[1], value)

        return visit if threshold and threshold.has(NO_THRESHOLD) else None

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
        # Some programs write "false" whatever the score, and then "no threshold" is the true half.
        nothing_passes = not all(map(self._lets_some_pass, protocols))
        if nothing_passes:
            evidence += (
                f" Nothing passes in a whole list. If no threshold was applied, answer '{NONE}', "
                "and each is marked as passing."
            )
        cuts = self._cuts() if topic == "threshold" else {}
        evidence += "".join(f" {why}" for why in cuts.values())
        level = "PSM" if topic == "threshold" else "protein"
        example = f"a term and a value, such as '{level}-level global FDR = 0.01'"
        if nothing_passes:
            question = Question(topic, evidence, (NONE, NOT_STATED, example))
        else:
            question = Question(topic, evidence, (NOT_STATED, *cuts, example), NOT_STATED)
        if (answer := self.ask(rule, question)) and answer.value == NONE:
            self._let_pass(rule, protocols, answer)
        elif answer:
            self._state(rule, protocols, answer)

    def _lets_some_pass(self, protocol: Node) -> bool:
        if protocol in self._interactions and protocol not in self._with_passing_interactions:
            return False
        return protocol in self._passing

    def _let_pass(self, rule: str, protocols: list[Node], answer: Answer) -> None:
        change = assumed(
            rule, "Marked as passing what failed, as no threshold was applied.", answer
        )
        allow = self.context.fingerprints.allow
        for protocol in protocols:
            for place, value in self._interactions.get(protocol, {}).items():
                passing = f"{value.rpartition(':')[0]}:true"
                self.plan.add(place, change, SetAttribute("value", passing))
                allow(SCORES, ANYWHERE)
        for (protocol, attribute), places in self._verdicts.items():
            if protocol not in protocols:
                continue
            of_items = protocol.shape.tag == "SpectrumIdentificationProtocol"
            for place in dict.fromkeys(places):
                self.plan.add(place, change, SetAttribute(attribute, "true"))
                facet = GROUP_VERDICT if attribute == "value" else VERDICT
                allow(facet, place if of_items else ANYWHERE)

    def _state(self, rule: str, protocols: list[Node], answer: Answer) -> None:
        accession, _, value = answer.value.partition(" = ")
        if value:
            term = self.context.terms.term(accession, value)
            said = f"{self.context.terms.label(accession)} = {value}"
        else:
            term, said = (
                new("userParam", name=UNSTATED_THRESHOLD),
                f'the free text "{UNSTATED_THRESHOLD}"',
            )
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
