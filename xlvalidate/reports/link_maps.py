"""Pictures of residue pairs on their proteins: self links as arcs, heteromeric ones in a circle."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlvalidate.core.text import brief, plural
from xlvalidate.reports import templating

MOST_BARS, MOST_IN_CIRCLE = 6, 16
# More lines would only make a picture darker and the page larger.
_MOST_LINES = 1500
_WIDTH, _ROW, _ARC, _RADIUS = 440, 78, 46, 128
_GAP = math.radians(4)
_LONGEST_LABEL = 11


class Link(NamedTuple):
    """A residue pair, by the protein and the position of each end."""

    kind: str
    protein: str
    position: int
    other: str
    other_position: int


class Label(NamedTuple):
    """The name of a protein, and where it stands in a picture."""

    x: float
    y: float
    text: str
    anchor: str = "start"
    # Shown when the pointer rests on it.
    title: str = ""
    # In degrees, clockwise.
    turn: float = 0


class Picture(NamedTuple):
    """One figure, with the SVG paths of its proteins and of its links."""

    title: str
    colour: str
    height: float
    proteins: list[str]
    lines: list[str]
    labels: list[Label]
    note: str


def render(summary: Mapping[str, Any]) -> str:
    """Both pictures for `summary["links"]`. Each shows only the proteins with the most links."""
    placed = [
        link for link in map(Link._make, summary["pairs"]) if link.position and link.other_position
    ]
    lengths = Counter(summary["lengths"])
    for link in placed:
        lengths[link.protein] = max(lengths[link.protein], link.position)
        lengths[link.other] = max(lengths[link.other], link.other_position)
    unknown = {name for name in lengths if not summary["lengths"].get(name)}
    pictures = [
        _bars([link for link in placed if link.kind == "self"], lengths, unknown),
        _circle([link for link in placed if link.kind != "self"], lengths),
    ]
    return templating.render(
        "link_maps.html",
        pictures=list(filter(None, pictures)),
        width=_WIDTH,
        unknown=len(unknown & {name for link in placed for name in (link.protein, link.other)}),
        unplaced=len(summary["pairs"]) - len(placed),
    )


def _bars(links: Sequence[Link], lengths: Mapping[str, int], unknown: set[str]) -> Picture | None:
    counts = Counter(link.protein for link in links)
    shown = [name for name, _ in counts.most_common(MOST_BARS)]
    if not shown:
        return None
    # A lone protein has room for higher arcs.
    height = _ARC * (3 if len(shown) == 1 else 2 if len(shown) == 2 else 1)
    step = _ROW - _ARC + height
    proteins, lines, labels = [], [], []
    for row, name in enumerate(shown):
        y, scale = row * step + height + 4, _WIDTH / lengths[name]
        proteins.append(f"M0 {y + 3}H{_WIDTH}")
        least = "at least " if name in unknown else ""
        about = f"{plural(counts[name], 'pair')}, {least}{lengths[name]:,} residues"
        labels += [
            Label(0, y + 17, brief(name, 28), title=name),
            Label(_WIDTH, y + 17, about, "end"),
        ]
        for link in [it for it in links if it.protein == name][: _MOST_LINES // len(shown)]:
            left, right = sorted((at - 0.5) * scale for at in (link.position, link.other_position))
            rise = 6 + (height - 6) * math.sqrt((right - left) / _WIDTH)
            lines.append(
                f"M{left:.1f} {y}Q{(left + right) / 2:.1f} {y - 2 * rise:.1f} {right:.1f} {y}"
            )
    note = _note(len(shown), len(counts), len(lines), len(links))
    return Picture("Self links", "s0", len(shown) * step, proteins, lines, labels, note)


def _circle(links: Sequence[Link], lengths: Mapping[str, int]) -> Picture | None:
    shown = _most_linked(links)
    if not shown:
        return None
    middle = _WIDTH / 2, _WIDTH / 2
    # By the root of its length, so that a small protein is still seen beside a giant.
    weights = {name: math.sqrt(lengths[name]) for name in shown}
    unit = (2 * math.pi - _GAP * len(shown)) / sum(weights.values())
    starts, angle = {}, _GAP / 2
    for name in shown:
        starts[name], angle = angle, angle + weights[name] * unit + _GAP

    def point(name: str, share: float, radius: float) -> tuple[float, float]:
        at = starts[name] + share * weights[name] * unit
        return round(middle[0] + radius * math.sin(at), 1), round(
            middle[1] - radius * math.cos(at), 1
        )

    proteins, labels = [], []
    for name in shown:
        (x, y), (x2, y2) = point(name, 0, _RADIUS), point(name, 1, _RADIUS)
        is_large = int(weights[name] * unit > math.pi)
        proteins.append(f"M{x} {y}A{_RADIUS} {_RADIUS} 0 {is_large} 1 {x2} {y2}")
        # Along the radius, where neighbours cannot overlap, and never upside down.
        x, y = point(name, 0.5, _RADIUS + 9)
        turn = math.degrees(starts[name] + weights[name] * unit / 2)
        anchor, turn = ("start", turn - 90) if turn < 180 else ("end", turn + 90)
        labels.append(Label(x, y, _short(name), anchor, name, round(turn)))
    lines = []
    for link in [it for it in links if it.protein in starts and it.other in starts][:_MOST_LINES]:
        x, y = point(link.protein, link.position / lengths[link.protein], _RADIUS - 4)
        x2, y2 = point(link.other, link.other_position / lengths[link.other], _RADIUS - 4)
        lines.append(f"M{x} {y}Q{middle[0]} {middle[1]} {x2} {y2}")
    total = len({name for link in links for name in (link.protein, link.other)})
    note = _note(len(shown), total, len(lines), len(links))
    return Picture("Heteromeric links", "s1", 2 * middle[1], proteins, lines, labels, note)


def _most_linked(links: Sequence[Link]) -> list[str]:
    """The proteins of the protein pairs with the most links, so that none is drawn alone."""
    shown: dict[str, None] = {}
    for pair, _ in Counter(tuple(sorted((it.protein, it.other))) for it in links).most_common():
        if len(shown.keys() | pair) <= MOST_IN_CIRCLE:
            shown.update(dict.fromkeys(pair))
    return list(shown)


def _short(name: str) -> str:
    """The accession out of a UniProt name such as sp|P02768|ALBU_HUMAN."""
    parts = name.split("|")
    return brief(parts[1] if len(parts) == 3 else name, _LONGEST_LABEL)


def _note(shown: int, proteins: int, drawn: int, links: int) -> str:
    if (shown, drawn) == (proteins, links):
        return f"{plural(links, 'residue pair')} in {plural(proteins, 'protein')}."
    return (
        f"The {shown:,} most linked of {plural(proteins, 'protein')}, "
        f"with {drawn:,} of the {plural(links, 'residue pair')}."
    )
