"""The plots of the screen: score against mass, and annotated spectra."""

from collections.abc import Sequence
from typing import Any

from xlvalidate.reports import plots

Json = dict[str, Any]
# x, y and a label.
Mark = Sequence[Any]

_MOST_LABELS = 16
# A label's letter, as a share of a plot's width and of its height.
_LETTER = (0.017, 0.06)


def _title(candidate: Json) -> str:
    name = candidate["names"][0] if candidate["known_site"] else f"{candidate['mass']:+.3f} Da"
    title = f"{name} on {' '.join(candidate['residues'])}"
    return title if candidate["significant"] else f"{title} (not significant)"


def _legible(marks: Sequence[Mark], width: float, height: float) -> list[Mark]:
    """Those whose labels cover no earlier one, in a plot that spans so much."""
    kept: list[Mark] = []
    for mark in marks:
        if all(
            abs(mark[0] - other[0]) > (len(mark[2]) + len(other[2])) / 2 * _LETTER[0] * width
            or abs(mark[1] - other[1]) > _LETTER[1] * height
            for other in kept
        ):
            kept.append(mark)
    return kept


def score_against_mass(extra: Json) -> str:
    def points(candidates: list[Json]) -> list[tuple[float, float]]:
        return [(one["mass"], one["score"]) for one in candidates]

    scored = [one for one in extra["candidates"] if one["score"] is not None]
    screen = extra.get("screen", {})
    significant = [one for one in scored if one["significant"]]
    marks = [
        (one["mass"], one["score"], f"{one['mass']:+.0f} {' '.join(one['residues'])}")
        for one in significant
    ]
    masses = screen.get("mass_range") or [0, *(one["mass"] for one in scored)]
    tallest = max((mark[1] for mark in marks), default=0)
    legible = _legible(marks, max(masses) - min(masses), tallest)
    labels = {index: mark[2] for index, mark in enumerate(marks) if mark in legible}
    series = [
        plots.Series("decoy backbones", screen.get("decoys", []), muted=True),
        plots.Series("not significant", points([one for one in scored if not one["significant"]])),
        plots.Series("significant", points(significant), labels),
    ]
    axes = plots.Axes("Modification score against mass", "Added mass (Da)", "Modification score")
    return plots.sticks(axes, series)


def spectrum(candidate: Json) -> str:
    peaks = candidate["example"]["peaks"]
    ions = sorted((peak for peak in peaks if peak[2]), key=lambda peak: -peak[1])
    labelled = _legible(ions[:_MOST_LABELS], 1.2 * max(peak[0] for peak in peaks), 100)

    def series(name: str, shifted: bool) -> plots.Series:
        own = [peak for peak in ions if peak[3] == shifted]
        return plots.Series(name, own, {n: p[2] for n, p in enumerate(own) if p in labelled})

    return plots.sticks(
        plots.Axes(_title(candidate), "m/z", "Intensity (%)"),
        [
            plots.Series("unexplained", [peak for peak in peaks if not peak[2]], muted=True),
            series("ion without the mass", False),
            series("ion that carries it", True),
        ],
    )
