"""Groups the screen's hits by mass and residue, and tells which groups stand above the decoys."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.naming import Name
from xlvalidate.audit.mods.score import FULL_PEAK
from xlvalidate.chemistry.constants import ISOTOPE

# How likely a mass, give or take a tolerance, is on each site that is known for it: above 1.
SitePriors = Callable[[float, float], Mapping[str, float]]

# A group that stands out has this many spectra, this many times the evidence of the best decoy
# group, and, as a small run may have no decoy group at all, this much evidence in any case.
_FEWEST_SPECTRA = 3
_DECOY_MARGIN = 2.5
_LEAST_EVIDENCE = 5 * FULL_PEAK
# A mass that nobody knows, on one backbone only, is more often another peptide that resembles it.
_LONE_MARGIN = 3.0
# When the spectra cannot tell, a residue goes before a terminus.
_TERMINUS = 0.85
# Stray hits of a strong modification fall on other residues and isotopes. A group there needs
# this share of the strong one's evidence; less when it is a known site of that mass, and all of
# it at a heavier isotope.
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
    hits: list[tuple[ScreenHit, int]]
    # Other residues and termini that every hit allows as well.
    alternatives: list[str]
    known_site: bool
    # The modification score: the sum of the spectra's regularised scores.
    score: float
    # The summed lead over decoys, with repeated spectra of one backbone discounted.
    evidence: float
    z: float = 0.0
    # Whether it is above the decoys, and no echo of a stronger one.
    stands_out: bool = False
    # One that stands out has either of these, or both.
    advice: str = ""
    explanation: str = ""
    # The modifications that the advice names, each with its site.
    to_search: list[tuple[Name, str]] = field(default_factory=list)

    @property
    def significant(self) -> bool:
        return bool(self.advice)

    @property
    def on_several_sites(self) -> int:
        return sum(bool(hit.sites) for hit, _ in self.hits)

    @property
    def sites(self) -> set[str]:
        """Its residue, and such as "N-term Q" when that mostly ends a peptide."""
        ends = Counter(_termini(hit).get(position) for hit, position in self.hits)
        usual = (end for end, count in ends.items() if end and count > len(self.hits) / 2)
        return {self.residue, *(f"{end} {self.residue}" for end in usual)}

    @property
    def backbones(self) -> int:
        return len({_peptides(hit) for hit, _ in self.hits})


@dataclass(frozen=True)
class Ranking:
    """The candidates and the decoys of a screen, each in order of evidence."""

    candidates: list[Candidate]
    decoys: list[Candidate]
    # The evidence that a candidate needs.
    threshold: float


def rank(hits: Sequence[ScreenHit], priors: SitePriors) -> Ranking:
    modified = [hit for hit in hits if hit.shift]
    candidates = _group([hit for hit in modified if not hit.is_decoy], priors)
    decoys = _group([hit for hit in modified if hit.is_decoy], priors)
    best_decoy = max(map(_weighed, decoys), default=0.0)
    threshold = max(_DECOY_MARGIN * best_decoy, _LEAST_EVIDENCE)
    strong = [c for c in candidates if len(c.hits) >= _FEWEST_SPECTRA and _weighed(c) > threshold]
    for candidate in strong:
        source = next((other for other in strong if _is_echo(candidate, other)), None)
        candidate.stands_out = source is None
        if source:
            candidate.explanation = f"an echo of {source.mass:+.3f} Da on {source.residue}"
    logs = np.log([candidate.score for candidate in candidates])
    if len(logs) > 1 and (deviation := logs.std()) > 1e-9:
        for candidate, z in zip(candidates, (logs - logs.mean()) / deviation, strict=True):
            candidate.z = float(z)
    return Ranking(candidates, decoys, threshold)


def _weighed(candidate: Candidate) -> float:
    is_lone = candidate.backbones == 1 and not candidate.known_site
    return candidate.evidence / (_LONE_MARGIN if is_lone else 1)


def _group(hits: list[ScreenHit], priors: SitePriors) -> list[Candidate]:
    groups = [group for same in _by_mass(hits) for group in _by_residue(same, priors)]
    return sorted(groups, key=lambda group: (-group.evidence, -group.score, group.mass))


def _by_mass(hits: list[ScreenHit]) -> Iterator[list[ScreenHit]]:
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


def _by_residue(hits: list[ScreenHit], priors: SitePriors) -> Iterator[Candidate]:
    """The fewest residues that explain hits of one mass.

    Missing ions leave most spectra with several possible sites. The residue that fits the most
    takes every hit that allows it, and the rest are shared out in the same way.
    """
    known = priors(*_centre(hits))
    left = [(hit, fits) for hit in hits for fits in _choices(hit)]
    while left:
        votes: dict[str, float] = defaultdict(float)
        for hit, fits in left:
            for residue, (fit, _) in fits.items():
                prior = known.get(residue, 1.0) * (_TERMINUS if residue[1:] else 1)
                votes[residue] += hit.score * fit * prior
        residue = max(votes, key=votes.__getitem__)
        taken = [(hit, fits) for hit, fits in left if residue in fits]
        left = [(hit, fits) for hit, fits in left if residue not in fits]
        members = [hit for hit, _ in taken]
        yield Candidate(
            *_centre(members),
            residue,
            [(hit, fits[residue][1]) for hit, fits in taken],
            [other for other in votes if other != residue and all(other in f for _, f in taken)],
            residue in known,
            sum(hit.score for hit in members),
            _evidence([(hit, fits[residue][0]) for hit, fits in taken]),
        )


def _choices(hit: ScreenHit) -> list[dict[str, tuple[float, int]]]:
    """A mass on several kinds of site counts for each of them."""
    kinds = {site.kind: site.position for site in hit.sites}
    return [{kind: (1.0, position)} for kind, position in kinds.items()] or [_fits(hit)]


def _termini(hit: ScreenHit) -> dict[int, str]:
    ends = ((stop - 1, "C-term") for _, stop in hit.molecule.spans)
    return dict((*ends, *((start, "N-term") for start, _ in hit.molecule.spans)))


def _peptides(hit: ScreenHit) -> frozenset[str]:
    """Which of a pair comes first, and where they are linked, makes no other backbone."""
    return frozenset(hit.molecule.peptides)


def _fits(hit: ScreenHit) -> dict[str, tuple[float, int]]:
    """The best fit, and its position, of each residue and terminus that a hit allows."""
    termini = _termini(hit)
    fits: dict[str, tuple[float, int]] = {}
    for position in np.argsort(-hit.fits, kind="stable").tolist():
        if (fit := float(hit.fits[position])) <= 0:
            break
        fits.setdefault(hit.sequence[position], (fit, position))
        if position in termini:
            fits.setdefault(termini[position], (fit, position))
    return fits


def _centre(hits: list[ScreenHit]) -> tuple[float, float]:
    """The mean mass and how far it may be off, allowing for errors that all hits share."""
    total = sum(hit.score for hit in hits)
    mass = sum(hit.shift * hit.score for hit in hits) / total
    width = sum(hit.uncertainty * hit.score for hit in hits) / total
    return mass, width * max(0.5, 1 / math.sqrt(len(hits)))


def _evidence(hits: list[tuple[ScreenHit, float]]) -> float:
    """Each hit's lead counts as far as it fits the residue.

    Repeated spectra of one precursor repeat its chance matches, so n count as the root of n.
    """
    repeats = Counter(_peptides(hit) for hit, _ in hits)
    return sum(hit.lead * fit / math.sqrt(repeats[_peptides(hit)]) for hit, fit in hits)


def _is_echo(candidate: Candidate, stronger: Candidate) -> bool:
    difference = candidate.mass - stronger.mass
    isotopes = round(difference / ISOTOPE)
    reach = 1.5 * (candidate.tolerance + stronger.tolerance)
    if abs(isotopes) > 3 or abs(difference - isotopes * ISOTOPE) > reach:
        return False
    share = _KNOWN_ECHO_SHARE if candidate.known_site else _ECHO_SHARE
    if isotopes:
        share = _ECHO_SHARE if candidate.known_site and isotopes < 0 else 1.0
    return candidate.evidence < share * stronger.evidence
