"""The true-positive test: a sound filter cannot raise the estimated true positives."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from typing import Any

from xlvalidate.audit.fdr.estimates import Counts
from xlvalidate.audit.fdr.records import LINKS, Csm
from xlvalidate.audit.fdr.recount import count, units

# One-sided 1%.
_Z = 2.326348
# What a TT, a TD and a DD match each add to TT - (TD - DD).
_WORTH = (1, -1, 1)


@dataclass(frozen=True)
class FilterEffect:
    """The counts before and after a filter, and whether it gained more than noise allows."""

    before: Counts
    after: Counts
    # The standard deviation of the gain.
    noise: float

    @property
    def gain(self) -> int:
        """The rise in estimated true positives. One from below zero to zero is no rise."""
        return self.after.possible_true_positives - self.before.possible_true_positives

    @property
    def failed(self) -> bool:
        return self.gain > _Z * self.noise

    def to_dict(self) -> dict[str, Any]:
        return {
            "before": self.before.to_dict(),
            "after": self.after.to_dict(),
            "gain": self.gain,
            "noise": round(self.noise, 3),
            "failed": self.failed,
        }


def compare(before: Sequence[Csm], after: Sequence[Csm]) -> dict[str, FilterEffect]:
    """The change in unique CSMs, by link.

    What both sides share adds no noise, so only the peptide pairs that differ are weighed.
    """
    before, after = units(before, "csm"), units(after, "csm")
    gains: dict[str, Counter[object]] = {link: Counter() for link in LINKS}
    for sign, csms in ((-1, before), (1, after)):
        for csm in csms:
            pair = csm.pair
            gains[pair.link][pair.content] += sign * _WORTH[pair.decoys]
    old, new = count(before), count(after)
    return {
        link: FilterEffect(
            old[link], new[link], sqrt(sum(gain**2 for gain in gains[link].values()))
        )
        for link in LINKS
    }


def not_among(after: Sequence[Csm], before: Sequence[Csm]) -> int:
    """How many peptide pairs are new. A filter adds none."""
    return len({csm.pair.content for csm in after} - {csm.pair.content for csm in before})
