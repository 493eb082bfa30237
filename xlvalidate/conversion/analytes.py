"""Builds what explains a spectrum from a row's peptides, and tests their sites."""

from typing import NamedTuple

from xlvalidate.conversion.account import Account, RowError
from xlvalidate.conversion.chemistry import Chemistry
from xlvalidate.conversion.declarations import Declarations
from xlvalidate.conversion.masses import plain_mass
from xlvalidate.conversion.places import Placed, Places
from xlvalidate.conversion.reagents import Reagent
from xlvalidate.conversion.rows import Candidate, Linker
from xlvalidate.conversion.sites import ANYWHERE, in_words, joined, reacts_at, site_in_words
from xlvalidate.core.sharing import Memo, shared_copies
from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.writing.content import Analyte, Change, Peptide, Role
from xlvalidate.formats.tables import records
from xlvalidate.formats.tables.records import Sites

_ROLES: tuple[Role, Role] = "donor", "acceptor"
_MOST_REMEMBERED = 50_000


class Built(NamedTuple):
    """A candidate as it is written."""

    analyte: Analyte
    # Whether the table's second peptide is the donor, and so comes first.
    swapped: bool
    # How far the rounding of its parts' masses can have moved its own.
    precision: float


class _Chain(NamedTuple):
    """A peptide with all but its end of a crosslink."""

    placed: Placed
    changes: tuple[Change, ...]
    mass: float | None
    precision: float
    site: int
    # For each end of the reagent, whether it can be at that site.
    fits: tuple[bool, ...]


class Analytes:
    """Builds the analytes of one search. Equal ones are one object."""

    def __init__(
        self, places: Places, chemistry: Chemistry, declarations: Declarations, account: Account
    ) -> None:
        self._places, self._chemistry, self._declarations = places, chemistry, declarations
        self._account = account
        self._chains = Memo(self._chain, _MOST_REMEMBERED)
        self._shared = shared_copies(_MOST_REMEMBERED)
        self._peptides: dict[tuple[Placed, tuple[Change, ...]], Peptide] = {}
        self._analytes: dict[tuple[Peptide, ...], Analyte] = {}

    def build(self, candidate: Candidate) -> Built:
        """Raises RowError."""
        placed = self._places.of(candidate)
        pairs = zip(candidate.peptides, placed, strict=True)
        chains = [self._chains[peptide, own, candidate.linker] for peptide, own in pairs]
        masses = [chain.mass for chain in chains]
        precision = sum(chain.precision for chain in chains)
        swapped = False
        if len(chains) == 1:
            peptides = [self._peptide(chains[0].placed, chains[0].changes)]
        else:
            reagent = self._reagent(candidate.linker)
            masses.append(reagent.mass)
            precision += reagent.precision
            swapped = _second_is_donor(chains[0], chains[1], reagent)
            ordered = chains[::-1] if swapped else chains
            peptides = [
                self._linked(chain, reagent, role)
                for chain, role in zip(ordered, _ROLES, strict=True)
            ]
        analyte = self._analytes.get(key := tuple(peptides))
        if analyte is None:
            mass = None if None in masses else sum(filter(None, masses))
            analyte = self._analytes[key] = Analyte(key, mass)
        return Built(analyte, swapped, self._shared[precision])

    def _reagent(self, linker: Linker) -> Reagent:
        reagent = self._chemistry.reagent_of(linker)
        assert reagent, "each linker of a linked peptide has been resolved"
        return reagent

    def _ends(self, reagent: Reagent) -> tuple[Sites, Sites]:
        return (ANYWHERE, ANYWHERE) if self._account.lenient else reagent.ends

    def _chain(self, key: tuple[records.Peptide, Placed, Linker]) -> _Chain:
        peptide, placed, linker = key
        sequence, declarations = placed.sequence, self._declarations
        masses = [plain_mass(sequence, self._account.vocabulary.residue_masses)]
        if masses[0] is None and not (self._account.lenient and sequence.isalpha()):
            raise RowError("mass", f"'{brief(sequence)}' has a letter that is no residue")
        changes, precision = [], 0.0
        for at, chemical in self._chemistry.modifications_of(peptide, linker, placed.places):
            if not 0 <= at <= len(sequence) + 1:
                raise RowError("site", f"a modification is at {site_in_words(sequence, at)}")
            if chemical.reagent:
                sites = joined((*self._ends(chemical.reagent), Sites(chemical.searched_on)))
                if chemical.label.monolink and not reacts_at(sites, sequence, at, placed.places):
                    raise _unreactive(chemical.reagent, sequence, at)
            declared = declarations.of_modification(chemical, sequence, at, placed.places)
            changes.append(Change(at, declared))
            masses.append(chemical.mass)
            precision += chemical.precision
        if peptide.loop:
            reagent = self._reagent(linker)
            changes += self._loop(peptide.loop, placed, reagent)
            masses.append(reagent.mass)
            precision += reagent.precision
        fits: tuple[bool, ...] = ()
        if peptide.site is not None:
            fits = self._fits(peptide.site, placed, self._reagent(linker))
        mass = None if None in masses else sum(filter(None, masses))
        return _Chain(placed, tuple(changes), mass, precision, peptide.site or 0, fits)

    def _fits(self, site: int, placed: Placed, reagent: Reagent) -> tuple[bool, ...]:
        ends = self._ends(reagent)
        fits = tuple(reacts_at(end, placed.sequence, site, placed.places) for end in ends)
        if not any(fits):
            raise _unreactive(reagent, placed.sequence, site)
        return fits

    def _loop(self, sites: tuple[int, int], placed: Placed, reagent: Reagent) -> list[Change]:
        # Twice 1 is a loop from the N-terminus to the side chain of the first residue.
        ends = [0, 1] if sites == (1, 1) else sorted(sites)
        first, second = (self._fits(site, placed, reagent) for site in ends)
        if not (first[0] and second[1]):
            if not (second[0] and first[1]):
                raise _one_sided(reagent, [site_in_words(placed.sequence, at) for at in ends])
            ends.reverse()
        return [
            Change(at, self._declarations.of_end(reagent, role, placed.sequence, at), True)
            for role, at in zip(_ROLES, ends, strict=True)
        ]

    def _linked(self, chain: _Chain, reagent: Reagent, role: Role) -> Peptide:
        declared = self._declarations.of_end(reagent, role, chain.placed.sequence, chain.site)
        return self._peptide(chain.placed, (*chain.changes, Change(chain.site, declared)))

    def _peptide(self, placed: Placed, changes: tuple[Change, ...]) -> Peptide:
        ordered = tuple(sorted(changes, key=lambda it: (it.location, it.declaration.id)))
        ordered = self._shared[ordered]
        found = self._peptides.get((placed, ordered))
        if found is None:
            found = Peptide(placed.sequence, ordered, placed.places)
            self._peptides[placed, ordered] = found
        return found


def _second_is_donor(first: _Chain, second: _Chain, reagent: Reagent) -> bool:
    """By the reagent's ends, and then by length, mass and the alphabet."""
    as_given, swapped = first.fits[0] and second.fits[1], second.fits[0] and first.fits[1]
    if as_given != swapped:
        return swapped
    if not as_given:
        sites = [site_in_words(each.placed.sequence, each.site) for each in (first, second)]
        raise _one_sided(reagent, sites)
    return _donor_order(second) < _donor_order(first)


def _donor_order(chain: _Chain) -> tuple[int, float, str, int]:
    sequence = chain.placed.sequence
    return -len(sequence), -round(chain.mass or 0, 5), sequence, chain.site


def _unreactive(reagent: Reagent, sequence: str, site: int) -> RowError:
    sites = in_words(joined(reagent.ends))
    place = site_in_words(brief(sequence), site)
    return RowError("site", f"{reagent.name} is at {place}, but it reacts with {sites}")


def _one_sided(reagent: Reagent, sites: list[str]) -> RowError:
    ends = " to ".join(map(in_words, reagent.ends))
    return RowError("site", f"{reagent.name} joins {' to '.join(sites)}, but it links {ends}")
