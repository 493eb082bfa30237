"""A proteogenomics search maps its target peptides, and their proteins, to the genome."""

from collections.abc import Sequence

from xlvalidate.core.accessions import PROTEOGENOMICS_SEARCH
from xlvalidate.core.records import Param, Shape
from xlvalidate.core.sharing import Memo
from xlvalidate.core.tables import Table
from xlvalidate.core.text import listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_batch
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index
from xlvalidate.model.searches import may_hold, searches

# The term for what is not mapped, and then those that map it.
_OF_EVIDENCE = ("MS:1002740", "MS:1002640", "MS:1002641", "MS:1002642", "MS:1002643")
_OF_PROTEIN = ("MS:1002741", "MS:1002637", "MS:1002638", "MS:1002644")


class Proteogenomics(Check):
    """Finds evidence and proteins of a proteogenomics search that lack their genome terms."""

    name = "proteogenomics"
    faults = ("evidence", "protein")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        # By place: what evidence lacks, where that is less than everything.
        self._lacking: dict[int, str] = {}
        self._everything = self._missing((), _OF_EVIDENCE)
        self._of_shape = Memo[Shape, str](lambda shape: self._missing(shape.params, _OF_EVIDENCE))

    @per_batch("PeptideEvidence")
    def _evidence(self, table: Table) -> None:
        for part in table.parts:
            if (lacking := self._of_shape[part.shape]) != self._everything:
                self._lacking.update(dict.fromkeys(part.places, lacking))

    def _missing(self, params: Sequence[Param], terms: tuple[str, ...]) -> str:
        absent = [term for term in terms if not may_hold(params, TermSet((term,)), self.vocabulary)]
        if terms[0] not in absent:
            return ""
        return listed([self.vocabulary.label(term) for term in absent[1:]])

    def finish(self) -> None:
        databases = {
            name
            for protocol, names in searches(self._index)
            if protocol and PROTEOGENOMICS_SEARCH in protocol.terms
            for name in names
        }
        if not databases:
            return
        targets: dict[Protein, None] = {}
        for evidence in self._index.all_evidence:
            protein = evidence.protein
            if evidence.decoy is False and protein and protein.database_ref in databases:
                targets[protein] = None
                if missing := self._lacking.get(evidence.place, self._everything):
                    self.report("evidence", evidence.spot, cause_key=missing, missing=missing)
        # Proteins of one shape share their params.
        by_shape: dict[int, str] = {}
        for protein in targets:
            if (shape := id(protein.params)) not in by_shape:
                by_shape[shape] = self._missing(protein.params, _OF_PROTEIN)
            if missing := by_shape[shape]:
                self.report("protein", protein.spot, cause_key=missing, missing=missing)
