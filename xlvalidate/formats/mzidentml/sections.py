"""The parts of a document that are read one at a time, and where each belongs."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from xlvalidate.errors import did_you_mean
from xlvalidate.formats.mzidentml.schema import ElementType, document_type
from xlvalidate.formats.mzidentml.structure import attribute_faults

PARAMS = ("cvParam", "userParam")
# Their children are the records: each is handed on by itself, and then dropped.
CONTAINERS = frozenset(
    {
        "MzIdentML",
        "SequenceCollection",
        "AnalysisCollection",
        "AnalysisProtocolCollection",
        "DataCollection",
        "Inputs",
        "AnalysisData",
        "SpectrumIdentificationList",
        "ProteinDetectionList",
    }
)


class SchemaElement(NamedTuple):
    """An element that the schema allows, with its path and its type."""

    path: tuple[str, ...]
    kind: ElementType


@cache
def schema_elements(version: str) -> dict[tuple[str, ...], ElementType]:
    """The type of every element that the schema allows, but for terms, by path."""
    return dict(_below((), document_type(version)))


def _below(path: tuple[str, ...], kind: ElementType) -> Iterator[SchemaElement]:
    for particle in kind.particles:
        for tag, child in particle.elements.items():
            if tag not in PARAMS:
                yield SchemaElement((*path, tag), child)
                yield from _below((*path, tag), child)


@cache
def sections(version: str) -> dict[str, SchemaElement]:
    """The elements with one place in the schema, by tag. They can be checked anywhere.

    Those are the children of containers, and the entries of the lists at the top, such as `cv`.
    """
    elements = schema_elements(version)
    uses = Counter(path[-1] for path in elements)
    return {
        path[-1]: SchemaElement(path, kind)
        for path, kind in elements.items()
        if uses[path[-1]] == 1 and len(path) > 1 and (path[-2] in CONTAINERS or len(path) == 3)
    }


@cache
def parts(version: str) -> dict[tuple[str, str], SchemaElement]:
    """The elements with one place within a record, by the record's tag and their own."""
    found: dict[tuple[str, str], list[SchemaElement]] = {}
    for path, kind in schema_elements(version).items():
        if (record := _record_of(path[:-1])) is not None:
            found.setdefault((record, path[-1]), []).append(SchemaElement(path, kind))
    return {key: places[0] for key, places in found.items() if len(places) == 1}


def misplaced(
    version: str, parent: SchemaElement, tag: str, attributes: Collection[str]
) -> SchemaElement | None:
    """The section or part that a tag is, if its parent cannot hold it."""
    allowed = [name for particle in parent.kind.particles for name in particle.elements]
    if not allowed or tag in allowed:
        return None
    element = sections(version).get(tag) or _part(version, parent.path, tag)
    # A PeptideEvidence with the attributes of a PeptideEvidenceRef is misspelt, not misplaced.
    if element and attribute_faults(tag, element.kind, attributes) and did_you_mean(tag, allowed):
        return None
    return element


def _part(version: str, around: tuple[str, ...], tag: str) -> SchemaElement | None:
    """None where it could be meant for one of several, such as the items of a result."""
    if (part := parts(version).get((_record_of(around) or "", tag))) is None:
        return None
    elements = schema_elements(version)
    for depth in range(2, len(part.path)):
        if (wrapper := part.path[:depth]) != around[:depth]:
            slots = elements[wrapper[:-1]].particles
            if any(slot.repeats for slot in slots if wrapper[-1] in slot.elements):
                return None
    return part


def _record_of(path: tuple[str, ...]) -> str | None:
    return next((tag for tag in path if tag not in CONTAINERS), None)
