"""What a rule reads from an element: an attribute, terms, or a child, near or at the element."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.engine import term_sets
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.scope import ANY, PARENT, Scope
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.vocabulary import Vocabulary

# A verdict that holds for a whole shape, or how to reach one. None means "cannot tell".
Test = bool | None | Callable[[Node], bool | None]

# Given an element, and the value, place and accession that were refused.
Refused = Callable[[Node, str, int, str | None], None]


class Hit(NamedTuple):
    # None when the reader has reported it as unreadable. A term with no value has "".
    value: str | None
    place: int
    accession: str | None = None


@dataclass(frozen=True)
class Field:
    steps: tuple[str, ...] = ()
    # With neither, the field is the element that the steps lead to, and its value is its text.
    attribute: str | None = None
    terms: TermSet | None = None

    @classmethod
    def parse(cls, entry: Entry, scope: Scope, text: str | None = None) -> "Field":
        if text is None and not isinstance(entry.value, str):
            keys = entry.mapping((*term_sets.KEYS, "in"))
            inside = tuple(keys["in"].text().split("/")) if "in" in keys else ()
            found = cls(inside, None, TermSet.parse(entry, keys, scope))
        else:
            *steps, last = (entry.text() if text is None else text).split("/")
            if last.startswith("@"):
                found = cls(tuple(steps), last[1:])
            elif last == ANY:
                found = cls(tuple(steps), None, TermSet(everything=True))
            elif ":" in last or " " in last:
                found = cls(tuple(steps), None, TermSet((scope.accession(entry, last),)))
            else:
                found = cls(tuple(steps) if last == "." else (*steps, last))
        scope.verify_steps(entry, found.steps, found.attribute)
        return found

    def describe(self, vocabulary: Vocabulary) -> str:
        own = self.terms.describe(vocabulary) if self.terms else self.attribute
        where = "/".join(self.steps)
        return f"{own} in {where}" if own and where else own or where or "its text"

    def owners(self, node: Node) -> list[Node]:
        nodes = [node]
        for step in self.steps:
            if step == PARENT:
                nodes = [node.parent for node in nodes[:1] if node.parent]
            else:
                nodes = [c for node in nodes for c in node.children if c.shape.tag == step]
        return nodes

    def hits(self, node: Node, vocabulary: Vocabulary) -> list[Hit]:
        owners = self.owners(node) if self.steps else (node,)
        if self.terms:
            return [
                Hit(owner.values[i] or "", owner.places[i], owner.shape.params[i].accession)
                for owner in owners
                for i in self.terms.indexes(owner.shape, vocabulary)
            ]
        if (name := self.attribute) is not None:
            return [Hit(o.attrs[name], o.place) for o in owners if name in o.attrs]
        return [Hit(owner.text or "", owner.place) for owner in owners]

    def never(self, sample: Node, vocabulary: Vocabulary) -> bool:
        """Whether no element of this shape has the field."""
        if self.steps:
            return self.steps[0] != PARENT and self.steps[0] not in sample.shape.children
        return not self.hits(sample, vocabulary)

    def presence(self, sample: Node, vocabulary: Vocabulary) -> Test:
        if self.steps and self.never(sample, vocabulary):
            return None if sample.shape.flawed else False
        if not self.steps:
            return self._present_on(sample, vocabulary)
        if self.steps[1:] == () and self.attribute is None and self.terms is None:
            return True
        known: dict[Shape, bool | None] = {}

        def present(node: Node) -> bool | None:
            verdict: bool | None = False
            for owner in self.owners(node):
                if owner.shape not in known:
                    known[owner.shape] = self._present_on(owner, vocabulary)
                if known[owner.shape]:
                    return True
                verdict = None if known[owner.shape] is None else verdict
            return verdict

        return present

    def _present_on(self, node: Node, vocabulary: Vocabulary) -> bool | None:
        shape = node.shape
        if self.terms:
            if self.terms.indexes(shape, vocabulary):
                return True
            doubt = any(self.terms.may_be_meant(param, vocabulary) for param in shape.params)
            return None if doubt or (shape.flawed and not shape.params) else False
        if self.attribute is None or self.attribute in shape.attributes:
            return True
        return None if self.attribute in node.attrs else False

    def screen(
        self,
        sample: Node,
        vocabulary: Vocabulary,
        accepts: Callable[[str], object],
        refused: Refused,
    ) -> Visitor | None:
        """A visitor that tries each value. This is the hot path of most rules."""
        if self.never(sample, vocabulary):
            return None
        if not self.steps and (name := self.attribute) is not None:

            def attribute(node: Node) -> None:
                value = node.attrs[name]
                if value is not None and not accepts(value):
                    refused(node, value, node.place, None)

            return attribute
        if not self.steps and self.terms:
            indexes = self.terms.indexes(sample.shape, vocabulary)

            def terms(node: Node) -> None:
                for i in indexes:
                    if not accepts(value := node.values[i] or ""):
                        refused(node, value, node.places[i], node.shape.params[i].accession)

            return terms

        def anywhere(node: Node) -> None:
            for hit in self.hits(node, vocabulary):
                if hit.value is not None and not accepts(hit.value):
                    refused(node, hit.value, hit.place, hit.accession)

        return anywhere

    def label(self, hit: Hit, vocabulary: Vocabulary) -> str:
        """The name of what was found."""
        if hit.accession is None:
            return self.describe(vocabulary)
        return term_sets.named(hit.accession, vocabulary)
