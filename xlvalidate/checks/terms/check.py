"""Each term's accession, name, value and unit against its vocabulary."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any, ClassVar, NamedTuple

from xlvalidate.checks.terms.ownership import Ownership
from xlvalidate.checks.terms.value_types import advice, type_of
from xlvalidate.core.patterns import GuardedPattern, PatternError
from xlvalidate.core.records import Node, Param, Shape, Visitor
from xlvalidate.core.tables import Table, term_values
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context, counted_together
from xlvalidate.engine.fields import Test
from xlvalidate.engine.listener import per_shape
from xlvalidate.vocabulary import Term, Vocabulary
from xlvalidate.vocabulary.term import fold, prefix_of

_MOST_PREFIXES = 1000
# Nobody can mistake the unit of a count.
_COUNT = "UO:0000189"
_PREFIX = re.compile(r"[A-Za-z][\w.-]*:")
_NAMES_AN_HEIR = re.compile(r"\b[A-Z]{2,}:[0-9]{5,}|\b(instead|replaced by)\b")

# A fault, and the values for its message.
Verdict = tuple[str, dict[str, Any]]


class _ValueTest(NamedTuple):
    term: Term
    fault: str
    expected: str
    owned: Test
    advise: Callable[[str], str]


class TermCheck(Check):
    """The base of the checks of terms against their vocabularies.

    A format with exceptions of its own overrides the public methods.
    """

    name = "terms"
    faults: ClassVar[tuple[str, ...]] = (
        *("unknown", "not-loaded", "name", "synonym", "obsolete"),
        *("value-type", "value-pattern", "unit", "unit-missing"),
    )
    known_to_filters: ClassVar[tuple[str, ...]] = (
        *("unknown", "not-loaded", "name", "synonym", "obsolete"),
        *("value-type", "value-pattern", "unit", "unit-missing"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._ownership = Ownership(context)
        self._not_loaded: set[str] = set()
        # Many shapes share a term.
        self._identify = lru_cache(4096)(lambda *key: list(self._identity(*key)))
        self._pattern = lru_cache(None)(self._compile)

    def unknown_fault(self, accession: str) -> str:
        return "unknown"

    def missing_unit_fault(self, shape: Shape) -> str:
        return "unit-missing"

    def is_obsolete(self, term: Term) -> bool:
        return term.obsolete

    def needs_number(self, term: Term, shape: Shape) -> bool:
        """Whether the value is there to be compared, so that NaN will not do."""
        return term.better is not None or term.is_fraction

    def has_value(self, term: Term, shape: Shape) -> bool:
        """Whether a term carries its own value, and does not just say what other values are."""
        return True

    @per_shape("*")
    def _bind(self, sample: Node) -> Visitor | None:
        shape, fixed, tests = sample.shape, [], []
        for index, param in enumerate(shape.params):
            verdicts = [*self._identify(param.accession, param.name)]
            verdicts += self._identify(param.unit_accession or None, param.unit_name or None)
            term = self.vocabulary.get(param.accession or "")
            # Where the accession is probably wrong, what follows from it is no further fault.
            if term and not rightful_owner(param.name, term, self.vocabulary):
                verdicts += self._unit(param, term, shape)
                if self.has_value(term, shape):
                    tests += [(index, *test) for test in self._value_tests(term, sample)]
            for fault, values in verdicts:
                if fault == "not-loaded":
                    self._once_per_prefix(sample, index, values)
                elif self.wanted(fault):
                    cause_key = values.get("accession"), values.get("name")
                    fixed.append((index, f"{self.name}.{fault}", values, cause_key))
        tasks = self.context.subscribers

        def visit(node: Node) -> None:
            for index, fault, values, cause_key in fixed:
                for task in tasks[fault]:
                    if task.add(cause_key):
                        task.keep(node, values, node.places[index], cause_key=cause_key)
            for index, accepts, test in tests:
                if not accepts(node.values[index] or ""):
                    self._refuse(node, index, test)

        def all_counted(table: Table) -> bool:
            if not all(all(map(accepts, term_values(table, at))) for at, accepts, _ in tests):
                return False
            return counted_together(
                [(task, it, len(table)) for _, fault, _, it in fixed for task in tasks[fault]]
            )

        return self.with_batch_filter(visit, all_counted) if fixed or tests else None

    def _once_per_prefix(self, sample: Node, index: int, values: dict[str, Any]) -> None:
        if values["prefix"] not in self._not_loaded and len(self._not_loaded) < _MOST_PREFIXES:
            self._not_loaded.add(values["prefix"])
            self.report("not-loaded", sample.spot(index), cause_key=values["prefix"], **values)

    def _identity(self, accession: str | None, name: str | None) -> Iterator[Verdict]:
        if accession is None:
            return
        vocabulary, prefix = self.vocabulary, prefix_of(accession)
        term = vocabulary.get(accession)
        if term is None:
            meant = vocabulary.meant_prefix(prefix.strip())
            if _PREFIX.match(accession) and not vocabulary.covers(meant):
                yield "not-loaded", {"prefix": brief(prefix)}
            else:
                values = {
                    "accession": brief(accession),
                    "vocabulary": _release(meant, vocabulary),
                    "suggestion": partial(_suggestion, accession, name, vocabulary),
                }
                yield self.unknown_fault(accession), values
            return
        if self.is_obsolete(term):
            values = {"accession": accession, "term": vocabulary.label(accession)}
            yield "obsolete", {**values, "replacement": partial(_replacement, term, vocabulary)}
        if name is not None and name != term.name:
            values = {"accession": accession, "name": brief(name), "expected": term.name}
            if other := rightful_owner(name, term, vocabulary):
                owner = f" That is the name of {other.accession}, so the accession may be wrong."
                yield "name", {**values, "owner": owner}
            else:
                yield "synonym" if _is_called(term, name) else "name", {**values, "owner": ""}

    def _unit(self, param: Param, term: Term, shape: Shape) -> Iterator[Verdict]:
        if not term.units:
            return
        vocabulary, unit = self.vocabulary, param.unit_accession
        values = {
            "accession": term.accession,
            "term": vocabulary.label(term.accession),
            "expected": lambda: listed([vocabulary.label(unit) for unit in term.units], "or"),
        }
        if not unit:
            if term.units != (_COUNT,):
                yield self.missing_unit_fault(shape), values
            return
        known, kinds = vocabulary.get(unit), {unit, *vocabulary.ancestors(unit)}
        sure = known and not rightful_owner(param.unit_name, known, vocabulary)
        if sure and kinds.isdisjoint(term.units):
            yield "unit", {**values, "unit": vocabulary.label(unit)}

    def _value_tests(
        self, term: Term, sample: Node
    ) -> Iterator[tuple[Callable[[str], object], _ValueTest]]:
        """At most one: a pattern says more than a type."""
        if term.pattern:
            accepts, fault, expected = self._pattern(term.pattern), "value-pattern", term.pattern
            advise: Callable[[str], str] = str
        elif kind := type_of(term, self.vocabulary, not self.needs_number(term, sample.shape)):
            accepts, fault, expected = kind.accepts, "value-type", kind.description
            advise = partial(advice, kind=kind)
        else:
            return
        owned = self._ownership.owned(sample, term.accession)
        if owned is not True and self.wanted(fault):
            yield accepts, _ValueTest(term, fault, expected, owned, advise)

    def _compile(self, pattern: str) -> Callable[[str], object]:
        if not self.context.options.cv:
            return re.compile(pattern).fullmatch
        # It may come from a user's vocabulary, and hang.
        try:
            guarded = GuardedPattern(pattern)
        except PatternError:
            return lambda value: True
        return lambda value: guarded.fullmatch(value) is not False

    def _refuse(self, node: Node, index: int, test: _ValueTest) -> None:
        if callable(test.owned) and test.owned(node):
            return
        value, accession = node.values[index] or "", test.term.accession
        for task in self.context.subscribers[f"{self.name}.{test.fault}"]:
            if task.add(accession):
                values = {
                    "accession": accession,
                    "term": self.vocabulary.label(accession),
                    "value": brief(value),
                    "expected": test.expected,
                    "advice": partial(test.advise, value),
                }
                task.keep(node, values, node.places[index], cause_key=accession)


def rightful_owner(name: str | None, term: Term, vocabulary: Vocabulary) -> Term | None:
    """The other term whose name is written with this term's accession."""
    if not name or name == term.name or _is_called(term, name):
        return None
    return next(iter(vocabulary.named(name, term.prefix)), None)


def _replacement(term: Term, vocabulary: Vocabulary) -> str:
    if term.replaced_by:
        return f"Use {listed([vocabulary.label(heir) for heir in term.replaced_by], 'or')}."
    # Its own words are quoted, as they may hold a condition, such as the value to give.
    for text in (term.why_obsolete, term.definition):
        if _NAMES_AN_HEIR.search(text):
            return f'The vocabulary says: "{text}"'
    return "Look for a current term with `cv search`."


def _is_called(term: Term, name: str) -> bool:
    # Some writers copy a name from the OBO file with its escapes, as in X\!Tandem.
    return fold(name.replace("\\", "")) in map(fold, (term.name, *term.synonyms))


def _release(prefix: str, vocabulary: Vocabulary) -> str:
    if not vocabulary.covers(prefix):
        return "any vocabulary"
    name = vocabulary.name_of(prefix)
    return f"{name} {vocabulary.versions[name]}"


def _suggestion(accession: str, name: str | None, vocabulary: Vocabulary) -> str:
    prefix, _, number = "".join(accession.upper().split()).partition(":")
    prefix = vocabulary.meant_prefix(prefix)
    meant = [
        vocabulary.get(f"{prefix}:{number}"),
        *vocabulary.named(name or "", prefix),
        *vocabulary.named(name or accession),
    ]
    return next((f"Did you mean {vocabulary.label(t.accession)}?" for t in meant if t), "")
