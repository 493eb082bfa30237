"""The sites that a search allows a modification or a reagent."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlvalidate.core.accessions import (
    PEPTIDE_C_TERM,
    PEPTIDE_N_TERM,
    PROTEIN_C_TERM,
    PROTEIN_N_TERM,
)
from xlvalidate.core.text import listed
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.links import differ
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.reagents import SAME_REAGENT_DALTONS, reagents_weighing
from xlvalidate.model.residues import has_residue
from xlvalidate.vocabulary import Vocabulary

N_TERMINAL = frozenset((PEPTIDE_N_TERM, PROTEIN_N_TERM))
C_TERMINAL = frozenset((PEPTIDE_C_TERM, PROTEIN_C_TERM))
_IN_WORDS = {
    PEPTIDE_N_TERM: "a peptide's N-terminus",
    PROTEIN_N_TERM: "a protein's N-terminus",
    PEPTIDE_C_TERM: "a peptide's C-terminus",
    PROTEIN_C_TERM: "a protein's C-terminus",
}
_OF_VOCABULARIES = {
    "Any N-term": PEPTIDE_N_TERM,
    "Protein N-term": PROTEIN_N_TERM,
    "Any C-term": PEPTIDE_C_TERM,
    "Protein C-term": PROTEIN_C_TERM,
}


class Specificity(NamedTuple):
    """The residues and termini at which a search allows a modification.

    A residue that is listed counts anywhere: producers mean "these, or the terminus".
    """

    # Letters, with "." where any residue will do.
    residues: str
    termini: frozenset[str]

    @classmethod
    def of(cls, declarations: Iterable[SearchModification]) -> "Specificity":
        residues: set[str] = set()
        termini: set[str] = set()
        for searched in declarations:
            own = searched.specificity & _IN_WORDS.keys()
            residues |= searched.residues - {"."} if own else searched.residues
            termini |= own
        return cls("".join(sorted(residues)), frozenset(termini))

    def allows(self, peptide: Peptide, location: int, ends: "ProteinEnds | None" = None) -> bool:
        """Whether this location of a peptide is an allowed site.

        A terminus and the residue beside it are written for one another. Without `ends`, any
        peptide may hold a terminus of its protein.
        """
        size = len(peptide.sequence or "")
        if 1 < location < size:
            return has_residue(peptide, location, self.residues)
        if not (size and 0 <= location <= size + 1):
            return False
        if self.residues and has_residue(peptide, min(max(location, 1), size), self.residues):
            return True
        there = (N_TERMINAL if location <= 1 else frozenset()) | (
            C_TERMINAL if location >= size else frozenset()
        )
        return any(ends is None or ends.may_hold(peptide, end) for end in there & self.termini)

    def __str__(self) -> str:
        residues = ["any residue"] if "." in self.residues else [*self.residues]
        termini = [words for end, words in _IN_WORDS.items() if end in self.termini]
        return listed(residues + termini, "or", 24)


class _Sides(NamedTuple):
    """The places of the peptides that have evidence near a terminus, and far from it.

    They are sorted lists, which take a tenth of the memory of sets.
    """

    near: list[int]
    far: list[int]


class ProteinEnds:
    """Which peptides may hold a terminus of a protein, by their evidence."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._sides: dict[str, _Sides] = {}

    def may_hold(self, peptide: Peptide, terminus: str) -> bool:
        if terminus in (PEPTIDE_N_TERM, PEPTIDE_C_TERM):
            return True
        if terminus not in self._sides:
            self._sides[terminus] = self._sides_of(terminus)
        near, far = self._sides[terminus]
        return _holds(near, peptide.place) or not _holds(far, peptide.place)

    def _sides_of(self, terminus: str) -> _Sides:
        table, sides = self._index.evidence, _Sides([], [])
        for peptide, start, flags in zip(table.peptides, table.starts, table.flags, strict=True):
            if terminus == PROTEIN_N_TERM:
                # The initial methionine may be clipped.
                is_far = flags.pre != "-" and (start or 0) > 2
            else:
                is_far = (flags.post or "-") not in "-?"
            if peptide:
                (sides.far if is_far and not flags.decoy else sides.near).append(peptide.place)
        return _Sides(*map(sorted, sides))


def _holds(places: list[int], place: int) -> bool:
    return places[(at := bisect_left(places, place)) : at + 1] == [place]


class ReagentSites(NamedTuple):
    """What a protocol declares of the two ends of one reagent."""

    donor: Specificity
    acceptor: Specificity
    # None where the sites are only those that the vocabulary knows for it.
    first: SearchModification | None


def reagent_sites(
    protocol: Protocol, donor: Modification, vocabulary: Vocabulary
) -> ReagentSites | None:
    """The declared sites of the reagent that a donor names. None if it is not declared."""
    ends = [searched for searched in protocol.modifications if searched.role]
    named = [s for s in ends if not set(s.names).isdisjoint(donor.names)]
    weighed = [s for s in ends if _weigh_alike(s, donor)]
    # With neither a name nor a mass in common, it may be any that is not surely another.
    own = [*named, *weighed] or [
        s for s in ends if s.role == "donor" and not differ(s.names, donor.names, vocabulary)
    ]
    if not own:
        return None
    # An acceptor often has no name, and only its value says whose it is.
    values = {searched.link for searched in own}
    own = [s for s in ends if s in own or (s.link in values and _may_join(s, own, vocabulary))]
    donors, acceptors = ([s for s in own if s.role == role] for role in ("donor", "acceptor"))
    # An end that is not declared has a finding of its own, and may take anything.
    anything = Specificity(".", frozenset())
    one, other = (Specificity.of(side) if side else anything for side in (donors, acceptors))
    return ReagentSites(one, other, own[0])


def usual_sites(donor: Modification, vocabulary: Vocabulary) -> ReagentSites | None:
    """What XLMOD or Unimod says that the reagent which a donor names reacts with, at either end.

    A donor without a name may be any reagent of its mass.
    """
    terms = [term for name in donor.names if (term := vocabulary.get(name)) and term.is_crosslinker]
    if donor.mass and not donor.names:
        terms = reagents_weighing(donor.mass, vocabulary)
    sites = {site for term in terms for site in term.reacts_with}
    sites |= {site if len(site) == 1 else where for term in terms for site, where in term.sites}
    residues = "".join(sorted(site for site in sites if len(site) == 1))
    termini = frozenset(filter(None, map(_OF_VOCABULARIES.get, sites)))
    either = Specificity(residues, termini)
    return ReagentSites(either, either, None) if residues else None


def _weigh_alike(searched: SearchModification, donor: Modification) -> bool:
    if not (searched.mass and donor.mass):
        return False
    return abs(searched.mass - donor.mass) <= SAME_REAGENT_DALTONS


def _may_join(
    searched: SearchModification, own: Sequence[SearchModification], vocabulary: Vocabulary
) -> bool:
    return not all(differ(searched.names, other.names, vocabulary) for other in own)


def site_name(peptide: Peptide, location: int) -> str:
    """A location in a peptide in words: "K5", or a terminus."""
    sequence = peptide.sequence or ""
    if 0 < location <= len(sequence):
        return f"{sequence[location - 1]}{location}"
    return "the C-terminus" if location else "the N-terminus"
