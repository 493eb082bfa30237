"""How each search weighs its matches, and how exactly an m/z is written."""

import struct
from typing import NamedTuple

from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.values import number, rounding
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Match
from xlvalidate.model.fixed_modifications import FixedModifications
from xlvalidate.model.mass_tables import MassTable, MassTables
from xlvalidate.model.protocols import Protocol

CALCULATED, EXPERIMENTAL = "calculatedMassToCharge", "experimentalMassToCharge"
# Its finding stands for the gap that a missing fixed modification leaves.
_FIXED_FAULT = "declared-modifications.fixed"
# The step between two single-precision numbers, at most, as a share of them.
_SINGLE_PRECISION = 2.0**-23


class Weighing(NamedTuple):
    """One protocol's mass tables, parent tolerance and fixed modifications."""

    protocol: Protocol | None
    tables: dict[str | None, list[MassTable]]
    tolerance: Tolerance | None
    fixed: FixedModifications | None

    def unwritten(self, match: Match) -> float:
        """The mass of the fixed modifications that a match's peptides lack."""
        if self.fixed is None:
            return 0.0
        mass = 0.0
        for peptide in filter(None, match.peptides):
            for searched, _ in self.fixed.missing(peptide):
                mass += searched.mass or 0.0
        return mass


class Weighings:
    """The `Weighing` of each protocol of a file, made when it is first needed."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self.tables = MassTables(context.vocabulary)
        self._known: dict[Protocol | None, Weighing] = {}

    def of(self, protocol: Protocol | None) -> Weighing:
        if protocol not in self._known:
            tolerance = protocol.parent_tolerance if protocol else None
            # A tolerance of 0 stands for one that the producer did not know.
            known = tolerance if tolerance and tolerance.value else None
            fixed = FixedModifications(protocol, self._context.vocabulary) if protocol else None
            self._known[protocol] = Weighing(protocol, self.tables.of(protocol), known, fixed)
        return self._known[protocol]

    def is_excused(self, unwritten: float) -> bool:
        return bool(unwritten) and _FIXED_FAULT in self._context.subscribers


def mz_rounding(text: str | None) -> float:
    """How far rounding may have moved a written m/z.

    That goes by its digits, or by its precision if it is a single-precision number written out in
    full.
    """
    if not text or (value := number(text)) is None:
        return 0.0
    by_digits, by_precision = rounding(text), abs(value) * _SINGLE_PRECISION
    # With few digits, any number is near a single-precision one.
    if by_digits + 1e-12 >= by_precision / 1000:
        return by_digits
    single = abs(value) < 1e9 and struct.unpack("f", struct.pack("f", value))[0]
    return by_precision if abs(single - value) <= by_digits + 1e-12 else by_digits
