"""A match's calculated m/z against its peptides, and its experimental m/z against both."""

import math
import struct
from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from xlvalidate.checks.mzidentml.consistency.mass_gaps import Gap, Measured
from xlvalidate.checks.mzidentml.consistency.mass_repairs import MassRepairs
from xlvalidate.checks.mzidentml.consistency.precursor_gaps import gap_in_words, why_apart
from xlvalidate.chemistry.constants import PROTON
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.core.values import number, rounding, same
from xlvalidate.engine.check import Check, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import Match, Peptide
from xlvalidate.model.fixed_modifications import FixedModifications
from xlvalidate.model.mass_tables import MassTable, MassTables
from xlvalidate.model.masses import NOT_FINITE
from xlvalidate.model.matches import Matches
from xlvalidate.model.protocols import Protocol

_CALCULATED, _EXPERIMENTAL = "calculatedMassToCharge", "experimentalMassToCharge"
_SHARED = ("chargeState", _CALCULATED, _EXPERIMENTAL)
# Its finding stands for the gap that a missing fixed modification leaves.
_FIXED_FAULT = "declared-modifications.fixed"
# The step between two single-precision numbers, at most, as a share of them.
_SINGLE_PRECISION = 2.0**-23
_USUAL_TOLERANCE = Tolerance(20)


class _Search(NamedTuple):
    protocol: Protocol | None
    tables: dict[str | None, list[MassTable]]
    tolerance: Tolerance | None
    fixed: FixedModifications | None


class Precursors(Check):
    name = "precursors"
    faults = ("calculated", "experimental", "not-finite")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._matches = run.use(Matches)
        self._tables = MassTables(self.vocabulary)
        self._searches: dict[Protocol | None, _Search] = {}
        calculated, experimental = self.settings("calculated"), self.settings("experimental")
        self._daltons = calculated.get("daltons", 0.0)
        self._relative = calculated.get("ppm", 0.0) * 1e-6
        self._average_relative = calculated.get("average_ppm", 0.0) * 1e-6
        self._isotopes = experimental.get("isotopes", 0)
        self._factor = experimental.get("factor", 1.0)
        self._repairs = MassRepairs(self._matches.index, self._daltons)
        # In one result, the lowest calculated m/z of each set of peptides and charge.
        self._lightest: tuple[Node | None, dict[Any, float]] = None, {}

    @per_shape("SpectrumIdentificationResult")
    def _result(self, sample: Node) -> Visitor:
        search = self._search(self._matches.index.protocol_of(sample))
        table, tolerance, daltons = search.tables[None][0], search.tolerance, self._daltons
        weighed, has_choice = table.weighed.get, len(search.tables[None]) > 1
        # The parent tolerance as daltons = fixed + relative * mass. Doubts go to _judge.
        fixed = tolerance.at(0) * self._factor if tolerance else math.inf
        relative = tolerance.at(1) * self._factor - fixed if tolerance else 0

        def visit(node: Node) -> None:
            for match in self._matches.current:
                charge, calculated, mz = match.charge, match.calculated_mz, match.mz
                if charge and calculated and mz and not has_choice:
                    mass = calculated * charge
                    gap = mass - charge * PROTON
                    for peptide in match.peptides:
                        gap -= weighed(peptide) or table.weigh(peptide) or 0
                    if abs(gap) <= daltons and (
                        not match.passes or abs(mz * charge - mass) <= fixed + relative * mass
                    ):
                        continue
                self._judge(match, search)

        return visit

    def _search(self, protocol: Protocol | None) -> _Search:
        if protocol not in self._searches:
            tolerance = protocol.parent_tolerance if protocol else None
            # A tolerance of 0 stands for one that the producer did not know.
            known = tolerance if tolerance and tolerance.value else None
            fixed = FixedModifications(protocol, self.vocabulary) if protocol else None
            self._searches[protocol] = _Search(protocol, self._tables.of(protocol), known, fixed)
        return self._searches[protocol]

    def _likeliest(self, tables: list[MassTable]) -> int:
        """For a list whose protocol is not known: average masses only if all searches use them."""
        protocols = [*filter(None, self._matches.index.protocols.values())]
        average = bool(protocols) and all(
            self._search(p).tables[None][0].average for p in protocols
        )
        return [table.average for table in tables].index(average)

    def _is_excused(self, unwritten: float) -> bool:
        return bool(unwritten) and _FIXED_FAULT in self.run.subscribers

    def _judge(self, match: Match, search: _Search) -> None:
        for name in (_EXPERIMENTAL, _CALCULATED):
            if (text := match.items[0].attrs.get(name)) in NOT_FINITE:
                self.report("not-finite", match.items[0], variety=name, attribute=name, value=text)
        if not match.charge or match.kind == "unpaired" or not _agree(match):
            return
        mass = self._calculated(match, match.charge, search)
        if search.tolerance and match.passes and match.mz is not None:
            self._experimental(match, match.charge, search, mass)

    def _calculated(self, match: Match, charge: int, search: _Search) -> float | None:
        """Returns the mass of the peptides, where the calculated m/z does not give it."""
        if None in match.peptides:
            return None
        peptides, item = cast(Sequence[Peptide], match.peptides), match.items[0]
        tables = search.tables.get(item.attrs.get("massTable_ref")) or search.tables[None]
        masses = [[table.weigh(peptide) for peptide in peptides] for table in tables]
        if any(None in some for some in masses):
            return None
        totals = [sum(filter(None, some)) for some in masses]
        if match.calculated_mz is None:
            usable = _CALCULATED not in item.attrs and len(tables) == 1 and _is_linked(match)
            return totals[0] if usable and not any(map(self._repairs.of, peptides)) else None
        written = match.calculated_mz * abs(charge) - charge * PROTON
        gap, at = min((abs(written - total), at) for at, total in enumerate(totals))
        table, mass = tables[at], totals[at]
        relative = self._average_relative if table.average else self._relative
        allowed = max(self._daltons, mass * relative)
        if gap <= allowed:
            return None
        allowed += _rounding(item, _CALCULATED) * abs(charge) + sum(map(table.rounding, peptides))
        if gap <= allowed or not math.isfinite(gap) or not _is_linked(match):
            return None
        if search.protocol is None:
            at = self._likeliest(tables)
            table, mass = tables[at], totals[at]
            allowed = min(
                allowed, allowed if table.average else max(self._daltons, mass * self._relative)
            )
        unwritten = _unwritten(match, search)
        gaps = [written - mass, *[written - mass - unwritten] * self._is_excused(unwritten)]
        if self._is_heavy(match) or any(self._repairs.explain(peptides, g, allowed) for g in gaps):
            return None
        expected = (mass + charge * PROTON) / abs(charge)
        measured = self._measured(match, search, match.calculated_mz, expected)
        context = self.vocabulary, search.protocol, self._tables, table, peptides
        why = Gap(*context, charge, mass, written, allowed, measured)
        self.report(
            "calculated",
            item,
            related=[(peptide.place, "its peptide") for peptide in peptides],
            variety=why.variety(unwritten),
            written=brief(item.attrs.get(_CALCULATED) or ""),
            peptides=lambda: " with ".join(brief(peptide.sequence or "") for peptide in peptides),
            charge=charge,
            expected=lambda: f"{expected:.4f}",
            gap=lambda: f"{written - mass:+.4f}",
            cause=why.cause,
            advice=why.advice,
        )
        return mass

    def _measured(self, match: Match, search: _Search, written: float, expected: float) -> Measured:
        """Which of two m/z values the precursor bears out, if just one."""
        size, mz = abs(match.charge or 1), match.mz or math.inf
        allowed = (search.tolerance or _USUAL_TOLERANCE).at(abs(written) * size, size)
        gaps = [(mz - theory) * size for theory in (written, expected)]
        if not all(map(math.isfinite, gaps)):
            return "neither"
        for misses in ([*map(abs, gaps)], [*map(self._beside_isotopes, gaps)]):
            fits = [miss <= allowed for miss in misses]
            if any(fits):
                return "neither" if all(fits) else "written" if fits[0] else "peptides"
        return "neither"

    def _is_heavy(self, match: Match) -> bool:
        """Before 1.3, the heavy form of a labelled link refers to the peptides of the light one."""
        result = match.items[0].parent
        if (
            self.run.release == "1.3"
            or not result
            or "," not in (result.attrs.get("spectrumID") or "")
        ):
            return False
        if self._lightest[0] is not result:
            falling = sorted(self._matches.current, key=lambda m: -(m.calculated_mz or 0))
            lowest = {
                (frozenset(m.peptides), m.charge): mz for m in falling if (mz := m.calculated_mz)
            }
            self._lightest = result, lowest
        return (match.calculated_mz or 0) > self._lightest[1].get(
            (frozenset(match.peptides), match.charge), math.inf
        )

    def _experimental(self, match: Match, charge: int, search: _Search, mass: float | None) -> None:
        """Where the calculated m/z and the peptides differ, agreeing with either is enough."""
        tolerance, mz, item, size = search.tolerance, match.mz, match.items[0], abs(charge)
        assert tolerance and mz is not None
        own = None if mass is None else (mass + charge * PROTON) / size
        theories = [theory for theory in (match.calculated_mz, own) if theory]
        if not theories:
            return
        allowed = tolerance.at(abs(theories[0]) * size, charge) * self._factor
        # Some engines mean daltons of mass, others of m/z, and the file does not say which.
        allowed *= size if tolerance.unit == "Da" else 1
        miss = min(self._beside_isotopes((mz - theory) * size) for theory in theories)
        if miss <= allowed:
            return
        allowed += (_rounding(item, _CALCULATED) + _rounding(item, _EXPERIMENTAL)) * size
        if miss <= allowed:
            return
        if self._is_excused(unwritten := _unwritten(match, search)) and any(
            self._beside_isotopes((mz - theory) * size - unwritten) <= allowed
            for theory in theories
        ):
            return
        theory = theories[0]
        self.report(
            "experimental",
            item,
            variety=miss > 0.5,
            experimental=brief(item.attrs.get(_EXPERIMENTAL) or ""),
            calculated=lambda: f"{theory:.4f}",
            gap=lambda: gap_in_words(mz, theory, size, tolerance),
            tolerance=lambda: str(tolerance),
            cause=lambda: why_apart(self.vocabulary, match, theory, allowed, self._isotopes),
        )

    def _beside_isotopes(self, gap: float) -> float:
        return abs(isotope_residual(gap, self._isotopes))


def _rounding(item: Node, attribute: str) -> float:
    """By its digits, or by its precision if it is a single-precision number written out in full."""
    text = item.attrs.get(attribute)
    if not text or (value := number(text)) is None:
        return 0.0
    single = abs(value) < 1e9 and struct.unpack("f", struct.pack("f", value))[0]
    # With few digits, any number is near a single-precision one.
    is_single = (
        abs(single - value) <= rounding(text) + 1e-12 < abs(value) * _SINGLE_PRECISION / 1000
    )
    return abs(value) * _SINGLE_PRECISION if is_single else rounding(text)


def _unwritten(match: Match, search: _Search) -> float:
    """The mass of the fixed modifications that its peptides lack."""
    if search.fixed is None:
        return 0.0
    missing = (search.fixed.missing(peptide) for peptide in match.peptides if peptide)
    return sum(searched.mass or 0.0 for some in missing for searched, _ in some)


def _agree(match: Match) -> bool:
    """Items that disagree have a finding of their own, and neither speaks for the pair."""
    if len(match.items) == 1:
        return True
    one, other = ([*map(item.attrs.get, _SHARED)] for item in match.items)
    return one == other or all(map(same, one, other))


def _is_linked(match: Match) -> bool:
    """Whether the peptides hold the links that the kind of match says, and no loose end."""
    ends = [end for peptide in match.peptides if peptide for end in peptide.open_ends]
    if match.kind != "crosslink":
        return not ends
    donors = sorted(end.link or "" for end in ends if end.role == "donor")
    acceptors = sorted(end.link or "" for end in ends if end.role == "acceptor")
    return bool(ends) and donors == acceptors
