"""Masses, and when a written one equals a known one."""

from collections.abc import Mapping

from xlvalidate.chemistry.constants import WATER
from xlvalidate.core.values import rounding
from xlvalidate.model.entities import Peptide
from xlvalidate.model.residues import substituted

# The schema's doubles that are no mass. Any other spelling has a finding of its own.
NOT_FINITE = frozenset(("NaN", "INF", "-INF"))


def same_mass(written: str, known: float, daltons: float) -> bool:
    """Within `daltons`, or within half a unit of the last written digit."""
    gap = abs(float(written) - known)
    # XLMOD gives a few masses as whole numbers.
    coarse = 0.5 if known and known % 1 == 0 else 0.0
    return gap <= daltons or gap <= rounding(written) + coarse + 1e-9


def neutral_mass(peptide: Peptide, residues: Mapping[str, float]) -> float | None:
    """A peptide's monoisotopic mass, with all its changes. None if a part is not known."""
    masses = [residue_sum(residues, substituted(peptide))]
    masses += [m.mass for m in peptide.modifications]
    return None if None in masses else sum(filter(None, masses)) + WATER


def residue_sum(residues: Mapping[str, float], letters: str | None) -> float | None:
    """The summed mass of these residues. None when one of them is not known."""
    try:
        return sum(map(residues.__getitem__, letters)) if letters else None
    except KeyError:
        return None
