"""What audits and profiles add to the text and HTML of a file, after its findings."""

from collections.abc import Iterable
from importlib import import_module
from typing import Protocol, cast

from xlvalidate.findings import FileReport
from xlvalidate.reports.terminal import Line

# A key of `FileReport.extra`, and the module here that shows it.
_MODULES = {"convert": "convert", "levels": "fdr", "candidates": "mods", "checklist": "checklist"}


class ReportSection(Protocol):
    """A part of a file's report that can be rendered as text and as HTML.

    Both work from the file's JSON values alone, so that a saved report renders the same.
    """

    def text(self, file: FileReport) -> Iterable[Line]: ...

    def html(self, file: FileReport) -> str:
        """The section as Markup, as `templating.render` returns it."""


def of(file: FileReport, but: str = "") -> list[ReportSection]:
    keys = file.extra.keys() - {but}
    names = dict.fromkeys(name for key, name in _MODULES.items() if key in keys)
    return [cast(ReportSection, import_module(f"{__name__}.{name}")) for name in names]
