"""A library's attributes against the vocabularies.

Unlike a cvParam, an attribute can have a term as its value, and gets its unit from its group.
An attribute of a set is judged where the set is defined, not in each entry that inherits it.
"""

import re
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache, partial
from typing import cast

from xlvalidate.checks.mzspeclib.value_types import value_type
from xlvalidate.checks.terms.check import TermCheck, Verdict, rightful_owner
from xlvalidate.core.accessions import LIBRARY_SOFTWARE
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.context import Context
from xlvalidate.formats.mzspeclib.nodes import SectionShape
from xlvalidate.formats.mzspeclib.places import in_value
from xlvalidate.formats.mzspeclib.sections import ACCESSION, PEAK_ATTRIBUTE, UNIT
from xlvalidate.vocabulary import Term

_TERM = re.compile(rf'({ACCESSION})\|(?:"(.+)"|(\S.*))')
_INTENSITY_UNIT = "MS:1000043"
# Their values name what is summarised or what made the library, and are not kinds of them.
_OPEN_ENDED = ("MS:1003321", "MS:1003295", LIBRARY_SOFTWARE, UNIT)
_LONGEST_TERM = 1000
_NUMBERED = re.compile(r"MS:(100[0-9]{4})")
# PSI-MS issues a few hundred numbers a year, not quite in order, and has left no gap this wide.
_RECENT, _WIDEST_GAP = 500, 100


class LibraryTerms(TermCheck):
    """Checks the terms of a library's attributes, and the values that must be terms too."""

    name = "library-terms"
    faults = (*TermCheck.faults, "newer", "not-a-term", "not-a-kind", "not-a-column")
    known_to_filters = (
        *TermCheck.known_to_filters,
        "newer",
        "not-a-term",
        "not-a-kind",
        "not-a-column",
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._object = lru_cache(4096)(lambda *key: list(self._judge_object(*key)))

    def _identity(self, accession: str | None, name: str | None) -> Iterator[Verdict]:
        """A library does not declare its release of PSI-MS, so only the number can tell."""
        for fault, values in super()._identity(accession, name):
            number = _NUMBERED.fullmatch(accession or "") if fault == "unknown" else None
            is_recent = number and abs(int(number[1]) - self._highest) <= _RECENT
            is_new = is_recent and not self.vocabulary.named(name or "", "MS")
            yield "newer" if is_new else fault, values

    @cached_property
    def _highest(self) -> int:
        highest = number = 1_003_000
        while (number := number + 1) - highest <= _WIDEST_GAP:
            if self.vocabulary.get(f"MS:{number}"):
                highest = number
        return highest

    def _bind(self, sample: Node) -> Visitor | None:
        shape = sample.shape
        if not isinstance(shape, SectionShape):
            return None
        fixed: list[tuple[int, Verdict]] = []
        typed: list[tuple[int, Callable[[str], object], str, str]] = []
        objects: list[tuple[int, Callable[[str], list[Verdict]]]] = []
        terms = {}
        for index, param in enumerate(shape.params[: shape.own]):
            fixed += [(index, verdict) for verdict in self._identify(param.accession, param.name)]
            term = self.vocabulary.get(param.accession or "")
            # Where the accession is probably wrong, what follows from it is no further fault.
            if term is None or rightful_owner(param.name, term, self.vocabulary):
                continue
            terms[index] = term
            if not term.value_types:
                objects.append((index, partial(self._object, term.accession)))
            elif kind := value_type(term, self.vocabulary):
                typed.append((index, kind.accepts, "value-type", kind.description))
            elif term.pattern:
                typed.append((index, self._pattern(term.pattern), "value-pattern", term.pattern))
        fixed += self._units(shape, terms)

        def visit(node: Node) -> None:
            values = cast(list[str], node.values)
            for index, verdict in fixed:
                self._say(verdict, node.spot(index))
            for index, accepts, fault, expected in typed:
                if values[index] and not accepts(values[index]):
                    words = self._words(terms[index].accession, values[index])
                    self._say((fault, {**words, "expected": expected}), value_spot(node, index))
            for index, judge in objects:
                for verdict in judge(values[index][:_LONGEST_TERM]):
                    self._say(verdict, value_spot(node, index))

        return visit

    def _say(self, verdict: Verdict, spot: Spot) -> None:
        fault, values = verdict
        self.context.report(f"{self.name}.{fault}", spot, values, cause_key=values.get("accession"))

    def _words(self, accession: str, value: str) -> dict[str, str]:
        term = self.vocabulary.label(accession)
        return {"accession": accession, "term": term, "value": brief(value)}

    def _judge_object(self, subject: str, value: str) -> Iterator[Verdict]:
        """The value of a term that has no data type, which must be a term itself."""
        vocabulary, words = self.vocabulary, self._words(subject, value)
        found = _TERM.fullmatch(value)
        # Only PSI-MS says which of its terms take a value.
        if not found and value and (subject.startswith("MS:") or subject == UNIT):
            meant = [
                t for t in vocabulary.named(value) if subject in vocabulary.ancestors(t.accession)
            ]
            advice = f"Write {meant[0].accession}|{meant[0].name}." if meant else ""
            yield "not-a-term", {**words, "advice": advice}
        if not found:
            return
        accession = found[1]
        yield from self._identify(accession, found[2] or found[3])
        term = vocabulary.get(accession)
        if term is None or term.obsolete or subject in _OPEN_ENDED:
            return
        if subject not in (accession, *vocabulary.ancestors(accession)) and vocabulary.children(
            subject
        ):
            yield "not-a-column" if subject == PEAK_ATTRIBUTE else "not-a-kind", words

    def _units(self, shape: SectionShape, terms: dict[int, Term]) -> Iterator[tuple[int, Verdict]]:
        """A group has one unit, and it is enough that one of its terms takes that."""
        found = {
            index: next(self._unit(shape.params[index], term, shape), None)
            for index, term in terms.items()
            if term.units
        }
        settled = {shape.groups[index] for index, verdict in found.items() if verdict is None}
        # A unit outside any group has a finding of its own.
        has_stray = any(shape.groups[index] is None for index in shape.indexes.get(UNIT, ()))
        for index, verdict in found.items():
            if verdict and verdict[0] == "unit":
                if shape.groups[index] not in settled:
                    yield index, verdict
            elif verdict and not has_stray and not self._unit_is_clear(terms[index], shape):
                yield index, verdict

    def _unit_is_clear(self, term: Term, shape: SectionShape) -> bool:
        if len(term.units) == 1:
            return True
        # A spectrum gives one unit for all of its intensities, which its parts cannot see.
        is_intensity = self.vocabulary.is_child_of(term.units[0], _INTENSITY_UNIT)
        return is_intensity and (_INTENSITY_UNIT in shape.indexes or shape.tag != "Spectrum")


def value_spot(node: Node, index: int, offset: int = 0) -> Spot:
    return Spot(in_value(node.places[index], offset), node.id)
