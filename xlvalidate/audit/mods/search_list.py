"""The modifications to search for: those that were given, and those that the screen has found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlvalidate.audit.mods.candidates import Candidate
from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.matches import SearchSettings
from xlvalidate.audit.mods.naming import LEAST_TOLERANCE, MassNames
from xlvalidate.model.reagents import is_entry_of
from xlvalidate.vocabulary import Vocabulary

# A modification is called fixed when so many spectra have it, and at most a tenth as many lack it.
_FEWEST_FOR_FIXED = 10
_BARE_SHARE = 0.1
_ROUNDING = 0.001
_SAME_MASS = 2 * LEAST_TOLERANCE


@dataclass
class Entry:
    """One modification on one site, as a search engine asks for it."""

    # Empty for a mass that has no name on this site.
    name: str
    accession: str | None
    mass: float
    site: str
    fixed: bool
    # Whether the user named it.
    given: bool
    spectra: int


def search_list(
    candidates: Sequence[Candidate],
    hits: Sequence[ScreenHit],
    given: SearchSettings,
    names: MassNames,
    vocabulary: Vocabulary,
) -> list[Entry]:
    """The list for a search. `candidates` have had their advice."""

    def entry(name: str, mass: float, site: str, fixed: bool, given: bool, spectra: int) -> Entry:
        accession = _accession(name, mass, link_masses, vocabulary)
        return Entry(name, accession, mass, site, fixed, given, spectra)

    link_masses = [reagent.linker.mass for reagent in given.reagents]
    plain = [hit for hit in hits if hit.is_clear and not (hit.is_decoy or hit.shift)]
    entries = []
    for one in given.modifications:
        for site in one.sites:
            name = one.name or next((it.text for it in names.fitting(one.mass, 0.0, [site])), "")
            spectra = sum(_has(hit, site, one.mass) for hit in plain)
            entries.append(entry(name, one.mass, one.in_words(site), one.fixed, True, spectra))
    for candidate in candidates:
        for found, site in candidate.to_search:
            mass = -found.mass if found.is_absence else found.mass
            same = [e for e in entries if e.site == site and abs(e.mass - mass) <= _SAME_MASS]
            if not same:
                name, spectra = found.text if found.sites else "", len(candidate.hits)
                # A linker's products are never on every site.
                fixed = not found.is_own and _is_everywhere(site, spectra, plain)
                entries.append(entry(name, mass, site, fixed, False, spectra))
            elif found.is_absence:
                same[0].fixed = False
    # A light and a heavy label leave no site bare, and yet neither is on all.
    for new in (one for one in entries if not one.given):
        others = sum(it.spectra for it in entries if it.site == new.site and it is not new)
        new.fixed &= others <= _BARE_SHARE * new.spectra
    return sorted(entries, key=lambda one: not one.fixed)


def _accession(
    name: str, mass: float, link_masses: Sequence[float], vocabulary: Vocabulary
) -> str | None:
    """Unimod's entry of that name, or else its entry for that product of a linker."""
    near = vocabulary.unimod_near(mass, _ROUNDING)
    named = (term for term in near if term.name == name)
    products = (t for t in near for link in link_masses if is_entry_of(t, link, vocabulary))
    return next((term.accession for term in (*named, *products)), None)


def _is_everywhere(site: str, spectra: int, plain: Sequence[ScreenHit]) -> bool:
    bare = sum(_has(hit, site, 0.0) for hit in plain)
    return spectra >= _FEWEST_FOR_FIXED and bare <= _BARE_SHARE * spectra


def _has(hit: ScreenHit, site: str, mass: float) -> bool:
    """Whether a site of this kind carries the mass; for a mass of 0, whether one is bare."""
    for position in _positions(hit, site):
        masses = [one.mass for one in hit.molecule.modifications if one.position == position]
        if mass in (masses or [0.0]):
            return True
    return False


def _positions(hit: ScreenHit, site: str) -> Iterator[int]:
    molecule = hit.molecule
    for start, stop in molecule.spans:
        ends = {"N-term": [start], "C-term": [stop - 1]}
        residues = [at for at in range(start, stop) if hit.sequence[at] == site]
        yield from (at for at in ends.get(site, residues) if at not in molecule.link)
