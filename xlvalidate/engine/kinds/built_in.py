"""`check`: a subscription to a fault that a reader or a built-in check reports."""

from xlvalidate.engine.entries import Entry
from xlvalidate.engine.kinds.base import RuleKind
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task
from xlvalidate.errors import did_you_mean


class BuiltIn(RuleKind):
    """The `check` kind, whose findings are the faults that a reader or a check reports."""

    message = "This breaks a built-in check."
    values = None

    def __init__(self, entry: Entry, scope: Scope) -> None:
        self.fault = entry.text()
        self._name = self.fault.partition(".")[0]
        self._checks = scope.checks
        if scope.outline is None:
            return
        check = scope.checks.get(self._name)
        faults = [f"{self._name}.{fault}" for fault in check.faults] if check else []
        if self.fault not in faults:
            advice = did_you_mean(self.fault, faults or scope.checks)
            entry.refuse(f"There is no check '{self.fault}'.{advice}")

    def start(self, task: Task) -> None:
        task.prepare(task.clause.finding_fields)
        task.context.use(self._checks[self._name])
