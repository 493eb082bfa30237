"""The proteins of an mzIdentML file as the audit counts them, and where each peptide lies."""

from collections import defaultdict

from xlvalidate.audit.fdr.records import LinkedProtein, Place, credited
from xlvalidate.model.decoy_names import DecoyNames
from xlvalidate.model.decoys import declared_patterns
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index
from xlvalidate.model.proteins import ProteinIdentity, accession_of, identities


class LinkedProteins:
    """Made once the sequences and the databases have been read."""

    def __init__(self, index: Index, decoy_prefix: str | None) -> None:
        found: dict[str, set[tuple[Protein, bool, int]]] = defaultdict(set)
        for evidence in index.all_evidence:
            peptide, entry = evidence.peptide, evidence.protein
            if peptide and peptide.sequence and entry and evidence.decoy is not None:
                decoy = evidence.decoy or _has(decoy_prefix, accession_of(entry))
                found[peptide.sequence].add((entry, decoy, max(evidence.start or 0, 0)))
        cited = {(entry, decoy) for places in found.values() for entry, decoy, _ in places}
        in_order = sorted(cited, key=lambda one: (one[0].place, not one[1]))
        targets = identities(entry for entry, decoy in in_order if not decoy)
        decoys = identities(entry for entry, decoy in in_order if decoy)
        names = DecoyNames(set(map(accession_of, targets)), declared_patterns(index), decoy_prefix)
        stands_for = _Namesakes(targets).meant_by
        proteins = {(e, False): LinkedProtein(*it, False, it) for e, it in targets.items()}
        by_identity: dict[ProteinIdentity, LinkedProtein] = {}
        for entry, identity in decoys.items():
            target = stands_for(entry, names.target_of(identity.accession))
            protein = LinkedProtein(*identity, True, target)
            proteins[entry, True] = by_identity.setdefault(identity, protein)
        self.places = {
            sequence: credited(Place(proteins[e, decoy], start) for e, decoy, start in places)
            for sequence, places in found.items()
        }
        # An entry that is cited both ways is a target, which comes last.
        self.by_id = {entry.id: proteins[entry, decoy] for entry, decoy in in_order}
        self.unknown_mark = names.unknown_mark(set(map(accession_of, decoys)))
        self.unmarked = None if decoys else names.first_marked()


class _Namesakes:
    """Tells which of the targets that share an accession a decoy was made from."""

    def __init__(self, targets: dict[Protein, ProteinIdentity]) -> None:
        shared = {identity.accession for identity in targets.values() if identity.variant}
        self._shared = shared
        self._by_residues = {
            (identity.accession, _residues(entry)): identity
            for entry, identity in targets.items()
            if identity.accession in shared
        }

    def meant_by(self, decoy: Protein, accession: str) -> ProteinIdentity:
        if accession not in self._shared:
            return ProteinIdentity(accession)
        # Its own target need not be in the file.
        return self._by_residues.get((accession, _residues(decoy)), ProteinIdentity(accession, -1))


def _residues(protein: Protein) -> str | int | None:
    """What reversing or shuffling a protein leaves the same."""
    return "".join(sorted(protein.sequence)) if protein.sequence else protein.length


def _has(prefix: str | None, accession: str) -> bool:
    return bool(prefix and (accession.startswith(prefix) or f"|{prefix}" in accession))
