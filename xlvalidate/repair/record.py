"""The entry by which a repaired file says so: one AnalysisSoftware, however often it is fixed."""

import re
from collections import Counter
from collections.abc import Mapping

from xlvalidate.core.accessions import CUSTOM_SOFTWARE
from xlvalidate.core.records import Node
from xlvalidate.core.text import printable
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on, per_shape
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.model.software import OUR_NAME, is_ours
from xlvalidate.repair.mzidentml.new_terms import NewTerms
from xlvalidate.repair.writer.edits import AddChild, Change, Plan, Replace
from xlvalidate.version import __version__

_REPAIRS, _ASSUMPTIONS = "Repairs:", "Assumptions:"
_LINE = re.compile(r"- ([0-9]{1,18}) x (.+)")
_ENTRY = Change("", "The entry for xlvalidate")


class Record(Listener):
    """Writes or extends the AnalysisSoftware that lists what `fix` has changed."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._terms = context.use(NewTerms)
        self._entry: Node | None = None
        self._list: int | None = None
        self._ids: set[str | None] = set()

    @on("AnalysisSoftware")
    def _software(self, node: Node) -> None:
        if self._entry is None and is_ours(node):
            self._entry = node
        else:
            self._ids.add(node.attrs.get("id"))

    @per_shape("AnalysisSoftwareList")
    def _software_list(self, sample: Node) -> None:
        self._list = self._list or sample.place

    def write(self, plan: Plan, changes: Mapping[Change, int]) -> None:
        """Adds the step that enters these changes, after those that the file lists already."""
        sections = self._listed()
        for change, count in changes.items():
            line = f"{change.what} [{change.rule}]"
            if change.question:
                source = "the suggested answer" if change.suggested else "the answer given"
                line += f" It rests on {source} to {change.question}: {change.answer}"
            sections[_ASSUMPTIONS if change.question else _REPAIRS][_one_line(line)] += count
        lines = ["Repaired by `xlvalidate fix`."]
        for heading, counts in sections.items():
            if counts:
                lines += [heading, *(f"- {count} x {line}" for line, count in counts.items())]
        names = (OUR_NAME + "_" * n for n in range(len(self._ids) + 1))
        name = self._entry.attrs.get("id") if self._entry else None
        entry = new(
            "AnalysisSoftware",
            new("SoftwareName", self._terms.term(CUSTOM_SOFTWARE, OUR_NAME)),
            NewElement("Customizations", text="\n".join(lines)),
            id=name or next(name for name in names if name not in self._ids),
            name=OUR_NAME,
            version=__version__,
        )
        if self._entry:
            plan.follow(self._entry.place, _ENTRY, Replace(entry))
        elif self._list:
            plan.follow(self._list, _ENTRY, AddChild(entry))
        else:
            plan.follow(1, _ENTRY, AddChild(new("AnalysisSoftwareList", entry)))
        self._terms.declare(plan)

    def _listed(self) -> dict[str, Counter[str]]:
        sections = {_REPAIRS: Counter[str](), _ASSUMPTIONS: Counter[str]()}
        notes = self._entry.first("Customizations") if self._entry else None
        section = sections[_REPAIRS]
        for line in map(str.strip, (notes.text or "").split("\n") if notes else ()):
            section = sections.get(line, section)
            if found := _LINE.fullmatch(line):
                section[found[2]] += int(found[1])
        return sections


def _one_line(text: str) -> str:
    return printable(" ".join(text.split()))
