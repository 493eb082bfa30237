"""Edited copies of the fixtures, in the notation of a rule's examples."""

from tests.support import FIXTURES
from xlvalidate.rulesets.examples import USUAL_BASE, edit, write_edited

__all__ = ["USUAL_BASE", "edit", "edited"]


def edited(folder, *edits, base=USUAL_BASE, name=None):
    """A fixture with its companions, copied to `folder`; each (old, new) is applied to `name`."""
    return write_edited(folder, FIXTURES / base, edits, name)
