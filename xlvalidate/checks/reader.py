"""The faults that readers report by themselves. Each has a `{problem}`."""

from xlvalidate.engine.check import Check


class ReaderFaults(Check):
    name = "reader"
    faults = (
        *("malformed", "damaged", "limit", "foreign"),
        *("namespace", "element", "attribute", "value", "brackets"),
    )
