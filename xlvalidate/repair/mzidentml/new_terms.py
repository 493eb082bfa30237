"""Terms that a repair writes, under the ids that the file's cvList has for their vocabularies."""

from collections.abc import Iterator

from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on, per_shape
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.model.cv_entries import cv_entry
from xlvalidate.repair.writer.edits import AddChild, Change, Edit, Plan, Replace, SetAttribute
from xlvalidate.vocabulary.term import prefix_of

CV_ATTRIBUTES = ("cvRef", "unitCvRef")


class Latest(Listener):
    """The element that is being visited, for a finding that gives only the place of its term."""

    node: Node | None = None

    @per_shape("*")
    def _element(self, sample: Node) -> Visitor | None:
        def visit(node: Node) -> None:
            self.node = node

        return visit if sample.shape.params else None


class NewTerms(Listener):
    """Builds new cvParams with the right cvRef, and adds the cv entries that they need."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        # By id, the prefix of each cv, where that can be told.
        self.listed: dict[str, str | None] = {}
        self.list_place: int | None = None

    @on("cvList/cv")
    def _cv(self, node: Node) -> None:
        get = node.attrs.get
        prefix = self.vocabulary.recognise(get("id"), get("fullName"), get("uri"))
        self.listed.setdefault(get("id") or "", prefix)

    @on("cvList")
    def _list(self, node: Node) -> None:
        self.list_place = self.list_place or node.place

    def ref(self, accession: str) -> str:
        """The id of the cv for an accession. Where the file has none, `declare` adds it."""
        prefix = prefix_of(accession)
        own = (name for name, its in self.listed.items() if its == prefix and name)
        return next(own, self.vocabulary.name_of(prefix))

    def name_of(self, accession: str) -> str:
        term = self.vocabulary.get(accession)
        return term.name if term else accession

    def label(self, accession: str) -> str:
        return self.vocabulary.label(accession)

    def term(self, accession: str, value: str | None = None) -> NewElement:
        name = self.name_of(accession)
        return new(
            "cvParam", cvRef=self.ref(accession), accession=accession, name=name, value=value
        )

    def retermed(self, accession: str) -> tuple[Edit, ...]:
        """The edits that turn a cvParam into this term. Its value stays."""
        values = {
            "cvRef": self.ref(accession),
            "accession": accession,
            "name": self.name_of(accession),
        }
        return tuple(SetAttribute(*pair) for pair in values.items())

    def add(
        self, node: Node, accession: str, value: str | None = None, inside: str | None = None
    ) -> tuple[int, Edit]:
        """The place and the edit that give a node a term, or give it to a child of the node."""
        holder = node.first(inside) if inside else node
        if holder:
            return holder.place, AddChild(self.term(accession, value))
        return node.place, AddChild(new(inside or "", self.term(accession, value)))

    def cv(self, name: str, prefix: str) -> NewElement:
        return cv_entry(name, prefix, self.vocabulary)

    def add_cv(self, name: str, prefix: str) -> tuple[int, Edit]:
        if self.list_place:
            return self.list_place, AddChild(self.cv(name, prefix))
        return 1, AddChild(new("cvList", self.cv(name, prefix)))

    def declare(self, plan: Plan) -> None:
        """Adds each cv that the plan's new terms need."""
        added: dict[str, Change] = {}
        planned: set[str] = set()
        for step in plan.steps:
            for element, name, value in (found for edit in step.edits for found in _written(edit)):
                if name in CV_ATTRIBUTES:
                    added.setdefault(value, step.change)
                elif (element, name) == ("cv", "id"):
                    planned.add(value)
        for name, change in added.items():
            prefix = self.vocabulary.recognise(name, None, None)
            if prefix and name not in self.listed and name not in planned:
                place, edit = self.add_cv(name, prefix)
                plan.follow(place, change, edit)


def _written(edit: Edit | NewElement | None) -> Iterator[tuple[str, str, str]]:
    """The element, if it is new, and the name and value of each attribute that an edit writes."""
    if isinstance(edit, SetAttribute) and edit.value is not None:
        yield "", edit.name, edit.value
    elif isinstance(edit, AddChild | Replace):
        yield from _written(edit.element)
    elif isinstance(edit, NewElement):
        yield from ((edit.name, *pair) for pair in edit.attributes)
        for child in edit.children:
            yield from _written(child)
