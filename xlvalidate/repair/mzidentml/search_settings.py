"""Settings that a protocol lacks, and that only the author knows: tolerances and ion series."""

from xlvalidate.core.accessions import (
    DALTON,
    ION_SERIES,
    PPM,
    TOLERANCE_MINUS,
    TOLERANCE_PLUS,
)
from xlvalidate.core.records import Node
from xlvalidate.core.text import listed
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.questions.answers import Answer
from xlvalidate.questions.topics import Question, tolerance_in
from xlvalidate.repair.base import NodeRepair, assumed
from xlvalidate.repair.writer.edits import AddChild

_PARAMS = "AdditionalSearchParams"
_TOLERANCES = {
    "ParentTolerance": ("parent-tolerance", "precursor"),
    "FragmentTolerance": ("fragment-tolerance", "fragment"),
}


class _Setting(NodeRepair):
    """The base of repairs that write a setting into each search protocol that lacks it.

    They ask only where a rule is broken, and take an answer that is given anywhere.
    """

    def plan_edits(self) -> None:
        for protocol in filter(None, self.index.protocols.values()):
            node = protocol.node
            places = [node.place, *(holder.place for holder in node.all(_PARAMS))]
            broken = [self.broken_rules[place] for place in places if place in self.broken_rules]
            self.plan_protocol(broken[0] if broken else self.unasked_rule, node, bool(broken))

    def plan_protocol(self, rule: str, protocol: Node, wanted: bool) -> None:
        raise NotImplementedError

    def answer(
        self, rule: str, protocol: Node, wanted: bool, topic: str, lack: str, example: str
    ) -> Answer | None:
        """One answer serves all protocols, but for one that has its own, under its id."""
        name = protocol.attrs.get("id") or ""
        evidence = f"The protocol '{name}' gives no {lack}."
        if len(self.index.protocols) > 1:
            evidence += (
                " The answer serves each protocol that gives none. Where they differ, answer "
                f"for each under a key such as {topic}/{name}."
            )
        question = Question(topic, evidence, (example,))
        own = Question(topic, evidence, (example,), subject=name)
        if self.context.answers.has(own):
            return self.ask(rule, own)
        return self.ask(rule, question) if wanted or self.context.answers.has(question) else None


class Tolerances(_Setting):
    """Adds a missing ParentTolerance or FragmentTolerance, by the author's answer."""

    unasked_rule = "crosslink-search-tolerances"

    def plan_protocol(self, rule: str, protocol: Node, wanted: bool) -> None:
        for tag, (topic, kind) in _TOLERANCES.items():
            if protocol.first(tag):
                continue
            example = "a number and its unit, such as '10 ppm' or '0.02 Da'"
            if answer := self.answer(rule, protocol, wanted, topic, f"{kind} tolerance", example):
                sides = (self._side(name, answer) for name in (TOLERANCE_PLUS, TOLERANCE_MINUS))
                change = assumed(rule, f"Added the {kind} tolerance {answer.value}.", answer)
                self.plan.add(protocol.place, change, AddChild(new(tag, *sides)))

    def _side(self, accession: str, answer: Answer) -> NewElement:
        terms, tolerance = self.context.terms, tolerance_in(answer.value)
        unit = PPM if tolerance.unit == "ppm" else DALTON
        return new(
            "cvParam",
            **dict(terms.term(accession, f"{tolerance.value:.12g}").attributes),
            unitCvRef=terms.ref(unit),
            unitAccession=unit,
            unitName=terms.name_of(unit),
        )


class IonSeries(_Setting):
    """Names the ion series of a protocol that names none, by the author's answer."""

    unasked_rule = "crosslink-search-ions"

    def plan_protocol(self, rule: str, protocol: Node, wanted: bool) -> None:
        holders, terms = protocol.all(_PARAMS), self.context.terms
        present = (accession for holder in holders for accession in holder.shape.indexes)
        if any(self.vocabulary.ancestors(each).intersection(ION_SERIES) for each in present):
            return
        example = "their letters, such as 'b, y' or 'c, z+1'"
        if answer := self.answer(rule, protocol, wanted, "ion-series", "ion series", example):
            accessions = answer.value.split()
            names = listed([terms.label(accession) for accession in accessions], most=30)
            change = assumed(rule, f"Named the ion series {names}.", answer)
            series = [terms.term(accession) for accession in accessions]
            if holders:
                self.plan.add(holders[0].place, change, *map(AddChild, series))
            else:
                self.plan.add(protocol.place, change, AddChild(new(_PARAMS, *series)))
