"""The proteins of an mzIdentML file as the audit counts them, and where each peptide lies."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from xlvalidate.audit.fdr.records import LinkedProtein, Place, credited
from xlvalidate.model.decoy_names import DecoyNames, bears_mark
from xlvalidate.model.decoys import declared_patterns
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index
from xlvalidate.model.proteins import ProteinIdentity, accession_of, fragments_among, identities


class Citations(NamedTuple):
    """What a file's evidence says of its peptides and proteins."""

    # By a peptide's sequence: each protein, whether it is cited as a decoy, and the start or 0.
    found: dict[str, set[tuple[Protein, bool, int]]]
    # The proteins whose sequence is only a peptide's.
    fragments: set[Protein]
    # The regular expressions that are declared for the names of decoys.
    patterns: list[str]


def citations_of(index: Index, decoy_marks: Sequence[str]) -> Citations:
    found: dict[str, set[tuple[Protein, bool, int]]] = defaultdict(set)
    for evidence in index.all_evidence:
        peptide, entry = evidence.peptide, evidence.protein
        if peptide and peptide.sequence and entry and evidence.decoy is not None:
            decoy = evidence.decoy or bears_mark(accession_of(entry), decoy_marks)
            found[peptide.sequence].add((entry, decoy, max(evidence.start or 0, 0)))
    return Citations(found, fragments_among(index.all_evidence), declared_patterns(index))


class LinkedProteins:
    """The audit's view of the proteins of one file, or of all the files of a study."""

    def __init__(self, citations: Citations, decoy_marks: Sequence[str]) -> None:
        found, fragments, patterns = citations
        cited = {(entry, decoy) for places in found.values() for entry, decoy, _ in places}
        in_order = sorted(cited, key=lambda one: (one[0].place, not one[1], one[0].sequence or ""))
        targets = identities((entry for entry, decoy in in_order if not decoy), fragments)
        decoys = identities((entry for entry, decoy in in_order if decoy), fragments)
        decoy_names = set(map(accession_of, decoys))
        names = DecoyNames(set(map(accession_of, targets)), decoy_names, patterns, decoy_marks)
        originals = _Originals(targets)
        proteins = {(e, False): LinkedProtein(*it, False, it) for e, it in targets.items()}
        by_identity: dict[ProteinIdentity, LinkedProtein] = {}
        for entry, identity in decoys.items():
            target = originals.of(entry, names.target_of(identity.accession))
            protein = LinkedProtein(*identity, True, target)
            proteins[entry, True] = by_identity.setdefault(identity, protein)
        self.places = {
            sequence: credited(Place(proteins[e, decoy], start) for e, decoy, start in places)
            for sequence, places in found.items()
        }
        # An entry that is cited both ways is a target, which comes last.
        self.by_id = {entry.id: proteins[entry, decoy] for entry, decoy in in_order}
        by_sequence = any(originals.has(protein.target) for protein in by_identity.values())
        self.unknown_mark = None if by_sequence else names.unknown_mark(decoy_names)
        if self.unknown_mark and len(by_identity) == 1:
            self._part_nameless_decoys()
        self.unmarked = None if decoys else names.first_marked()

    def _part_nameless_decoys(self) -> None:
        """Two decoy peptides that share only a placeholder are not known to share a protein."""
        for number, (sequence, places) in enumerate(self.places.items()):
            if (protein := places[0].protein).decoy:
                own = protein._replace(target=ProteinIdentity(protein.accession, number))
                self.places[sequence] = tuple(place._replace(protein=own) for place in places)


class _Originals:
    """Finds the target that a decoy was made from: by its name, or else by its residues."""

    def __init__(self, targets: dict[Protein, ProteinIdentity]) -> None:
        self._by_accession: dict[str, dict[ProteinIdentity, Protein]] = defaultdict(dict)
        self._by_length: dict[int, dict[ProteinIdentity, Protein]] = defaultdict(dict)
        for entry, identity in targets.items():
            self._by_accession[identity.accession].setdefault(identity, entry)
            if entry.sequence:
                self._by_length[len(entry.sequence)].setdefault(identity, entry)
        self._residues = cache(_residues)

    def has(self, identity: ProteinIdentity) -> bool:
        return identity in self._by_accession.get(identity.accession, ())

    def of(self, decoy: Protein, accession: str) -> ProteinIdentity:
        named = self._by_accession.get(accession, {})
        if len(named) == 1:
            return next(iter(named))
        residues = self._residues
        possible = named or self._by_length.get(len(decoy.sequence or ""), {})
        alike = (it for it, entry in possible.items() if residues(entry) == residues(decoy))
        # Its own target need not be in the file.
        return next(alike, ProteinIdentity(accession, -1))


def _residues(protein: Protein) -> str | int | None:
    """What reversing or shuffling a protein leaves the same."""
    return "".join(sorted(protein.sequence)) if protein.sequence else protein.length
