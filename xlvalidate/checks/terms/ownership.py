"""Which values have a `pattern` rule of their own, so that a bad one gets one finding."""

from xlvalidate.core.records import Node
from xlvalidate.engine.fields import LocalField, Test
from xlvalidate.engine.kinds.values import Pattern
from xlvalidate.engine.run import Run
from xlvalidate.engine.scope import PARENT


class Ownership:
    """It reads the rules that are switched off too: ignoring one must not bring in another."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._owners = [
            (clause, field.steps, field.terms)
            for rule in run.rules
            for clause in rule.clauses
            if isinstance(clause.kind, Pattern)
            and isinstance(field := clause.kind.field, LocalField)
            and field.terms
            and not (field.detail or clause.parts or any(f.may_wait for f in clause.when_fields))
            and not field.terms.everything
            and PARENT not in field.steps
        ]

    def owned(self, sample: Node, accession: str) -> Test:
        """Whether some rule judges this term's value on elements of this shape."""
        path, open_tests = sample.shape.path, []
        for clause, steps, terms in self._owners:
            depth = len(path) - len(steps)
            if depth < 1 or path[depth:] != steps or not clause.at.holds(path[:depth]):
                continue
            if not terms.holds(accession, self._run.vocabulary):
                continue
            # The condition of a rule that stands further out cannot be asked from here.
            test = True if steps or clause.when is None else clause.when(sample, self._run)
            if callable(test):
                open_tests.append(test)
            elif test:
                return True
        return (lambda node: any(test(node) for test in open_tests)) if open_tests else False
