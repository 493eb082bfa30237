"""The peptides of an mzIdentML file by content: ids differ between matches, and between files."""

from collections.abc import Sequence
from functools import lru_cache

from xlvalidate.audit.fdr.proteins import LinkedProteins
from xlvalidate.audit.fdr.records import LinkedPeptide, Pair, Pairs, Place
from xlvalidate.model import entities

# The modification at which a link meets a peptide. None if the peptide has none.
LinkEnd = entities.Modification | None
_OPPOSITE: dict[entities.Role | None, entities.Role] = {"donor": "acceptor", "acceptor": "donor"}
# Each link copies the peptide's other modifications, so their number must have a bound.
_MOST_LINKS = 100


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
        links = [self._link(first, one, second, other) for one, other in _links(first, second)]
        # In an order of their own, so that a pair is the same however its links are listed.
        leading, *others = sorted(links)
        return self._pairs.of(*leading, tuple(self._pairs.of(*link) for link in others))

    def _link(
        self, first: entities.Peptide, one: LinkEnd, second: entities.Peptide, other: LinkEnd
    ) -> tuple[LinkedPeptide, LinkedPeptide, str]:
        """The two ends of one link, in order, and the mass of its linker."""
        low, high = sorted((self._end(first, one), self._end(second, other)))
        return low, high, _mass(sum(end.mass or 0 for end in (one, other) if end))

    def _end(self, peptide: entities.Peptide, link: LinkEnd) -> LinkedPeptide:
        sequence = peptide.sequence or ""
        for change in peptide.substitutions:
            if change.replacement and 0 < (at := change.location or 0) <= len(sequence):
                sequence = sequence[: at - 1] + change.replacement + sequence[at:]
        others = [(m.location or 0, _label(m)) for m in peptide.modifications if m is not link]
        site = (link.location or 0) if link else 0
        return LinkedPeptide(sequence, tuple(sorted(others)), site, self.places(peptide))


def _links(first: entities.Peptide, second: entities.Peptide) -> Sequence[tuple[LinkEnd, LinkEnd]]:
    """The ends of each link between two peptides, of which there may be several, as in a hinge."""
    if len(first.open_ends) > 1:
        partners = {(second.link_of(end), end.role): end for end in second.open_ends}
        found = [
            (end, partner)
            for end in first.open_ends[:_MOST_LINKS]
            if (partner := partners.get((first.link_of(end), _OPPOSITE.get(end.role))))
        ]
        if found:
            return found
    return [(_link_end(first, second), _link_end(second, first))]


def _link_end(peptide: entities.Peptide, partner: entities.Peptide) -> LinkEnd:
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
