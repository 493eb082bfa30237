"""The kinds of test that a rule can declare, by their key in YAML."""

from xlvalidate.engine.kinds.base import RuleKind
from xlvalidate.engine.kinds.built_in import BuiltIn
from xlvalidate.engine.kinds.group import GroupKind
from xlvalidate.engine.kinds.keys import Reference, Unique
from xlvalidate.engine.kinds.presence import Forbid, Require
from xlvalidate.engine.kinds.terms import Terms
from xlvalidate.engine.kinds.values import Compare, Pattern

KINDS: dict[str, type[RuleKind]] = {
    "terms": Terms,
    "pattern": Pattern,
    "require": Require,
    "forbid": Forbid,
    "group": GroupKind,
    "unique": Unique,
    "reference": Reference,
    "compare": Compare,
    "check": BuiltIn,
}

__all__ = ["KINDS", "RuleKind"]
