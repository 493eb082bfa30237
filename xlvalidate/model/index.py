"""One memory of the file, for all checks. It reports nothing.

A check that has called `run.use(Index)` sees each element after the index has. In the tables by
id, an id that two elements share leads to None: it has its own finding, and settles nothing.
"""

from functools import lru_cache
from typing import Any, TypeVar

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.values import integer, number
from xlvalidate.engine.check import Check, on, per_shape
from xlvalidate.engine.first_places import FirstPlaces
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import (
    ACCEPTOR,
    DONOR,
    STUB,
    Kind,
    Modification,
    Peptide,
    Protein,
    Substitution,
    form_of,
    names_of,
    role_of,
)
from xlvalidate.model.evidence_table import EvidenceTable, flags_of
from xlvalidate.model.id_tables import EntitiesById
from xlvalidate.model.protocols import Protocol

Item = TypeVar("Item")
_MOST_SHARED, _MOST_TEXTS = 10_000, 1_000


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
        self._modifications: list[Modification] = []
        self._kinds: set[Kind] = set()
        self._early: list[tuple[int, str, str]] = []
        # Values repeat endlessly, and one copy of each is enough.
        self._letters: dict[str | None, str | None] = {}
        self._text = lru_cache(_MOST_TEXTS)(_same)
        self._integer = lru_cache(_MOST_SHARED)(integer)
        self._flags = lru_cache(_MOST_SHARED)(flags_of)
        self._form = lru_cache(_MOST_SHARED)(form_of)
        FirstPlaces.lend(run, "DBSequence", self._protein_ids.lent())
        FirstPlaces.lend(run, "Peptide", self._peptide_ids.lent())
        FirstPlaces.lend(run, "PeptideEvidence", self.evidence.lent_ids)
        run.protocol_of = self._protocol_node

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
            _letters(seq.text) if seq else None,
            self._integer(get("length")),
            self._text(get("searchDatabase_ref")),
            node.shape.params,
        )
        self.all_proteins.append(protein)
        self._protein_ids.enter(protein)

    @per_shape("Peptide/Modification")
    def _modification(self, sample: Node) -> Visitor:
        shape, role, names = sample.shape, role_of(sample), names_of(sample)
        link_index = shape.index(DONOR if role == "donor" else ACCEPTOR)
        kind = self._kind_of(sample, names) if role is None else None
        shared_form, text, whole, add = (
            self._form,
            self._text,
            self._integer,
            self._modifications.append,
        )

        def visit(node: Node) -> None:
            get, link = node.attrs.get, None
            values: Any = node.values
            if link_index is not None:
                # The rules that keep this value then keep the same copy.
                link = values[link_index] = text(values[link_index])
                values = [*values]
                values[link_index] = None
            if kind:
                self._kinds.add(kind)
            masses = get("monoisotopicMassDelta"), get("avgMassDelta")
            form = shared_form(shape, names, link_index, masses, get("residues"), *values)
            origin = node.parent.place if node.parent else 0
            add(Modification(form, origin, node.place - origin, whole(get("location")), role, link))

        return visit

    def _kind_of(self, node: Node, names: tuple[str, ...]) -> Kind | None:
        if node.has(STUB):
            return "stub"
        for term in filter(None, map(self.vocabulary.get, names)):
            if term.prefix == "XLMOD" or term.name.startswith("Xlink:"):
                return "monolink"
        return None

    @on("SequenceCollection/Peptide")
    def _peptide(self, node: Node) -> None:
        sequence = None
        substitutions: tuple[Substitution, ...] = ()
        for child in node.children:
            if child.shape.tag == "PeptideSequence":
                letters = _letters(child.text)
                sequence = self._letters.setdefault(letters, letters)
            elif child.shape.tag == "SubstitutionModification":
                substitutions += (_substitution(child),)
        modifications = tuple(self._modifications)
        self._modifications.clear()
        ends = open_ends = tuple([m for m in modifications if m.role])
        if len(ends) > 1:
            sides = {(end.link, end.role) for end in ends}
            open_ends = tuple(
                [e for e in ends if not {(e.link, "donor"), (e.link, "acceptor")} <= sides]
            )
        elif len(modifications) == 1 and ends:
            open_ends = modifications
        kind: Kind = "unpaired" if open_ends else "looplink" if ends else "linear"
        if self._kinds:
            kind = max(self._kinds) if kind == "linear" else kind
            self._kinds.clear()
        name = node.attrs.get("id")
        peptide = Peptide(name, node.place, sequence, modifications, substitutions, kind, open_ends)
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
        table.places.append(node.place)
        table.peptides.append(peptide)
        table.proteins.append(protein)
        table.starts.append(self._integer(get("start")))
        table.ends.append(self._integer(get("end")))
        table.flags.append(self._flags(get("pre"), get("post"), get("isDecoy", "false")))
        table.enter(get("id"))

    @on("SequenceCollection")
    def _sequences(self, node: Node) -> None:
        """Some producers write evidence before what it refers to."""
        for row, peptide_ref, protein_ref in self._early:
            self.evidence.peptides[row] = self.peptides.get(peptide_ref)
            self.evidence.proteins[row] = self.proteins.get(protein_ref)
        self._early.clear()
        self._letters.clear()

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


def _same(text: str | None) -> str | None:
    return text


def _letters(text: str | None) -> str | None:
    if text and text.isalpha() and text.isupper():
        return text
    return "".join((text or "").split()).upper() or None


def _substitution(node: Node) -> Substitution:
    get = node.attrs.get
    residues = get("originalResidue"), get("replacementResidue")
    return Substitution(
        node.place, integer(get("location")), *residues, number(get("monoisotopicMassDelta"))
    )
