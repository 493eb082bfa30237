"""Finds the matches whose m/z values are in doubt, and judges the experimental one."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from operator import attrgetter

from xlvalidate.checks.mzidentml.consistency.calculated_mz import CalculatedMz
from xlvalidate.checks.mzidentml.consistency.precursor_gaps import gap_in_words, why_apart
from xlvalidate.checks.mzidentml.consistency.weighing import (
    CALCULATED,
    EXPERIMENTAL,
    Weighing,
    Weighings,
    mz_rounding,
)
from xlvalidate.chemistry.constants import PROTON
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief
from xlvalidate.core.values import same
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.model.entities import Match
from xlvalidate.model.masses import NOT_FINITE
from xlvalidate.model.matches import Matches

_SHARED = ("chargeState", CALCULATED, EXPERIMENTAL)


class Precursors(Check):
    """Checks each match's calculated m/z against its peptides, and the experimental against it."""

    name = "precursors"
    faults = ("calculated", "experimental", "not-finite")
    known_to_filters = ("calculated", "experimental", "not-finite")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._weighings = Weighings(context)
        self._calculated = CalculatedMz(self, self._matches, self._weighings)
        settings = self.settings("experimental")
        self._isotopes = settings.get("isotopes", 0)
        self._factor = settings.get("factor", 1.0)

    @per_shape("SpectrumIdentificationResult")
    def _result(self, sample: Node) -> Visitor:
        search = self._weighings.of(self._matches.index.protocol_of(sample))

        def judge(matches: Iterable[Match]) -> None:
            for match in matches:
                self._judge(match, search)

        def visit(node: Node) -> None:
            judge(self._doubtful(self._matches.of(node), search))

        def suspects(results: Table) -> list[int]:
            """Those in doubt, from the first on that has a fault which is to be kept."""
            by_result = groupby(self._doubtful(self._matches.latest, search), attrgetter("result"))
            for result, matches in by_result:
                if not self.merely_counted(partial(judge, matches)):
                    return [result, *[later for later, _ in by_result]]
            return []

        return self.with_row_filter(visit, suspects)

    def _doubtful(self, matches: Iterable[Match], search: Weighing) -> Iterator[Match]:
        tolerance, daltons = search.tolerance, self._calculated.daltons
        weighed, has_choice = search.tables[None][0].weighed, len(search.tables[None]) > 1
        # The parent tolerance as daltons = fixed + relative * mass.
        fixed = tolerance.at(0) * self._factor if tolerance else math.inf
        relative = tolerance.at(1) * self._factor - fixed if tolerance else 0
        for match in matches:
            charge, calculated, mz = match.charge, match.calculated_mz, match.mz
            if charge and calculated and mz and not has_choice:
                mass = calculated * charge
                gap = mass - charge * PROTON
                for peptide in match.peptides:
                    gap -= weighed[peptide] or 0
                if abs(gap) <= daltons and (
                    not match.passes or abs(mz * charge - mass) <= fixed + relative * mass
                ):
                    continue
            yield match

    def _judge(self, match: Match, search: Weighing) -> None:
        for name in () if match.mz and match.calculated_mz else (EXPERIMENTAL, CALCULATED):
            if (text := match.written(name)) in NOT_FINITE:
                self.report(
                    "not-finite", match.items[0], cause_key=name, attribute=name, value=text
                )
        if not match.charge or match.kind == "unpaired" or not _agree(match):
            return
        mass = self._calculated.judge(match, match.charge, search)
        if search.tolerance and match.passes and match.mz is not None:
            self._experimental(match, match.charge, search, mass)

    def _experimental(
        self, match: Match, charge: int, search: Weighing, mass: float | None
    ) -> None:
        """Where the calculated m/z and the peptides differ, agreeing with either is enough."""
        tolerance, mz, size = search.tolerance, match.mz, abs(charge)
        assert tolerance and mz is not None
        own = None if mass is None else (mass + charge * PROTON) / size
        theories = [theory for theory in (match.calculated_mz, own) if theory]
        if not theories:
            return
        # Some engines take their ppm of the measured mass, others of the calculated one.
        allowed = tolerance.at(max(abs(theories[0]), abs(mz)) * size, charge) * self._factor
        # Some engines mean daltons of mass, others of m/z, and the file does not say which.
        allowed *= size if tolerance.unit == "Da" else 1
        miss = min(self._beside_isotopes((mz - theory) * size) for theory in theories)
        if miss <= allowed:
            return
        allowed += (
            sum(mz_rounding(match.written(name)) for name in (CALCULATED, EXPERIMENTAL)) * size
        )
        if miss <= allowed:
            return
        if self._weighings.is_excused(unwritten := search.unwritten(match)) and any(
            self._beside_isotopes((mz - theory) * size - unwritten) <= allowed
            for theory in theories
        ):
            return
        theory = theories[0]
        self.report(
            "experimental",
            match.items[0],
            cause_key=miss > 0.5,
            how="by more than half a dalton" if miss > 0.5 else "by less than half a dalton",
            experimental=brief(match.written(EXPERIMENTAL) or ""),
            calculated=lambda: f"{theory:.4f}",
            gap=lambda: gap_in_words(mz, theory, size, tolerance),
            tolerance=lambda: str(tolerance),
            cause=lambda: why_apart(self.vocabulary, match, theory, allowed, self._isotopes),
        )

    def _beside_isotopes(self, gap: float) -> float:
        return abs(isotope_residual(gap, self._isotopes))


def _agree(match: Match) -> bool:
    """Items that disagree have a finding of their own, and neither speaks for the pair."""
    one, other = match.rows[0], match.rows[-1]
    columns = map(match.table.attribute, _SHARED)
    return one == other or all(same(column[one], column[other]) for column in columns)
