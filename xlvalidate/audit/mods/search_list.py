"""The modifications to search for: those that were given, and those that the screen has found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlvalidate.audit.mods.candidates import Candidate
from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.molecule import DeclaredModification
from xlvalidate.audit.mods.naming import LEAST_TOLERANCE, MassNames
from xlvalidate.audit.mods.options import PROTEIN_START
from xlvalidate.vocabulary import Vocabulary

# A modification is called fixed when so many spectra have it, and at most a tenth as many lack it.
_FEWEST_FOR_FIXED = 10
_BARE_SHARE = 0.1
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
    given: Sequence[DeclaredModification],
    names: MassNames,
    vocabulary: Vocabulary,
) -> list[Entry]:
    """The list for a search. `candidates` have had their advice."""

    def accession(name: str) -> str | None:
        return next((t.accession for t in vocabulary.named(name, "UNIMOD") if t.name == name), None)

    plain = [hit for hit in hits if hit.is_clear and not (hit.is_decoy or hit.shift)]
    entries = []
    for one in given:
        for site in one.sites:
            name = one.name or next((it.text for it in names.fitting(one.mass, 0.0, [site])), "")
            spectra = sum(_has(hit, site, one.mass) for hit in plain)
            shown = PROTEIN_START if one.only_protein_start and site == "N-term" else site
            entries.append(Entry(name, accession(name), one.mass, shown, one.fixed, True, spectra))
    for candidate in candidates:
        for found, site in candidate.to_search:
            mass = -found.mass if found.is_absence else found.mass
            same = [e for e in entries if e.site == site and abs(e.mass - mass) <= _SAME_MASS]
            if not same:
                name, spectra = found.text if found.sites else "", len(candidate.hits)
                # A linker's products are never on every site.
                fixed = not found.is_own and _is_everywhere(site, spectra, plain)
                entries.append(Entry(name, accession(name), mass, site, fixed, False, spectra))
            elif found.is_absence:
                same[0].fixed = False
    # A light and a heavy label leave no site bare, and yet neither is on all.
    for entry in entries:
        if not entry.given and sum(other.site == entry.site for other in entries) > 1:
            rivals = sum(other.spectra for other in entries if other.site == entry.site)
            entry.fixed &= rivals - entry.spectra <= _BARE_SHARE * entry.spectra
    return sorted(entries, key=lambda entry: not entry.fixed)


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
