"""The check of terms, with what is particular to mzIdentML."""

from xlvalidate.checks.mzidentml.cv_list import CvList
from xlvalidate.checks.terms.check import TermCheck
from xlvalidate.core.accessions import (
    ENGINE_SCORE,
    NO_ENZYME,
    PEPTIDE_STATISTIC,
    PROTEIN_STATISTIC,
    PSM_STATISTIC,
)
from xlvalidate.core.records import Shape
from xlvalidate.engine.context import Context
from xlvalidate.vocabulary import Term

_TOLERANCES = ("ParentTolerance", "FragmentTolerance")
_LIMITS = (*_TOLERANCES, "Threshold")
# The statistics of matches, peptides, proteins and protein groups.
_SCORES = (PSM_STATISTIC, PEPTIDE_STATISTIC, PROTEIN_STATISTIC, "MS:1002348", ENGINE_SCORE)


class CvParams(TermCheck):
    """Checks mzIdentML's cvParams, with its tolerance units and newer vocabulary releases."""

    name = "cv-params"
    faults = (*TermCheck.faults, "newer", "tolerance-unit")
    known_to_filters = (*TermCheck.known_to_filters, "newer", "tolerance-unit")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._newer = context.use(CvList).newer

    def unknown_fault(self, accession: str) -> str:
        prefix, _, number = accession.partition(":")
        return "newer" if prefix in self._newer and number.isdigit() else "unknown"

    def missing_unit_fault(self, shape: Shape) -> str:
        return "tolerance-unit" if shape.tag in _TOLERANCES else "unit-missing"

    def is_obsolete(self, term: Term) -> bool:
        # NoEnzyme is obsolete, but section 7.9 asks for it.
        return term.obsolete and term.accession != NO_ENZYME

    def needs_number(self, term: Term, shape: Shape) -> bool:
        is_score = not self.vocabulary.ancestors(term.accession).isdisjoint(_SCORES)
        return is_score or shape.tag in _LIMITS or super().needs_number(term, shape)

    def has_value(self, term: Term, shape: Shape) -> bool:
        """Whether a term carries its own value. Those of a Measure are in the FragmentArrays."""
        return shape.tag != "Measure"
