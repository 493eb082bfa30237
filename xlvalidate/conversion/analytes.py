"""Builds what explains a spectrum from a row's peptides, and tests their sites."""

from typing import NamedTuple

from xlvalidate.conversion.account import Account, RowError
from xlvalidate.conversion.chemistry import Chemistry
from xlvalidate.conversion.declarations import Declarations
from xlvalidate.conversion.masses import plain_mass
from xlvalidate.conversion.places import Placed, Places
from xlvalidate.conversion.reagents import Reagent
from xlvalidate.conversion.rows import Candidate, Linker
from xlvalidate.conversion.sites import ANYWHERE, in_words, joined, location_for, site_in_words
from xlvalidate.core.sharing import Memo
from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.writing.content import Analyte, Change, Peptide, Role
from xlvalidate.formats.tables import records
from xlvalidate.formats.tables.records import Sites

_ROLES: tuple[Role, Role] = "donor", "acceptor"
_MOST_REMEMBERED = 100_000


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
    # Its site as a location, for each end of the reagent. None where that end cannot be there.
    locations: tuple[int | None, ...]


class Analytes:
    """Builds the analytes of one search. Equal ones are one object."""

    def __init__(
        self, places: Places, chemistry: Chemistry, declarations: Declarations, account: Account
    ) -> None:
        self._places, self._chemistry, self._declarations = places, chemistry, declarations
        self._account = account
        self._chains = Memo(self._chain, _MOST_REMEMBERED)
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
            swapped = self._second_is_donor(chains, candidate, reagent)
            ordered = chains[::-1] if swapped else chains
            peptides = [self._linked(chain, reagent, end) for end, chain in enumerate(ordered)]
        analyte = self._analytes.get(key := tuple(peptides))
        if analyte is None:
            mass = None if None in masses else sum(filter(None, masses))
            analyte = self._analytes[key] = Analyte(key, mass)
        return Built(analyte, swapped, precision)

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
                location = location_for(sites, sequence, at, placed.places)
                if location is None and chemical.label.monolink:
                    raise _unreactive(chemical.reagent, sequence, at)
                at = at if location is None else location
            changes.append(Change(at, declarations.of_modification(chemical, sequence, at)))
            masses.append(chemical.mass)
            precision += chemical.precision
        if peptide.loop:
            reagent = self._reagent(linker)
            changes += self._loop(peptide.loop, placed, reagent)
            masses.append(reagent.mass)
            precision += reagent.precision
        locations: tuple[int | None, ...] = ()
        if peptide.site is not None:
            locations = self._locations(peptide.site, placed, self._reagent(linker))
        mass = None if None in masses else sum(filter(None, masses))
        return _Chain(placed, tuple(changes), mass, precision, locations)

    def _locations(self, site: int, placed: Placed, reagent: Reagent) -> tuple[int | None, ...]:
        ends = self._ends(reagent)
        found = tuple(location_for(end, placed.sequence, site, placed.places) for end in ends)
        if found == (None, None):
            raise _unreactive(reagent, placed.sequence, site)
        return found

    def _loop(self, sites: tuple[int, int], placed: Placed, reagent: Reagent) -> list[Change]:
        first, second = (self._locations(site, placed, reagent) for site in sorted(sites))
        for donor, acceptor in ((first[0], second[1]), (second[0], first[1])):
            if donor is not None and acceptor is not None:
                # A loop from the N-terminus to the side chain of the first residue.
                donor = 0 if donor == acceptor == 1 else donor
                return [
                    Change(at, self._declarations.of_end(reagent, role, placed.sequence, at), True)
                    for role, at in zip(_ROLES, (donor, acceptor), strict=True)
                ]
        raise _one_sided(reagent, [site_in_words(placed.sequence, site) for site in sites])

    def _second_is_donor(
        self, chains: list[_Chain], candidate: Candidate, reagent: Reagent
    ) -> bool:
        """By the reagent's ends, and then by length, mass and the alphabet."""
        first, second = chains
        as_given = None not in (first.locations[0], second.locations[1])
        swapped = None not in (second.locations[0], first.locations[1])
        if as_given != swapped:
            return swapped
        if not as_given:
            sites = [site_in_words(it.sequence, it.site or 0) for it in candidate.peptides]
            raise _one_sided(reagent, sites)
        return _donor_order(second) < _donor_order(first)

    def _linked(self, chain: _Chain, reagent: Reagent, end: int) -> Peptide:
        at = chain.locations[end] or 0
        declared = self._declarations.of_end(reagent, _ROLES[end], chain.placed.sequence, at)
        return self._peptide(chain.placed, (*chain.changes, Change(at, declared)))

    def _peptide(self, placed: Placed, changes: tuple[Change, ...]) -> Peptide:
        ordered = tuple(sorted(changes, key=lambda it: (it.location, it.declaration.id)))
        found = self._peptides.get((placed, ordered))
        if found is None:
            found = Peptide(placed.sequence, ordered, placed.places)
            self._peptides[placed, ordered] = found
        return found


def _donor_order(chain: _Chain) -> tuple[int, float, str, int]:
    sequence = chain.placed.sequence
    return -len(sequence), -round(chain.mass or 0, 5), sequence, chain.locations[0] or 0


def _unreactive(reagent: Reagent, sequence: str, site: int) -> RowError:
    sites = in_words(joined(reagent.ends))
    place = site_in_words(brief(sequence), site)
    return RowError("site", f"{reagent.name} is at {place}, but it reacts with {sites}")


def _one_sided(reagent: Reagent, sites: list[str]) -> RowError:
    ends = " to ".join(map(in_words, reagent.ends))
    return RowError("site", f"{reagent.name} joins {' to '.join(sites)}, but it links {ends}")
