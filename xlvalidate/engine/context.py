"""What rules and checks may know of the file that is being read, and how they ask to see it."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeVar, cast

from xlvalidate.core.progress import Progress
from xlvalidate.core.records import Node, Reader, Spot, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.engine.by_path import ByPath
from xlvalidate.engine.deferred import Waiting
from xlvalidate.engine.options import RunOptions
from xlvalidate.engine.paths import Paths
from xlvalidate.findings import FileReport
from xlvalidate.vocabulary import Vocabulary

# Given the first element of a shape: what to do for each element of that shape, if anything.
Binder = Callable[[Node], Visitor | None]
TableReader = Callable[[Table], None]


class Subscriber(Protocol):
    """A rule that waits for a fault of a reader or a check. `Task` describes the methods."""

    @property
    def add(self) -> Callable[[Hashable], bool]: ...

    @property
    def count(self) -> int: ...

    def add_many(self, cause_key: Hashable, count: int) -> None: ...

    def only_counts(self, cause_key: Hashable) -> bool: ...

    def keep(
        self,
        where: Node | Spot,
        values: Mapping[str, Any],
        place: int | None = None,
        related: Iterable[tuple[int, str]] = (),
        cause_key: Hashable = None,
    ) -> None: ...


def counted_together(faults: Sequence[tuple[Subscriber, Hashable, int]]) -> bool:
    """Count all these faults and return true; or count none, if any would be kept."""
    if not all(task.only_counts(cause_key) for task, cause_key, _ in faults):
        return False
    for task, cause_key, count in faults:
        task.add_many(cause_key, count)
    return True


class Attachable(Protocol):
    """What `Context.use` asks of a listener."""

    def attach(self) -> None: ...

    def conclude(self, file: FileReport) -> None: ...


Shared = TypeVar("Shared")
SomeListener = TypeVar("SomeListener", bound=Attachable)


class Context:
    """One file's surroundings, for fields, rules and checks. `Run` calls what they register."""

    def __init__(
        self,
        path: str,
        reader: Reader,
        vocabulary: Vocabulary,
        options: RunOptions,
        progress: Progress,
    ) -> None:
        self.file = FileReport(path, reader.format, reader.version)
        self.reader = reader
        self.release = reader.release
        self.vocabulary = vocabulary
        self.options = options
        self.progress = progress
        self.protocol_of: Callable[[Node], Node | None] = lambda node: None
        self.waiting = Waiting()
        # Every accession met so far, and every element name with the accessions that it has held.
        self.accessions: set[str] = set()
        self.tags: dict[str, set[str]] = {}
        # By fault: the rules that are switched on for it, and the `with` of its first rule.
        self.subscribers: dict[str, list[Subscriber]] = {}
        self.settings: Mapping[str | None, Mapping[str, float]] = {}
        self.listeners: list[Attachable] = []
        self.binders = ByPath[Binder]()
        # Each with its turn.
        self.table_readers = ByPath[tuple[int, TableReader]]()
        self.endings: list[Callable[[], None]] = []
        self._shared: dict[object, Any] = {}

    def use(self, kind: Callable[[Any], SomeListener]) -> SomeListener:
        """The file's one instance of a listener. It sees each element before its users do."""
        if kind not in self._shared:
            listener = self._shared[kind] = kind(self)
            self.listeners.append(listener)
            listener.attach()
        return cast(SomeListener, self._shared[kind])

    def shared(self, key: Hashable, make: Callable[[], Shared]) -> Shared:
        """The object that rules share under `key`, such as a table of ids. It is made once."""
        if key not in self._shared:
            self._shared[key] = make()
        return cast(Shared, self._shared[key])

    def watch(self, at: Paths, binder: Binder) -> None:
        """Have `binder` called with the first element of each shape at these paths."""
        self.binders.add(at, binder)

    def watch_tables(self, at: Paths, read: TableReader) -> None:
        """Have `read` called with each batch's elements at these paths, before any is visited."""
        self.table_readers.add(at, (len(self.table_readers), read))

    def at_end(self, ending: Callable[[], None]) -> None:
        """Have `ending` called after a whole file. In one that breaks off, more may lie beyond."""
        self.endings.append(ending)

    def report(
        self,
        fault: str,
        where: Node | Spot,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]] = (),
        cause_key: Hashable = None,
    ) -> None:
        """Tell every rule that subscribes to a fault, which is named as `check.fault`."""
        for task in self.subscribers.get(fault, ()):
            if task.add(cause_key):
                task.keep(where, values, None, related, cause_key)
