"""A unit that is written in the value of a tolerance."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from xlvalidate.core.accessions import DALTON, PPM
from xlvalidate.core.records import Node, Param, Spot
from xlvalidate.core.values import NUMBER
from xlvalidate.engine.listener import on
from xlvalidate.repair.base import Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import Change, SetAttribute

_WITH_UNIT = re.compile(rf"\s*({NUMBER})\s*(ppm|da)\s*", re.IGNORECASE)
_UNITS = {"ppm": PPM, "da": DALTON}


class ToleranceUnits(Repair):
    """Moves a unit out of a tolerance's value, which some exporters write as `20.0 ppm`."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._tolerances: list[Node] = []

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        # One rule is enough to know, and these rules also have faults by the million.
        self.broken_rules.setdefault(0, rule)

    @on("ParentTolerance", "FragmentTolerance")
    def _tolerance(self, node: Node) -> None:
        self._tolerances.append(node)

    def plan_edits(self) -> None:
        terms = self.context.terms
        change = Change(self.broken_rules[0], "Moved the unit of a tolerance out of its value.")
        for node in self._tolerances:
            for param, value, place in zip(
                node.shape.params, node.values, node.places, strict=True
            ):
                found = _WITH_UNIT.fullmatch(value or "") if param.accession else None
                if found and self._may_be_in(param, unit := _UNITS[found[2].lower()]):
                    edits = [SetAttribute("value", found[1])]
                    if param.unit_accession is None:
                        edits.append(SetAttribute("unitCvRef", terms.ref(unit)))
                        edits.append(SetAttribute("unitAccession", unit))
                        edits.append(SetAttribute("unitName", terms.name_of(unit)))
                    self.plan.add(place, change, *edits)

    def _may_be_in(self, param: Param, unit: str) -> bool:
        """Whether the term names no other unit, by accession or by name."""
        if param.unit_accession is not None:
            return param.unit_accession == unit
        name = (param.unit_name or "").strip().casefold()
        return name in ("", self.context.terms.name_of(unit)) or _UNITS.get(name) == unit
