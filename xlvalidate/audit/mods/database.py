"""The proteins that the screen searches, and what stands beside a peptide in them."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os.path import basename
from typing import NamedTuple

from xlvalidate.core.text import listed
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.fasta import accession_of, names_of, read_fasta
from xlvalidate.model.decoy_names import looks_like_decoy
from xlvalidate.model.decoys import targets
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index

# A third more than the human proteome. The fragment index takes about 100 bytes for each residue.
MOST_RESIDUES = 15_000_000
_FLANK = 3


class Flanks(NamedTuple):
    """Up to three residues on each side of a peptide; None where they are not known."""

    before: str | None = None
    after: str | None = None


@dataclass
class ProteinDatabase:
    """The protein sequences to screen against, and where they came from."""

    sequences: Sequence[str] = ()
    # The names of the FASTA files.
    files: Sequence[str] = ()
    # Whether the result file has sequences of its own.
    has_own: bool = False
    # How many proteins there were. More than `sequences`, when it was cut to the identified.
    offered: int = 0
    # What the evidence says of each peptide.
    stated: dict[str, Flanks] = field(default_factory=dict)

    @cached_property
    def _text(self) -> str:
        return "\n".join(self.sequences)

    def __contains__(self, peptide: str) -> bool:
        return peptide in self._text

    def flanks(self, peptide: str) -> Flanks:
        """The residues beside a peptide, at the first place where it stands."""
        stated, start = self.stated.get(peptide, Flanks()), self._text.find(peptide)
        if start < 0:
            return stated
        stop = start + len(peptide)
        before = self._text[max(start - _FLANK, 0) : start].rpartition("\n")[2]
        after = self._text[stop : stop + _FLANK].partition("\n")[0]
        return Flanks(before or stated.before or "", after or stated.after or "")


def database_of(index: Index, fasta: Sequence[str], identified: Collection[str]) -> ProteinDatabase:
    """The targets of the FASTA files and the file's own. `identified` has peptide sequences."""
    cited: Counter[Protein] = Counter()
    stated = {}
    for one in index.all_evidence:
        if one.peptide and one.peptide.sequence in identified and not one.decoy:
            stated[one.peptide.sequence or ""] = Flanks(_residue(one.pre), _residue(one.post))
            cited.update([one.protein] if one.protein else [])
    own = [(p.sequence.replace("*", ""), cited[p]) for p in targets(index) if p.sequence]
    sequences, offered = _within_limit(own, _entries(fasta, cited))
    return ProteinDatabase(
        sequences, [basename(path) for path in fasta], bool(own), offered, stated
    )


def _residue(written: str | None) -> str | None:
    return "" if written == "-" else written if written and written.isalpha() else None


def _entries(fasta: Sequence[str], cited: Counter[Protein]) -> Iterator[tuple[str, int]]:
    """Each target's sequence, and how many identified peptides it has."""
    by_name: Counter[str] = Counter()
    for protein, count in cited.items():
        by_name[accession_of(protein.accession or "")] += count
    is_empty = bool(fasta)
    for entry in (entry for path in fasta for entry in read_fasta(path)):
        # Only the identifier: a description may speak of a "reverse transcriptase".
        if entry.sequence and not looks_like_decoy("".join(entry.header.split()[:1])):
            is_empty = False
            yield entry.sequence, max((by_name[n] for n in names_of(entry.header)), default=0)
    if is_empty:
        raise XlvalidateError(
            f"Every protein of {listed(list(fasta))} is named as a decoy or has no sequence."
            " Give the target proteins: the screen makes its own decoys."
        )


def _within_limit(*sources: Iterable[tuple[str, int]]) -> tuple[list[str], int]:
    """All distinct sequences or, past the limit, the most identified; and how many there were."""
    everything: list[str] = []
    identified: Counter[str] = Counter()
    seen: set[int] = set()
    residues = 0
    for sequence, peptides in (entry for source in sources for entry in source):
        if peptides:
            identified[sequence] = max(identified[sequence], peptides)
        if hash(sequence) not in seen:
            seen.add(hash(sequence))
            residues += len(sequence)
            if residues <= MOST_RESIDUES:
                everything.append(sequence)
    if residues <= MOST_RESIDUES:
        return everything, len(seen)
    kept, room = [], MOST_RESIDUES
    for sequence, _ in identified.most_common():
        if len(sequence) <= room:
            kept.append(sequence)
            room -= len(sequence)
    return kept, len(seen)
