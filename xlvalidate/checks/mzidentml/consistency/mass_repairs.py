"""What a peptide would weigh without the faults of its Modifications."""

from collections.abc import Sequence
from functools import cached_property

from xlvalidate.checks.mzidentml.consistency.modification_sense import repeats
from xlvalidate.core.sharing import Memo
from xlvalidate.model.entities import Modification, ModificationForm, ModificationPattern, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.named_masses import named_masses

_MOST_REPAIRS = 64


class MassRepairs:
    """Tells whether mending a peptide's faulty Modifications would close a mass gap."""

    def __init__(self, index: Index, daltons: float) -> None:
        self._index = index
        self._daltons = daltons
        self._changes: dict[ModificationForm, Sequence[float]] = {}
        self.of = Memo(self._of)

    def explain(self, peptides: Sequence[Peptide], gaps: Sequence[float], allowed: float) -> bool:
        """Whether the m/z is right, and the fault is in a Modification, which has its finding."""
        shifts = [0.0]
        for peptide in peptides:
            if repairs := self.of[peptide.form]:
                shifts += [a + b for a in shifts for b in repairs]
        return any(abs(gap - shift) <= allowed for gap in gaps for shift in shifts)

    def _of(self, form: ModificationPattern) -> list[float]:
        """What a peptide gains when its modifications get the masses that they should have."""
        again = {second for _, second in repeats(form)}
        shifts = [0.0]
        for m in form.modifications:
            if (changes := self._changes.get(m.form)) is None:
                changes = self._changes[m.form] = self._changes_of(m)
            if m in again and m.mass is not None:
                changes = [-m.mass, *changes]
            if changes and len(shifts) < _MOST_REPAIRS:
                shifts += [a + b for a in shifts for b in changes]
        return shifts[1:_MOST_REPAIRS]

    def _changes_of(self, modification: Modification) -> Sequence[float]:
        if (own := modification.mass) is None:
            return ()
        declared = self._declared.get(modification.id_ref, ())
        return [
            mass - own
            for masses in (named_masses(modification, self._index.vocabulary), declared)
            if all(abs(mass - own) > self._daltons / 2 for mass in masses)
            for mass in masses
        ]

    @cached_property
    def _declared(self) -> dict[str | None, set[float]]:
        masses: dict[str | None, set[float]] = {}
        for protocol in filter(None, self._index.protocols.values()):
            for searched in protocol.modifications:
                if searched.id and searched.mass is not None:
                    masses.setdefault(searched.id, set()).add(searched.mass)
        return masses
