"""One example of each kind of change, as before and after, for the report."""

from collections.abc import Iterable
from textwrap import dedent
from typing import NamedTuple

from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.writing.style import margin
from xlvalidate.repair.writer import tags
from xlvalidate.repair.writer.edits import Change, Plan, RenameAttribute, SetAttribute, Step
from xlvalidate.repair.writer.splice import Order, splice

# Of a larger element only the first children are shown.
_MOST_TAGS = 2000
_MOST_LINES = 8
_MOST_WIDTH = 300


class Sample(NamedTuple):
    """The text of one element before and after a change."""

    before: str
    after: str


def samples(texts: Iterable[str], plan: Plan, order: Order) -> dict[Change, Sample]:
    """An example of each change in a plan.

    The first element of each change is cut out, and has that step spliced in by itself.
    """
    found = {}
    wanted: dict[int, list[Step]] = {}
    unseen = {step.change for step in plan.steps if step.counted}
    for place, step in plan:
        if step.counted and step.change in unseen:
            wanted.setdefault(place, []).append(step)
            unseen.remove(step.change)
            if not unseen:
                break
    for place, before in _elements(texts, set(wanted)).items():
        for step in wanted[place]:
            alone, after = Plan(), list[str]()
            alone.put(1, alone.number(step))
            splice([before], alone, order, after.append)
            found[step.change] = _shortened(before, "".join(after), step)
    return found


def _elements(texts: Iterable[str], places: set[int]) -> dict[int, str]:
    """Their text. Within a large one, the grandchildren are left out."""
    found: dict[int, list[str]] = {}
    # The depth of each wanted element that is open.
    opened: dict[int, int] = {}
    place, names = 0, list[str]()
    for block in tags.pieces(texts) if places else ():
        for lead, tag in block:
            for own in opened:
                found[own].append(lead + tag)
            if tag[1:2] in ("/", ""):
                del names[-1:]
            else:
                place += 1
                if place in places:
                    found[place], opened[place] = [margin(lead) + tag], len(names)
                if not tags.is_empty(tag):
                    names.append(tag)
            for own, depth in list(opened.items()) if opened else ():
                if len(names) <= depth or len(found[own]) > _MOST_TAGS:
                    ends = [f"</{tags.prefix_of(t)}{tags.name_of(t)}>" for t in names[depth:]]
                    found[own] += ends[::-1]
                    del opened[own]
        if len(found) == len(places) and not opened:
            break
    return {place: "".join(parts).replace(tags.HIDDEN, "<") for place, parts in found.items()}


def _shortened(before: str, after: str, step: Step) -> Sample:
    """The start tag, and the lines that differ."""
    sides = [dedent("\n".join(text.splitlines())).strip("\n") for text in (before, after)]
    if all(isinstance(edit, SetAttribute | RenameAttribute) for edit in step.edits):
        starts = (next(tag for block in tags.pieces([side]) for _, tag in block) for side in sides)
        return Sample(*(brief(" ".join(tag.split()), _MOST_WIDTH) for tag in starts))
    one, other = (
        side.replace("><", ">\n<").splitlines() if "\n" not in side else side.splitlines()
        for side in sides
    )
    same = next((i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), 0)
    return Sample(_window(one, same), _window(other, same))


def _window(lines: list[str], first: int) -> str:
    if first > 2:
        lines = [lines[0], "…", *lines[first - 1 :]]
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], "…"]
    return "\n".join(brief(line.expandtabs(2), _MOST_WIDTH) for line in lines)
