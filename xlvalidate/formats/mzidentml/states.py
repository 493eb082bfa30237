"""The parser's memory of what it has seen: a state for each distinct beginning of an element.

Each start tag moves its parent to a next state. Moves are worked out once, with their schema
faults, so the usual element costs one dictionary look-up; the state at the end tag is its shape.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from xlvalidate.formats.mzidentml.schema import ElementType, SimpleType
from xlvalidate.formats.mzidentml.structure import (
    Flaw,
    Progress,
    advance,
    attribute_flaws,
    flaw,
    missing_children,
)

PARAMS = ("cvParam", "userParam")
# Their children are the records: each is handed on by itself, and then dropped.
CONTAINERS = frozenset(
    {
        "MzIdentML",
        "SequenceCollection",
        "AnalysisCollection",
        "AnalysisProtocolCollection",
        "DataCollection",
        "Inputs",
        "AnalysisData",
        "SpectrumIdentificationList",
        "ProteinDetectionList",
    }
)
_PARAM_FIELDS = ("accession", "name", "cvRef", "unitAccession", "unitName", "unitCvRef")
_NOTHING = ElementType()

# The path, place and attributes of an open container.
Container = tuple[tuple[str, ...], int, dict[str, Any]]


class Site:
    """One path within one container."""

    def __init__(
        self, path: tuple[str, ...], kind: ElementType, container: Container | None
    ) -> None:
        self.path = path
        self.kind = kind
        self.container = container
        self.is_container = not path or path[-1] in CONTAINERS
        self.is_record = not self.is_container and path[-2] in CONTAINERS
        # What its children get as their container.
        self.scope = container
        self.sites: dict[str, Site] = {}
        self.starts: dict[tuple[str, ...], State] = {}


class State:
    __slots__ = (
        "attributes",
        "elements_only",
        "flaws",
        "folded",
        "moves",
        "params",
        "progress",
        "shape",
        "site",
    )

    def __init__(
        self,
        site: Site,
        attributes: tuple[str, ...] = (),
        params: tuple[Any, ...] = (),
        progress: Progress = Progress(),  # noqa: B008
    ) -> None:
        self.site = site
        self.attributes = attributes
        # A linked list, newest first, so that a long run of terms costs no more than its length.
        self.params = params
        self.progress = progress
        # A term, or an element that the schema does not know: it gives no node of its own.
        self.folded = site.kind is _NOTHING or (bool(site.path) and site.path[-1] in PARAMS)
        self.elements_only = bool(site.kind.particles) or site.kind is _NOTHING
        self.moves: dict[Any, Move] = {}
        # Set at the first end tag in this state.
        self.shape: int | None = None
        self.flaws: list[Flaw] = []


class Move(NamedTuple):
    after: State
    inside: State
    # Each attribute that has a type, with the type's quick test.
    typed: tuple[tuple[str, Callable[[str], object], SimpleType], ...]
    flaws: list[Flaw]


class Memory:
    """Works out moves and shapes, and forgets them all when a file has too many."""

    MOST_MOVES = 40_000

    def __init__(self, namespace: str) -> None:
        self.namespace = namespace
        self.forgotten = 0
        self._strange_namespaces: set[str] = set()
        self._tables: list[dict[Any, Any]] = []
        self._described: list[State] = []

    def learn(self, state: State, key: object, name: str, attrs: Mapping[str, str]) -> Move:
        if len(self._tables) > self.MOST_MOVES:
            self._forget()
        site = state.site
        namespace, _, tag = name.lstrip("{").rpartition("}")
        if site.kind is _NOTHING:
            return Move(state, state, (), [])
        progress, kind, flaws = advance("".join(site.path[-1:]), site.kind, state.progress, tag)
        inside = self._start(site, tag, kind, tuple(attrs))
        params, typed = state.params, []
        if kind is not None:
            flaws += attribute_flaws(tag, kind, attrs)
            typed = [(n, t.plain, t) for n in attrs if (t := kind.attributes.get(n))]
            if tag in PARAMS:
                fields = [attrs.get(field) for field in _PARAM_FIELDS]
                free = tag == "userParam"
                params = ((None if free else fields[0], *fields[1:], free), params)
        after = state
        if params is not state.params or progress != state.progress:
            after = State(site, state.attributes, params, progress)
        if namespace != self.namespace and namespace not in self._strange_namespaces:
            # Reported once, so not remembered with the move.
            self._strange_namespaces.add(namespace)
            problem = f"<{tag}> is in the namespace '{namespace}', not in '{self.namespace}'."
            return Move(after, inside, tuple(typed), [*flaws, flaw("namespace", problem)])
        move = state.moves[key] = Move(after, inside, tuple(typed), flaws)
        self._tables.append(state.moves)
        return move

    def _start(
        self, parent: Site, tag: str, kind: ElementType | None, names: tuple[str, ...]
    ) -> State:
        if kind is None:
            return State(Site((*parent.path, "?"), _NOTHING, None))
        if tag not in parent.sites:
            parent.sites[tag] = Site((*parent.path, tag), kind, parent.scope)
        site = parent.sites[tag]
        if names not in site.starts:
            site.starts[names] = State(site, names)
            self._tables.append(site.starts)
        return site.starts[names]

    def enter(self, start: State, place: int, attrs: dict[str, Any]) -> State:
        """A container gets shapes of its own, since what rules ask depends on which it is."""
        site = Site(start.site.path, start.site.kind, start.site.container)
        site.scope = (site.path, place, attrs)
        return State(site, start.attributes)

    def describe(self, state: State) -> tuple[Any, ...]:
        """Number a new shape, and give all that is needed to build it."""
        site, params, link = state.site, [], state.params
        while link:
            param, link = link
            params.append(param)
        state.shape = len(self._described)
        state.flaws = missing_children(site.path[-1], site.kind, state.progress)
        self._described.append(state)
        missing = [name for name in site.kind.required if name not in state.attributes]
        tags, flawed = tuple(state.progress.tags), bool(state.flaws) or state.progress.unknown_child
        content = (state.attributes, missing, params[::-1], tags)
        return state.shape, site.path, *content, site.container, flawed

    def kind_of(self, shape: int) -> ElementType:
        return self._described[shape].site.kind

    def forget_too(self, table: dict[Any, Any]) -> None:
        """For a table that holds the numbers of shapes, which are given out again."""
        self._tables.append(table)

    def _forget(self) -> None:
        for table in self._tables:
            table.clear()
        for state in self._described:
            state.shape = None
        self._tables, self._described = [], []
        self.forgotten += 1
