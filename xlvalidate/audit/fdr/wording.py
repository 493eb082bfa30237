"""How levels and figures are put in findings and reports."""

from xlvalidate.audit.fdr.estimates import Counts
from xlvalidate.core.text import percent, span


def describe(counts: Counts) -> dict[str, object]:
    """The values that a rule's message may use."""
    fdr, interval = counts.fdr, counts.interval
    at_least = f"at least {percent(counts.lower_bound)}"
    return {
        "counts": f"{counts.tt:,} TT, {counts.td:,} TD, {counts.dd:,} DD",
        "fdr": at_least if fdr is None else percent(fdr),
        "interval": span(*interval or (counts.lower_bound, 1.0)),
    }
