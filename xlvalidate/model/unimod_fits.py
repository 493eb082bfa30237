"""What the namer of masses says of each of a file's unknown modifications."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property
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
from xlvalidate.model.mass_names import MassNamer, Naming, Searched
from xlvalidate.model.named_masses import AnyModification, unknown_value
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.reagents import MOST_REAGENTS, Crosslinker, linker_name, stubs_of
from xlvalidate.model.residues import site_key
from xlvalidate.model.stubs import declared_stubs
from xlvalidate.model.unimod_entries import Site, can_be_at, sites_at, terminal_sites
from xlvalidate.vocabulary import Term

# Rough masses, only to turn a tolerance in ppm into daltons.
_RESIDUE_MASS, _PEPTIDE_MASS = 110, 1000
# Each specificity rule's terminus, and whether it is the protein's.
_SPECIFICITIES = {
    PEPTIDE_N_TERM: ("N-term", False),
    PEPTIDE_C_TERM: ("C-term", False),
    PROTEIN_N_TERM: ("N-term", True),
    PROTEIN_C_TERM: ("C-term", True),
}
_MOSTLY_ELSEWHERE = "The file has this mass mostly on residues for which Unimod has nothing."


class Fits(NamedTuple):
    """What one mass can be called, and the sites that were tried."""

    naming: Naming
    # The residues or termini at which entries were looked for.
    sites: tuple[str, ...]
    # Whether the entries seem only to weigh the same.
    by_chance: bool = False

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.naming.terms


_NO_FITS = Fits(Naming(), ())
_MOST_REMEMBERED = 10_000


class UnimodFits:
    """Names a file's unknown modifications, by the file's own reagents and searches.

    To be asked after the protocols. `daltons` holds unless a parent tolerance is narrower.
    """

    def __init__(self, index: Index, daltons: float) -> None:
        self._index = index
        self._most = daltons
        self._known: dict[Hashable, Fits] = {}
        self._daltons_by_size = Memo[int, float](
            lambda size: self._daltons(size * _RESIDUE_MASS, *self._narrowest)
        )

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
        if site and len(self._known) < _MOST_REMEMBERED:
            self._known[case] = fits
        return fits

    def of_declaration(self, protocol: Protocol, searched: SearchModification) -> Fits:
        ends = _termini(searched)
        places = []
        for residue in sorted(searched.residues):
            places += [terminal_sites(residue, *end) for end in ends] or [[(residue, "Anywhere")]]
        daltons = self._daltons(_PEPTIDE_MASS, protocol.parent_tolerance)
        return self._fits(searched, places, daltons)

    def _is_coincidence(self, mass: float | None, terms: Sequence[Term]) -> bool:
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
        begins = location <= 1 and peptide in self._ends["N-term"]
        ends = location >= len(sequence) and peptide in self._ends["C-term"]
        return [sites_at(sequence, location, begins, ends)]

    def _fits(
        self, modification: AnyModification, places: list[list[Site]], daltons: float
    ) -> Fits:
        mass, written = modification.mass, modification.written
        if not (mass and written and places) or modification.role == "acceptor":
            return _NO_FITS
        sites = tuple(dict.fromkeys(sites[0][0] for sites in places))
        if modification.role:
            near = self._index.vocabulary.unimod_near(mass, daltons)
            terms = tuple(term for term in near if term.is_crosslinker and can_be_at(term, places))
            return Fits(Naming(terms), sites)
        naming = self._namer.name(written, places, unknown_value(modification), daltons)
        if naming.terms and not naming.is_stated and self._is_coincidence(mass, naming.terms):
            return Fits(Naming(naming.terms, doubt=_MOSTLY_ELSEWHERE), sites, by_chance=True)
        return Fits(naming, sites)

    @cached_property
    def _namer(self) -> MassNamer:
        protocols = filter(None, self._index.protocols.values())
        declared = [searched for protocol in protocols for searched in protocol.modifications]
        searched = [
            Searched(one.mass, _declared_sites(one), one.names)
            for one in declared
            if one.mass and not one.role
        ]
        return MassNamer(self._index.vocabulary, self._reagents(declared), searched)

    def _reagents(self, declared: list[SearchModification]) -> list[Crosslinker]:
        """The declared reagents, and those that only the donors on peptides show."""
        vocabulary = self._index.vocabulary
        ends = [one for one in declared if one.role]
        donors: list[AnyModification] = [one for one in ends if one.role == "donor" and one.mass]
        used = [one for one in self._index.modifications if one.role == "donor" and one.mass]
        if len({round(one.mass or 0, 2) for one in used}) > MOST_REAGENTS:
            used = [one for one in used if one.names]
        stubs = {stub.mass for one in ends for stub in declared_stubs(one.node) if stub.mass}
        takes_any = not ends or any("." in _declared_sites(one) for one in ends)
        reagents: dict[float, Crosslinker] = {}
        for donor in (*donors, *used):
            if (mass := donor.mass or 0) and round(mass, 2) not in reagents:
                term = next(filter(None, map(vocabulary.get, donor.names)), None)
                name = term.name if term else linker_name(mass, vocabulary)
                own = (*stubs_of(mass, vocabulary), *sorted(stubs))
                reagents[round(mass, 2)] = Crosslinker(name, mass, own, takes_any)
        return list(reagents.values())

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


def _termini(searched: SearchModification) -> list[tuple[str, bool]]:
    return [_SPECIFICITIES[name] for name in sorted(searched.specificity & {*_SPECIFICITIES})]


def _declared_sites(searched: SearchModification) -> frozenset[str]:
    """Its residues, with the terminus in place of "." where it is declared for one."""
    termini = {end for end, _ in _termini(searched)}
    if termini and "." in searched.residues:
        return searched.residues - {"."} | termini
    return searched.residues


def has_site(term: Term, peptides: Sequence[Peptide]) -> bool:
    """Whether any of the peptides has a place for a Unimod entry."""
    for peptide in peptides:
        sequence = peptide.sequence or ""
        for site, position in term.sites:
            there = {"N-term": sequence[:1], "C-term": sequence[-1:]}.get(position[-6:], sequence)
            if site in ("N-term", "C-term") or site in there:
                return True
    return False
