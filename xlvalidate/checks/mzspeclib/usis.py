"""Whether the peptide that a Universal Spectrum Identifier names is the entry's own."""

import re

from xlvalidate.checks.mzspeclib.analytes import Analyte, Analytes
from xlvalidate.checks.mzspeclib.terms import value_spot
from xlvalidate.core.accessions import ORIGIN_TYPE
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.mzpaf.cursor import Malformed
from xlvalidate.mzpaf.peptide import WeighedPeptide
from xlvalidate.mzpaf.proforma import parse_proforma

# The spectrum's own USI, and those of its replicates. Other USIs name spectra of other analytes.
_OWN_USIS = ("MS:1003063", "MS:1003299")
_DECOY_SPECTRUM = "MS:1003192"
_NEXT_USI = re.compile(r", ?(?=mzspec:)")
_INDEX = re.compile(r":(?:scan|index|trace|nativeId):[0-9,]+:")
_PROVENANCE = re.compile(r":[A-Z]{2}-\w+$")
# How an interpretation can differ from an analyte, from the most to the least.
_DIFFERENCES = ("sequence", "modifications", "charge")


class Usis(Check):
    """Holds the interpretation at the end of a USI against the spectrum's analytes."""

    name = "library-usis"
    faults = ("analyte",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._analytes = context.use(Analytes)
        self._daltons = self.settings("analyte").get("daltons", 0)

    @per_shape("Spectrum")
    def _spectrum(self, sample: Node) -> Visitor | None:
        indexes = [at for term in _OWN_USIS for at in sample.shape.indexes.get(term, ())]
        if not indexes:
            return None

        def visit(node: Node) -> None:
            for index in indexes:
                for usi in _NEXT_USI.split(node.values[index] or ""):
                    if found := _INDEX.search(usi):
                        self._judge(_PROVENANCE.sub("", usi[found.end() :]), node, index)

        return visit

    def _judge(self, interpretation: str, spectrum: Node, index: int) -> None:
        analytes = list(self._analytes.current.values())
        if not analytes or self._is_decoy(spectrum):
            return
        try:
            forms = parse_proforma(interpretation)
        except Malformed:
            # The USI specification itself has examples in older notations.
            return
        named = [WeighedPeptide(form, self._analytes.chemistry) for form in forms]
        differences = [self._difference(one, analyte) for one in named for analyte in analytes]
        if all(differences):
            what = max(differences, key=_DIFFERENCES.index)
            spot = value_spot(spectrum, index)
            self.report("analyte", spot, named=brief(interpretation), what=what, cause_key=what)

    def _is_decoy(self, spectrum: Node) -> bool:
        """A decoy may cite the real spectrum that it was made from."""
        origin = (spectrum.value(ORIGIN_TYPE) or "").partition("|")[0]
        return origin == _DECOY_SPECTRUM or self.vocabulary.is_child_of(origin, _DECOY_SPECTRUM)

    def _difference(self, named: WeighedPeptide, analyte: Analyte) -> str:
        """In what the two are known to differ; empty if in nothing."""
        if analyte.peptide is None:
            return ""
        if _chains(named) != _chains(analyte.peptide):
            return "sequence"
        # A USI may give the bare sequence. An unknown mass is NaN, and so is never too far.
        is_modified = any(chain.modifications for chain in named.form.chains)
        if is_modified and abs(named.mass - analyte.peptide.mass) > self._daltons + named.rounding:
            return "modifications"
        if named.charge and analyte.charge and abs(named.charge) != abs(analyte.charge):
            return "charge"
        return ""


def _chains(peptide: WeighedPeptide) -> list[str]:
    """The sequences, with I and L as one: a spectrum does not tell them apart."""
    return sorted(chain.residues.replace("I", "L") for chain in peptide.chains)
