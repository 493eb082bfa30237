"""Hold the recount against the thresholds that the file declares."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from xlvalidate.audit.fdr.estimates import Counts
from xlvalidate.audit.fdr.records import HETEROMERIC, LEVELS, LINKS, SELF, Csm, Doubt
from xlvalidate.audit.fdr.recount import ByLink, Levels, count, links_to_dict, pooled, units
from xlvalidate.audit.fdr.wording import describe
from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.text import percent

# The yardstick for heteromeric links in a file that declares no FDR.
CUSTOMARY = 0.05
# "Far above" a threshold is this many times it.
_FAR = 2
_ENOUGH_DECOYS = 10


@dataclass(frozen=True)
class Claim:
    """A declared FDR, with the count of what the file accepts at its level."""

    level: str
    threshold: float
    counts: ByLink

    def to_dict(self) -> dict[str, Any]:
        return {
            "level": self.level,
            "threshold": self.threshold,
            "pooled": pooled(self.counts).to_dict(),
            **links_to_dict(self.counts),
        }


def claims_of(
    thresholds: dict[str, float], passing: Sequence[Csm], listed: dict[str, list[tuple[str, int]]]
) -> list[Claim]:
    """`passThreshold` speaks of the match alone: a file may reject more at the higher levels."""
    accepted = [csm for csm in passing if csm.pair_passes]
    claims = []
    for level in filter(thresholds.__contains__, LEVELS):
        if level in listed:
            n = Counter(listed[level])
            counts = {link: Counts(n[link, 0], n[link, 1], n[link, 2]) for link in LINKS}
        else:
            counts = count(units(passing if level == "csm" else accepted, level))
        claims.append(Claim(level, thresholds[level], counts))
    return claims


def judge(claims: Sequence[Claim], passing: Levels, separately: bool) -> Iterator[Doubt]:
    for claim in claims:
        yield from _above(claim, separately)
    if not claims:
        yield from _hidden_by_pooling(Claim("csm", CUSTOMARY, passing["csm"]), "customary")
    elif claims[0].level == "csm" and claims[-1].level in ("csm", "peptide_pair"):
        yield from _protein_pairs(claims[0], passing["protein_pair"][HETEROMERIC])
    # The higher levels have fewer decoys still: one such fault says it all.
    yield from islice((fault for c in claims for fault in _too_few_decoys(c, separately)), 1)


def _fault(name: str, claim: Claim, link: str | None, **values: object) -> Doubt:
    counts = claim.counts[link] if link else pooled(claim.counts)
    shared = {
        "units": f"{link} {UNITS[claim.level]}" if link else UNITS[claim.level],
        "threshold": percent(claim.threshold),
        **describe(counts),
    }
    return Doubt(name, shared | values, claim.level)


def _above(claim: Claim, separately: bool) -> Iterator[Doubt]:
    if pooled(claim.counts).clearly_above(claim.threshold):
        yield _fault("above-threshold", claim, None)
        return
    if separately and claim.counts[SELF].clearly_above(claim.threshold):
        yield _fault("above-threshold", claim, SELF)
    yield from _hidden_by_pooling(claim, "declared")


def _hidden_by_pooling(claim: Claim, basis: str) -> Iterator[Doubt]:
    both = pooled(claim.counts)
    if claim.counts[HETEROMERIC].clearly_above(claim.threshold) and not both.clearly_above(
        claim.threshold
    ):
        together = percent(max(both.td - both.dd, 0) / both.tt)
        yield _fault("heteromeric-hidden", claim, HETEROMERIC, pooled=together, basis=basis)


def _protein_pairs(claim: Claim, interactions: Counts) -> Iterator[Doubt]:
    # Self pairs are left out: their targets stop at one per protein, and are no interactions.
    if interactions.clearly_above(_FAR * claim.threshold):
        values = {"threshold": percent(claim.threshold), **describe(interactions)}
        yield Doubt("protein-pairs-high", values, claim.level)


def _too_few_decoys(claim: Claim, separately: bool) -> Iterator[Doubt]:
    both = pooled(claim.counts)
    if both.interval is None or both.clearly_above(claim.threshold):
        return
    if both.decoys / both.repeats < _ENOUGH_DECOYS and both.interval[1] > _FAR * claim.threshold:
        why = f"the FDR may be as high as {percent(both.interval[1])}"
        yield _fault("few-decoys", claim, None, why=why)
    elif separately:
        for link, counts in claim.counts.items():
            if 0 < counts.tt * claim.threshold < 1 and not counts.clearly_above(claim.threshold):
                why = f"a single decoy is worth {percent(1 / counts.tt)}"
                yield _fault("few-decoys", claim, link, why=why)
