"""Whether references that resolve lead to the right thing, and what nothing refers to."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from itertools import count, repeat

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_batch, per_shape
from xlvalidate.model.entities import Evidence, Peptide, Protein
from xlvalidate.model.index import Index
from xlvalidate.model.peptide_uses import PeptideUses


class Citations(Check):
    """Finds references to the wrong evidence, protein or item, and unused peptides and proteins."""

    name = "citations"
    faults = ("item-evidence", "other-protein", "other-item", "unused-peptide", "unused-protein")
    known_to_filters = (
        "item-evidence",
        "other-protein",
        "other-item",
        "unused-peptide",
        "unused-protein",
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._uses = context.use(PeptideUses)
        # The peptide of each sound item, in a file that infers proteins.
        self._items: dict[str | None, Peptide | None] = {}
        self._inferring = False
        self._hypothesised: set[Protein | None] = set()

    @on("ProteinDetection", "ProteinDetectionProtocol")
    def _inference(self, node: Node) -> None:
        self._inferring = self.wanted("other-item")

    @per_batch("SpectrumIdentificationItem")
    def _note(self, items: Table) -> None:
        if self._inferring:
            peptides = map(self._index.peptides.get, items.attribute("peptide_ref"))
            for name, peptide in zip(items.attribute("id"), peptides, strict=True):
                if peptide:
                    self._items[name] = None if name in self._items else peptide

    @per_shape("SpectrumIdentificationItem")
    def _each_item(self, sample: Node) -> Visitor:
        return self.with_row_filter(self._item, self._suspects)

    def _misfits(
        self, citations: Iterable[tuple[int, Peptide | None, str | None]]
    ) -> Iterator[tuple[int, Peptide, Evidence]]:
        """Those of an item's citations that lead to another peptide, for the filter and the visit.

        Each is given as a number of the caller's, the item's peptide, and the evidence's id.
        """
        table = self._index.evidence
        row_of, peptides = table.row, table.peptides
        for key, peptide, name in citations:
            if peptide and (row := row_of(name)) is not None and peptide is not peptides[row]:
                evidence = table.at(row, name)
                if _differs(evidence, peptide):
                    yield key, peptide, evidence

    def _suspects(self, items: Table) -> list[int]:
        refs = items.children("PeptideEvidenceRef")
        peptides = map(self._index.peptides.get, items.attribute("peptide_ref"))
        by_item = dict(zip(items.places, peptides, strict=True))
        names = refs.attribute("peptideEvidence_ref")
        citations = zip(refs.parents, map(by_item.get, refs.parents), names, strict=True)
        return [item for item, _, _ in self._misfits(citations)]

    def _item(self, node: Node) -> None:
        own = self._index.peptides.get(node.attrs.get("peptide_ref"))
        names = (child.attrs.get("peptideEvidence_ref") for child in node.children)
        for at, peptide, evidence in self._misfits(zip(count(), repeat(own), names)):
            self._wrong_peptide("item-evidence", node.children[at], evidence, peptide)
            if self._inferring:
                self._items[node.attrs.get("id")] = None
            return

    @on("ProteinDetectionHypothesis")
    def _hypothesis(self, node: Node) -> None:
        protein = self._index.proteins.get(node.attrs.get("dBSequence_ref") or "")
        self._hypothesised.add(protein)
        for child in node.children:
            evidence = self._index.evidence.get(child.attrs.get("peptideEvidence_ref") or "")
            if evidence is None:
                continue
            if protein and evidence.protein and evidence.protein is not protein:
                self._wrong_protein(child, evidence, protein)
                continue
            for cited in child.children:
                name = cited.attrs.get("spectrumIdentificationItem_ref")
                peptide = self._items.get(name) if name else None
                if peptide and evidence.peptide is not peptide and _differs(evidence, peptide):
                    self._wrong_peptide("other-item", cited, evidence, peptide)

    def _wrong_protein(self, node: Node, evidence: Evidence, protein: Protein) -> None:
        assert evidence.protein
        names = [p.accession or "" for p in (protein, evidence.protein)]
        if names[0] == names[1]:
            names = [f"{p.accession} (DBSequence {p.id})" for p in (protein, evidence.protein)]
        self.report(
            "other-protein",
            node,
            related=[(evidence.place, "the evidence")],
            evidence=brief(evidence.id or ""),
            own=brief(names[0]),
            other=brief(names[1]),
        )

    def _wrong_peptide(self, fault: str, node: Node, evidence: Evidence, own: Peptide) -> None:
        other = evidence.peptide
        assert other
        self.report(
            fault,
            node,
            related=[(evidence.place, "the evidence")],
            cause_key=own.sequence == other.sequence,
            evidence=brief(evidence.id or ""),
            own=partial(_in_words, own),
            other=partial(_in_words, other),
            cause=partial(_why, own, other),
        )

    def finish(self) -> None:
        index = self._index
        if not self._uses.has_dangling:
            for peptide in index.all_peptides:
                if not peptide.protocols and index.peptides.get(peptide.id or ""):
                    self.report("unused-peptide", peptide.spot)
        proteins = set(index.evidence.proteins)
        if None not in proteins:
            proteins |= self._hypothesised
            for protein in index.all_proteins:
                if protein not in proteins and index.proteins.get(protein.id or ""):
                    self.report("unused-protein", protein.spot, accession=protein.accession)


def _differs(evidence: Evidence, peptide: Peptide) -> bool:
    """By content: some producers write a peptide anew, with a new link value, for each match."""
    other = evidence.peptide
    if other is None or other.sequence is None or peptide.sequence is None:
        return False
    if other.sequence != peptide.sequence:
        return True
    return other.form is not peptide.form and _content(other) != _content(peptide)


def _content(peptide: Peptide) -> set[Hashable]:
    return {
        *[(m.location, m.role, m.names, round(m.mass or 0, 2)) for m in peptide.modifications],
        *[(change.location, change.replacement) for change in peptide.substitutions],
    }


def _in_words(peptide: Peptide) -> str:
    name, sequence = brief(peptide.id or ""), brief(peptide.sequence or "")
    return f"'{name}'" if sequence in name else f"'{name}' ({sequence})"


def _why(own: Peptide, other: Peptide) -> str:
    if set(own.open_links) & set(other.open_links):
        return "That is the other half of the crosslink: each half needs its own evidence."
    if own.sequence == other.sequence:
        return "The two differ in their modifications, and each Peptide needs its own evidence."
    if (own.sequence or "").replace("I", "L") == (other.sequence or "").replace("I", "L"):
        return "The two differ in I and L, and each Peptide needs its own item."
    return ""
