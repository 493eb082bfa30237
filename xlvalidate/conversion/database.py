"""The proteins of a search: those of its FASTA files, and the decoys that the engine made."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from xlvalidate.formats.fasta import accession_of, names_of, read_fasta
from xlvalidate.formats.mzidentml.writing.content import Protein
from xlvalidate.model.decoy_names import DecoyNames, bears_mark, looks_like_decoy

# For a decoy that the table calls by its target's name, or by none.
_OWN_MARK = "DECOY_"
_FIRST_ID = "database1"


class FastaFile(NamedTuple):
    """A FASTA file, and the name under which a document cites it."""

    path: Path
    name: str


class Database:
    """Gives the protein that a table means by a name."""

    def __init__(self, files: Sequence[FastaFile], decoy_prefixes: Sequence[str]) -> None:
        self.files = {f"database{number}": file for number, file in enumerate(files, 1)}
        self.targets: list[Protein] = []
        self.decoys: list[Protein] = []
        # What the accessions of the decoys begin with.
        self.marks: dict[str, None] = {}
        self._prefixes = [prefix for prefix in decoy_prefixes if prefix]
        self._decoy_names = DecoyNames((), given=self._prefixes)
        self._by_name: dict[str, list[Protein]] = defaultdict(list)
        self._made: dict[tuple[str, bool], Protein] = {}
        seen = set()
        for name, file in self.files.items():
            for header, sequence in read_fasta(file.path):
                identifier, _, description = header.replace("\t", " ").partition(" ")
                if sequence and (identifier, sequence) not in seen:
                    seen.add((identifier, sequence))
                    protein = Protein(accession_of(header), sequence, description.strip(), name)
                    self._add(protein, header, identifier)

    def _add(self, protein: Protein, header: str, identifier: str) -> None:
        protein.accession = protein.accession or "unnamed"
        protein.decoy = self.is_decoy(identifier)
        if protein.decoy:
            mark, rest = self._parts(identifier)
            self.marks.setdefault(mark)
            protein.accession = mark + accession_of(rest)
        (self.decoys if protein.decoy else self.targets).append(protein)
        for name in names_of(header):
            self._by_name[name].append(protein)

    def is_decoy(self, name: str) -> bool:
        identifier = name.partition(" ")[0]
        if bears_mark(identifier, self._prefixes):
            return True
        # The word alone is not enough: HIV_reverse_transcriptase is a target.
        return (
            looks_like_decoy(identifier) and self._decoy_names.target_of(identifier) != identifier
        )

    def named(self, name: str) -> list[Protein]:
        """The proteins of the FASTA files that answer to a name. It may be a header cut short."""
        found = self._by_name.get
        return found(name) or found(name.partition(" ")[0]) or found(accession_of(name)) or []

    def stand_in(self, name: str) -> Protein:
        """A target of which only the name is known."""
        known = self.named(name)
        if len(known) == 1 and not known[0].decoy:
            return self._without_sequence(known[0].accession, False)
        return self._without_sequence(accession_of(name), False)

    def decoy_named(self, name: str) -> Protein:
        """A decoy that no FASTA file holds. Its accession is its mark and its target's."""
        mark, rest = self._parts(name)
        known = self.named(rest)
        return self.decoy_of(known[0].accession if len(known) == 1 else accession_of(rest), mark)

    def targets_of(self, decoy_name: str) -> list[Protein]:
        return self.named(self._parts(decoy_name)[1])

    def mark_of(self, decoy_name: str) -> str:
        return self._parts(decoy_name)[0]

    def decoy_of(self, accession: str, mark: str = _OWN_MARK) -> Protein:
        self.marks.setdefault(mark)
        return self._without_sequence(mark + accession, True)

    def decoy_pattern(self) -> str:
        marks = [re.sub(r"[^\w:]", lambda found: re.escape(found[0]), mark) for mark in self.marks]
        return f"^{marks[0]}" if len(marks) == 1 else f"^(?:{'|'.join(marks)})"

    def _parts(self, name: str) -> tuple[str, str]:
        """The mark of a decoy's name, and the name of its target."""
        rest = self._decoy_names.target_of(name)
        mark = name.removesuffix(rest) if name.endswith(rest) else ""
        return mark.replace(">", "") or _OWN_MARK, rest.lstrip(">")

    def _without_sequence(self, accession: str, decoy: bool) -> Protein:
        return self._made.setdefault(
            (accession, decoy), Protein(accession, None, "", _FIRST_ID, decoy)
        )
