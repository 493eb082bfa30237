"""What every reader yields and the engine consumes, whatever the format."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

Visitor = Callable[["Node"], None]
# Each path from the root at which a format has nodes, with the attributes allowed there.
Outline = Mapping[tuple[str, ...], Collection[str]]


class Param(NamedTuple):
    """A term on an element, without its value. A free-text parameter has no accession."""

    accession: str | None
    name: str | None = None
    cv_ref: str | None = None
    unit_accession: str | None = None
    unit_name: str | None = None
    unit_cv_ref: str | None = None
    free_text: bool = False


class Shape:
    """All that like elements have in common: their path, attribute names, terms and child tags.

    A file has millions of elements and few shapes, so whatever follows from the shape is decided
    once. Readers reuse one Shape object for like elements of one container.
    """

    __slots__ = (
        "attributes",
        "children",
        "container",
        "faulty",
        "indexes",
        "params",
        "path",
        "plan",
        "tag",
        "whole_plan",
    )

    def __init__(
        self,
        path: tuple[str, ...],
        attributes: Iterable[str] = (),
        params: Sequence[Param] = (),
        children: Iterable[str] = (),
        container: "Node | None" = None,
        faulty: bool = False,
    ) -> None:
        self.path = path
        self.tag = path[-1]
        self.attributes = frozenset(attributes)
        self.params = params
        self.children = frozenset(children)
        # The nearest enclosing element whose children are streamed, with its attributes only.
        self.container = container
        # The reader has reported a missing or unknown child, so rules do not say it again.
        self.faulty = faulty
        # Where each accession stands in `params`.
        self.indexes: dict[str, list[int]] = {}
        for index, param in enumerate(params):
            if param.accession is not None:
                self.indexes.setdefault(param.accession, []).append(index)
        # The engine's visitors for this shape, by who bound them; and what the batch needs of them.
        self.whole_plan: Mapping[Hashable, Visitor] | None = None
        self.plan: Sequence[Visitor] | None = None

    def index(self, accession: str) -> int | None:
        found = self.indexes.get(accession)
        return found[0] if found else None


class Node:
    """One element. `place` grows along the file; only the reader can turn it into a line."""

    __slots__ = ("attrs", "children", "parent", "place", "places", "shape", "text", "values")

    def __init__(
        self,
        shape: Shape,
        place: int,
        attrs: Mapping[str, str | None],
        values: Sequence[str | None] = (),
        places: Sequence[int] = (),
        text: str | None = None,
    ) -> None:
        self.shape = shape
        self.place = place
        # None marks an attribute that the reader has reported as missing or unreadable.
        self.attrs = attrs
        # The value and the place of each of `shape.params`.
        self.values = values
        self.places = places
        self.text = text
        self.children: Sequence[Node] = ()
        self.parent = shape.container

    @property
    def id(self) -> str | None:
        """The element's id, or that of the nearest element around it."""
        node: Node | None = self
        while node is not None:
            if found := node.attrs.get("id"):
                return found
            node = node.parent
        return None

    def has(self, accession: str) -> bool:
        return accession in self.shape.indexes

    def value(self, accession: str) -> str | None:
        """The value of the element's first term with this accession."""
        found = self.shape.indexes.get(accession)
        return self.values[found[0]] if found else None

    def all(self, *tags: str) -> list["Node"]:
        """The descendants along a path of tags."""
        nodes = [self]
        for tag in tags:
            nodes = [child for node in nodes for child in node.children if child.shape.tag == tag]
        return nodes

    def first(self, *tags: str) -> "Node | None":
        found = self.all(*tags)
        return found[0] if found else None

    def spot(self, param: int | None = None) -> "Spot":
        """The spot of the element, or of one of its terms, to keep after the node is gone."""
        return Spot(self.place if param is None else self.places[param], self.id)


class Spot(NamedTuple):
    """The place and id of an element, which a finding needs after its node is gone."""

    place: int
    id: str | None = None


class Fault(NamedTuple):
    """A fault that a reader meets. A rule picks it up by its name."""

    name: str
    place: int
    id: str | None
    values: Mapping[str, Any]


class Batch(NamedTuple):
    """Whole records, each element after its children, and the faults met on the way."""

    # A list, or `tables.Elements`.
    nodes: Iterable[Node] = ()
    faults: Sequence[Fault] = ()
    # Bytes of the file consumed so far, for the progress bar.
    done: int = 0


class Position(NamedTuple):
    """The line, column, element name and source excerpt of a place in a file."""

    line: int = 1
    column: int = 1
    element: str | None = None
    excerpt: str = ""


class Reader(ABC):
    """The base of the format readers, each of which makes one pass over one file."""

    # None when the file is of no supported format.
    format: str | None = None
    version: str | None = None
    # Set when `batches` has reached the end of the file.
    complete = False
    # What stopped the reader, where it knows a name for that.
    break_kind: Literal["bare-ampersand", "late-declaration"] | None = None

    @property
    def release(self) -> str:
        """The major and minor version, which chooses the rules."""
        return ".".join((self.version or "").split(".")[:2])

    @abstractmethod
    def batches(self) -> Iterator[Batch]: ...

    @abstractmethod
    def locate(self, places: Iterable[int]) -> Mapping[int, Position]:
        """The line and excerpt of each place. Asked once, for the findings that are shown."""
