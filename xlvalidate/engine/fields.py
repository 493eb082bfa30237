"""What a rule reads from an element: an attribute, terms, or a child, near or at the element."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.core.tables import Table, term_values
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.context import Context
from xlvalidate.engine.filters import with_batch_filter
from xlvalidate.engine.needs import Needs
from xlvalidate.engine.paths import PARENT
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.vocabulary import Vocabulary

# A verdict that holds for a whole shape, or how to reach one. None means "cannot tell".
Test = bool | None | Callable[[Node], bool | None]
# Given an element, and the value, place and accession that were refused.
Refused = Callable[[Node, str, int, str | None], None]
# What a rule can read of a term beside its value, and where a `Param` has it.
DETAILS = {
    "accession": "accession",
    "name": "name",
    "unitAccession": "unit_accession",
    "unitName": "unit_name",
}


class Hit(NamedTuple):
    """One value that a field found, with its place, and its term and unit if it has any."""

    # None when it cannot be told, which has a finding of its own. A term with no value has "".
    value: str | None
    place: int = 0
    accession: str | None = None
    unit: str | None = None


UNKNOWN = (Hit(None),)


class Field(ABC):
    """The base of all that a rule can read from an element.

    Parsed once and used for many files. Equal fields share what is kept for them.
    """

    @abstractmethod
    def hits(self, node: Node, context: Context) -> Sequence[Hit]: ...

    @abstractmethod
    def describe(self, vocabulary: Vocabulary) -> str: ...

    @abstractmethod
    def never(self, sample: Node, context: Context) -> bool:
        """Whether no element of this shape has the field."""

    @abstractmethod
    def need(self, needs: Needs, context: Context) -> None:
        """Add to `needs` what the field reads. Before the file is read, also set it up."""

    @property
    def may_wait(self) -> bool:
        """Whether reading the field can raise `Unresolved`."""
        return False

    @property
    def near(self) -> "Field":
        """The part of the field up to its first reference."""
        return self

    @property
    def last(self) -> "Field | None":
        """The part of the field after its last reference, unless the model answers that."""
        return self

    def reader(self, context: Context) -> Callable[[Node], Sequence[Hit]]:
        """A function that returns a node's hits as `hits` does, for where speed counts."""
        return lambda node: self.hits(node, context)

    def presence(self, sample: Node, context: Context) -> Test:
        if self.never(sample, context):
            return False
        read = self.reader(context)

        def present(node: Node) -> bool | None:
            hits = read(node)
            for hit in hits:
                if hit.value is not None:
                    return True
            return None if hits else False

        return present

    def screen(
        self, sample: Node, context: Context, accepts: Callable[[str], object], refused: Refused
    ) -> Visitor | None:
        """A visitor that calls `refused` for each value that fails `accepts`, if any can."""
        read = self.reader(context)

        def anywhere(node: Node) -> None:
            for hit in read(node):
                if hit.value is not None and not accepts(hit.value):
                    refused(node, hit.value, hit.place, hit.accession)

        return None if self.never(sample, context) else anywhere

    def label(self, hit: Hit, vocabulary: Vocabulary) -> str:
        """The name of what was found."""
        if hit.accession is None or ":" not in hit.accession:
            return self.describe(vocabulary)
        return vocabulary.label(hit.accession)


@dataclass(frozen=True)
class LocalField(Field):
    """A field that stays within the element's record."""

    steps: tuple[str, ...] = ()
    # With neither, the field is the element that the steps lead to, and its value is its text.
    attribute: str | None = None
    terms: TermSet | None = None
    # A key of DETAILS, which is read in place of each term's value.
    detail: str | None = None
    # "number" or "boolean", where the format says so of the attribute.
    type: str | None = None

    def describe(self, vocabulary: Vocabulary) -> str:
        own = self.terms.describe(vocabulary) if self.terms else self.attribute
        own = f"the {self.detail} of {own}" if self.detail else own
        where = "/".join(self.steps)
        if set(self.steps) == {PARENT}:
            where = "the " + "parent's " * (len(self.steps) - 1) + "parent"
        return f"{own} in {where}" if own and where else own or where or "its text"

    def need(self, needs: Needs, context: Context) -> None:
        needs = needs.at(self.steps)
        if self.terms:
            needs.terms.append(self.terms)
        elif self.attribute is None:
            needs.text = True
        elif self.attribute not in needs.attributes:
            needs.attributes.append(self.attribute)

    def hits(self, node: Node, context: Context) -> list[Hit]:
        owners = owners_of(node, self.steps) if self.steps else (node,)
        if (name := self.attribute) is not None:
            return [Hit(o.attrs[name], o.place) for o in owners if name in o.attrs]
        if self.terms is None:
            return [Hit(owner.text or "", owner.place) for owner in owners]
        found = []
        for owner in owners:
            for i in self.terms.indexes(owner.shape, context.vocabulary):
                param, place = owner.shape.params[i], owner.places[i]
                if not self.detail:
                    value, unit = owner.values[i] or "", param.unit_accession
                    found.append(Hit(value, place, param.accession, unit))
                elif (written := getattr(param, DETAILS[self.detail])) is not None:
                    found.append(Hit(written, place))
        return found

    def never(self, sample: Node, context: Context) -> bool:
        if self.steps:
            return self.steps[0] != PARENT and self.steps[0] not in sample.shape.children
        return not self.hits(sample, context)

    def presence(self, sample: Node, context: Context) -> Test:
        if self.steps and self.never(sample, context):
            return None if sample.shape.faulty else False
        if not self.steps:
            return self._present_on(sample, context)
        if self.steps[1:] == () and self.attribute is None and self.terms is None:
            return True
        known: dict[Shape, bool | None] = {}

        def present(node: Node) -> bool | None:
            verdict: bool | None = False
            for owner in owners_of(node, self.steps):
                if owner.shape not in known:
                    known[owner.shape] = self._present_on(owner, context)
                if known[owner.shape]:
                    return True
                verdict = None if known[owner.shape] is None else verdict
            return verdict

        return present

    def _present_on(self, node: Node, context: Context) -> bool | None:
        shape = node.shape
        if self.terms:
            if indexes := self.terms.indexes(shape, context.vocabulary):
                name = DETAILS.get(self.detail or "")
                return not name or any(getattr(shape.params[i], name) is not None for i in indexes)
            doubt = any(
                self.terms.may_be_meant(param, context.vocabulary) for param in shape.params
            )
            return None if doubt or (shape.faulty and not shape.params) else False
        if self.attribute is None or self.attribute in shape.attributes:
            return True
        return None if self.attribute in node.attrs else False

    def screen(
        self, sample: Node, context: Context, accepts: Callable[[str], object], refused: Refused
    ) -> Visitor | None:
        """A visitor that calls `refused` for each failing value: most rules' hot path."""
        if self.steps or self.detail or self.never(sample, context):
            return super().screen(sample, context, accepts, refused)
        if (name := self.attribute) is not None:

            def attribute(node: Node) -> None:
                value = node.attrs[name]
                if value is not None and not accepts(value):
                    refused(node, value, node.place, None)

            def all_accepted(table: Table) -> bool:
                values = set(table.attribute(name)) - {None}
                return all(map(accepts, cast("set[str]", values)))

            return with_batch_filter(attribute, all_accepted)
        if self.terms is None:
            return super().screen(sample, context, accepts, refused)
        indexes = self.terms.indexes(sample.shape, context.vocabulary)

        def terms(node: Node) -> None:
            for i in indexes:
                if not accepts(value := node.values[i] or ""):
                    refused(node, value, node.places[i], node.shape.params[i].accession)

        return with_batch_filter(
            terms, lambda table: all(all(map(accepts, term_values(table, i))) for i in indexes)
        )


def owners_of(node: Node, steps: Sequence[str]) -> list[Node]:
    nodes = [node]
    for step in steps:
        if step == PARENT:
            nodes = [node.parent for node in nodes[:1] if node.parent]
        else:
            nodes = [c for node in nodes for c in node.children if c.shape.tag == step]
    return nodes


def own_attribute(field: Field) -> str | None:
    """The attribute's name, if the field is an attribute of the element itself."""
    return field.attribute if isinstance(field, LocalField) and not field.steps else None


def own_terms(field: Field) -> TermSet | None:
    """The terms, if the field is their values on the element itself."""
    plain = isinstance(field, LocalField) and not (field.steps or field.detail)
    return field.terms if plain and isinstance(field, LocalField) else None


def in_words(hits: Sequence[Hit]) -> str:
    return listed(["unknown" if h.value is None else brief(h.value) for h in hits]) or "absent"
