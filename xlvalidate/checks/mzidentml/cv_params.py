"""The check of terms, with what is particular to mzIdentML."""

from xlvalidate.checks.mzidentml.cv_list import CvList
from xlvalidate.checks.terms.check import TermCheck
from xlvalidate.core.records import Shape
from xlvalidate.engine.run import Run
from xlvalidate.vocabulary import Term

_TOLERANCES = ("ParentTolerance", "FragmentTolerance")
_LIMITS = (*_TOLERANCES, "Threshold")
# The statistics of matches, peptides, proteins and protein groups.
_SCORES = ("MS:1002347", "MS:1001092", "MS:1001116", "MS:1002348", "MS:1001153")
# Obsolete, but section 7.9 asks for it.
_NO_ENZYME = "MS:1001091"


class CvParams(TermCheck):
    name = "cv-params"
    faults = (*TermCheck.faults, "newer", "tolerance-unit")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._newer = run.use(CvList).newer

    def unknown_fault(self, accession: str) -> str:
        prefix, _, number = accession.partition(":")
        return "newer" if prefix in self._newer and number.isdigit() else "unknown"

    def missing_unit_fault(self, shape: Shape) -> str:
        return "tolerance-unit" if shape.tag in _TOLERANCES else "unit-missing"

    def is_obsolete(self, term: Term) -> bool:
        return term.obsolete and term.accession != _NO_ENZYME

    def needs_number(self, term: Term, shape: Shape) -> bool:
        is_score = not self.vocabulary.ancestors(term.accession).isdisjoint(_SCORES)
        return is_score or shape.tag in _LIMITS or super().needs_number(term, shape)

    def has_value(self, term: Term, shape: Shape) -> bool:
        """The values of a Measure are in the FragmentArrays."""
        return shape.tag != "Measure"
