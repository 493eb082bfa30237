"""The Unimod entries that fit a mass at a site."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.accessions import (
    PEPTIDE_C_TERM,
    PEPTIDE_N_TERM,
    PROTEIN_C_TERM,
    PROTEIN_N_TERM,
    UNKNOWN_MODIFICATION,
)
from xlvalidate.core.sharing import Memo
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.residues import site_key
from xlvalidate.vocabulary import Term

# A residue or a terminus, and a position, in Unimod's words.
Site = tuple[str, str]
# Rough masses, only to turn a tolerance in ppm into daltons.
_RESIDUE_MASS, _PEPTIDE_MASS = 110, 1000
# How Unimod classifies an entry that joins two residues.
_BOND = ("Cross-link",)
# Each specificity rule's terminus, and whether it is the protein's.
_SPECIFICITIES = {
    PEPTIDE_N_TERM: ("N-term", False),
    PEPTIDE_C_TERM: ("C-term", False),
    PROTEIN_N_TERM: ("N-term", True),
    PROTEIN_C_TERM: ("C-term", True),
}


class Fits(NamedTuple):
    """The Unimod entries that fit one mass, nearest first, and the sites that were tried."""

    # Nearest in mass first.
    terms: list[Term]
    # The residues or termini at which they were looked for.
    sites: list[str]
    # What `is_coincidence` says, for a modification of a peptide.
    by_chance: bool = False


_NO_FITS = Fits([], [])
_MOST_REMEMBERED = 10_000


class UnimodFits:
    """Finds the Unimod entries that fit a file's unknown modifications.

    To be asked after the protocols. `daltons` holds unless a parent tolerance is narrower.
    """

    def __init__(self, index: Index, daltons: float) -> None:
        self._index = index
        self._most = daltons
        self._known: dict[Hashable, Fits] = {}
        self._daltons_by_size = Memo[int, float](
            lambda size: self._daltons(size * _RESIDUE_MASS, *self._narrowest)
        )
        self._near = lru_cache(_MOST_REMEMBERED)(self._terms_near)

    def of_modification(self, peptide: Peptide, modification: Modification) -> Fits:
        if not may_fit(modification):
            return _NO_FITS
        size, site = len(peptide.sequence or ""), site_key(peptide, modification.location)
        # At a terminus, it matters whether that is the protein's.
        ends = type(site) is tuple and tuple([peptide in some for some in self._ends.values()])
        daltons = self._daltons_by_size[size]
        if known := self._known.get(case := (modification.form, daltons, site, ends)):
            return known
        places = self._sites(peptide, modification) if peptide.sequence else []
        fits = self._fits(modification, places, daltons)
        if fits.terms and self.is_coincidence(modification.mass, fits.terms):
            fits = fits._replace(by_chance=True)
        if site and len(self._known) < _MOST_REMEMBERED:
            self._known[case] = fits
        return fits

    def of_declaration(self, protocol: Protocol, searched: SearchModification) -> Fits:
        ends = [_SPECIFICITIES[name] for name in sorted(searched.specificity & {*_SPECIFICITIES})]
        places = []
        for residue in sorted(searched.residues):
            places += [_terminal(residue, *end) for end in ends] or [[(residue, "Anywhere")]]
        daltons = self._daltons(_PEPTIDE_MASS, protocol.parent_tolerance)
        return self._fits(searched, places, daltons)

    def is_coincidence(self, mass: float | None, terms: Sequence[Term]) -> bool:
        """Whether the file has this unknown mass mostly on residues that the entries cannot take.

        Then it is something else that weighs the same, also where it lies on a residue of theirs.
        """
        found = self._unknown_residues.get(round(mass or 0, 2))
        # Unimod lists a reagent's dead ends for fewer residues than searches allow.
        if not found or any(term.name.startswith("Xlink:") for term in terms):
            return False
        taken = {site for term in terms for site, _ in term.sites}
        return sum(n if residue not in taken else -n for residue, n in found.items()) > 0

    @cached_property
    def _unknown_residues(self) -> dict[float, Counter[str]]:
        """By mass. Not a peptide's first or last, where exports also put what is on a terminus."""
        found: dict[float, Counter[str]] = defaultdict(Counter)
        unknown = {
            own: round(own.mass, 2)
            for own in self._index.modifications
            if own.has(UNKNOWN_MODIFICATION) and own.mass and not own.role
        }
        for peptide in self._index.all_peptides:
            sequence = peptide.sequence or ""
            for own in filter(unknown.__contains__, peptide.form.modifications):
                if 1 < (at := own.location or 0) < len(sequence):
                    found[unknown[own]][sequence[at - 1]] += 1
        return found

    def _daltons(self, mass: float, *tolerances: Tolerance | None) -> float:
        return min([self._most, *[t.at(mass) for t in tolerances if t]])

    @cached_property
    def _narrowest(self) -> list[Tolerance]:
        """In each unit."""
        protocols = filter(None, self._index.protocols.values())
        tolerances = {p.parent_tolerance for p in protocols if p.parent_tolerance}
        return [*{t.unit: t for t in sorted(tolerances, key=lambda t: -t.at(1))}.values()]

    def _sites(self, peptide: Peptide, modification: Modification) -> list[list[Site]]:
        """For each place where it may be, the sites that Unimod could give for that place."""
        sequence, location = peptide.sequence or "", modification.location
        if location is None:
            return [[(residue, "Anywhere")] for residue in (modification.residues or "").split()]
        if not 0 <= location <= len(sequence) + 1 or peptide.substitutions:
            return []
        residue = sequence[min(max(location, 1), len(sequence)) - 1]
        on_residue = 0 < location <= len(sequence)
        sites = [(residue, "Anywhere")] if on_residue else []
        for end, there in (("N-term", location <= 1), ("C-term", location >= len(sequence))):
            if there:
                found = _terminal(residue, end, peptide in self._ends[end])
                sites += [site for site in found if site[0] == residue or not on_residue]
        return [sites]

    def _fits(
        self,
        modification: Modification | SearchModification,
        places: list[list[Site]],
        daltons: float,
    ) -> Fits:
        mass, role = modification.mass, modification.role
        if not (mass and places) or role == "acceptor":
            return _NO_FITS
        least, most = mass - daltons, mass + daltons
        near = [term for term in self._near(round(mass)) if least <= (term.mono_mass or 0) <= most]
        fitting = [
            term
            for term in near
            # A link is not a modification that weighs the same, nor the other way round.
            if (term.is_crosslinker if role else term.classifications != _BOND)
            and all(any(site in term.sites for site in sites) for sites in places)
        ]
        fitting.sort(key=lambda term: abs((term.mono_mass or 0) - mass))
        return Fits(fitting, list(dict.fromkeys(sites[0][0] for sites in places)))

    def _terms_near(self, daltons: int) -> list[Term]:
        """All that can fit a mass which is this when rounded. Lightest first."""
        terms = self._index.vocabulary.unimod_near(daltons, self._most + 0.501)
        return sorted(terms, key=lambda term: term.mono_mass or 0)

    @cached_property
    def _ends(self) -> dict[str, set[Peptide | None]]:
        """The peptides that hold each terminus of a protein."""
        table = self._index.evidence
        ends: dict[str, set[Peptide | None]] = {"N-term": set(), "C-term": set()}
        for peptide, start, flags in zip(table.peptides, table.starts, table.flags, strict=True):
            if flags.pre == "-" or start in (1, 2):
                ends["N-term"].add(peptide)
            if flags.post == "-":
                ends["C-term"].add(peptide)
        return ends


def may_fit(modification: Modification) -> bool:
    return bool(modification.form.mass) and modification.role != "acceptor"


def _terminal(residue: str, end: str, of_protein: bool) -> list[Site]:
    positions = [f"Any {end}", f"Protein {end}"][: 1 + of_protein]
    return [(site, position) for site in (end, residue) for position in positions]


def has_site(term: Term, peptides: Sequence[Peptide]) -> bool:
    """Whether any of the peptides has a place for a Unimod entry."""
    for peptide in peptides:
        sequence = peptide.sequence or ""
        for site, position in term.sites:
            there = {"N-term": sequence[:1], "C-term": sequence[-1:]}.get(position[-6:], sequence)
            if site in ("N-term", "C-term") or site in there:
                return True
    return False
