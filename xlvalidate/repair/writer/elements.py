"""Elements as they are written, for the faults that the reader's nodes cannot show."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import chain

from xlvalidate.repair.writer import tags


class Element:
    """An element of the source text, with its raw start tag, its parent and its children."""

    __slots__ = ("child_names", "children", "is_second", "name", "parent", "place", "tag", "text")

    def __init__(self, place: int, tag: str, parent: "Element | None") -> None:
        self.place = place
        self.tag = tag
        self.name = tags.name_of(tag)
        self.parent = parent
        # Whether an earlier sibling has its name.
        self.is_second = parent is not None and self.name in parent.child_names
        # Not kept for a container, whose children can be millions.
        self.children: list[Element] = []
        # In order, with each run of one name given once.
        self.child_names: list[str] = []
        # White space between children is left out.
        self.text = ""

    @property
    def attributes(self) -> dict[str, str]:
        return tags.attributes_of(self.tag)

    @property
    def path(self) -> tuple[str, ...]:
        return (*self.parent.path, self.name) if self.parent else (self.name,)

    def content(self) -> Hashable:
        """A key that is equal for two elements that differ only in layout."""
        children = tuple(child.content() for child in self.children)
        return self.name, frozenset(self.attributes.items()), self.text.strip(), children


def elements(texts: Iterable[str], containers: Collection[str]) -> Iterator[Element]:
    """Yield the elements of a text, each after its children."""
    place = 0
    current: Element | None = None
    for lead, tag in chain.from_iterable(tags.pieces(texts)):
        ends = tag[1:2] in ("/", "")
        if current and lead and (lead.strip(" \t\r\n") or (ends and not current.child_names)):
            current.text += tags.text_of(lead)
        if not ends:
            place += 1
            parent, current = current, Element(place, tag, current)
            if parent and parent.child_names[-1:] != [current.name]:
                parent.child_names.append(current.name)
            if parent and parent.name not in containers:
                parent.children.append(current)
        if current and (ends or tags.is_empty(tag)):
            yield current
            done, current = current, current.parent
            if current and current.name in containers:
                # Without links downwards, a record is freed at once.
                _unlink(done)


def _unlink(element: Element) -> None:
    for child in element.children:
        _unlink(child)
    element.children = []
