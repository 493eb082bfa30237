"""Which values have a `pattern` rule of their own, so that a bad one gets one finding."""

from xlvalidate.core.records import Node
from xlvalidate.engine.by_path import ByPath
from xlvalidate.engine.context import Context
from xlvalidate.engine.fields import LocalField, Test
from xlvalidate.engine.kinds.values import Pattern
from xlvalidate.engine.paths import PARENT, Paths
from xlvalidate.engine.rules import Clause, loaded_rules
from xlvalidate.engine.term_sets import TermSet


class Ownership:
    """Tells whether a `pattern` rule already judges a term's value.

    It reads the rules that are switched off too: ignoring one must not bring in another.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        owners = [
            (clause, field.steps, field.terms)
            for rule in loaded_rules(context)
            for clause in rule.clauses
            if isinstance(clause.kind, Pattern)
            and isinstance(field := clause.kind.field, LocalField)
            and field.terms
            and not (field.detail or clause.parts or any(f.may_wait for f in clause.when_fields))
            and not field.terms.everything
            and PARENT not in field.steps
        ]
        self._owners = ByPath[tuple[Clause, tuple[str, ...], TermSet]]()
        for clause, steps, terms in owners:
            at = Paths(tuple((*ending, *steps) for ending in clause.at.endings))
            self._owners.add(at, (clause, steps, terms))

    def owned(self, sample: Node, accession: str) -> Test:
        """Whether some rule judges this term's value on elements of this shape."""
        open_tests = []
        for clause, steps, terms in self._owners.at(sample.shape.path):
            if not terms.holds(accession, self._context.vocabulary):
                continue
            # The condition of a rule that stands further out cannot be asked from here.
            test = True if steps or clause.when is None else clause.when(sample, self._context)
            if callable(test):
                open_tests.append(test)
            elif test:
                return True
        return (lambda node: any(test(node) for test in open_tests)) if open_tests else False
