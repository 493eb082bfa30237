"""The faults that readers report by themselves. Each has a `{problem}`."""

from xlvalidate.engine.check import Check


class ReaderFaults(Check):
    """Declares the faults that a reader reports, so that rules can subscribe to them."""

    name = "reader"
    faults = (
        *("malformed", "damaged", "limit", "foreign"),
        *("namespace", "element", "attribute", "value", "brackets"),
    )
