"""The peptides of an mzIdentML file by content: ids differ between matches, and between files."""

from functools import lru_cache

from xlvalidate.audit.fdr.proteins import LinkedProteins
from xlvalidate.audit.fdr.records import LinkedPeptide, Pair, Pairs, Place
from xlvalidate.model import entities


class LinkedPeptides:
    """Turns a file's peptides into the audit's pairs, with their places in proteins."""

    def __init__(self, proteins: LinkedProteins) -> None:
        self._places = proteins.places
        self._pairs = Pairs()
        self._known: dict[tuple[entities.Peptide | None, ...], Pair | None] = {}

    def places(self, peptide: entities.Peptide | None) -> tuple[Place, ...]:
        return self._places.get(peptide.sequence or "", ()) if peptide else ()

    def pair(self, peptides: tuple[entities.Peptide | None, ...]) -> Pair | None:
        """The pair of two peptides. None if either is missing, or has no readable evidence."""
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

    def _end(self, peptide: entities.Peptide, link: entities.Modification | None) -> LinkedPeptide:
        sequence = peptide.sequence or ""
        for change in peptide.substitutions:
            if change.replacement and 0 < (at := change.location or 0) <= len(sequence):
                sequence = sequence[: at - 1] + change.replacement + sequence[at:]
        others = [(m.location or 0, _label(m)) for m in peptide.modifications if m is not link]
        site = (link.location or 0) if link else 0
        return LinkedPeptide(sequence, tuple(sorted(others)), site, self.places(peptide))


def _link_end(peptide: entities.Peptide, partner: entities.Peptide) -> entities.Modification | None:
    ends = peptide.open_ends
    if len(ends) > 1:
        links = set(partner.open_links)
        return next((end for end in ends if peptide.link_of(end) in links), ends[0])
    return ends[0] if ends else None


def _label(modification: entities.Modification) -> str:
    mass = modification.average_mass if modification.mass is None else modification.mass
    return ",".join(modification.names) if mass is None else _mass(mass)


@lru_cache(maxsize=1000)
def _mass(mass: float) -> str:
    """Coarse enough that one modification, written to fewer digits, stays the same."""
    return f"{mass:.2f}"
