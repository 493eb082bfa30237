"""How the counts of targets and decoys are put in a table's cells, from their JSON values."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xlvalidate.core.text import percent, span

Json = dict[str, Any]

COUNTS = ("TT", "TD", "DD")
ESTIMATE = (*COUNTS, "FDR", "95% interval", "eTP")
_AT_MOST = "at most "
_UNKNOWN = "unknown"
_TOO_FEW = "too few"
_TOO_HIGH = "too high"
_MORE_DD = "DD > TD"
_MANY_DD = "DD near TD"
_WHY = {
    _AT_MOST: "With no decoy, the count of TT gives an upper bound (the top of a 95% interval). "
    "It holds only if the file kept the decoys that passed.",
    _TOO_FEW: "Too few: with no decoy, three TT or fewer say nothing about the FDR.",
    _UNKNOWN: "The FDR is unknown where the decoys are missing from the count.",
    _TOO_HIGH: "Too high: TD - DD reaches TT, so all of the TT may be wrong.",
    _MORE_DD: "Where DD exceeds TD, the decoys give no estimate.",
    _MANY_DD: "Where DD is near TD, TD - DD is too low for so many decoys, and is no estimate.",
}


class FdrTable(NamedTuple):
    """One table of the FDR audit, with its title and notes, for text and HTML alike."""

    title: str
    header: Sequence[str]
    rows: list[list[str]]
    notes: list[str]
    # How many columns hold words, before the figures.
    labels: int = 2


def fdr(cell: Json) -> str:
    """The FDR of a cell as text, or the word that stands in its place.

    Reports saved by 0.1 have rates above 1, and no upper bound.
    """
    if cell["fdr"] is not None:
        return _TOO_HIGH if cell["fdr"] >= 1 else percent(cell["fdr"])
    if not cell["TT"]:
        return "-"
    if cell["DD"]:
        return _MORE_DD if cell["DD"] > cell["TD"] else _MANY_DD
    bound = cell.get("upper_bound")
    if bound is None:
        return _UNKNOWN
    return _TOO_FEW if bound >= 1 else _AT_MOST + percent(bound)


def interval(cell: Json) -> str:
    low, high = cell.get("interval") or (1, 1)
    return span(low, min(high, 1)) if low < 1 else "-"


def true_positives(cell: Json) -> str:
    return f"{min(max(cell['etp'], 0), cell['TT']):,}"


def estimate(cell: Json) -> list[str]:
    """The table cells under the headings `ESTIMATE`, for one set of counts."""
    has_estimate = cell["fdr"] is not None and cell.get("etp") is not None
    return [
        *(f"{cell[name]:,}" for name in COUNTS),
        fdr(cell),
        interval(cell),
        true_positives(cell) if has_estimate else "-",
    ]


def legend(rows: Iterable[list[str]]) -> list[str]:
    """A sentence for each word that stands in place of a rate in these rows."""
    cells = {cell for row in rows for cell in row}
    return [why for mark, why in _WHY.items() if any(cell.startswith(mark) for cell in cells)]
