"""Terms on an element whose mapping rules have no place for them."""

from functools import partial

from xlvalidate.checks.terms.check import rightful_owner
from xlvalidate.core.records import Node, Param, Visitor
from xlvalidate.core.text import listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.kinds.terms import Terms
from xlvalidate.engine.listener import per_shape
from xlvalidate.engine.paths import Path
from xlvalidate.engine.rules import loaded_rules


class _Place:
    """What the `terms` rules say about one path."""

    def __init__(self) -> None:
        self.kinds: list[Terms] = []
        # A rule with a condition allows its terms, but cannot be the whole truth about a place.
        self.covered = False
        self.demands: list[Terms] = []
        self.allowed: dict[str, bool] = {}


class TermPlaces(Check):
    """Finds terms for which no mapping rule of their element has a place.

    It reads the rules that are switched off too: ignoring one must not outlaw its terms.
    """

    name = "term-places"
    faults = ("misplaced",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._mapping = [
            (rule, clause, clause.kind)
            for rule in loaded_rules(context)
            for clause in rule.clauses
            if isinstance(clause.kind, Terms)
        ]
        self._places: dict[Path, _Place] = {}

    @per_shape("*")
    def _bind(self, sample: Node) -> Visitor | None:
        shape = sample.shape
        if not shape.indexes or not (place := self._place(shape.path)).covered:
            return None
        wrong = [
            (index, param.accession)
            for index, param in enumerate(shape.params)
            if param.accession and self._is_stray(param, place)
        ]
        # Where a required term is lacking, the stray one stands in its stead: that is one fault.
        if not wrong or any(kind.lacks(shape, self.vocabulary) for kind in place.demands):
            return None
        faults = [
            (
                index,
                (shape.tag, accession),
                {
                    "found": self.vocabulary.label(accession),
                    "element": shape.tag,
                    "expected": partial(self._advice, accession),
                },
            )
            for index, accession in wrong
        ]
        tasks = self.context.subscribers["term-places.misplaced"]

        def visit(node: Node) -> None:
            for index, cause_key, values in faults:
                for task in tasks:
                    if task.add(cause_key):
                        task.keep(node, values, node.places[index], cause_key=cause_key)

        return visit

    def _place(self, path: Path) -> _Place:
        if path not in self._places:
            place = self._places[path] = _Place()
            for rule, clause, kind in self._mapping:
                if clause.at.holds(path):
                    place.kinds.append(kind)
                    if clause.when is None and rule.when_file is None:
                        place.covered = True
                        place.demands += [kind] if rule.requirement != "MAY" else []
        return self._places[path]

    def _is_stray(self, param: Param, place: _Place) -> bool:
        """A term that is unknown, obsolete or under another's name has its own finding."""
        term = self.vocabulary.get(param.accession or "")
        if term is None or term.obsolete:
            return False
        if term.accession not in place.allowed:
            admitted = (kind.admits(term.accession, self.vocabulary) for kind in place.kinds)
            place.allowed[term.accession] = any(admitted)
        return not (
            place.allowed[term.accession] or rightful_owner(param.name, term, self.vocabulary)
        )

    def _advice(self, accession: str) -> str:
        homes = {
            "/".join(ending): None
            for _, clause, kind in self._mapping
            if kind.admits(accession, self.vocabulary)
            for ending in clause.at.endings
        }
        return f"It may stand in {listed(list(homes), 'or', 4) or 'no element with a mapping'}."
