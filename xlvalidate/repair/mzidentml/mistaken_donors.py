"""Donors that have one reagent's mass, in matches that were calculated with another's."""

from functools import cached_property

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.sharing import Memo
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, per_shape
from xlvalidate.model.entities import Match, Modification, Peptide
from xlvalidate.model.mass_tables import MassTables
from xlvalidate.model.matches import Matches
from xlvalidate.model.reagents import SAME_REAGENT_DALTONS, reagents_weighing

# The light and the heavy form of a reagent differ by this much.
_LEAST_LABEL, _MOST_LABEL = 1.5, 13.0


class MistakenDonors(Listener):
    """Finds unnamed donors whose mass is not that of the reagent in their calculated m/z.

    An exporter may write the light reagent's mass on every link of a search with two.
    """

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._masses = MassTables(self.vocabulary).usual(False)
        self._is_reagent = Memo[float, bool](
            lambda mass: bool(reagents_weighing(mass, self.vocabulary))
        )
        self.peptides: set[Peptide] = set()

    @cached_property
    def credible_masses(self) -> set[float]:
        """The masses of the other donors, to two decimals. Ask at the end of the file."""
        others = (p for p in self._matches.index.all_peptides if p not in self.peptides)
        return {round(end.mass, 2) for p in others for end in p.form.ends if end.mass}

    @cached_property
    def _unnamed(self) -> set[Modification]:
        modifications = self._matches.index.modifications
        return {own for own in modifications if own.role == "donor" and not own.names}

    @cached_property
    def _declared(self) -> set[float]:
        protocols = filter(None, self._matches.index.protocols.values())
        return {s.mass for p in protocols for s in p.modifications if s.role == "donor" and s.mass}

    @per_shape("SpectrumIdentificationResult")
    def _results(self, sample: Node) -> Visitor | None:
        return self._result if self._unnamed else None

    def _result(self, node: Node) -> None:
        for match in self._matches.of(node):
            for peptide in filter(None, match.peptides):
                for end in peptide.form.ends:
                    if end in self._unnamed and self._has_other_reagent(match, end.mass):
                        self.peptides.add(peptide)

    def _has_other_reagent(self, match: Match, written: float | None) -> bool:
        total = self._masses.total(filter(None, match.peptides))
        if not (total and written and match.charge and match.calculated_mz):
            return False
        gap = match.calculated_mz * abs(match.charge) - match.charge * PROTON - total
        if abs(gap) < _LEAST_LABEL:
            return False
        if any(abs(written + gap - mass) <= SAME_REAGENT_DALTONS for mass in self._declared):
            # A donor of no declared mass is asked about, since its mass is no evidence anyway.
            return any(abs(written - mass) <= SAME_REAGENT_DALTONS for mass in self._declared)
        return abs(gap) <= _MOST_LABEL and self._is_reagent[round(written + gap, 3)]
