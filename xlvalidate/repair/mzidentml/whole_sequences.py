"""Which proteins have a sequence that is known to be whole, and so can prove a position."""

from collections import defaultdict
from functools import cached_property

from xlvalidate.checks.submission.neighbours import Neighbours
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener
from xlvalidate.model.databases import Databases
from xlvalidate.model.decoys import targets
from xlvalidate.model.entities import Evidence, Protein
from xlvalidate.model.index import Index
from xlvalidate.model.proteins import accession_of
from xlvalidate.model.residues import alike, flanks_of

# A peptide may be written as a Seq together with the residue on each side of it.
_FLANKS = 2


def give_fasta(context: Context) -> str:
    """The next step where a repair lacks the database."""
    seen = Neighbours.of(context).database
    return "Give the database that was searched with --fasta." + (f" Is it {seen}?" if seen else "")


class WholeSequences(Listener):
    """Tells a protein's own sequence from a part of it, once the file has been read."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._databases = context.use(Databases)

    def of(self, protein: Protein | None) -> str | None:
        """The sequence of a protein, unless it has none or something speaks against it."""
        if protein is None or self.is_doubtful(protein):
            return None
        return protein.sequence

    def is_doubtful(self, protein: Protein) -> bool:
        return bool(protein.sequence) and protein in self._doubtful

    @cached_property
    def in_fasta(self) -> set[Protein]:
        """The proteins whose sequence the FASTA files give or confirm."""
        if not self.context.options.fasta:
            return set()
        misfits = {misfit.protein for misfit in self._databases.misfits}
        return {p for p in targets(self._index) if p.accession and p not in misfits}

    @cached_property
    def _doubtful(self) -> set[Protein]:
        found = {misfit.protein for misfit in self._databases.misfits if misfit.difference}
        for listed in self._index.all_proteins:
            if _is_cut_short(listed):
                found.add(listed)
        # A decoy may have the accession of its target.
        entries: dict[tuple[str, str | None, bool | None], set[Protein]] = defaultdict(set)
        for evidence in self._index.all_evidence:
            protein, peptide = evidence.protein, evidence.peptide
            if protein and protein.sequence and peptide and peptide.sequence:
                entries[accession_of(protein), protein.database_ref, evidence.decoy].add(protein)
                if len(protein.sequence) <= len(peptide.sequence) + _FLANKS:
                    found.add(protein)
                # A length and a flank may agree on a shorter protein, such as a construct.
                end, size = evidence.end or 0, len(protein.sequence.rstrip("*"))
                if evidence.post == "-" and protein.length == end and 0 < end < size - 1:
                    found.add(protein)
        for proteins in entries.values():
            if len({protein.sequence for protein in proteins}) > 1:
                found |= proteins
        return found - self.in_fasta


def _is_cut_short(protein: Protein) -> bool:
    """Whether its length counts residues that its Seq lacks. One more may be the stop codon."""
    if not (protein.sequence and protein.length):
        return False
    lacking = protein.length - len(protein.sequence.rstrip("*"))
    has_lost_methionine = not (protein.sequence.startswith("M") or protein.sequence.endswith("*"))
    return lacking > 1 or (lacking == 1 and has_lost_methionine)


def has_its_flanks(evidence: Evidence, whole: str, start: int) -> bool:
    """Whether the residues that an evidence gives as pre and post lie beside this position."""
    assert evidence.peptide
    end = start + len(evidence.peptide.sequence or "") - 1
    flanks = zip((evidence.pre, evidence.post), flanks_of(whole, start, end), strict=True)
    return all(alike(given, actual) for given, actual in flanks if given and given.isalpha())
