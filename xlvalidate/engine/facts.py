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
    tags: tuple[str, ...]
    # The values that it can have, if they are few.
    choices: tuple[str, ...] = ()
    # Whether no element of this file has it, which spares the rule its work.
    nowhere: Callable[[Context], bool] = lambda context: False


@dataclass(frozen=True, eq=False, kw_only=True)
class RecordFact(Fact):
    """Told from an element in its record. "" is absent, and None "cannot tell"."""

    reader: Callable[[Context], Callable[[Node], str | None]]


@dataclass(frozen=True, eq=False, kw_only=True)
class KeyedFact(Fact):
    """Told from an element's key, once its section has been read. Nothing is copied for it."""

    referent: Referent
    reader: Callable[[Context], Callable[[str], "tuple[Hit, ...]"]]
