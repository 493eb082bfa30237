"""The residue masses by which a search may have weighed its peptides."""

from collections.abc import Iterable, Mapping
from functools import partial

from xlvalidate.chemistry.constants import AVERAGE_WATER, WATER
from xlvalidate.core.records import Node
from xlvalidate.core.sharing import Memo
from xlvalidate.core.values import integer, number, rounding
from xlvalidate.model.entities import Modification, ModificationForm, Peptide
from xlvalidate.model.masses import residue_sum
from xlvalidate.model.named_masses import named_masses, weighed_terms
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.residues import substituted
from xlvalidate.vocabulary import Vocabulary

_PARENT_AVERAGE = "MS:1001212"
AVERAGE_TERMS = (_PARENT_AVERAGE, "MS:1001255")
_AMBIGUOUS = "XBZ"


class MassTable:
    """Weighs peptides by one set of residue masses, monoisotopic or average."""

    def __init__(
        self, vocabulary: Vocabulary, average: bool, table: Mapping[str, str] | None = None
    ) -> None:
        """`table` holds residue masses as a MassTable writes them."""
        self.average = average
        self._vocabulary = vocabulary
        usual = vocabulary.residue_average_masses if average else vocabulary.residue_masses
        table = table or {}
        self._residues = {**usual, **{code: float(text) for code, text in table.items()}}
        self._roundings = {code: rounding(text) for code, text in table.items()}
        self._bare = Memo(partial(residue_sum, self._residues))
        self._deltas: dict[ModificationForm, float | None] = {}
        # The neutral mass of any peptide, or None when a part of it is not known.
        self.weighed = Memo(self._weigh)

    def total(self, peptides: Iterable[Peptide]) -> float | None:
        total = 0.0
        for peptide in peptides:
            if (mass := self.weighed[peptide]) is None:
                return None
            total += mass
        return total

    def _weigh(self, peptide: Peptide | None) -> float | None:
        if peptide is None or (mass := self._bare[substituted(peptide)]) is None:
            return None
        for modification in peptide.form.modifications:
            delta = modification.form.mass
            if delta is None or self.average:
                if modification.form not in self._deltas:
                    self._deltas[modification.form] = self.delta(modification)
                if (delta := self._deltas[modification.form]) is None:
                    return None
            mass += delta
        return mass + (AVERAGE_WATER if self.average else WATER)

    def delta(self, modification: Modification) -> float | None:
        """What a modification adds: as written, or else as its term has it."""
        mass = modification.form.mass
        if self.average and mass != 0:
            if modification.average_mass is not None:
                return modification.average_mass
            for term in weighed_terms(modification, self._vocabulary):
                if term.avg_mass and (mass is None or abs(mass - (term.mono_mass or 0)) < 0.5):
                    return term.avg_mass
        if mass is None and modification.written is None:
            masses = named_masses(modification, self._vocabulary)
            # XLMOD gives a few masses as whole numbers, which are too coarse to weigh with.
            exact = len(masses) == 1 and (masses[0] == 0 or masses[0] % 1 != 0)
            return masses[0] if exact else None
        return mass

    def rounding(self, peptide: Peptide) -> float:
        """How far the digits that were written may have moved the mass. A 0 is exact."""
        total = 0.0
        for modification in peptide.form.modifications:
            if (form := modification.form).mass:
                total += rounding(form.written or "")
        if self._roundings:
            total += sum(self._roundings.get(letter, 0.0) for letter in peptide.sequence or "")
        return total


class MassTables:
    """The mass tables of a file's protocols.

    Protocols that weigh alike share a MassTable, and so what it has weighed.
    """

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._known: dict[object, MassTable] = {}

    def usual(self, average: bool) -> MassTable:
        return self._known.get((average, ())) or self._table(average, {})

    def of(self, protocol: Protocol | None) -> dict[str | None, list[MassTable]]:
        """For each massTable_ref, and for None, the tables that an item may follow."""
        if protocol is None:
            return {None: [self.usual(False), self.usual(True)]}
        average = _PARENT_AVERAGE in protocol.terms
        tables = protocol.node.all("MassTable")
        by_node = {node: self._table(average, _residues(node)) for node in tables}
        for_precursors = [
            by_node[node]
            for node in tables
            if 1 in map(integer, (node.attrs.get("msLevel") or "1").split())
        ]
        # Some producers write one table, for level 2, and use it for both.
        anyone = for_precursors or [self.usual(average), *by_node.values()]
        by_ref = {n.attrs.get("id"): [s] for n, s in by_node.items() if s in for_precursors}
        return {**by_ref, None: anyone}

    def _table(self, average: bool, table: dict[str, str]) -> MassTable:
        key = average, tuple(table.items())
        if key not in self._known:
            self._known[key] = MassTable(self._vocabulary, average, table)
        return self._known[key]


def _residues(table: Node) -> dict[str, str]:
    written = [(node.attrs.get("code"), node.attrs.get("mass")) for node in table.all("Residue")]
    return {
        code: mass
        for code, mass in written
        if code and mass and code not in _AMBIGUOUS and number(mass)
    }
