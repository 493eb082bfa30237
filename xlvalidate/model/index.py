"""One memory of the file, for all checks. It reports nothing.

A check that has called `context.use(Index)` sees each element after the index has. In the tables by
id, an id that two elements share leads to None: it has its own finding, and settles nothing.
"""

from collections.abc import Callable, Iterator
from itertools import compress, count
from operator import attrgetter
from typing import TypeVar

from xlvalidate.core.records import Node, Shape
from xlvalidate.core.sharing import Memo, shared_copies
from xlvalidate.core.tables import Table
from xlvalidate.core.values import integer
from xlvalidate.engine.context import Context
from xlvalidate.engine.first_places import FirstPlaces
from xlvalidate.engine.listener import Listener, on, per_batch
from xlvalidate.model.entities import Modification, Peptide, Protein
from xlvalidate.model.evidence_table import EvidenceTable, flags_of
from xlvalidate.model.id_tables import EntitiesById
from xlvalidate.model.peptides import PeptideMaker
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.residues import letters_of

Item = TypeVar("Item")
_MOST_TEXTS = 1_000


class Index(Listener):
    """The proteins, peptides, evidence, protocols and inputs of an mzIdentML file, by id."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._protein_ids, self._peptide_ids = EntitiesById[Protein](), EntitiesById[Peptide]()
        self.proteins, self.peptides = self._protein_ids.items, self._peptide_ids.items
        self.evidence = EvidenceTable()
        # In file order, with or without a sound id.
        self.all_proteins: list[Protein] = []
        self.all_peptides: list[Peptide] = []
        # Those of the latest batch that had any, by their places.
        self.latest_proteins: dict[int, Protein] = {}
        self.latest_peptides: dict[int, Peptide] = {}
        self.all_evidence = self.evidence
        self.protocols: dict[str, Protocol | None] = {}
        self.detection_protocols: dict[str, Node | None] = {}
        self.databases: dict[str, Node | None] = {}
        self.spectra_data: dict[str, Node | None] = {}
        self.software: dict[str, Node | None] = {}
        # The SpectrumIdentification or ProteinDetection elements that name each list.
        self.searches: dict[str, list[Node]] = {}
        self._peptide_maker = PeptideMaker(context.vocabulary)
        # Each that some peptide has. There are far fewer of them.
        self.modifications = self._peptide_maker.modifications
        self._early: list[tuple[int, str | None, str | None]] = []
        # Values repeat endlessly, and one copy of each is enough.
        self._text = shared_copies(_MOST_TEXTS)
        self._integer = Memo(integer)
        self._flags = Memo(flags_of)
        FirstPlaces.lend(context, "DBSequence", self._protein_ids.lent())
        FirstPlaces.lend(context, "Peptide", self._peptide_ids.lent())
        FirstPlaces.lend(context, "PeptideEvidence", self.evidence.lent_ids)
        context.protocol_of = self._protocol_node

    def peptides_with(self, wanted: Callable[[Modification], object]) -> Iterator[Peptide]:
        """The peptides with a `wanted` modification, in file order. A shared one is tried once."""
        chosen = set(filter(wanted, self.modifications))
        peptides = self.all_peptides if chosen else ()
        return (
            peptide for peptide in peptides if not chosen.isdisjoint(peptide.form.modifications)
        )

    def protocol_of(self, node: Node) -> Protocol | None:
        """The protocol of the list that an element is, or is in. It is the same for a shape."""
        return self.protocols.get(self._protocol_ref(node, "spectrumIdentificationProtocol_ref"))

    def protocol_around(self, shape: Shape) -> Protocol | None:
        """The protocol of the list that elements of this shape are in."""
        return self.protocol_of(shape.container) if shape.container else None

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

    @per_batch("DBSequence")
    def _proteins(self, table: Table) -> None:
        texts = table.children("Seq")
        # The first of each protein is the one that stays.
        sequences = dict(zip(texts.parents[::-1], texts.texts()[::-1], strict=True))
        proteins = map(
            Protein,
            table.attribute("id"),
            table.places,
            table.attribute("accession"),
            map(letters_of, map(sequences.get, table.places)),
            map(self._integer.__getitem__, table.attribute("length")),
            map(self._text.__getitem__, table.attribute("searchDatabase_ref")),
            table.by_shape(attrgetter("params")),
        )
        self.latest_proteins = dict(zip(table.places, proteins, strict=True))
        self.all_proteins += self.latest_proteins.values()
        self._protein_ids.enter(self.latest_proteins.values())

    @per_batch("SequenceCollection/Peptide")
    def _peptides(self, table: Table) -> None:
        peptides = self._peptide_maker.peptides(table)
        self.latest_peptides = dict(zip(table.places, peptides, strict=True))
        self.all_peptides += self.latest_peptides.values()
        self._peptide_ids.enter(self.latest_peptides.values())

    @per_batch("PeptideEvidence")
    def _evidence(self, table: Table) -> None:
        peptide_refs, protein_refs = map(table.attribute, ("peptide_ref", "dBSequence_ref"))
        peptides = [*map(self.peptides.get, peptide_refs)]
        proteins = [*map(self.proteins.get, protein_refs)]
        if not (all(peptides) and all(proteins)):
            rows = zip(count(len(self.evidence)), peptide_refs, protein_refs)
            self._early += compress(
                rows, [None in both for both in zip(peptides, proteins, strict=True)]
            )
        flags = map(table.attribute, ("pre", "post", "isDecoy"), (None, None, "false"))
        self.evidence.extend(
            table.attribute("id"),
            table.places,
            peptides,
            proteins,
            map(self._integer.__getitem__, table.attribute("start")),
            map(self._integer.__getitem__, table.attribute("end")),
            map(self._flags.__getitem__, zip(*flags, strict=True)),
        )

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
