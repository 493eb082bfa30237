"""The base of built-in checks: code for what needs arithmetic or a memory of its own.

A check only names the faults that it finds. Their ids, levels and words are in the rules that
subscribe to them with `check: name.fault`.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.engine.scope import Paths
from xlvalidate.findings import FileReport

if TYPE_CHECKING:
    from xlvalidate.engine.run import Run

Method = TypeVar("Method", bound=Callable[..., Any])


def on(*paths: str) -> Callable[[Method], Method]:
    """The method is called with each element at these paths, after that element's children."""
    return partial(_marked, watches=(Paths.of(*paths), "element"))


def per_shape(*paths: str) -> Callable[[Method], Method]:
    """The method is called with the first element of each shape at these paths.

    It returns what to call for every element of that shape, that first one too, or None.
    """
    return partial(_marked, watches=(Paths.of(*paths), "shape"))


def per_batch(*paths: str) -> Callable[[Method], Method]:
    """The method is called with a `Table` of the elements at a path, before any is visited.

    This is for what only remembers. A fault is reported from a visit, so that it comes in its turn.
    """
    return partial(_marked, watches=(Paths.of(*paths), "batch"))


def _marked(method: Method, watches: tuple[Paths, str]) -> Method:
    method.__dict__["watches"] = watches
    return method


class Check:
    # Its key in `session.registry`, and the faults that it can report.
    name: ClassVar[str] = ""
    faults: ClassVar[tuple[str, ...]] = ()
    # A check that a profile or a command always runs is skipped for files of another format.
    format: ClassVar[str | None] = None

    def __init__(self, run: "Run") -> None:
        self.run = run
        self.vocabulary = run.vocabulary
        self._full_names = {fault: f"{self.name}.{fault}" for fault in self.faults}

    def attach(self) -> None:
        for kind in reversed(type(self).__mro__):
            for name, member in vars(kind).items():
                if watches := getattr(member, "watches", None):
                    (at, unit), method = watches, getattr(self, name)
                    if unit == "batch":
                        self.run.watch_tables(at, method)
                    else:
                        self.run.watch(at, method if unit == "shape" else partial(_always, method))
        self.run.at_end(self.finish)

    def finish(self) -> None:
        """Called at the end of a file that was read whole."""

    def conclude(self, file: FileReport) -> None:
        """Called last, on any file, to add to its `summary` or `extra`."""

    def wanted(self, *faults: str) -> bool:
        """Whether a rule that is switched on subscribes to any of these."""
        return any(self._full_names[fault] in self.run.subscribers for fault in faults)

    def settings(self, fault: str) -> Mapping[str, float]:
        """The `with` of the rule that subscribes to a fault, with the user's tolerances."""
        return self.run.settings.get(self._full_names[fault], {})

    def counted(self, fault: str, cause_key: Hashable = None) -> bool:
        """For a fault that comes by the thousand: `if not self.counted(...): self.report(...)`.

        It counts a fault that would not be kept, so that nothing need be prepared for it.
        """
        tasks = self.run.subscribers.get(self._full_names[fault], ())
        if len(tasks) == 1:
            return tasks[0].only_counts(cause_key) and not tasks[0].add(cause_key)
        return not tasks

    def report(
        self,
        fault: str,
        where: Node | Spot,
        /,
        *,
        related: Sequence[tuple[int, str]] = (),
        cause_key: Hashable = None,
        **values: Any,
    ) -> None:
        """`related` pairs other places with their labels. Faults of one `cause_key` have one cause.

        A value may be a function, which is called at once, and only if the finding is kept; with
        an `AtEnd` among the values, all are called last. A finding that stands for several places
        gives their number as the value `occurrences`.
        """
        self.run.report(self._full_names[fault], where, values, related, cause_key)


def _always(method: Visitor, sample: Node) -> Visitor:
    return method
