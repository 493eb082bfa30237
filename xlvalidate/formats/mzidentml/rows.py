"""Turns lxml's calls for tags and text into rows and schema faults."""

from dataclasses import dataclass
from typing import Any

from xlvalidate.core.records import Fault
from xlvalidate.core.streams import Unreadable
from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.batches import BatchBuilder
from xlvalidate.formats.mzidentml.messages import BareRow
from xlvalidate.formats.mzidentml.sections import PARAMS, sections
from xlvalidate.formats.mzidentml.states import Move, State, StateTable
from xlvalidate.formats.mzidentml.structure import StructureFault, structure_fault
from xlvalidate.formats.mzidentml.templates import RecordTemplate
from xlvalidate.formats.mzidentml.values import SimpleType
from xlvalidate.formats.mzidentml.xsi import XSI_TYPE, TypeNames

MOST_DEPTH = 100
_MOST_AWAITED = 1_000


@dataclass(slots=True)
class OpenElement:
    """An element that will get a row, between its start tag and its end tag."""

    outer: "OpenElement"
    place: int
    attrs: dict[str, Any]
    term_values: list[str | None]
    term_places: list[int]
    child_count: int = 0


class RowBuilder:
    """The target of the parser. `start`, `end` and `data` run millions of times."""

    def __init__(self, table: StateTable) -> None:
        self.table = table
        self.state = table.first_state
        self.batches = BatchBuilder()
        # Those of the open record, and of the latest whole one that lxml has read.
        self.rows: list[BareRow] = []
        self.latest_rows: list[BareRow] = []
        self.faults: list[Fault] = []
        # The ordinal of the latest start tag.
        self.place = 0
        # How many start tags there were at the end of the latest record.
        self.whole_place = 0
        namespace = table.namespace
        self._term_tags = {f"{{{namespace}}}{tag}" if namespace else tag for tag in PARAMS}
        # For each open tag, the state that its parent will be in after it.
        self._returns: list[State] = []
        self._document = self._open = OpenElement(None, 0, {}, [], [])  # type: ignore[arg-type]
        self._text: list[str] = []
        self._stray_text_at = 0
        self._type_names = TypeNames(table.version, namespace)
        self.start_ns, self.end_ns = self._type_names.bind, self._type_names.unbind
        # Faults that say that a section is missing, with its tags. It may yet come, misplaced.
        self._awaited: list[tuple[frozenset[str], Fault]] = []
        # The place of the latest misplaced part, by each tag of its right path.
        self._strays: dict[str, int] = {}

    def start(self, tag: str, attrs: Any) -> None:
        self.place = place = self.place + 1
        if not attrs:
            attrs = {}
        if is_term := tag in self._term_tags:
            value = attrs.pop("value", None)
            key = (tag, *attrs, *attrs.values())
        else:
            key = (tag, *attrs)
        move = self.state.moves.get(key)
        if move is None:
            if not is_term and (local := tag.rpartition("}")[2]) in PARAMS:
                # A term in another namespace.
                self._term_tags.update((tag, local))
                self.place -= 1
                return self.start(tag, attrs)
            move = self._learn(key, tag, attrs)
        after, state, typed, faults = move
        self.state = state
        self._returns.append(after)
        if faults:
            self._report(faults, place, attrs)
            if state.position.is_stray:
                self._strays.update(dict.fromkeys(state.position.path, place))
        if state.names_type and not (state.unknown or state.position.kind.holds_text):
            self._judge_type(state, place, attrs)
        if state.folded:
            if is_term and state.position.container:
                element = self._open
                element.term_values.append(value)
                element.term_places.append(place)
            return None
        for name, plain, kind in typed:
            if not plain(written := attrs[name]):
                right = self._judge(kind, name, written, place, attrs)
                attrs[name] = written.strip() if right else None
        self._open = OpenElement(self._open, place, attrs, [], [])
        if state.position.is_container:
            self.state = self.table.enter(state, place, attrs)
        return None

    def end(self, tag: str) -> None:
        state = self.state
        self.state = self._returns.pop()
        if state.folded:
            return
        element = self._open
        self._open = outer = element.outer
        shape = tuple(self.table.describe(state)) if state.shape is None else state.shape
        position = state.position
        if state.faults:
            self._report(self._not_strayed(state.faults, element), element.place, element.attrs)
        self.rows.append(
            (
                shape,
                element.place,
                tuple(element.attrs.values()),
                element.term_values,
                element.term_places,
                self._take_text(state, element) if position.kind.holds_text else None,
                element.child_count,
            )
        )
        if position.in_record:
            outer.child_count += 1
        elif not position.record_is_open:
            self.batches.add_rows(position.tag, self.rows)
            self.latest_rows, self.rows, self.whole_place = self.rows, [], self.place

    def data(self, text: str) -> None:
        state = self.state
        # An empty CDATA section comes as an empty text.
        if (state.elements_only and text.isspace() and text.isascii()) or not text:
            return
        if state.position.kind.holds_text:
            self._text.append(text)
        elif not state.unknown:
            self._refuse_text(text)

    def close(self) -> None:
        """Do nothing: lxml demands this method of a target."""

    def add_record(self, template: RecordTemplate, values: tuple[str, ...], joined: str) -> None:
        """Add a whole record that a template has read, and the parser has not seen."""
        self.batches.add_record(template, values, joined, self.place)
        self.whole_place = self.place = self.place + template.tags

    def take(self) -> tuple[list[tuple[Any, ...]], list[Fault]]:
        """The batches of whole records, and the faults, since the last call."""
        faults, self.faults = self.faults, []
        return self.batches.take(), faults

    def report_missing_sections(self) -> None:
        """Report, at the end, the sections that the file lacks.

        A section that stood in a wrong place has had its one fault.
        """
        self.faults += [f for tags, f in self._awaited if tags.isdisjoint(self.table.misplaced)]

    def _not_strayed(
        self, faults: list[StructureFault], element: OpenElement
    ) -> list[StructureFault]:
        """A child that stood deeper in the element has had its one fault, and is not missing."""
        met = {tag for tag, place in self._strays.items() if place > element.place}
        return [fault for fault in faults if met.isdisjoint(fault.absent)]

    def _learn(self, key: object, tag: str, attrs: dict[str, str]) -> Move:
        if len(self._returns) > MOST_DEPTH:
            raise Unreadable("limit", f"its elements nest more than {MOST_DEPTH} deep")
        return self.table.learn(self.state, key, tag, attrs)

    def _take_text(self, state: State, element: OpenElement) -> str:
        text = "".join(self._text)
        self._text.clear()
        if (kind := state.position.kind.text) and not kind.plain(text):
            self._judge(kind, f"<{state.position.tag}>", text, element.place, element.attrs)
        if state.names_type:
            self._judge_type(state, element.place, element.attrs, text)
        return text

    def _refuse_text(self, text: str) -> None:
        at = self.place if self.state.folded else self._open.place
        if at != self._stray_text_at:
            self._stray_text_at = at
            what = f"the text '{text.strip()[:40]}'" if text.strip() else "white space"
            problem = f"<{self.state.position.tag}> cannot hold {what}."
            self._report([structure_fault("element", problem)], at, {})

    def _judge(
        self, kind: SimpleType, what: str, value: str, at: int, attrs: dict[str, Any]
    ) -> bool:
        if kind.accepts(value):
            return True
        if kind.only_libxml2_refuses(value):
            self._report(
                [structure_fault("brackets", f"{what} is '{brief(value, 60)}'", what)], at, attrs
            )
            return True
        problem = f"{what} is '{brief(value, 60)}', and must be {kind.description}."
        wrong = structure_fault("value", problem, what)
        if what in attrs:
            # So that a repair need not read the file again.
            wrong.details["attribute"] = self.state.position.path, what, value
        self._report([wrong], at, attrs)
        return False

    def _judge_type(self, state: State, at: int, attrs: dict[str, Any], text: str = "") -> None:
        position = state.position
        if problem := self._type_names.problem(position.tag, position.kind, attrs[XSI_TYPE], text):
            self._report([structure_fault("attribute", problem)], at, attrs)

    def _report(self, faults: list[StructureFault], at: int, attrs: dict[str, Any]) -> None:
        """`attrs` are those of the element at fault, which may have no `OpenElement`."""
        owner, element = attrs.get("id"), self._open
        while not owner and element is not self._document:
            owner, element = element.attrs.get("id"), element.outer
        for name, details, absent in faults:
            fault = Fault(name, at, owner or None, details)
            lacks_section = absent and not absent.isdisjoint(sections(self.table.version))
            if lacks_section and len(self._awaited) < _MOST_AWAITED:
                self._awaited.append((absent, fault))
            else:
                self.faults.append(fault)
