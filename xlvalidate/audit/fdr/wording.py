"""How levels and figures are put in findings and reports."""

from xlvalidate.audit.fdr.estimates import Counts
from xlvalidate.core.text import percent, span


def describe(counts: Counts) -> dict[str, object]:
    """The values that a rule's message may use."""
    fdr, interval = counts.fdr, counts.interval
    return {
        "counts": f"{counts.tt:,} TT, {counts.td:,} TD, {counts.dd:,} DD",
        "fdr": "unknown" if fdr is None else percent(fdr),
        "interval": span(*interval) if interval else "unknown",
    }
