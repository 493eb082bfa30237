"""Hold the recount against the thresholds that the file declares."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any

from xlvalidate.audit.fdr.estimates import Counts
from xlvalidate.audit.fdr.records import HETEROMERIC, LEVELS, LINKS, SELF, Csm, Doubt
from xlvalidate.audit.fdr.recount import (
    ByLink,
    Levels,
    count,
    count_unmerged,
    pooled,
    pooled_to_dict,
    units,
)
from xlvalidate.audit.fdr.wording import describe
from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.text import percent

# The yardstick for heteromeric links in a file that declares no FDR.
CUSTOMARY = 0.05
# "Far above" a threshold is this many times it.
_FAR = 2
_ENOUGH_DECOYS = 10
# A union is worse than its files when its FDR is this many times the highest of theirs.
_WORSE = 1.25


@dataclass(frozen=True)
class Claim:
    """A declared FDR, with the count of what the file accepts at its level."""

    level: str
    threshold: float
    counts: ByLink
    # At the level of CSMs, the count before any merging: the figure that most authors claim.
    unmerged: Counts | None = None
    # The highest FDR of a study's files, where it is their union that is above the claim.
    worst_file: float | None = None

    @property
    def link(self) -> str | None:
        """The kind of link that the claim is about, or None for all.

        Self protein pairs are no interactions, and their targets stop at one per protein.
        """
        return HETEROMERIC if self.level == "protein_pair" else None

    @property
    def judged(self) -> Counts:
        return self.counts[self.link] if self.link else pooled(self.counts)

    def outcome(self, separately: bool) -> str:
        judged = self.judged
        if any(_above(self, separately)):
            return "above"
        if not judged.tt:
            return "no links"
        if judged.contradictory or any(_more_dd(self)):
            return "no estimate"
        if not judged.decoys:
            return "no decoys"
        return "met" if judged.within(self.threshold) else "within noise"

    def _link_above(self, separately: bool) -> str | None:
        """The kind of link that is clearly above the claim, where all links together are not."""
        if self.link or self.judged.clearly_above(self.threshold):
            return None
        links = (HETEROMERIC, SELF) if separately else (HETEROMERIC,)
        return next((it for it in links if self.counts[it].clearly_above(self.threshold)), None)

    def to_dict(self, separately: bool) -> dict[str, Any]:
        return {
            "level": self.level,
            "threshold": self.threshold,
            "about": self.link or "pooled",
            "outcome": self.outcome(separately),
            **pooled_to_dict(self.counts),
            **({"link_above": link} if (link := self._link_above(separately)) else {}),
            **({"unmerged": self.unmerged.to_dict()} if self.unmerged else {}),
            **({} if self.worst_file is None else {"worst_file": self.worst_file}),
        }


def claims_of(
    thresholds: dict[str, float], passing: Sequence[Csm], listed: dict[str, list[tuple[str, int]]]
) -> list[Claim]:
    """A claim for each level at which the file declares an FDR.

    `passThreshold` speaks of the match alone: a file may reject more at the higher levels.
    """
    accepted = [csm for csm in passing if csm.pair_passes]
    claims = []
    for level in filter(thresholds.__contains__, LEVELS):
        if level in listed:
            n = Counter(listed[level])
            counts = {link: Counts(n[link, 0], n[link, 1], n[link, 2]) for link in LINKS}
        else:
            counts = count(units(passing if level == "csm" else accepted, level))
        unmerged = pooled(count_unmerged(passing)) if level == "csm" else None
        claims.append(Claim(level, thresholds[level], counts, unmerged))
    return claims


def beside_its_files(claim: Claim, files: Sequence[Sequence[Csm]]) -> Claim:
    """A study's claim, with `worst_file` if joining the files' passing matches made it worse."""
    union = claim.judged.fdr
    if not files or union is None or union <= claim.threshold:
        return claim
    alone = [claims_of({claim.level: claim.threshold}, csms, {})[0].judged for csms in files]
    if any(counts.decoys and counts.fdr is None for counts in alone):
        return claim
    worst = max(counts.fdr or 0 for counts in alone)
    return replace(claim, worst_file=worst) if union >= _WORSE * worst else claim


def judge(claims: Sequence[Claim], passing: Levels, separately: bool) -> Iterator[Doubt]:
    for claim in claims:
        yield from _above(claim, separately)
    yield from islice((fault for c in claims for fault in _dd_near_td(c, separately)), 1)
    if not claims:
        yield from _hidden_by_pooling(Claim("csm", CUSTOMARY, passing["csm"]), "customary")
    elif claims[0].level == "csm" and claims[-1].level in ("csm", "peptide_pair"):
        yield from _protein_pairs(claims[0], passing["protein_pair"][HETEROMERIC])
    # The higher levels have fewer decoys still: one such fault says it all.
    doubts = (fault for c in claims for fault in _too_few_decoys(c, separately))
    yield from islice(chain(_worse_than_its_files(claims), doubts), 1)


def _fault(name: str, claim: Claim, link: str | None, **values: object) -> Doubt:
    counts = claim.counts[link] if link else pooled(claim.counts)
    shared = {
        "units": f"{link} {UNITS[claim.level]}" if link else UNITS[claim.level],
        "threshold": percent(claim.threshold),
        "unmerged": "",
        **describe(counts),
    }
    return Doubt(name, shared | values, claim.level)


def _above(claim: Claim, separately: bool) -> Iterator[Doubt]:
    if claim.judged.clearly_above(claim.threshold):
        yield _fault("above-threshold", claim, claim.link, unmerged=_met_unmerged(claim))
        return
    if claim.link:
        return
    if separately and claim.counts[SELF].clearly_above(claim.threshold):
        yield _fault("above-threshold", claim, SELF)
    yield from _hidden_by_pooling(claim, "declared")


def _worse_than_its_files(claims: Sequence[Claim]) -> Iterator[Doubt]:
    for claim in claims:
        if claim.worst_file is not None:
            yield _fault("union-above", claim, claim.link, alone=percent(claim.worst_file))


def _met_unmerged(claim: Claim) -> str:
    """The likeliest cause of a claim that fails."""
    if claim.unmerged and claim.unmerged.within(claim.threshold) and claim.unmerged.fdr:
        return f" Before repeated matches are merged it is {percent(claim.unmerged.fdr)}."
    return ""


def _more_dd(claim: Claim) -> Iterator[str]:
    links = [claim.link] if claim.link else LINKS
    return (link for link in links if claim.counts[link].dd > claim.counts[link].td)


def more_dd_than_td(counted: ByLink, claims: Sequence[Claim]) -> Iterator[Doubt]:
    """Yield a doubt for each kind of link that has more DD than TD.

    For each link once: among the unique CSMs, or else at a level that is claimed.
    """
    found = {link: ("csm", counts) for link, counts in counted.items() if counts.dd > counts.td}
    for claim in claims:
        for link in _more_dd(claim):
            found.setdefault(link, (claim.level, claim.counts[link]))
    for link, (level, counts) in found.items():
        yield Doubt("dd-exceeds-td", {"link": link, "units": UNITS[level], **describe(counts)})


def _dd_near_td(claim: Claim, separately: bool) -> Iterator[Doubt]:
    """No estimate, and more decoys than the claim allows for, though not clearly more."""
    counts = claim.judged
    if (
        counts.tt
        and counts.contradictory
        and not any((*_more_dd(claim), *_above(claim, separately)))
    ):
        share = counts.wrong_by_all_decoys / counts.tt
        if share > claim.threshold:
            yield _fault("dd-near-td", claim, claim.link, share=percent(min(share, 1)))


def _hidden_by_pooling(claim: Claim, basis: str) -> Iterator[Doubt]:
    both = pooled(claim.counts)
    if claim.counts[HETEROMERIC].clearly_above(claim.threshold) and not both.clearly_above(
        claim.threshold
    ):
        together = "no estimate" if both.fdr is None else percent(both.fdr)
        yield _fault("heteromeric-hidden", claim, HETEROMERIC, pooled=together, basis=basis)


def _protein_pairs(claim: Claim, interactions: Counts) -> Iterator[Doubt]:
    if interactions.clearly_above(_FAR * claim.threshold):
        values = {"threshold": percent(claim.threshold), **describe(interactions)}
        yield Doubt("protein-pairs-high", values, claim.level)


def _too_few_decoys(claim: Claim, separately: bool) -> Iterator[Doubt]:
    """An estimate above the claim, from too few decoys to tell whether that is chance."""
    for link in LINKS if separately and not claim.link else [claim.link]:
        counts = claim.counts[link] if link else claim.judged
        fdr, bound = counts.fdr, counts.upper_bound
        if fdr is None or bound is None or counts.decoys / counts.repeats >= _ENOUGH_DECOYS:
            continue
        if counts.lower_bound <= claim.threshold < fdr and bound > _FAR * claim.threshold:
            why = f"the FDR reads {percent(fdr)}, and may be as high as {percent(bound)}"
            yield _fault("few-decoys", claim, link, why=why)
