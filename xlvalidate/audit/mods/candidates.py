"""Groups the screen's hits by mass and residue, and tells which groups stand above the decoys."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from xlvalidate.audit.mods.molecule import Molecule
from xlvalidate.audit.mods.score import FULL_PEAK
from xlvalidate.audit.mods.screen import Hit
from xlvalidate.chemistry.constants import ISOTOPE

# The residues that a known modification of a mass, give or take a tolerance, can sit on.
KnownSites = Callable[[float, float], Collection[str]]

# A significant group has this many spectra, this many times the evidence of the best decoy
# group, and, as a small run may have no decoy group at all, this much evidence in any case.
_FEWEST_SPECTRA = 2
_DECOY_MARGIN = 2.5
_LEAST_EVIDENCE = 5 * FULL_PEAK
# A mass that nobody knows, on one backbone only, is more often another peptide that resembles it.
_LONE_MARGIN = 3.0
# When the spectra cannot tell, a known site goes before another, and a residue before a terminus.
_KNOWN_SITE = 1.1
_TERMINUS = 0.85
# Stray hits of a strong modification fall on other residues and isotopes. A group there needs
# this share of the strong one's evidence; less when it is a known site of that mass.
_ECHO_SHARE = 0.3
_KNOWN_ECHO_SHARE = 0.1


@dataclass
class Candidate:
    """The spectra that carry one mass on one kind of residue."""

    mass: float
    # How far the true mass may be from `mass`.
    tolerance: float
    residue: str
    # Each hit with its position of that residue.
    hits: list[tuple[Hit, int]]
    known_site: bool
    # The modification score: the sum of the spectra's regularised scores.
    score: float
    # The summed lead over decoys, with repeated spectra of one backbone discounted.
    evidence: float
    z: float = 0.0
    significant: bool = False

    @property
    def backbones(self) -> int:
        return len({hit.molecule.peptides for hit, _ in self.hits})


@dataclass(frozen=True)
class Ranking:
    """Both lists are in order of score."""

    candidates: list[Candidate]
    decoys: list[Candidate]
    # The evidence that a candidate needs.
    threshold: float


def rank(hits: Sequence[Hit], known_sites: KnownSites, carried: Collection[float] = ()) -> Ranking:
    """`carried` has the masses of the variable modifications on identified peptides."""
    modified = [hit for hit in hits if hit.shift]
    candidates = _group([hit for hit in modified if not hit.is_decoy], known_sites)
    decoys = _group([hit for hit in modified if hit.is_decoy], known_sites)
    best_decoy = max((decoy.evidence for decoy in decoys), default=0.0)
    threshold = max(_DECOY_MARGIN * best_decoy, _LEAST_EVIDENCE)
    strong = [candidate for candidate in candidates if _is_strong(candidate, threshold)]
    for candidate in strong:
        candidate.significant = not any(
            _is_echo(candidate, other) or _is_sum(candidate, other, carried) for other in strong
        )
    logs = np.log([candidate.score for candidate in candidates])
    if len(logs) > 1 and (deviation := logs.std()) > 1e-9:
        for candidate, z in zip(candidates, (logs - logs.mean()) / deviation, strict=True):
            candidate.z = float(z)
    return Ranking(candidates, decoys, threshold)


def _is_strong(candidate: Candidate, threshold: float) -> bool:
    is_lone = candidate.backbones == 1 and not candidate.known_site
    needed = threshold * (_LONE_MARGIN if is_lone else 1)
    return len(candidate.hits) >= _FEWEST_SPECTRA and candidate.evidence > needed


def _group(hits: list[Hit], known_sites: KnownSites) -> list[Candidate]:
    groups = [group for same in _by_mass(hits) for group in _by_residue(same, known_sites)]
    return sorted(groups, key=lambda group: (-group.score, group.mass))


def _by_mass(hits: list[Hit]) -> Iterator[list[Hit]]:
    """Clusters around the densest masses first, so that stray hits cannot chain two together."""
    hits = sorted(hits, key=lambda hit: hit.shift)
    shifts = np.array([hit.shift for hit in hits])
    widths = np.array([hit.uncertainty for hit in hits])
    scores = np.array([hit.score for hit in hits])
    starts, stops = np.searchsorted(shifts, [shifts - widths, shifts + widths * (1 + 1e-9)])
    summed = np.concatenate([[0.0], np.cumsum(scores)])
    free = np.ones(len(hits), dtype=bool)
    for seed in np.argsort(summed[starts] - summed[stops], kind="stable"):
        if not free[seed]:
            continue
        core = np.arange(starts[seed], max(stops[seed], seed + 1))
        core = core[free[core]]
        centre = np.average(shifts[core], weights=scores[core])
        near = np.arange(*np.searchsorted(shifts, centre + 3 * widths[seed] * np.array([-1, 1])))
        near = near[free[near] & (np.abs(shifts[near] - centre) <= 1.5 * widths[near])]
        members = np.union1d(core, near)
        free[members] = False
        yield [hits[member] for member in members]


def _by_residue(hits: list[Hit], known_sites: KnownSites) -> Iterator[Candidate]:
    """The fewest residues that explain hits of one mass.

    Missing ions leave most spectra with several possible sites. The residue that fits the most
    takes every hit that allows it, and the rest are shared out in the same way.
    """
    known = known_sites(*_centre(hits))
    left = [(hit, _fits(hit)) for hit in hits]
    while left:
        votes: dict[str, float] = defaultdict(float)
        for hit, fits in left:
            for residue, (fit, _) in fits.items():
                prior = (_KNOWN_SITE if residue in known else 1) * (_TERMINUS if residue[1:] else 1)
                votes[residue] += hit.score * fit * prior
        residue = max(votes, key=votes.__getitem__)
        taken = [(hit, fits[residue][1]) for hit, fits in left if residue in fits]
        left = [(hit, fits) for hit, fits in left if residue not in fits]
        members = [hit for hit, _ in taken]
        score = sum(hit.score for hit in members)
        yield Candidate(
            *_centre(members), residue, taken, residue in known, score, _evidence(members)
        )


def _fits(hit: Hit) -> dict[str, tuple[float, int]]:
    """The best fit, and its position, of each residue and terminus that a hit allows."""
    termini = {}
    for start, stop in hit.molecule.spans:
        termini.update({stop - 1: "C-term", start: "N-term"})
    fits: dict[str, tuple[float, int]] = {}
    for position in np.argsort(-hit.fits, kind="stable").tolist():
        if (fit := float(hit.fits[position])) <= 0:
            break
        fits.setdefault(hit.sequence[position], (fit, position))
        if position in termini:
            fits.setdefault(termini[position], (fit, position))
    return fits


def _centre(hits: list[Hit]) -> tuple[float, float]:
    """The mean mass and how far it may be off, allowing for errors that all hits share."""
    total = sum(hit.score for hit in hits)
    mass = sum(hit.shift * hit.score for hit in hits) / total
    width = sum(hit.uncertainty * hit.score for hit in hits) / total
    return mass, width * max(0.5, 1 / math.sqrt(len(hits)))


def _evidence(hits: list[Hit]) -> float:
    """Repeated spectra of one precursor repeat its chance matches, so n count as the root of n."""
    repeats: Counter[Molecule] = Counter(hit.molecule for hit in hits)
    return sum(hit.lead / math.sqrt(repeats[hit.molecule]) for hit in hits)


def _is_echo(candidate: Candidate, stronger: Candidate) -> bool:
    difference = candidate.mass - stronger.mass
    isotopes = round(difference / ISOTOPE)
    reach = 1.5 * (candidate.tolerance + stronger.tolerance)
    if abs(isotopes) > 3 or abs(difference - isotopes * ISOTOPE) > reach:
        return False
    share = _KNOWN_ECHO_SHARE if candidate.known_site and not isotopes else _ECHO_SHARE
    return candidate.evidence < share * stronger.evidence


def _is_sum(candidate: Candidate, stronger: Candidate, carried: Collection[float]) -> bool:
    """Side by side, a new modification and a searched one score better as one unknown mass."""
    if candidate.known_site or candidate.evidence >= stronger.evidence:
        return False
    reach = 1.5 * (candidate.tolerance + stronger.tolerance)
    difference = candidate.mass - stronger.mass
    return any(abs(difference - mass) <= reach < abs(mass) for mass in carried)
