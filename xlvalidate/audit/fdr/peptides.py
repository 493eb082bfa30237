"""The peptides of an mzIdentML file by content: ids differ between matches, and between files."""

from collections import defaultdict
from functools import lru_cache

from xlvalidate.audit.fdr.records import End, Pair, Pairs, Place, Protein, credited
from xlvalidate.model import entities
from xlvalidate.model.decoy_names import DecoyNames
from xlvalidate.model.decoys import declared_patterns
from xlvalidate.model.index import Index


class Peptides:
    """Made once the sequences and the databases have been read."""

    def __init__(self, index: Index, decoy_prefix: str | None) -> None:
        found: dict[str, set[tuple[str, bool, int]]] = defaultdict(set)
        # An entry of the database is a decoy when all its evidence is.
        entries: dict[entities.Protein, bool] = {}
        for evidence in index.all_evidence:
            peptide, entry = evidence.peptide, evidence.protein
            if peptide and peptide.sequence and entry and evidence.decoy is not None:
                name = _accession(entry)
                decoy = evidence.decoy or bool(decoy_prefix and _has(decoy_prefix, name))
                entries[entry] = entries.get(entry, True) and decoy
                found[peptide.sequence].add((name, decoy, max(evidence.start or 0, 0)))
        named = {(name, decoy) for places in found.values() for name, decoy, _ in places}
        targets = {name for name, decoy in named if not decoy}
        names = DecoyNames(targets, declared_patterns(index), decoy_prefix)
        proteins = {
            (name, decoy): Protein(name, decoy, names.target_of(name) if decoy else name)
            for name, decoy in sorted(named)
        }
        self._places = {
            sequence: credited(Place(proteins[name, decoy], start) for name, decoy, start in places)
            for sequence, places in found.items()
        }
        self.proteins = {e.id: proteins[_accession(e), decoy] for e, decoy in entries.items()}
        self.unknown_mark = names.unknown_mark([name for name, decoy in named if decoy])
        self.unmarked = names.first_marked() if len(targets) == len(named) else None
        self._pairs = Pairs()
        self._known: dict[tuple[entities.Peptide | None, ...], Pair | None] = {}

    def places(self, peptide: entities.Peptide | None) -> tuple[Place, ...]:
        return self._places.get(peptide.sequence or "", ()) if peptide else ()

    def pair(self, peptides: tuple[entities.Peptide | None, ...]) -> Pair | None:
        """None when either peptide is missing, or has no readable evidence."""
        if peptides not in self._known:
            first, second = peptides
            self._known[peptides] = self._pair(first, second) if first and second else None
        return self._known[peptides]

    def _pair(self, first: entities.Peptide, second: entities.Peptide) -> Pair | None:
        if not (self.places(first) and self.places(second)):
            return None
        one, other = _link_end(first, second), _link_end(second, first)
        linker = _mass(sum(end.mass or 0 for end in (one, other) if end))
        return self._pairs.of(self._end(first, one), self._end(second, other), linker)

    def _end(self, peptide: entities.Peptide, link: entities.Modification | None) -> End:
        sequence = peptide.sequence or ""
        for change in peptide.substitutions:
            if change.replacement and 0 < (at := change.location or 0) <= len(sequence):
                sequence = sequence[: at - 1] + change.replacement + sequence[at:]
        others = [(m.location or 0, _label(m)) for m in peptide.modifications if m is not link]
        site = (link.location or 0) if link else 0
        return End(sequence, tuple(sorted(others)), site, self.places(peptide))


def _accession(entry: entities.Protein) -> str:
    return entry.accession or entry.id or ""


def _has(prefix: str, accession: str) -> bool:
    return accession.startswith(prefix) or f"|{prefix}" in accession


def _link_end(peptide: entities.Peptide, partner: entities.Peptide) -> entities.Modification | None:
    ends = peptide.open_ends
    if len(ends) > 1:
        links = {end.link for end in partner.open_ends}
        return next((end for end in ends if end.link in links), ends[0])
    return ends[0] if ends else None


def _label(modification: entities.Modification) -> str:
    mass = modification.average_mass if modification.mass is None else modification.mass
    return ",".join(modification.names) if mass is None else _mass(mass)


@lru_cache(maxsize=1000)
def _mass(mass: float) -> str:
    """Coarse enough that one modification, written to fewer digits, stays the same."""
    return f"{mass:.2f}"
