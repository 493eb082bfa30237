"""The lines and quotes that PRIDE's upload tool looks for."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlvalidate.checks.submission.pride_upload import VERSION_LINES
from xlvalidate.core.records import Node, Spot
from xlvalidate.repair.base import MARKUP, Repair
from xlvalidate.repair.writer.edits import BeginLine, Change, JoinLinesBefore, Unwrap


class _LayoutRepair(Repair):
    stage = MARKUP

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        if values.get("is_layout"):
            super().on_fault(rule, where, place, values, related)


class VersionLine(_LayoutRepair):
    """Brings the version into the first lines of the file, in double quotes."""

    def plan_edits(self) -> None:
        for place, rule in self.broken_rules.items():
            change = Change(rule, "Put the version in the first five lines, in double quotes.")
            self.plan.add(place, change, Unwrap("version"), JoinLinesBefore(VERSION_LINES))


class SpectraDataLine(_LayoutRepair):
    """Gives the start tag of the first SpectraData a line of its own."""

    def plan_edits(self) -> None:
        for place, rule in self.broken_rules.items():
            what = "Put a SpectraData tag on one line of its own, its location in double quotes."
            change = Change(rule, what)
            self.plan.add(place, change, Unwrap("location"), BeginLine())
            self.plan.follow(place + 1, change, BeginLine())
