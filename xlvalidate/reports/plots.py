"""Small plots as inline SVG. Each function returns Markup; `report.css` gives the colours."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from xlvalidate.reports import templating

Point = Sequence[float]

_WIDTH, _HEIGHT = 480, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 464, 18, 224


@dataclass(frozen=True)
class Series:
    """Points of one colour. `labels` writes a text above some of them, by their index."""

    name: str
    points: Sequence[Point]
    labels: dict[int, str] = field(default_factory=dict)
    # Grey, and behind the others: unexplained peaks, a null distribution.
    muted: bool = False


@dataclass(frozen=True)
class Axes:
    """A plot's words, and dashed guides such as a threshold."""

    title: str
    x_label: str
    y_label: str
    x_guides: Sequence[float] = ()
    y_guides: Sequence[float] = ()


def histogram(axes: Axes, series: Sequence[Series], bin_width: float) -> str:
    """A histogram of points given as (bin centre, count). Several series are outlines."""
    return _plot("bars" if len(series) == 1 else "outlines", axes, series, bin_width)


def lines(axes: Axes, series: Sequence[Series]) -> str:
    return _plot("line", axes, series)


def scatter(axes: Axes, series: Sequence[Series]) -> str:
    return _plot("dots", axes, series)


def sticks(axes: Axes, series: Sequence[Series]) -> str:
    """A line from zero to each point, as in a spectrum."""
    return _plot("sticks", axes, series)


class _Scale:
    """Maps values to pixels, over a range that ends on round numbers."""

    def __init__(self, values: Iterable[float], start: int, end: int, whole: bool = False) -> None:
        known = list(values) or [0]
        low, high = min(known), max(known)
        if high - low <= 1e-9 * max(abs(high), 1e-9):
            high = low + max(1, abs(low))
        rough = (high - low) / 6
        magnitude = 10.0 ** math.floor(math.log10(rough))
        step = next(m * magnitude for m in (1, 2, 5, 10) if m * magnitude >= rough * 0.999)
        step = max(step, 1) if whole else step
        steps = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
        self._low = steps[0] * step
        self._start = start
        self._factor = (end - start) / ((len(steps) - 1) * step)
        self.ticks = [(self(n * step), f"{n * step:,.10g}") for n in steps]

    def __call__(self, value: float) -> float:
        return round(self._start + (value - self._low) * self._factor, 1)


def _is_finite(point: Point) -> bool:
    # JSON holds null where a value was not finite.
    return all(value is not None and abs(value) < 1e100 for value in point[:2])


def _plot(kind: str, axes: Axes, series: Sequence[Series], bin_width: float = 0) -> str:
    points = [point for one in series for point in one.points if _is_finite(point)]
    if not points:
        return ""
    edges = [point[0] + side * bin_width / 2 for point in points for side in (-1, 1)]
    heights = [point[1] for point in points]
    x = _Scale([*edges, *axes.x_guides], _LEFT, _RIGHT)
    y = _Scale([0, *heights, *axes.y_guides], _BOTTOM, _TOP, all(h == int(h) for h in heights))
    colours = (f"s{number % 6}" for number in range(len(series)))
    drawn = [
        {
            "name": one.name,
            "colour": "muted" if one.muted else next(colours),
            "path": _path(kind, list(filter(_is_finite, one.points)), x, y, bin_width),
            "labels": [
                (x(one.points[index][0]), y(one.points[index][1]), text)
                for index, text in one.labels.items()
                if _is_finite(one.points[index])
            ],
        }
        for one in sorted(series, key=lambda one: not one.muted)
    ]
    frame = {"left": _LEFT, "right": _RIGHT, "top": _TOP, "bottom": _BOTTOM}
    return templating.render(
        "plot.html", kind=kind, axes=axes, series=drawn, x=x, y=y, size=(_WIDTH, _HEIGHT), **frame
    )


def _path(kind: str, points: list[Point], x: _Scale, y: _Scale, bin_width: float) -> str:
    if kind == "line":
        # The closing step of no length makes a lone point visible.
        return "".join(f"{'L' if n else 'M'}{x(p[0])} {y(p[1])}" for n, p in enumerate(points)) + (
            "h0" if points else ""
        )
    if kind == "dots":
        return "".join(dict.fromkeys(f"M{x(p[0])} {y(p[1])}h0" for p in points))
    if kind == "sticks":
        return "".join(f"M{x(p[0])} {y(0)}V{y(p[1])}" for p in points)
    half = bin_width / 2
    return "".join(
        f"M{x(p[0] - half)} {y(0)}V{y(p[1])}H{x(p[0] + half)}V{y(0)}z" for p in points if p[1]
    )
