"""One memory of the file, for all checks. It reports nothing.

A check that has called `run.use(Index)` sees each element after the index has. In the tables by
id, an id that two elements share leads to None: it has its own finding, and settles nothing.
"""

from typing import TypeVar

from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.values import BOOLEANS, integer, number
from xlvalidate.engine.check import Check, on, per_shape
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import (
    ACCEPTOR,
    DONOR,
    MODIFICATION_ID_REF,
    STUB,
    Evidence,
    Kind,
    Modification,
    Peptide,
    Protein,
    Substitution,
    names_of,
    role_of,
)
from xlvalidate.model.protocols import Protocol

Item = TypeVar("Item")


class Index(Check):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.proteins: dict[str, Protein | None] = {}
        self.peptides: dict[str, Peptide | None] = {}
        self.evidence: dict[str, Evidence | None] = {}
        # In file order, with or without a sound id.
        self.all_proteins: list[Protein] = []
        self.all_peptides: list[Peptide] = []
        self.all_evidence: list[Evidence] = []
        self.protocols: dict[str, Protocol | None] = {}
        self.detection_protocols: dict[str, Node | None] = {}
        self.databases: dict[str, Node | None] = {}
        self.spectra_data: dict[str, Node | None] = {}
        self.software: dict[str, Node | None] = {}
        # The SpectrumIdentification or ProteinDetection elements that name each list.
        self.searches: dict[str, list[Node]] = {}
        self._modifications: list[Modification] = []
        self._kinds: set[Kind] = set()
        self._early: list[tuple[Evidence, str, str]] = []
        self._texts: dict[str | None, str | None] = {}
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
        get, seq = node.attrs.get, node.first("Seq")
        database = self._texts.setdefault(ref := get("searchDatabase_ref"), ref)
        protein = Protein(
            get("id"),
            node.place,
            get("accession"),
            _letters(seq.text) if seq else None,
            integer(get("length")),
            database,
            node.shape.params,
        )
        self.all_proteins.append(protein)
        _enter(self.proteins, protein.id, protein)

    @per_shape("Peptide/Modification")
    def _modification(self, sample: Node) -> Visitor:
        role, names = role_of(sample), names_of(sample)
        link = sample.shape.index(DONOR if role == "donor" else ACCEPTOR)
        id_ref = sample.shape.index(MODIFICATION_ID_REF)
        kind = self._kind_of(sample, names) if role is None else None
        has_average = "avgMassDelta" in sample.shape.attributes
        # Masses and ids repeat endlessly, and one copy of each is enough.
        shared = self._texts.setdefault

        def visit(node: Node) -> None:
            get, values = node.attrs.get, node.values
            written = shared(written := get("monoisotopicMassDelta"), written)
            if id_ref is not None:
                values[id_ref] = shared(values[id_ref], values[id_ref])  # type: ignore[index]
            if kind:
                self._kinds.add(kind)
            modification = Modification(
                node.place,
                integer(get("location")),
                number(written),
                written,
                number(get("avgMassDelta")) if has_average else None,
                get("residues"),
                role,
                None if link is None else values[link],
                None if id_ref is None else values[id_ref] or "",
                names,
                node.shape,
                values,
            )
            self._modifications.append(modification)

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
                sequence = _letters(child.text)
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
        _enter(self.peptides, name, peptide)

    @on("PeptideEvidence")
    def _evidence(self, node: Node) -> None:
        get = node.attrs.get
        peptide_ref, protein_ref = get("peptide_ref") or "", get("dBSequence_ref") or ""
        evidence = Evidence(
            get("id"),
            node.place,
            self.peptides.get(peptide_ref),
            self.proteins.get(protein_ref),
            integer(get("start")),
            integer(get("end")),
            get("pre"),
            get("post"),
            BOOLEANS.get(get("isDecoy", "false")),
        )
        if evidence.peptide is None or evidence.protein is None:
            self._early.append((evidence, peptide_ref, protein_ref))
        self.all_evidence.append(evidence)
        _enter(self.evidence, evidence.id, evidence)

    @on("SequenceCollection")
    def _sequences(self, node: Node) -> None:
        """Some producers write evidence before what it refers to."""
        for evidence, peptide_ref, protein_ref in self._early:
            evidence.peptide = self.peptides.get(peptide_ref)
            evidence.protein = self.proteins.get(protein_ref)
        self._early.clear()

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
