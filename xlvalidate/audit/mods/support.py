"""Sums the verdicts per modification, so that one that is systematically unsupported shows."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from xlvalidate.audit.mods.matches import PassingMatch
from xlvalidate.audit.mods.molecule import SiteMass
from xlvalidate.audit.mods.rivals import Verdict

# A modification stands out when half of its matches are in doubt, and luck would give that many
# this rarely, were they in doubt as often as the unmodified ones or at the least rate below.
_LUCK = 0.01
_LEAST_RATE = 0.05
_FEWEST_DOUBTED = 3
# Even right pairs often have a short peptide with few ions.
_WEAK_RATE = 0.2


@dataclass
class Support:
    """The matches that carry one modification, or none."""

    name: str = ""
    mass: float = 0.0
    residues: set[str] = field(default_factory=set)
    matches: int = 0
    unsupported: int = 0
    rival_preferred: int = 0
    # Unsupported, or with a preferred rival, or both.
    doubted: int = 0
    localised: int = 0
    score_sum: float = 0.0
    shuffled_sum: float = 0.0
    first_doubted: PassingMatch | None = None

    def add(self, match: PassingMatch, verdict: Verdict, own: Iterable[SiteMass] = ()) -> None:
        own = set(own)
        unsupported = verdict.unsupported or not own.isdisjoint(verdict.on_weak_peptide)
        beaten = any(own.intersection(rival.changed) for rival in verdict.preferred)
        self.matches += 1
        self.unsupported += unsupported
        self.rival_preferred += beaten
        self.score_sum += verdict.score
        self.shuffled_sum += verdict.shuffled_mean
        if unsupported or beaten:
            self.doubted += 1
            self.first_doubted = self.first_doubted or match
        elif own and own.issubset(verdict.localised):
            self.localised += 1

    def stands_out(self, unmodified: "Support") -> bool:
        rate = max(unmodified.doubted / (unmodified.matches + 1), _LEAST_RATE)
        return _is_many(self.doubted, self.matches, rate)


@dataclass
class PairSupport:
    """A sample of the pairs, modified or not, with each peptide shuffled by itself."""

    tested: int = 0
    weak: int = 0
    first_weak: PassingMatch | None = None

    def add(self, match: PassingMatch, is_weak: bool) -> None:
        self.tested += 1
        if is_weak:
            self.weak += 1
            self.first_weak = self.first_weak or match

    @property
    def stands_out(self) -> bool:
        return _is_many(self.weak, self.tested, _WEAK_RATE)


class SupportTable:
    """The `Support` of each modification, beside that of unmodified matches and of pairs."""

    def __init__(self) -> None:
        self.unmodified = Support()
        self.pairs = PairSupport()
        # How many matches with a variable modification were judged.
        self.audited = 0
        self._modified: dict[tuple[str, float], Support] = {}

    @property
    def modified(self) -> list[Support]:
        """The support of each modification, the most doubted first."""
        return sorted(self._modified.values(), key=lambda it: (-it.doubted / it.matches, it.mass))

    def add(self, match: PassingMatch, verdict: Verdict) -> None:
        assert match.molecule
        kinds: dict[tuple[str, float], list[SiteMass]] = {}
        for one in match.molecule.variable:
            kinds.setdefault((one.name, round(one.mass, 2)), []).append(one)
        if kinds:
            self.audited += 1
        else:
            self.unmodified.add(match, verdict)
        for key, own in kinds.items():
            support = self._modified.setdefault(key, Support(own[0].name, own[0].mass))
            support.residues.update(m.terminus or match.molecule.sequence[m.position] for m in own)
            support.add(match, verdict, own)


def _is_many(doubted: int, matches: int, rate: float) -> bool:
    is_half = doubted >= max(_FEWEST_DOUBTED, matches / 2)
    return is_half and _binomial_tail(doubted, matches, rate) < _LUCK


def _binomial_tail(least: int, trials: int, rate: float) -> float:
    def log_term(k: int) -> float:
        ways = math.lgamma(trials + 1) - math.lgamma(k + 1) - math.lgamma(trials - k + 1)
        return ways + k * math.log(rate) + (trials - k) * math.log1p(-rate)

    return sum(math.exp(log_term(k)) for k in range(least, trials + 1))
