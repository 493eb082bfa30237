"""What a peptide would weigh without the faults of its Modifications."""

from collections.abc import Sequence
from functools import cached_property

from xlvalidate.checks.mzidentml.consistency.modification_sense import repeats
from xlvalidate.model.entities import Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.named_masses import named_masses

_MOST_REPAIRS = 64


class MassRepairs:
    def __init__(self, index: Index, daltons: float) -> None:
        self._index = index
        self._daltons = daltons
        self._repairs: dict[Peptide, list[float]] = {}

    def explain(self, peptides: Sequence[Peptide], gap: float, allowed: float) -> bool:
        """Whether the m/z is right, and the fault is in a Modification, which has its finding."""
        shifts = [0.0]
        for peptide in peptides:
            repairs = self.of(peptide)
            shifts += [a + b for a in shifts for b in repairs]
        return any(abs(gap - shift) <= allowed for shift in shifts)

    def of(self, peptide: Peptide) -> list[float]:
        """What its mass gains when modifications get the masses that they should have."""
        if peptide not in self._repairs:
            again = {second for _, second in repeats(peptide)}
            shifts = [0.0]
            for m in peptide.modifications:
                if m.mass is not None and len(shifts) < _MOST_REPAIRS:
                    changes = [-m.mass] if m in again else []
                    declared = self._declared.get(m.id_ref)
                    for masses in (named_masses(m, self._index.vocabulary), declared or ()):
                        if all(abs(mass - m.mass) > self._daltons / 2 for mass in masses):
                            changes += [mass - m.mass for mass in masses]
                    shifts += [a + b for a in shifts for b in changes]
            self._repairs[peptide] = shifts[1:_MOST_REPAIRS]
        return self._repairs[peptide]

    @cached_property
    def _declared(self) -> dict[str | None, set[float]]:
        masses: dict[str | None, set[float]] = {}
        for protocol in filter(None, self._index.protocols.values()):
            for searched in protocol.modifications:
                if searched.id and searched.mass is not None:
                    masses.setdefault(searched.id, set()).add(searched.mass)
        return masses
