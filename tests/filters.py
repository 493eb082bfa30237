"""Runs with every filter forced on, or with all of them off."""

from contextlib import contextmanager
from dataclasses import replace
from unittest.mock import patch

from xlvalidate.engine import filters
from xlvalidate.engine.run import Run

LOST_TO_A_FILTER = """A filter changes the findings, so real files would lose this fault.
Make the check's filter and its visit share one predicate, or take the fault out of the check's
`known_to_filters`. See "Filters" in docs/architecture.md."""


@contextmanager
def filters_on():
    """A batch with a new shape is not filtered, and in a small file every batch has one."""
    usual = Run._to_visit

    def bound_first(run, elements):
        for node in elements:
            if node.shape.whole_plan is None:
                run._plan(node)
        return usual(run, elements)

    with (
        patch.object(Run, "_to_visit", bound_first),
        patch.multiple(filters, LEAST_TESTED=1, _REST=0),
    ):
        yield


def filters_off():
    return patch.object(filters, "LEAST_TESTED", float("inf"))


def comparable(file):
    """Its findings. How often a MAY rule counts its one finding hangs on when shapes are bound."""
    return [replace(f, occurrences=None) if f.requirement == "MAY" else f for f in file.findings]
