"""Copies a document, and carries out a plan on the way. It holds one block at a time."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import IO

from xlvalidate.formats.mzidentml.writing.elements import NewElement
from xlvalidate.formats.mzidentml.writing.escaping import escaped
from xlvalidate.formats.mzidentml.writing.style import Style, margin
from xlvalidate.repair.writer import tags
from xlvalidate.repair.writer.edits import (
    AddChild,
    Change,
    CommentOutText,
    Edit,
    LineEdit,
    Plan,
    RenameAttribute,
    Replace,
    SetAttribute,
    SetText,
    SortChildren,
    Step,
)
from xlvalidate.repair.writer.lines import laid_out
from xlvalidate.repair.writer.tags import HIDDEN, HIDDEN_ASIDE, Piece

Write = Callable[[str], object]
# For each element's name, the position of each of its children in the schema's sequence.
Order = Mapping[str, Mapping[str, int]]
_SPOOL = 1 << 20
_NO_MORE = 0, Step(Change("", ""), ())


def splice(texts: Iterable[str], plan: Plan, order: Order, write: Write) -> None:
    _Splicer(texts, plan, order, write).context()


class _Splicer:
    def __init__(self, texts: Iterable[str], plan: Plan, order: Order, write: Write) -> None:
        texts = iter(texts)
        head = next(texts, "")
        self._style = Style.of(head)
        self._line_break = "\r\n" if "\r\n" in head else "\n"
        self._order = order
        self._write = write
        self._buffer: list[str] = []
        self._pieces = chain.from_iterable(self._flushing(chain([head], texts)))
        self._steps = iter(plan)
        # Start tags seen, and the next place that has a step.
        self._place = 0
        self._due, self._step = next(self._steps, _NO_MORE)

    def _flushing(self, texts: Iterable[str]) -> Iterator[list[Piece]]:
        for block in tags.pieces(texts):
            self._flush()
            yield block

    def _flush(self) -> None:
        self._write("".join(self._buffer).replace(HIDDEN, "<"))
        self._buffer.clear()

    def context(self) -> None:
        self._buffer.extend(self._content(self._buffer.append))
        self._flush()
        assert not self._due, "a step has no element"

    def _content(self, out: Write) -> Piece:
        """Copies what is in the open element, and gives its end tag unwritten."""
        depth = 0
        for lead, tag in self._pieces:
            if not tag or tag[1] == "/":
                if not depth:
                    return lead, tag
                depth -= 1
            elif self._place + 1 == self._due:
                self._element(lead, tag, out)
                continue
            else:
                self._place += 1
                depth += tag[-2] != "/"
            out(lead + tag)
        raise AssertionError("the document ends within an element")

    def _element(self, lead: str, tag: str, out: Write) -> None:
        """Copies one whole element, with its steps."""
        self._place += 1
        inner: list[Edit] = []
        while self._due == self._place:
            for edit in self._step.edits:
                if type(edit) is SetAttribute:
                    tag = tags.with_attribute(tag, edit.name, edit.value, self._style.quote)
                elif type(edit) is RenameAttribute:
                    tag = tags.with_name(tag, edit.name, edit.new_name)
                elif isinstance(edit, LineEdit):
                    lead, tag = laid_out(lead, tag, edit, self._line_break)
                elif edit not in inner:
                    inner.append(edit)
            self._due, self._step = next(self._steps, _NO_MORE)
        if inner:
            self._rebuild(lead, tag, inner, out)
            return
        out(lead + tag)
        if tag[-2] != "/":
            out("".join(self._content(out)))

    def _rebuild(self, lead: str, tag: str, edits: list[Edit], out: Write) -> None:
        if replacements := [edit.element for edit in edits if isinstance(edit, Replace)]:
            if not tags.is_empty(tag):
                self._content(lambda text: None)
            if None in replacements or replacements[0] is None:
                out(lead.removesuffix(margin(lead)))
            else:
                out(lead + self._style.write(replacements[0], tags.prefix_of(tag), margin(lead)))
            return
        children: Iterator[Piece] = self._pieces
        if tags.is_empty(tag):
            children = iter([("", f"</{tags.prefix_of(tag)}{tags.name_of(tag)}>")])
            tag = tag[:-2].rstrip() + ">"
        out(lead + tag)
        if texts := [edit.text for edit in edits if isinstance(edit, SetText)]:
            old, end = next(children)
            assert end[1] == "/", "only an element without children has its text set"
            comments = [part for part in HIDDEN_ASIDE.split(old)[1::2] if part[:3] != "\0!["]
            out("".join(comments) + escaped(texts[0]) + end)
        else:
            self._children(tag, margin(lead), children, edits, out)

    def _children(
        self, parent: str, outer: str, children: Iterator[Piece], edits: list[Edit], out: Write
    ) -> None:
        order, prefix = self._order.get(tags.name_of(parent), {}), tags.prefix_of(parent)
        added = _joined(edit.element for edit in edits if isinstance(edit, AddChild))
        added.sort(key=lambda element: order.get(element.name, 0))
        tidy = _commented if CommentOutText() in edits else str
        inner, position, childless = self._style.deeper(outer), 0, True
        with ExitStack() as stack:
            spools: dict[int, IO[str]] = {}

            def sink(position: int) -> Write:
                if SortChildren() not in edits:
                    return out
                if position not in spools:
                    spools[position] = stack.enter_context(
                        SpooledTemporaryFile(_SPOOL, "w+", encoding="utf-8", newline="")
                    )
                return spools[position].write

            def add(before: float) -> None:
                while added and (own := order.get(added[0].name, 0)) < before:
                    sink(own)(inner + self._style.write(added.pop(0), prefix, inner))

            for lead, tag in children:
                if tag[1] == "/":
                    break
                inner, childless = margin(lead), False
                # A child that the schema does not know stays with the one before it.
                position = order.get(tags.name_of(tag), position)
                add(before=position)
                self._element(tidy(lead), tag, sink(position))
            if childless and added and not margin(lead):
                lead += outer
            add(before=float("inf"))
            for _, spool in sorted(spools.items()):
                spool.seek(0)
                while text := spool.read(_SPOOL):
                    out(text)
                    self._flush()
        out(tidy(lead) + tag)


def _joined(elements: Iterable[NewElement]) -> list[NewElement]:
    """Two repairs may each make the same holder for a child of their own."""
    found: dict[object, NewElement] = {}
    for element in elements:
        key = element.name if element.children and not element.attributes else element
        first = found.setdefault(key, element)
        found[key] = replace(
            first, children=tuple(dict.fromkeys(first.children + element.children))
        )
    return list(found.values())


def _commented(lead: str) -> str:
    def comment(text: str) -> str:
        return f"<!-- {re.sub('-(?=-)', '- ', text)} -->"

    parts = HIDDEN_ASIDE.split(lead)
    words = re.compile(r"[^ \t\r\n](?:.*[^ \t\r\n])?", re.DOTALL)
    parts[::2] = [words.sub(lambda found: comment(found[0]), part) for part in parts[::2]]
    parts[1::2] = [comment(part[9:-3]) if part[:3] == "\0![" else part for part in parts[1::2]]
    return "".join(parts)
