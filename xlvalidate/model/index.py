"""One memory of the file, for all checks. It reports nothing.

A check that has called `run.use(Index)` sees each element after the index has. In the tables by
id, an id that two elements share leads to None: it has its own finding, and settles nothing.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

from xlvalidate.core.records import Node
from xlvalidate.core.sharing import Memo, shared_copies
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.first_places import FirstPlaces
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import Modification, Peptide, Protein
from xlvalidate.model.evidence_table import EvidenceTable, flags_of
from xlvalidate.model.id_tables import EntitiesById
from xlvalidate.model.peptides import PeptideMaker
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.residues import letters_of

Item = TypeVar("Item")
_MOST_TEXTS = 1_000


class Index(Check):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._protein_ids, self._peptide_ids = EntitiesById[Protein](), EntitiesById[Peptide]()
        self.proteins, self.peptides = self._protein_ids.items, self._peptide_ids.items
        self.evidence = EvidenceTable()
        # In file order, with or without a sound id.
        self.all_proteins: list[Protein] = []
        self.all_peptides: list[Peptide] = []
        self.all_evidence = self.evidence
        self.protocols: dict[str, Protocol | None] = {}
        self.detection_protocols: dict[str, Node | None] = {}
        self.databases: dict[str, Node | None] = {}
        self.spectra_data: dict[str, Node | None] = {}
        self.software: dict[str, Node | None] = {}
        # The SpectrumIdentification or ProteinDetection elements that name each list.
        self.searches: dict[str, list[Node]] = {}
        self._peptide_maker = PeptideMaker(run.vocabulary)
        # Each that some peptide has. There are far fewer of them.
        self.modifications = self._peptide_maker.modifications
        self._early: list[tuple[int, str, str]] = []
        # Values repeat endlessly, and one copy of each is enough.
        self._text = shared_copies(_MOST_TEXTS)
        self._integer = Memo(integer)
        self._flags = Memo(flags_of)
        FirstPlaces.lend(run, "DBSequence", self._protein_ids.lent())
        FirstPlaces.lend(run, "Peptide", self._peptide_ids.lent())
        FirstPlaces.lend(run, "PeptideEvidence", self.evidence.lent_ids)
        run.protocol_of = self._protocol_node

    def peptides_with(self, wanted: Callable[[Modification], object]) -> Iterator[Peptide]:
        """Those that have such a modification, in file order. Each shared one is tried once."""
        chosen = set(filter(wanted, self.modifications))
        peptides = self.all_peptides if chosen else ()
        return (
            peptide for peptide in peptides if not chosen.isdisjoint(peptide.form.modifications)
        )

    def protocol_of(self, node: Node) -> Protocol | None:
        """That of the list which the element is, or is in. It is the same for a whole shape."""
        return self.protocols.get(self._protocol_ref(node, "spectrumIdentificationProtocol_ref"))

    def _protocol_node(self, node: Node) -> Node | None:
        if protocol := self.protocol_of(node):
            return protocol.node
        return self.detection_protocols.get(
            self._protocol_ref(node, "proteinDetectionProtocol_ref")
        )

    def _protocol_ref(self, node: Node, attribute: str) -> str:
        container = node.shape.container
        holder = node if container is None or container.shape.tag == "AnalysisData" else container
        searches = self.searches.get(holder.attrs.get("id") or "", ())
        named = {search.attrs.get(attribute) for search in searches}
        return (named.pop() or "") if len(named) == 1 else ""

    @on("DBSequence")
    def _protein(self, node: Node) -> None:
        get, seq = node.attrs.get, node.first("Seq") if node.children else None
        protein = Protein(
            get("id"),
            node.place,
            get("accession"),
            letters_of(seq.text) if seq else None,
            self._integer[get("length")],
            self._text[get("searchDatabase_ref")],
            node.shape.params,
        )
        self.all_proteins.append(protein)
        self._protein_ids.enter(protein)

    @on("SequenceCollection/Peptide")
    def _peptide(self, node: Node) -> None:
        peptide = self._peptide_maker.peptide(node)
        self.all_peptides.append(peptide)
        self._peptide_ids.enter(peptide)

    @on("PeptideEvidence")
    def _evidence(self, node: Node) -> None:
        get = node.attrs.get
        peptide_ref, protein_ref = get("peptide_ref") or "", get("dBSequence_ref") or ""
        peptide, protein = self.peptides.get(peptide_ref), self.proteins.get(protein_ref)
        table = self.evidence
        if peptide is None or protein is None:
            self._early.append((len(table), peptide_ref, protein_ref))
        start, end = self._integer[get("start")], self._integer[get("end")]
        flags = self._flags[get("pre"), get("post"), get("isDecoy", "false")]
        table.add(get("id"), node.place, peptide, protein, start, end, flags)

    @on("SequenceCollection")
    def _sequences(self, node: Node) -> None:
        """Some producers write evidence before what it refers to."""
        for row, peptide_ref, protein_ref in self._early:
            self.evidence.peptides[row] = self.peptides.get(peptide_ref)
            self.evidence.proteins[row] = self.proteins.get(protein_ref)
        self._early.clear()
        self._peptide_maker.forget()

    @on("SpectrumIdentification", "ProteinDetection")
    def _search(self, node: Node) -> None:
        get = node.attrs.get
        if named := get("spectrumIdentificationList_ref") or get("proteinDetectionList_ref"):
            self.searches.setdefault(named, []).append(node)

    @on("SpectrumIdentificationProtocol")
    def _protocol(self, node: Node) -> None:
        _enter(self.protocols, node.attrs.get("id"), Protocol(node))

    @on("ProteinDetectionProtocol", "SearchDatabase", "SpectraData", "AnalysisSoftware")
    def _whole(self, node: Node) -> None:
        tables = {
            "ProteinDetectionProtocol": self.detection_protocols,
            "SearchDatabase": self.databases,
            "SpectraData": self.spectra_data,
            "AnalysisSoftware": self.software,
        }
        _enter(tables[node.shape.tag], node.attrs.get("id"), node)


def _enter(table: dict[str, Item | None], name: str | None, item: Item) -> None:
    if name and table.setdefault(name, item) is not item:
        table[name] = None
