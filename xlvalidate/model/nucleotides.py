"""Which DBSequences are nucleotides.

Their positions count bases, or residues of a translation that is not in the file.
"""

import re
from functools import cached_property
from operator import attrgetter

from xlvalidate.core.accessions import EST_DATABASE, NUCLEOTIDE_DATABASE, NUCLEOTIDE_SEQUENCE
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.values import integer
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, per_shape
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index

_NUCLEOTIDE_DATABASES = (NUCLEOTIDE_DATABASE, EST_DATABASE)
_BASES = re.compile("[ACGTUN]{30,}")


class Nucleotides(Listener):
    """Tells nucleotide sequences by their database, their evidence, their letters or their term."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._translated: set[str | None] = set()

    @per_shape("PeptideEvidence")
    def _evidence(self, sample: Node) -> Visitor | None:
        def visit(node: Node) -> None:
            if integer(node.attrs.get("frame")) or node.attrs.get("translationTable_ref"):
                self._translated.add(node.attrs.get("dBSequence_ref"))

        return visit if sample.shape.attributes & {"frame", "translationTable_ref"} else None

    @cached_property
    def proteins(self) -> set[Protein]:
        """The DBSequences that are nucleotides. Ask only once the file has been read."""
        index = self._index
        databases: set[str | None] = {
            name
            for name, node in index.databases.items()
            if node and any(map(node.has, _NUCLEOTIDE_DATABASES))
        }
        for searches in index.searches.values():
            for search in searches:
                ref = search.attrs.get("spectrumIdentificationProtocol_ref")
                protocol = index.protocols.get(ref or "")
                if protocol and protocol.node.first("DatabaseTranslation"):
                    used = search.all("SearchDatabaseRef")
                    databases.update(node.attrs.get("searchDatabase_ref") for node in used)
        return {
            protein
            for protein in index.all_proteins
            if protein.database_ref in databases
            or protein.id in self._translated
            or (protein.sequence and _BASES.fullmatch(protein.sequence))
            or NUCLEOTIDE_SEQUENCE in map(attrgetter("accession"), protein.params)
        }
