"""The parser's memory of what it has seen: a state for each distinct beginning of an element.

Each start tag moves its parent to a next state. Moves are worked out once, with their schema
faults, so the usual element costs one dictionary look-up; the state at the end tag is its shape.
"""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Any, NamedTuple

from xlvalidate.formats.mzidentml.messages import OpenContainer, ShapeDescription
from xlvalidate.formats.mzidentml.schema import ElementType, document_type
from xlvalidate.formats.mzidentml.sections import (
    CONTAINERS,
    PARAMS,
    SchemaElement,
    misplaced,
    schema_elements,
    sections,
)
from xlvalidate.formats.mzidentml.structure import (
    ChildrenSeen,
    StructureFault,
    advance,
    attribute_faults,
    misplace,
    missing_children,
    structure_fault,
)
from xlvalidate.formats.mzidentml.values import SimpleType
from xlvalidate.formats.mzidentml.xsi import XSI_TYPE

_PARAM_FIELDS = ("accession", "name", "cvRef", "unitAccession", "unitName", "unitCvRef")
_NOTHING = ElementType()


class TreePosition:
    """One path within one container."""

    def __init__(
        self, path: tuple[str, ...], kind: ElementType, container: OpenContainer | None
    ) -> None:
        self.path = path
        self.tag = path[-1] if path else ""
        self.kind = kind
        self.container = container
        self.is_container = not path or path[-1] in CONTAINERS
        # Whether it is a child in the record around it; whether any record is open around it.
        # The two differ only for a misplaced section, and what that holds.
        self.in_record = self.record_is_open = len(path) > 1 and path[-2] not in CONTAINERS
        # A misplaced part of its record, which has the path that it ought to have.
        self.is_stray = False
        # What its children get as their container.
        self.scope = container
        self.below: dict[str, TreePosition] = {}
        self.starts: dict[tuple[str, ...], State] = {}


class State:
    """What is known of an open element so far: its position, attribute names and children."""

    __slots__ = (
        "attributes",
        "elements_only",
        "faults",
        "folded",
        "moves",
        "names_type",
        "params",
        "position",
        "seen",
        "shape",
        "unknown",
    )

    def __init__(
        self,
        position: TreePosition,
        attributes: tuple[str, ...] = (),
        params: tuple[Any, ...] = (),
        seen: ChildrenSeen = ChildrenSeen(),  # noqa: B008
    ) -> None:
        self.position = position
        self.attributes = attributes
        # A linked list, newest first, so that a long run of terms costs no more than its length.
        self.params = params
        self.seen = seen
        # An element that the schema does not know, or anything inside one.
        self.unknown = position.kind is _NOTHING
        # It gives no row of its own.
        self.folded = self.unknown or position.tag in PARAMS
        self.elements_only = bool(position.kind.particles) or self.unknown
        self.names_type = XSI_TYPE in attributes
        self.moves: dict[Any, Move] = {}
        # Set at the first end tag in this state.
        self.shape: int | None = None
        self.faults: list[StructureFault] = []


class Move(NamedTuple):
    """What one start tag does."""

    # The state of the parent after the new element, and the first state of that element.
    after: State
    inside: State
    # Each attribute that has a type, with the type's quick test.
    typed: tuple[tuple[str, Callable[[str], object], SimpleType], ...]
    faults: list[StructureFault]


class StateTable:
    """Works out moves and shapes, and forgets them all when a file has too many."""

    MOST_MOVES = 40_000

    def __init__(self, version: str, namespace: str) -> None:
        self.first_state = State(TreePosition((), document_type(version), None))
        self.version = version
        self.namespace = namespace
        # The tags of the sections met in a wrong place, and of all around their right one.
        self.misplaced: set[str] = set()
        self.forgotten = 0
        self.terms_learnt = 0
        self._strange_namespaces: set[str] = set()
        self._tables: list[dict[Any, Any]] = []
        self._described: list[State] = []

    def learn(self, state: State, key: object, name: str, attrs: Mapping[str, str]) -> Move:
        if len(self._tables) > self.MOST_MOVES:
            self._forget()
        position = state.position
        namespace, _, tag = name.lstrip("{").rpartition("}")
        if state.unknown:
            return Move(state, state, (), [])
        kind: ElementType | None
        around = SchemaElement(position.path, position.kind)
        if position.path and (section := misplaced(self.version, around, tag, attrs)):
            kind = section.kind
            seen, faults = misplace(position.tag, section.path[-2], state.seen, tag)
            if tag in sections(self.version):
                self._adopt(position, section)
            elif tag not in position.below:
                stray = position.below[tag] = TreePosition(section.path, kind, position.scope)
                stray.is_stray = True
        else:
            seen, kind, faults = advance(position.tag, position.kind, state.seen, tag)
        inside = self._start(position, tag, kind, tuple(attrs))
        params, typed = state.params, []
        if kind is not None:
            faults += attribute_faults(tag, kind, attrs)
            typed = [(n, t.plain, t) for n in attrs if (t := kind.attributes.get(n))]
            if tag in PARAMS:
                self.terms_learnt += 1
                fields = [attrs.get(field) for field in _PARAM_FIELDS]
                free = tag == "userParam"
                params = ((None if free else fields[0], *fields[1:], free), params)
        after = state
        if params is not state.params or seen != state.seen:
            after = State(position, state.attributes, params, seen)
        if namespace != self.namespace and namespace not in self._strange_namespaces:
            # Reported once, so not remembered with the move.
            self._strange_namespaces.add(namespace)
            problem = f"<{tag}> is in the namespace '{namespace}', not in '{self.namespace}'."
            return Move(
                after, inside, tuple(typed), [*faults, structure_fault("namespace", problem)]
            )
        move = state.moves[key] = Move(after, inside, tuple(typed), faults)
        self._tables.append(state.moves)
        return move

    def _start(
        self, parent: TreePosition, tag: str, kind: ElementType | None, names: tuple[str, ...]
    ) -> State:
        if kind is None:
            return State(TreePosition((*parent.path, "?"), _NOTHING, None))
        if tag not in parent.below:
            child = parent.below[tag] = TreePosition((*parent.path, tag), kind, parent.scope)
            child.record_is_open |= parent.record_is_open
        position = parent.below[tag]
        if names not in position.starts:
            position.starts[names] = State(position, names)
            self._tables.append(position.starts)
        return position.starts[names]

    def _adopt(self, parent: TreePosition, section: SchemaElement) -> None:
        """A misplaced section is read as if it stood in its right place."""
        path = section.path
        self.misplaced.update(path)
        if path[-1] not in parent.below:
            home = path[:-1] if path[-2] in CONTAINERS else path[:-2]
            # Which of several lists it was meant for is not known, so this one has no id.
            required = schema_elements(self.version)[home].required
            container = OpenContainer(home, 1, dict.fromkeys(required))
            child = TreePosition(path, section.kind, container)
            child.in_record = False
            child.record_is_open = parent.record_is_open or not parent.is_container
            parent.below[child.tag] = child

    def enter(self, start: State, place: int, attrs: dict[str, Any]) -> State:
        """The state in which a container begins.

        A container gets shapes of its own, since what rules ask depends on which it is.
        """
        position = copy(start.position)
        position.below, position.starts = {}, {}
        position.scope = OpenContainer(position.path, place, attrs)
        return State(position, start.attributes)

    def describe(self, state: State) -> ShapeDescription:
        """Number a new shape, and give all that is needed to build it."""
        position, params, link = state.position, [], state.params
        while link:
            param, link = link
            params.append(param)
        state.shape = len(self._described)
        state.faults = missing_children(position.tag, position.kind, state.seen)
        self._described.append(state)
        return ShapeDescription(
            number=state.shape,
            path=position.path,
            attributes=state.attributes,
            missing_attributes=[n for n in position.kind.required if n not in state.attributes],
            params=params[::-1],
            children=tuple(state.seen.tags),
            container=tuple(position.container) if position.container else None,
            faulty=bool(state.faults) or state.seen.unknown_child,
            in_record=position.in_record,
            is_stray=position.is_stray,
        )

    def kind_of(self, shape: int) -> ElementType:
        return self._described[shape].position.kind

    def forget_too(self, table: dict[Any, Any]) -> None:
        """Have a table of shape numbers cleared with this one, as numbers are given out again."""
        self._tables.append(table)

    def _forget(self) -> None:
        for table in self._tables:
            table.clear()
        for state in self._described:
            state.shape = None
        self._tables, self._described = [], []
        self.forgotten += 1
