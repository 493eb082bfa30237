"""The masses of peptides, and what the rows say of a part whose mass is not stated."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from xlvalidate.chemistry.constants import WATER
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.conversion.account import Account
from xlvalidate.conversion.rows import Row
from xlvalidate.model.masses import residue_sum
from xlvalidate.questions.topics import Question

# How far apart the rows may be that agree on a mass: by calculated masses, and by measured ones.
_CALCULATED_SPREAD, _MEASURED_SPREAD = 0.012, 0.04
# Engines keep the masses of reagents to a thousandth.
_CALCULATED_PRECISION, _MEASURED_PRECISION = 0.001, 0.01
_LEAST_SHARE = 0.3


class Gap(NamedTuple):
    """What a row weighs beyond its known parts."""

    daltons: float
    # Whether by the table's calculated mass, and not by the precursor's.
    calculated: bool


class Estimate(NamedTuple):
    """The mass on which most rows agree."""

    mass: float
    calculated: bool
    agreeing: int
    total: int

    @property
    def precision(self) -> float:
        return _CALCULATED_PRECISION if self.calculated else _MEASURED_PRECISION

    @property
    def written(self) -> str:
        return f"{self.mass:.3f}" if self.calculated else f"{self.mass:.2f}"

    @property
    def evidence(self) -> str:
        source = "calculated masses" if self.calculated else "precursors"
        rows = f"{self.agreeing:,} of {self.total:,} distinct matches"
        but = "" if self.calculated else ", but for isotope errors"
        return f"By the {source} of {rows}, it adds {self.mass:.4f} Da{but}."


def plain_mass(sequence: str, residues: Mapping[str, float]) -> float | None:
    """The mass of an unmodified peptide. None if a letter is no residue."""
    total = residue_sum(residues, sequence)
    return None if total is None else total + WATER


def gap_of(row: Row, known: float, parts: int = 1) -> Gap | None:
    """The mass of each of a row's unknown parts, if the row has a mass of any kind."""
    whole = row.measured_mass if row.mass is None else row.mass
    return None if whole is None else Gap((whole - known) / parts, row.mass is not None)


def estimate(gaps: Sequence[Gap]) -> Estimate | None:
    """The middle of the largest cluster, which passes over isotope errors and wrong rows."""
    calculated = any(gap.calculated for gap in gaps)
    values = sorted(gap.daltons for gap in gaps if gap.calculated == calculated)
    if not values:
        return None
    spread = _CALCULATED_SPREAD if calculated else _MEASURED_SPREAD
    ranges = [(at, bisect_right(values, value + spread)) for at, value in enumerate(values)]
    first, end = max(ranges, key=lambda pair: pair[1] - pair[0])
    mass, agreeing = median(values[first:end]), end - first
    if not calculated:
        agreeing = sum(abs(isotope_residual(value - mass)) <= spread for value in values)
    if agreeing < _LEAST_SHARE * len(values):
        return None
    return Estimate(round(mass, 4), calculated, agreeing, len(values))


def unstated_mass(subject: str, found: Estimate | None, account: Account) -> float | None:
    """The mass of something that no vocabulary weighs: by the table's own sums, or by an answer."""
    if found and found.calculated:
        account.note(f"Took the mass of {subject} from the table. {found.evidence}")
        return found.mass
    evidence = "Neither the table, the settings nor a vocabulary gives it."
    suggestion = f"{found.mass:.4f}" if found else None
    choices = (*filter(None, [suggestion]), "a mass in daltons")
    if found:
        evidence += f" {found.evidence}"
    question = Question("mass", evidence, choices, suggestion, subject)
    if answer := account.ask(question, needed=True):
        account.assume(f"Gave {subject} the mass {answer.value} Da.", answer)
        return float(answer.value)
    return None
