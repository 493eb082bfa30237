"""What every kind of test offers."""

from abc import ABC, abstractmethod

from xlvalidate.engine.entries import Entry
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task


class RuleKind(ABC):
    """The base of the kinds of test that a clause can make, such as `require` or `unique`.

    Parsed once and used for many files, so it keeps no state of its own.
    """

    # For a rule that gives no message.
    message = ""
    # The names that a message can use; None when only running can tell.
    values: tuple[str, ...] | None = ()
    # The fault of a reader or a built-in check that it subscribes to.
    fault: str | None = None
    # Whether its verdict on an element hangs on the elements before it.
    remembers = False
    # Whether it reports when the element is gone, and keeps for itself what a message shows.
    reports_later = False

    @abstractmethod
    def __init__(self, entry: Entry, scope: Scope) -> None: ...

    @abstractmethod
    def start(self, task: Task) -> None: ...
