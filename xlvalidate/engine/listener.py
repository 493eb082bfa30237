"""The base of all code that watches the elements of a file: checks, the model and repairs."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.context import Context
from xlvalidate.engine.paths import Paths
from xlvalidate.findings import FileReport

Method = TypeVar("Method", bound=Callable[..., Any])


def on(*paths: str) -> Callable[[Method], Method]:
    """Mark a method to be called with each element at these paths, after its children."""
    return partial(_marked, watches=(Paths.of(*paths), "element"))


def per_shape(*paths: str) -> Callable[[Method], Method]:
    """Mark a method to be called with the first element of each shape at these paths.

    It returns what to call for every element of that shape, that first one too, or None.
    """
    return partial(_marked, watches=(Paths.of(*paths), "shape"))


def per_batch(*paths: str) -> Callable[[Method], Method]:
    """Mark a method to be called with a `Table` of a batch's elements, before any visit.

    This is for what only remembers. A fault is reported from a visit, so that it comes in its turn.
    """
    return partial(_marked, watches=(Paths.of(*paths), "batch"))


def _marked(method: Method, watches: tuple[Paths, str]) -> Method:
    method.__dict__["watches"] = watches
    return method


class Listener:
    """Watches a file through methods marked `@on`, `@per_shape` or `@per_batch`.

    `context.use(SomeListener)` makes its one instance for a file.
    """

    def __init__(self, context: Context) -> None:
        self.context = context
        self.vocabulary = context.vocabulary

    def attach(self) -> None:
        """Register the marked methods with the context."""
        for kind in reversed(type(self).__mro__):
            for name, member in vars(kind).items():
                if watches := getattr(member, "watches", None):
                    (at, unit), method = watches, getattr(self, name)
                    if unit == "batch":
                        self.context.watch_tables(at, method)
                    else:
                        self.context.watch(
                            at, method if unit == "shape" else partial(_always, method)
                        )
        self.context.at_end(self.finish)

    def finish(self) -> None:
        """Called at the end of a file that was read whole."""

    def conclude(self, file: FileReport) -> None:
        """Called last, on any file, to add to its `summary` or `extra`."""


def _always(method: Visitor, sample: Node) -> Visitor:
    return method
