"""Whether the decoys that were counted can be taken at their word."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from xlvalidate.audit.fdr.claims import CUSTOMARY, Claim, more_dd_than_td
from xlvalidate.audit.fdr.records import LINKS, SELF, Csm, Doubt, Results
from xlvalidate.audit.fdr.recount import Levels, count, pooled, units
from xlvalidate.audit.fdr.request import Request

# Were only one in ten of the failing matches a decoy, so many would hold none once in 70 times.
_MANY_FAILING = 40


def doubt_decoys(
    results: Results, request: Request, counted: list[Csm], levels: Levels, claims: Sequence[Claim]
) -> Iterator[Doubt]:
    which = "of rank 1" if request.all else "that passes"
    by_link = levels["csm"]
    if not counted:
        first_rank = sum(csm.first_rank for csm in results.csms)
        others = f", though {first_rank:,} have rank 1" if first_rank else ""
        yield Doubt("no-crosslinks", {"which": which, "others": others})
    elif not pooled(by_link).decoys:
        claim = claims[0] if claims else Claim("csm", CUSTOMARY, by_link)
        if (why := _why_missing(results, counted, claim)) is not None:
            yield Doubt("no-decoys", {"which": which, "others": why})
    yield from more_dd_than_td(by_link, claims)
    # Pairing matters only to self links, and to the filters.
    if results.unknown_mark and (by_link[SELF].tt or request.filter):
        yield Doubt("decoys-unpaired", {"named": results.unknown_mark})


def _why_missing(results: Results, counted: list[Csm], claim: Claim) -> str | None:
    """None where a sound result may well count no decoy; else a remark, which may be empty."""
    if results.unmarked:
        return f" ({results.unmarked} is named like one, but isDecoy is not set)"
    if stripped := _failing_targets_only(results):
        return f", nor is any of the {stripped:,} that fail"
    failing = [csm for csm in results.csms if csm.pair.decoys and csm.first_rank]
    if not _decoys_were_failed(results, counted):
        too_small_for_one = (claim.judged.upper_bound or 1.0) > claim.threshold
        all_score_worse = failing and all(csm.score is not None for csm in (*failing, *counted))
        if too_small_for_one or all_score_worse:
            return None
    rest = pooled(count(units(failing, "csm"))).decoys
    return f" (decoys of rank 1 that do not pass: {rest:,}; --all counts them)" if rest else ""


def _failing_targets_only(results: Results) -> int:
    """The matches that fail, where they are so many that a decoy must have been among them."""
    if any(csm.pair.decoys for csm in results.csms):
        return 0
    failing = len(units([csm for csm in results.csms if csm.first_rank and not csm.passes], "csm"))
    return failing if failing >= _MANY_FAILING else 0


def _decoys_were_failed(results: Results, counted: Sequence[Csm]) -> bool:
    """Whether no decoy is counted, though some score as well as targets that are."""
    if results.score is None or any(csm.pair.decoys for csm in counted):
        return False
    sign = 1 if results.score.higher_is_better else -1
    worst: dict[str, float] = {}
    for csm in counted:
        if csm.score is not None:
            worst[csm.pair.link] = min(sign * csm.score, worst.get(csm.pair.link, float("inf")))
    return any(
        sign * csm.score >= worst.get(csm.pair.link, float("inf"))
        for csm in results.csms
        if csm.pair.decoys and csm.first_rank and csm.score is not None
    )


def blind_links(results: Results, counted: Sequence[Csm]) -> Collection[str]:
    """The links whose decoys are known to be missing from the count."""
    if results.unmarked or _failing_targets_only(results) or _decoys_were_failed(results, counted):
        return (*LINKS, "pooled")
    return (SELF,) if results.unknown_mark else ()


def withhold_bounds(figures: Any, links: Collection[str], blind: bool = False) -> None:
    """Remove from JSON figures the upper bounds of these links, where there is no estimate."""
    if not links:
        return
    if isinstance(figures, list):
        for value in figures:
            withhold_bounds(value, links, blind)
    elif isinstance(figures, dict):
        if blind and "upper_bound" in figures and figures["fdr"] is None:
            figures["upper_bound"] = None
        for key, value in figures.items():
            withhold_bounds(value, links, blind or key in links)
