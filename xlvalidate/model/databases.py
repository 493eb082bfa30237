"""The file's proteins as the FASTA databases have them, which the user has given."""

from collections import defaultdict
from typing import NamedTuple

from xlvalidate.core.text import brief
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on
from xlvalidate.model.decoys import targets
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index


class Misfit(NamedTuple):
    """A protein that the databases lack, or have with another sequence."""

    protein: Protein
    # Empty if they lack it.
    difference: str = ""
    # For one that they lack: the name under which they have its sequence, if they do.
    other_name: str | None = None


class Databases(Listener):
    """Looks up each target protein, and gives it its sequence where the file has none."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        # Known once the root element has ended.
        self.misfits: list[Misfit] = []
        # For each protein: how poorly its best entry fits, and that entry's sequence.
        self._entries: dict[Protein, tuple[tuple[bool, int], str]] = {}
        # For each sequence of the file, the name under which the database has it.
        self._names: dict[str | None, str] = {}

    @on("/MzIdentML")
    def _look_up(self, root: object) -> None:
        """Before any `finish`, where checks use the sequences that this supplies."""
        if not self.context.options.fasta:
            return
        proteins = [protein for protein in targets(self._index) if protein.accession]
        self._search(proteins)
        for protein in proteins:
            if protein not in self._entries:
                self.misfits.append(Misfit(protein, "", self._names.get(_residues(protein))))
                continue
            sequence = self._entries[protein][1]
            if difference := _difference(protein, sequence):
                self.misfits.append(Misfit(protein, difference))
            elif protein.sequence is None:
                protein.sequence = sequence or None

    def _search(self, proteins: list[Protein]) -> None:
        """One pass, which keeps only the entries that the file names."""
        from xlvalidate.formats.fasta import accession_of, names_of, read_fasta

        wanted: dict[str, list[tuple[int, Protein]]] = defaultdict(list)
        for protein in proteins:
            accession = (protein.accession or "").strip()
            forms = accession, *accession.split()[:1], accession_of(accession)
            for looseness, name in enumerate(dict.fromkeys(forms)):
                wanted[name].append((looseness, protein))
        sequences = set(map(_residues, proteins))
        for entry in (entry for path in self.context.options.fasta for entry in read_fasta(path)):
            if entry.sequence in sequences:
                self._names.setdefault(entry.sequence, brief(entry.accession))
            for rank, name in enumerate(names_of(entry.header)):
                for looseness, protein in wanted.get(name, ()):
                    misfit = bool(_difference(protein, entry.sequence)), looseness + rank
                    if protein not in self._entries or misfit < self._entries[protein][0]:
                        self._entries[protein] = misfit, entry.sequence


def _residues(protein: Protein) -> str | None:
    return protein.sequence and protein.sequence.replace("*", "")


def _difference(protein: Protein, sequence: str) -> str:
    """Empty when there is none. Without a Seq, only the length can be compared."""
    own = _residues(protein)
    length = len(own) if own else protein.length
    if own and own != sequence:
        for position, (here, there) in enumerate(zip(own, sequence, strict=False), 1):
            if here != there:
                return f"residue {position:,} is {here} here and {there} there"
    if length and length != len(sequence):
        return f"it has {length:,} residues here and {len(sequence):,} there"
    return ""
