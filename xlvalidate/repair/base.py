"""The base of built-in repairs. A rule names one with `repair: {use: name}`."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from xlvalidate.core.records import Node, Spot
from xlvalidate.engine.listener import Listener
from xlvalidate.model.index import Index
from xlvalidate.questions.answers import Answer
from xlvalidate.questions.topics import Question
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import Change, Plan

# A pass takes the steps of one stage only, the earliest that has any. So what a file means is
# judged only once its markup is mended, and masses only once its peptides are settled.
MARKUP, KEYS, MEANING, MASSES = range(4)


class Repair(Listener):
    """The base of repairs: it collects its rules' faults during a read, then plans edits.

    It may watch elements, as a check does. Where it is not sure, it leaves the fault alone.
    """

    stage: ClassVar[int] = MEANING
    # For a repair that takes an answer where no rule is broken: the rule that it reports under.
    unasked_rule: ClassVar[str] = ""
    context: RepairContext

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self.index = context.use(Index)
        self.plan = Plan()
        # The rule that is broken at each place.
        self.broken_rules: dict[int, str] = {}

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        """Take note of one fault. `place` is that of `where`, or of one of its terms."""
        self.broken_rules.setdefault(place, rule)

    def plan_edits(self) -> None:
        """Add edits to the plan. Called when the whole file has been read, if it has faults."""

    def ask(self, rule: str, question: Question) -> Answer | None:
        answer = self.context.answers.to(question)
        if answer is None:
            self.context.questions.setdefault(question.key, (rule, question))
        return answer

    def needs(self, rule: str, advice: str) -> None:
        """Says what would let us mend what is left of a rule."""
        self.context.advice.setdefault(rule, advice)


class NodeRepair(Repair):
    """A repair that keeps its faulty nodes whole, for the few elements of a file's settings."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self.nodes: dict[int, Node] = {}
        # The reader unlinks a node from its parent.
        self.parents: dict[int, Node | None] = {}

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        self.broken_rules.setdefault(where.place, rule)
        if isinstance(where, Node):
            self.nodes[where.place], self.parents[where.place] = where, where.parent

    def plan_edits(self) -> None:
        for place, node in self.nodes.items():
            self.plan_node(self.broken_rules[place], node)

    def plan_node(self, rule: str, node: Node) -> None:
        raise NotImplementedError


def assumed(rule: str, what: str, answer: Answer) -> Change:
    return Change(rule, what, answer.key, answer.written, answer.suggested)
