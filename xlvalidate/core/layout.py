"""What a format tells the rule language about itself, beyond the names of its elements."""

from collections.abc import Callable, Mapping
from typing import NamedTuple


class Referent(NamedTuple):
    """What a reference leads to."""

    tags: tuple[str, ...]
    # The element by whose end all of them have been read.
    section: str
    # The term that holds their key, which several may share. Without one, the key is the id.
    key_term: str | None = None


class Layout(NamedTuple):
    """A format's references, streamed lists, protocols and types of value."""

    # By the attribute, or the accession of the term, that refers.
    references: Mapping[str, Referent] = {}
    # The elements whose children are handed on one at a time, and are gone by their end.
    streamed: frozenset[str] = frozenset()
    # For each list that a protocol produces, the element of that protocol.
    protocols: Mapping[str, str] = {}
    # The attributes that hold a number, and those that hold true or false.
    numbers: frozenset[str] = frozenset()
    booleans: frozenset[str] = frozenset()
    holds_terms: Callable[[tuple[str, ...]], bool] = lambda path: True
    holds_text: Callable[[tuple[str, ...]], bool] = lambda path: True

    def type_of(self, attribute: str) -> str | None:
        return (
            "number"
            if attribute in self.numbers
            else "boolean"
            if attribute in self.booleans
            else None
        )
