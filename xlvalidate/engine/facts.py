"""How the model of a format offers what it knows to rules, as fields such as `$decoy`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from xlvalidate.core.layout import Referent
from xlvalidate.core.records import Node
from xlvalidate.engine.context import Context

if TYPE_CHECKING:
    from xlvalidate.engine.fields import Hit

MARK = "$"


@dataclass(frozen=True, eq=False)
class Fact:
    """A value that a model offers to rules, with the tags of the elements that have it."""

    tags: tuple[str, ...]
    # The values that it can have, if they are few.
    choices: tuple[str, ...] = ()
    # Whether no element of this file has it, which spares the rule its work.
    nowhere: Callable[[Context], bool] = lambda context: False


@dataclass(frozen=True, eq=False, kw_only=True)
class RecordFact(Fact):
    """A fact told from an element in its record. "" is absent, and None "cannot tell"."""

    reader: Callable[[Context], Callable[[Node], str | None]]


@dataclass(frozen=True, eq=False, kw_only=True)
class KeyedFact(Fact):
    """A fact looked up by an element's key, once its section is read. Nothing is copied."""

    referent: Referent
    reader: Callable[[Context], Callable[[str], "tuple[Hit, ...]"]]
