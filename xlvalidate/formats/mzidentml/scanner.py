"""One streaming pass of lxml over a document, giving plain rows that can cross a pipe."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.feeder import MOST_BETWEEN_TAGS, Break, Feeder
from xlvalidate.formats.mzidentml.schema import SimpleType, document_type
from xlvalidate.formats.mzidentml.states import PARAMS, Memory, Site, State
from xlvalidate.formats.mzidentml.structure import Flaw, flaw
from xlvalidate.formats.mzidentml.templates import (
    Templates,
    blank,
    cut,
    records,
    start_tags,
)

MOST_DEPTH = 100
MOST_IN_RECORD = 1_000_000
# After so many chunks in which no record fits a template, only one chunk in so many is tried.
_PATIENCE = 8


def scan(source: Source, version: str, namespace: str) -> Iterator[tuple[Any, ...]]:
    """Yields (rows, faults, bytes done, end). The last `end` is True, or a Break as a tuple.

    A row is (shape, place, attribute values, term values, term places, text, number of children),
    in the order of end tags. `shape` is a number, or a description the first time. The handlers
    are closures over plain variables because they run millions of times.
    """
    memory = Memory(namespace)
    param_tags = {f"{{{namespace}}}{tag}" if namespace else tag for tag in PARAMS}
    state = State(Site((), document_type(version), None))
    rows: list[tuple[Any, ...]] = []
    faults: list[tuple[Any, ...]] = []
    stack: list[Any] = []
    values: list[str | None] = []
    places: list[int] = []
    pieces: list[str] = []
    # Start tags seen; children of the open element; rows and start tags up to the last record.
    place = arity = whole = whole_place = 0
    last_stray = 0
    templates = Templates(memory)
    # Whether the parser surely stands after a record; chunks since a template was last of use.
    between_records, idle = False, 0

    def report(flaws: list[Flaw], at: int, attrs: dict[str, Any]) -> None:
        owner = attrs.get("id")
        for frame in reversed(stack):
            if owner:
                break
            owner = frame[5].get("id") if type(frame) is tuple else None
        for name, details in flaws:
            faults.append((name, at, owner, details))

    def judge(kind: SimpleType, what: str, value: str, at: int, attrs: dict[str, Any]) -> bool:
        if kind.accepts(value):
            return True
        problem = f"{what} is '{brief(value, 60)}', and must be {kind.description}."
        report([flaw("value", problem, what)], at, attrs)
        return False

    def start(tag: str, attrs: Any) -> None:
        nonlocal state, values, places, arity, place
        place += 1
        if not attrs:
            attrs = {}
        if tag in param_tags:
            value = attrs.pop("value", None)
            key = (tag, *attrs, *attrs.values())
        else:
            key = (tag, *attrs)
        move = state.moves.get(key)
        if move is None:
            if len(stack) > MOST_DEPTH:
                raise Unreadable("limit", f"its elements nest more than {MOST_DEPTH} deep")
            if tag not in param_tags and (local := tag.rpartition("}")[2]) in PARAMS:
                # A term in another namespace.
                param_tags.update((tag, local))
                place -= 1
                return start(tag, attrs)
            move = memory.learn(state, key, tag, attrs)
        after, state, typed, flaws = move
        if flaws:
            report(flaws, place, attrs)
        if state.folded:
            stack.append(after)
            if tag in param_tags and state.site.container:
                values.append(value)
                places.append(place)
            return None
        for name, plain, kind in typed:
            if not plain(written := attrs[name]):
                right = judge(kind, name, written, place, attrs)
                attrs[name] = written.strip() if right else None
        stack.append((after, values, places, arity, place, attrs))
        values, places, arity = [], [], 0
        if state.site.is_container:
            state = memory.enter(state, place, attrs)
        return None

    def end(tag: str) -> None:
        nonlocal state, values, places, arity, whole, whole_place
        if state.folded:
            state = stack.pop()
            return
        after, outer_values, outer_places, siblings, at, attrs = stack.pop()
        shape = memory.describe(state) if state.shape is None else state.shape
        site, text = state.site, None
        if state.flaws:
            report(state.flaws, at, attrs)
        if site.kind.holds_text:
            text = "".join(pieces)
            pieces.clear()
            if (kind := site.kind.text) and not kind.plain(text):
                judge(kind, f"<{site.path[-1]}>", text, at, attrs)
        rows.append((shape, at, tuple(attrs.values()), values, places, text, arity))
        state, values, places = after, outer_values, outer_places
        if site.is_record or site.is_container:
            arity, whole, whole_place = 0, len(rows), place
        else:
            arity = siblings + 1

    def data(text: str) -> None:
        nonlocal last_stray
        if state.elements_only and text.isspace() and text.isascii():
            return
        if state.site.kind.holds_text:
            pieces.append(text)
        elif state.site.path[-1] != "?":
            at = place if state.folded else stack[-1][4]
            if at != last_stray:
                last_stray = at
                what = f"the text '{text.strip()[:40]}'" if text.strip() else "white space"
                report([flaw("element", f"<{state.site.path[-1]}> cannot hold {what}.")], at, {})

    def sift(text: str) -> Iterator[str]:
        """Takes the records that fit a template, and leaves the parser blanks in their place."""
        nonlocal place, whole, whole_place, between_records
        taken: list[str] = []
        for record in records(text):
            parts = cut(record) if between_records else None
            if parts and (template := templates.find(state, parts)):
                rows.extend(template.fill(parts[1], place))
                whole_place = place = place + template.tags
                whole = len(rows)
                taken.append(record)
                continue
            before, first, first_row = (state, len(faults), memory.forgotten), place, len(rows)
            yield blank("".join(taken)) + record
            taken.clear()
            # If each of its tags was a tag to the parser, it does not end within a comment.
            between_records = whole_place == place and 0 < place - first == start_tags(record)
            if parts and between_records and before == (state, len(faults), memory.forgotten):
                templates.learn(state, record, parts, rows[first_row:], first)
        yield blank("".join(taken))

    def sift_if_it_pays(text: str) -> Iterator[str]:
        nonlocal between_records, idle
        uses = templates.uses
        if idle < _PATIENCE or idle % _PATIENCE == 0:
            yield from sift(text)
        else:
            between_records = False
            yield text
        idle = 0 if templates.uses > uses else idle + 1

    target = SimpleNamespace(start=start, end=end, data=data, close=lambda: None)
    feeder = Feeder(source, target, trusted_prolog=True)
    seen = stalled = 0
    for length in feeder.feed(sift_if_it_pays):
        stalled = stalled + length if place == seen else 0
        seen = place
        if stalled > MOST_BETWEEN_TAGS:
            feeder.close("stalled")
            break
        if place - whole_place > MOST_IN_RECORD:
            feeder.stopped = Break("limit", f"one record has more than {MOST_IN_RECORD:,} elements")
            break
        yield rows[:whole], faults[:], source.done, None
        del rows[:whole], faults[:]
        whole = 0
    if feeder.stopped is None and stalled > MOST_BETWEEN_TAGS:
        feeder.stopped = Break("stalled", "")
    if feeder.stopped:
        # The last tag may be the one that is cut off.
        faults = [fault for fault in faults if fault[1] < place]
    yield rows[:whole], faults, source.done, tuple(feeder.stopped or ()) or True
