"""What PRIDE needs of a file's sequences and searches, beyond what rules can declare."""

import re
from itertools import product

from xlvalidate.checks.mzidentml.cv_list import CvList
from xlvalidate.core.accessions import CLEAVAGE_AGENT
from xlvalidate.core.records import Node, Param
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import integer, number, same
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.model.decoys import targets
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index

# The reader finds the two sides of a tolerance by name, not by accession.
_SIDES = ("search tolerance plus value", "search tolerance minus value")
_UNIPROT = re.compile(
    r"([OPQ][0-9][A-Z0-9]{3}[0-9]|[A-NR-Z][0-9]([A-Z][A-Z0-9]{2}[0-9]){1,2})(-\d+)?"
)

# The unit and the value of each term for one side of a tolerance.
_Side = list[tuple[str | None, str | None]]


class Pride(Check):
    """Finds proteins, evidence, links, tolerances and enzymes that PRIDE cannot take."""

    name = "pride"
    faults = (
        *("sequence", "accession", "evidence", "links", "link-values"),
        *("tolerance", "enzyme"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._cv_list = context.use(CvList)
        # Noted as they come, since a FASTA file may fill the gap in the index.
        self._without_sequence: set[Protein] = set()
        self._evidence: dict[tuple[str, str, int | None], int] = {}

    @on("DBSequence")
    def _protein(self, node: Node) -> None:
        protein = self._index.latest_proteins[node.place]
        if protein.sequence is None and not node.shape.faulty:
            self._without_sequence.add(protein)

    @on("SequenceCollection/Peptide")
    def _peptide(self, node: Node) -> None:
        peptide = self._index.latest_peptides[node.place]
        if len(ends := peptide.form.ends) < 2:
            return
        donors = dict.fromkeys(peptide.link_of(e) for e in ends if e.role == "donor")
        acceptors = dict.fromkeys(peptide.link_of(e) for e in ends if e.role == "acceptor")
        for donor, acceptor in product(donors, acceptors):
            if not (donor and acceptor):
                lacking = "acceptor has" if donor else "donor has" if acceptor else "two ends have"
                self.report("link-values", node, lacking=lacking)
                return
            if donor != acceptor:
                names = {"donor": brief(donor), "acceptor": brief(acceptor)}
                self.context.report("pride.links", node, names)
                return

    @on("PeptideEvidence")
    def _evidence_seen(self, node: Node) -> None:
        get = node.attrs.get
        peptide, protein, start = get("peptide_ref"), get("dBSequence_ref"), get("start", "")
        if peptide and protein and start is not None:
            first = self._evidence.setdefault((peptide, protein, integer(start)), node.place)
            # A copy that repeats the id too has that finding.
            if first != node.place and self._index.evidence.is_first_with_id(node.id, node.place):
                values = {"peptide": peptide, "protein": protein, "start": start or "none"}
                self.context.report("pride.evidence", node, values, [(first, "the first one")])

    @on("SequenceCollection")
    def _sequences(self, node: Node) -> None:
        self._evidence.clear()

    @on("FragmentTolerance")
    def _tolerance(self, node: Node) -> None:
        sides: dict[str | None, _Side] = {name: [] for name in _SIDES}
        for param, value in zip(node.shape.params, node.values, strict=True):
            if param.name in sides:
                sides[param.name].append((self._unit(param), value))
        if problem := _tolerance_problem(*sides.values()):
            self.report("tolerance", node, problem=problem)

    def _unit(self, param: Param) -> str | None:
        """An accession alone, without a name or a unitCvRef, is no unit to the reader."""
        term = self.vocabulary.get(param.unit_accession or "") if param.unit_cv_ref else None
        return param.unit_name or (term.name if term else None)

    @on("EnzymeName")
    def _enzyme(self, node: Node) -> None:
        terms = filter(None, map(self.vocabulary.get, node.shape.indexes))
        enzymes = [term for term in terms if CLEAVAGE_AGENT in term.parents and not term.obsolete]
        # Beside one real enzyme, the reader passes over "unspecific cleavage" and its like.
        if len(enzymes) == 1 or sum(bool(term.site_regexp) for term in enzymes) == 1:
            return
        unknown = any(not self.vocabulary.get(name) for name in node.shape.indexes)
        if not (node.shape.faulty or (unknown and "MS" in self._cv_list.newer)):
            names = listed([term.name for term in enzymes])
            self.report("enzyme", node, found=f"several: {names}" if names else "none")

    def finish(self) -> None:
        for protein in targets(self._index):
            accession = brief(protein.accession or "")
            if protein in self._without_sequence:
                self.report("sequence", protein.spot, accession=accession)
            if accession and not _UNIPROT.fullmatch(accession):
                inside = [part for part in accession.split("|") if _UNIPROT.fullmatch(part)]
                advice = f"Here that is {inside[0]}." if inside else ""
                self.report("accession", protein.spot, accession=accession, suggestion=advice)


def _tolerance_problem(plus: _Side, minus: _Side) -> str:
    """With a side left out, the reader falls back to 10 ppm and refuses nothing more."""
    if not plus:
        return ""
    if len(plus) > 1 or len(minus) > 1:
        return "gives one side twice"
    for unit, value in (*plus, *minus):
        # The reader keeps just the digits, so it takes "10 ppm" too.
        if number(re.sub(r"[^0-9,.]", "", value or "")) is None:
            return f"has the value '{brief(value)}', not a number" if value else "lacks a value"
        if unit is None:
            return "lacks a unit"
    if minus and not (same(plus[0][1], minus[0][1]) and plus[0][0] == minus[0][0]):
        return f"is plus {plus[0][1]} {plus[0][0]} but minus {minus[0][1]} {minus[0][0]}"
    return ""
