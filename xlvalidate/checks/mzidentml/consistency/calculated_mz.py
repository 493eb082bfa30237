"""A match's calculated m/z against its peptides."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Any, cast

from xlvalidate.checks.mzidentml.consistency.mass_gaps import Explained, Gap
from xlvalidate.checks.mzidentml.consistency.mass_guesses import Measured
from xlvalidate.checks.mzidentml.consistency.mass_repairs import MassRepairs
from xlvalidate.checks.mzidentml.consistency.weighing import (
    CALCULATED,
    Weighing,
    Weighings,
    mz_rounding,
)
from xlvalidate.chemistry.constants import PROTON
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.model.entities import Match, Peptide
from xlvalidate.model.mass_tables import MassTable
from xlvalidate.model.matches import Matches

_USUAL_TOLERANCE = Tolerance(20)


class CalculatedMz:
    """Judges whether a match's calculated m/z follows from its peptides.

    It reports through the check of precursors, which hands it the matches that are in doubt.
    """

    def __init__(self, check: Check, matches: Matches, weighings: Weighings) -> None:
        self._check, self._matches, self._weighings = check, matches, weighings
        settings = check.settings("calculated")
        self.daltons = settings.get("daltons", 0.0)
        self._relative = settings.get("ppm", 0.0) * 1e-6
        self._average_relative = settings.get("average_ppm", 0.0) * 1e-6
        self._isotopes = check.settings("experimental").get("isotopes", 0)
        self._repairs = MassRepairs(matches.index, self.daltons)
        self._explained: Explained = {}
        # In one result, the lowest calculated m/z of each set of peptides and charge.
        self._lightest: tuple[Node | None, dict[Any, float]] = None, {}

    def judge(self, match: Match, charge: int, search: Weighing) -> float | None:
        """Returns the mass of the peptides, where the calculated m/z does not give it."""
        if None in match.peptides:
            return None
        peptides = cast(Sequence[Peptide], match.peptides)
        tables, totals = _totals(match, peptides, search)
        if not totals:
            return None
        if match.calculated_mz is None:
            usable = (
                CALCULATED not in match.items[0].attrs and len(tables) == 1 and _is_linked(match)
            )
            return (
                totals[0]
                if usable and not any(self._repairs.of[p.form] for p in peptides)
                else None
            )
        written = match.calculated_mz * abs(charge) - charge * PROTON
        at = (
            min(range(len(totals)), key=lambda at: abs(written - totals[at]))
            if len(tables) > 1
            else 0
        )
        table, mass = tables[at], totals[at]
        gap = abs(written - mass)
        relative = self._average_relative if table.average else self._relative
        allowed = max(self.daltons, mass * relative)
        if gap <= allowed:
            return None
        allowed += mz_rounding(match.written(CALCULATED)) * abs(charge) + sum(
            map(table.rounding, peptides)
        )
        if gap <= allowed or not math.isfinite(gap) or not _is_linked(match):
            return None
        if search.protocol is None:
            at = self._likeliest(tables)
            table, mass = tables[at], totals[at]
            allowed = min(
                allowed, allowed if table.average else max(self.daltons, mass * self._relative)
            )
        unwritten = search.unwritten(match)
        gaps = [written - mass]
        if self._weighings.is_excused(unwritten):
            gaps.append(written - mass - unwritten)
        if self._is_heavy(match) or self._repairs.explain(peptides, gaps, allowed):
            return None
        expected = (mass + charge * PROTON) / abs(charge)
        measured = partial(self._measured, match, search, match.calculated_mz, expected)
        context = self._check.vocabulary, search.protocol, self._weighings.tables, table, peptides
        why = Gap(*context, charge, mass, written, allowed, measured)
        shared = why.shared_cause(unwritten, self._explained)
        if self._check.counted("calculated", shared):
            return mass
        self._check.report(
            "calculated",
            match.items[0],
            related=[(peptide.place, "its peptide") for peptide in peptides],
            cause_key=shared,
            shared=shared,
            written=brief(match.written(CALCULATED) or ""),
            peptides=lambda: " with ".join(brief(peptide.sequence or "") for peptide in peptides),
            charge=charge,
            expected=lambda: f"{expected:.4f}",
            gap=lambda: f"{written - mass:+.4f}",
            cause=why.cause,
            advice=why.advice,
        )
        return mass

    def _measured(
        self, match: Match, search: Weighing, written: float, expected: float
    ) -> Measured:
        """Which of two m/z values the precursor bears out, if just one."""
        size, mz = abs(match.charge or 1), match.mz or math.inf
        allowed = (search.tolerance or _USUAL_TOLERANCE).at(abs(written) * size, size)
        gaps = [(mz - theory) * size for theory in (written, expected)]
        if not all(map(math.isfinite, gaps)):
            return "neither"
        for misses in (
            [*map(abs, gaps)],
            [abs(isotope_residual(gap, self._isotopes)) for gap in gaps],
        ):
            fits = [miss <= allowed for miss in misses]
            if any(fits):
                return "neither" if all(fits) else "written" if fits[0] else "peptides"
        return "neither"

    def _is_heavy(self, match: Match) -> bool:
        """Before 1.3, the heavy form of a labelled link refers to the peptides of the light one."""
        if not self._matches.may_have_two_forms(match):
            return False
        if (result := match.items[0].parent) and self._lightest[0] is not result:
            falling = sorted(self._matches.of(result), key=lambda m: -(m.calculated_mz or 0))
            lowest = {
                (frozenset(m.peptides), m.charge): mz for m in falling if (mz := m.calculated_mz)
            }
            self._lightest = result, lowest
        return (match.calculated_mz or 0) > self._lightest[1].get(
            (frozenset(match.peptides), match.charge), math.inf
        )

    def _likeliest(self, tables: list[MassTable]) -> int:
        """For a list whose protocol is not known: average masses only if all searches use them."""
        protocols = [*filter(None, self._matches.index.protocols.values())]
        average = bool(protocols) and all(
            self._weighings.of(p).tables[None][0].average for p in protocols
        )
        return [table.average for table in tables].index(average)


def _totals(
    match: Match, peptides: Sequence[Peptide], search: Weighing
) -> tuple[list[MassTable], list[float]]:
    """Each mass that a match may have, beside its first item's table. None if one is not known."""
    refs = match.table.attribute("massTable_ref")
    own, other = refs[match.rows[0]], refs[match.rows[-1]]
    tables = search.tables.get(own) or search.tables[None]
    if own == other:
        totals = [table.total(peptides) for table in tables]
    else:
        # Each half names its own table, as when a 14N peptide is linked to a 15N one.
        pairs = [*product(tables, search.tables.get(other) or search.tables[None])]
        halves = [(one.weighed[peptides[0]], two.weighed[peptides[1]]) for one, two in pairs]
        tables = [one for one, _ in pairs]
        totals = [None if a is None or b is None else a + b for a, b in halves]
    return ([], []) if None in totals else (tables, cast(list[float], totals))


def _is_linked(match: Match) -> bool:
    """Whether the peptides hold the links that the kind of match says, and no loose end."""
    ends = [(e.role, p.link_of(e) or "") for p in match.peptides if p for e in p.form.open_ends]
    if match.kind != "crosslink":
        return not ends
    if len(ends) == 2:
        (role, link), (other_role, other_link) = ends
        return role != other_role and link == other_link
    donors = sorted(link for role, link in ends if role == "donor")
    acceptors = sorted(link for role, link in ends if role == "acceptor")
    return bool(ends) and donors == acceptors
