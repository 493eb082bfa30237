"""Compiled rules and their clauses."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from xlvalidate.engine.conditions import Condition
from xlvalidate.engine.context import Context
from xlvalidate.engine.fields import Field
from xlvalidate.engine.messages import Wording
from xlvalidate.engine.parts import Parts
from xlvalidate.engine.paths import Paths
from xlvalidate.engine.repair_specs import RepairSpec
from xlvalidate.findings import Level

if TYPE_CHECKING:
    from xlvalidate.engine.kinds.base import RuleKind


class Clause(NamedTuple):
    """One test of a rule at one set of places, with its words."""

    at: Paths
    when: Condition | None
    kind: "RuleKind"
    message: Wording
    hint: Wording
    # What all faults with the same cause key have in common, for the list of causes.
    cause: Wording | None
    parts: Parts | None
    related: Mapping[str, Field]
    once_per: Field | None
    # The fields that `when` reads, that the kind reads, and that are read for a finding.
    when_fields: tuple[Field, ...]
    kind_fields: tuple[Field, ...]
    finding_fields: tuple[Field, ...]

    @property
    def shown_fields(self) -> dict[str, Field]:
        """The fields that the message, the hint and the cause show, by their names there."""
        return {**self.message.fields, **self.hint.fields, **(self.cause or self.hint).fields}


class Rewording(NamedTuple):
    """Other words for a file of which a condition holds. An empty one leaves the usual."""

    when_file: Condition
    hint: str
    cause: str


class Rule(NamedTuple):
    """A rule as it holds for one version of a format, ready to run."""

    id: str
    requirement: str
    level: Level
    source: str
    clauses: tuple[Clause, ...]
    when_file: Condition | None
    once: bool
    # The numbers that a built-in check takes from its rule.
    settings: Mapping[str, float]
    # The rules that say the same in other words, and are silent where this one speaks.
    replaces: tuple[str, ...] = ()
    repair_spec: RepairSpec | None = None
    reworded: Rewording | None = None
    # Who must act where no repair does: "you" or "exporter".
    acts: str | None = None


def loaded_rules(context: Context) -> Sequence[Rule]:
    """All rules for the file's version, also those that are switched off."""
    return context.shared(Rule, tuple[Rule, ...])
