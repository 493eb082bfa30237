"""Schema faults that follow from an element's children and attribute names."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from xlvalidate.core.text import listed
from xlvalidate.errors import did_you_mean
from xlvalidate.formats.mzidentml.examples import example_of
from xlvalidate.formats.mzidentml.schema import ElementType
from xlvalidate.formats.mzidentml.xsi import ALLOWED_ANYWHERE, as_written


class StructureFault(NamedTuple):
    """A fault that has no place yet."""

    name: str
    # The values for its message, and for its repair.
    details: dict[str, Any]
    # The tags of a child that is missing.
    absent: frozenset[str] = frozenset()


def structure_fault(
    name: str, problem: str, cause_key: str = "", example: str = ""
) -> StructureFault:
    details = {"problem": problem, "cause_key": cause_key or problem, "example": example}
    return StructureFault(f"reader.{name}", details)


class ChildrenSeen(NamedTuple):
    """How far the children seen so far have got through their parent's sequence."""

    # The index of the latest child's particle.
    particle: int = 0
    tags: frozenset[str] = frozenset()
    # Tags already reported as out of place: a whole run of them is one fault.
    excused: frozenset[str] = frozenset()
    # A child that does not belong may be a misspelling of one that is missing.
    unknown_child: bool = False


def advance(
    parent: str, kind: ElementType, seen: ChildrenSeen, tag: str
) -> tuple[ChildrenSeen, ElementType | None, list[StructureFault]]:
    """What is seen after one more child, that child's type, and what is wrong with its place."""
    index = next((i for i, p in enumerate(kind.particles) if tag in p.elements), None)
    if index is None:
        allowed = [name for particle in kind.particles for name in particle.elements]
        advice = did_you_mean(tag, allowed) or f" It can hold {listed(allowed) or 'no elements'}."
        problem = f"<{tag}> is not allowed in <{parent}>, and its content is not checked.{advice}"
        return seen._replace(unknown_child=True), None, [structure_fault("element", problem)]
    particle, faults, excused = kind.particles[index], [], seen.excused
    if not particle.repeats and not seen.tags.isdisjoint(particle.elements):
        only = listed([f"<{name}>" for name in particle.elements], "or")
        faults.append(structure_fault("element", f"<{parent}> can hold only one {only}."))
    elif index < seen.particle and tag not in excused:
        later = min(seen.tags.intersection(kind.particles[seen.particle].elements))
        faults.append(
            structure_fault("element", f"<{tag}> must come before <{later}> in <{parent}>.")
        )
        excused |= {tag}
    seen = ChildrenSeen(index, seen.tags | {tag}, excused, seen.unknown_child)
    return seen, particle.elements[tag], faults


def misplace(
    parent: str, home: str, seen: ChildrenSeen, tag: str
) -> tuple[ChildrenSeen, list[StructureFault]]:
    """What is seen after a section that belongs in `home`, and the fault of the first such."""
    faults = [structure_fault("element", f"<{tag}> belongs in <{home}>, not in <{parent}>.")]
    after = seen._replace(excused=seen.excused | {tag}, unknown_child=True)
    return after, [] if tag in seen.excused else faults


def missing_children(tag: str, kind: ElementType, seen: ChildrenSeen) -> list[StructureFault]:
    return [
        structure_fault(
            "element",
            f"<{tag}> has no {listed([f'<{e}>' for e in particle.elements], 'or')}.",
            example=example_of(tag, particle.elements),
        )._replace(absent=frozenset(particle.elements))
        for particle in kind.particles
        if particle.required and not seen.unknown_child and seen.tags.isdisjoint(particle.elements)
    ]


def attribute_faults(tag: str, kind: ElementType, names: Iterable[str]) -> list[StructureFault]:
    written = set(names)
    absent = [name for name in kind.attributes if name not in written]
    missing = [name for name in kind.required if name not in written]
    faults = []
    for name in sorted(written.difference(kind.attributes, ALLOWED_ANYWHERE))[:20]:
        name = as_written(name)
        advice = did_you_mean(name, absent)
        # A misspelt attribute is one fault, not also a missing one.
        missing = [other for other in missing if f"'{other}'" not in advice]
        faults.append(
            structure_fault("attribute", f"<{tag}> cannot have the attribute '{name}'.{advice}")
        )
    faults += [
        structure_fault("attribute", f"<{tag}> lacks the required attribute '{n}'.")
        for n in missing
    ]
    return faults
