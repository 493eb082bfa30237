"""A match's calculated m/z against its peptides, and its experimental m/z against both."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, cast

from xlvalidate.checks.mzidentml.consistency.mass_gaps import Gap, unimod_guess
from xlvalidate.checks.mzidentml.consistency.modification_sense import repeats
from xlvalidate.chemistry.constants import ISOTOPE, PROTON
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.core.values import rounding, same
from xlvalidate.engine.check import Check, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import Match, Peptide
from xlvalidate.model.mass_tables import MassTable, MassTables
from xlvalidate.model.masses import NOT_FINITE
from xlvalidate.model.matches import Matches
from xlvalidate.model.named_masses import named_masses
from xlvalidate.model.protocols import Protocol

_CALCULATED, _EXPERIMENTAL = "calculatedMassToCharge", "experimentalMassToCharge"
_SHARED = ("chargeState", _CALCULATED, _EXPERIMENTAL)
_MOST_REPAIRS = 64


class _Search(NamedTuple):
    protocol: Protocol | None
    tables: dict[str | None, list[MassTable]]
    tolerance: Tolerance | None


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
        self._repairs: dict[Peptide, list[float]] = {}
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
            self._searches[protocol] = _Search(protocol, self._tables.of(protocol), known)
        return self._searches[protocol]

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
            return totals[0] if usable and not any(map(self._repairs_of, peptides)) else None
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
        if self._is_heavy(match) or self._is_repairable(peptides, written - mass, allowed):
            return None
        context = self.vocabulary, search.protocol, self._tables, table, peptides
        self.report(
            "calculated",
            item,
            related=[(peptide.place, "its peptide") for peptide in peptides],
            variety=round(written - mass),
            written=brief(item.attrs.get(_CALCULATED) or ""),
            peptides=lambda: " with ".join(brief(peptide.sequence or "") for peptide in peptides),
            charge=charge,
            expected=lambda: f"{(mass + charge * PROTON) / abs(charge):.4f}",
            gap=lambda: f"{written - mass:+.4f}",
            cause=lambda: Gap(*context, charge, mass, written, allowed).cause(),
        )
        return mass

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

    def _is_repairable(self, peptides: Sequence[Peptide], gap: float, allowed: float) -> bool:
        """Whether the m/z is right, and the fault is in a Modification, which has its finding."""
        shifts = [0.0]
        for peptide in peptides:
            repairs = self._repairs_of(peptide)
            shifts += [a + b for a in shifts for b in repairs]
        return any(abs(gap - shift) <= allowed for shift in shifts)

    def _repairs_of(self, peptide: Peptide) -> list[float]:
        """What its mass gains when modifications get the masses that they should have."""
        if peptide not in self._repairs:
            again = {second for _, second in repeats(peptide)}
            shifts = [0.0]
            for m in peptide.modifications:
                if m.mass is not None and len(shifts) < _MOST_REPAIRS:
                    changes = [-m.mass] if m in again else []
                    declared = self._declared.get(m.id_ref)
                    for masses in (named_masses(m, self.vocabulary), declared or ()):
                        if all(abs(mass - m.mass) > self._daltons / 2 for mass in masses):
                            changes += [mass - m.mass for mass in masses]
                    shifts += [a + b for a in shifts for b in changes]
            self._repairs[peptide] = shifts[1:_MOST_REPAIRS]
        return self._repairs[peptide]

    @cached_property
    def _declared(self) -> dict[str | None, set[float]]:
        masses: dict[str | None, set[float]] = {}
        for protocol in filter(None, self._matches.index.protocols.values()):
            for searched in protocol.modifications:
                if searched.id and searched.mass is not None:
                    masses.setdefault(searched.id, set()).add(searched.mass)
        return masses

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
        theory = theories[0]
        self.report(
            "experimental",
            item,
            variety=miss > 0.5,
            experimental=brief(item.attrs.get(_EXPERIMENTAL) or ""),
            calculated=lambda: f"{theory:.4f}",
            gap=lambda: f"{(mz - theory) * size:+.4f} Da ({(mz / theory - 1) * 1e6:+.1f} ppm)",
            tolerance=lambda: str(tolerance),
            cause=lambda: self._why_apart(match, theory, allowed),
        )

    def _beside_isotopes(self, gap: float) -> float:
        return abs(isotope_residual(gap, self._isotopes))

    def _why_apart(self, match: Match, theory: float, allowed: float) -> str:
        mz, charge = match.mz or 0.0, match.charge or 1
        size = abs(charge)
        gap, mass = (mz - theory) * size, theory * size - charge * PROTON
        if not mz:
            return "The experimental m/z was not filled in."
        if min(abs(mz - mass), abs(mz - mass - PROTON)) <= allowed:
            return "The experimental value is a mass, not m/z."
        for other in range(1, 10):
            if self._beside_isotopes((mz - PROTON) * other - mass) <= allowed and other != size:
                return f"The experimental m/z is that of charge {other}."
        if allowed > 0.25:
            return ""
        if abs(gap) < 12 and abs(gap - (steps := round(gap / ISOTOPE)) * ISOTOPE) <= allowed:
            return f"That is {steps:+d} isotope peaks."
        if (rest := self._beside_isotopes(gap)) < 100e-6 * mass:
            shifted = f"An isotope shift leaves {rest / mass * 1e6:.1f} ppm. " * (rest != abs(gap))
            return f"{shifted}Were the spectra recalibrated, or is the tolerance misstated?"
        return unimod_guess(self.vocabulary, gap, allowed)


def _rounding(item: Node, attribute: str) -> float:
    text = item.attrs.get(attribute)
    return rounding(text) if text else 0.0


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
