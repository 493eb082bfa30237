"""What follows from ranking matches by score: the cut-off for an FDR, and the data of plots."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import floor, log10
from operator import attrgetter
from typing import Any, cast

from xlvalidate.audit.fdr.estimates import Counts
from xlvalidate.audit.fdr.records import CLASSES, LINKS, Csm, Score
from xlvalidate.audit.fdr.recount import units

_BINS = 40
_CURVE_POINTS = 100


def ranked(csms: Iterable[Csm], score: Score | None) -> list[Csm]:
    """The matches by score: best first, and those with no score last."""
    csms = list(csms)
    scored = [csm for csm in csms if csm.score is not None]
    scored.sort(key=attrgetter("score"), reverse=score is not None and score.higher_is_better)
    return scored + [csm for csm in csms if csm.score is None]


def _running(best_first: Iterable[Csm], link: str) -> Iterator[tuple[float, int, int, int]]:
    """Each score, with the TT, TD and DD that reach it. No cut-off can part a tie."""
    totals = [0, 0, 0]
    scored = (csm for csm in best_first if csm.pair.link == link and csm.score is not None)
    for score, tied in groupby(scored, attrgetter("score")):
        for csm in tied:
            totals[csm.pair.decoys] += 1
        yield score, totals[0], totals[1], totals[2]


def cut_offs(best_first: Sequence[Csm], level: str, fdr: float) -> dict[str, float | None]:
    """For each link, the worst score at which the units of `level` stay within `fdr`."""
    best = units(best_first, level)
    found: dict[str, float | None] = dict.fromkeys(LINKS)
    for link in LINKS:
        for score, tt, td, dd in _running(best, link):
            if Counts(tt, td, dd).within(fdr):
                found[link] = score
    return found


def survivors(
    best_first: Sequence[Csm], score: Score, limits: dict[str, float | None]
) -> list[Csm]:
    return [
        csm
        for csm in best_first
        if (limit := limits[csm.pair.link]) is not None and score.reaches(csm.score, limit)
    ]


def worst_scores(best_first: Sequence[Csm]) -> dict[str, float]:
    """For each kind of link among these matches, its worst score."""
    return {csm.pair.link: csm.score for csm in best_first if csm.score is not None}


def plot_data(best_first: Sequence[Csm]) -> dict[str, Any] | None:
    """Histograms, and FDR against score, of the unique CSMs."""
    best = [csm for csm in units(best_first, "csm") if csm.score is not None]
    if not best:
        return None
    values = cast("list[float]", [csm.score for csm in best])
    low, high = sorted((values[0], values[-1]))
    # E-values and probabilities span many powers of ten.
    logarithmic = low > 0 and values[len(values) // 2] < high / 1000
    scale = log10 if logarithmic else float
    start = scale(low)
    width = scale(high) / _BINS - start / _BINS or 1.0
    bins = Counter(
        (csm.pair.link, csm.pair.decoys, min(floor(scale(v) / width - start / width), _BINS - 1))
        for csm, v in zip(best, values, strict=True)
    )
    data: dict[str, Any] = {"logarithmic": logarithmic, "bin_width": _short(width)}
    for link in LINKS:
        data[link] = {
            name: [
                [_short(start + (index + 0.5) * width), bins[link, decoys, index]]
                for index in range(_BINS)
                if bins[link, decoys, index]
            ]
            for decoys, name in enumerate(CLASSES)
        }
        steps = list(_running(best, link))
        every = len(steps) // _CURVE_POINTS + 1
        data[link]["fdr"] = [
            [_short(scale(score)), _short(fdr)]
            for score, tt, td, dd in steps[::-every]
            if (fdr := Counts(tt, td, dd).fdr) is not None
        ]
    return data


def _short(value: float) -> float:
    return float(f"{value:.6g}")
