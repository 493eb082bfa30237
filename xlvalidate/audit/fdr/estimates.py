"""Target and decoy counts, and how far they can be trusted."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import hypot, sqrt
from typing import Any

# Of a two-sided 95% interval.
_Z = 1.959964
# Up to one wrong match, and to this share of the TT, a contradiction among the decoys is no matter.
_NEGLIGIBLE = 0.01


def _poisson_limits(count: float) -> tuple[float, float]:
    """Byar's approximation to the exact limits of a Poisson mean."""

    def limit(n: float, z: float) -> float:
        return n * max(0.0, 1 - 1 / (9 * n) + z / (3 * sqrt(n))) ** 3

    return limit(count, -_Z) if count else 0.0, limit(count + 1, _Z)


def difference_limits(plus: int, minus: int, repeats: float = 1) -> tuple[float, float]:
    """A 95% interval of the difference of two counts, recovered from the limits of each (MOVER).

    Events that come `repeats` at a time tell only as much as that many times fewer.
    """
    a, b = plus / repeats, minus / repeats
    (a_low, a_high), (b_low, b_high) = _poisson_limits(a), _poisson_limits(b)
    low = a - b - hypot(a - a_low, b_high - b)
    high = a - b + hypot(a_high - a, b - b_low)
    return low * repeats, high * repeats


def repeats_of(sizes: Iterable[int]) -> float:
    """How many times wider the variance of a count is when its events come in these clusters."""
    clusters = list(sizes)
    return sum(size * size for size in clusters) / sum(clusters) if clusters else 1.0


@dataclass(frozen=True)
class Counts:
    """The numbers of TT, TD and DD matches, and the FDR and bounds that follow from them."""

    tt: int = 0
    td: int = 0
    dd: int = 0
    # One wrong peptide pair may be matched at several charges: see `repeats_of`.
    repeats: float = 1.0

    def __add__(self, other: "Counts") -> "Counts":
        decoys = self.decoys + other.decoys
        weighted = self.repeats * self.decoys + other.repeats * other.decoys
        repeats = weighted / decoys if decoys else max(self.repeats, other.repeats)
        return Counts(self.tt + other.tt, self.td + other.td, self.dd + other.dd, repeats)

    @property
    def decoys(self) -> int:
        return self.td + self.dd

    @property
    def true_positives(self) -> int:
        return self.tt - (self.td - self.dd)

    @property
    def possible_true_positives(self) -> int:
        """The estimated true positives, kept between none and all of the TT."""
        return min(max(self.true_positives, 0), self.tt)

    @property
    def wrong_by_all_decoys(self) -> float:
        """An estimate of the wrong TT from the number of all decoys.

        Chance gives at most three decoy matches for each wrong TT: two TD and a DD.
        """
        return self.decoys / 3

    @property
    def _fewest_wrong(self) -> float:
        """The lower limit of `wrong_by_all_decoys`."""
        return _poisson_limits(self.decoys / self.repeats)[0] * self.repeats / 3

    @property
    def contradictory(self) -> bool:
        """Whether DD exceeds TD, or so nearly that TD - DD is belied by the number of decoys."""
        wrong = self.td - self.dd
        return wrong < 0 or self._fewest_wrong > max(2 * wrong, min(1, _NEGLIGIBLE * self.tt))

    @property
    def fdr(self) -> float | None:
        """The estimated FDR. None with nothing to estimate, or if the decoys cannot."""
        if not self.tt or not self.decoys or self.contradictory:
            return None
        return min((self.td - self.dd) / self.tt, 1.0)

    @property
    def interval(self) -> tuple[float, float] | None:
        if (fdr := self.fdr) is None:
            return None
        low, high = difference_limits(self.td, self.dd, self.repeats)
        return min(max(low, self._fewest_wrong) / self.tt, fdr), min(high / self.tt, 1.0)

    @property
    def lower_bound(self) -> float:
        """What the FDR is at least, even where there is no estimate."""
        if interval := self.interval:
            return interval[0]
        return min(self._fewest_wrong / self.tt, 1.0) if self.tt else 0.0

    @property
    def upper_bound(self) -> float | None:
        """What the FDR is at most, even with no decoy. Contradictory decoys give no bound."""
        if not self.tt or self.contradictory:
            return None
        return min(difference_limits(self.td, self.dd, self.repeats)[1] / self.tt, 1.0)

    def clearly_above(self, threshold: float) -> bool:
        return self.lower_bound > threshold

    def within(self, threshold: float) -> bool:
        return bool(self.tt) and not self.contradictory and (self.fdr or 0) <= threshold

    def to_dict(self) -> dict[str, Any]:
        interval, upper_bound = self.interval, self.upper_bound
        return {
            "TT": self.tt,
            "TD": self.td,
            "DD": self.dd,
            "fdr": self.fdr,
            "etp": self.true_positives,
            "interval": [round(limit, 6) for limit in interval] if interval else None,
            "upper_bound": None if upper_bound is None else round(upper_bound, 6),
        }
