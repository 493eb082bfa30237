"""The parts of a document that are read one at a time, and where each belongs."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from xlvalidate.errors import did_you_mean
from xlvalidate.formats.mzidentml.schema import ElementType, document_type
from xlvalidate.formats.mzidentml.structure import attribute_flaws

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
    path: tuple[str, ...]
    kind: ElementType


@cache
def schema_elements(version: str) -> dict[tuple[str, ...], ElementType]:
    """By path: all that the schema allows, but for terms."""
    return dict(_below((), document_type(version)))


def _below(path: tuple[str, ...], kind: ElementType) -> Iterator[SchemaElement]:
    for particle in kind.particles:
        for tag, child in particle.elements.items():
            if tag not in PARAMS:
                yield SchemaElement((*path, tag), child)
                yield from _below((*path, tag), child)


@cache
def sections(version: str) -> dict[str, SchemaElement]:
    """By tag: what has one place in the schema, and can be checked wherever it stands.

    Those are the children of containers, and the entries of the lists at the top, such as `cv`.
    """
    elements = schema_elements(version)
    uses = Counter(path[-1] for path in elements)
    return {
        path[-1]: SchemaElement(path, kind)
        for path, kind in elements.items()
        if uses[path[-1]] == 1 and len(path) > 1 and (path[-2] in CONTAINERS or len(path) == 3)
    }


def misplaced_section(
    version: str, parent: ElementType, tag: str, attributes: Collection[str]
) -> SchemaElement | None:
    """The section that a tag is, if its parent cannot hold it."""
    section = sections(version).get(tag)
    allowed = [name for particle in parent.particles for name in particle.elements]
    if section is None or not allowed or tag in allowed:
        return None
    # A PeptideEvidence with the attributes of a PeptideEvidenceRef is misspelt, not misplaced.
    if attribute_flaws(tag, section.kind, attributes) and did_you_mean(tag, allowed):
        return None
    return section
