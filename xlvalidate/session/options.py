"""The choices of a run, from flags, a config file or `validate`'s keywords."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from xlvalidate.engine.options import RunOptions
from xlvalidate.files.globs import Globs
from xlvalidate.findings import LEVELS

if TYPE_CHECKING:
    from xlvalidate.engine.entries import Entry

FAIL_ON = (*LEVELS, "never")


@dataclass(frozen=True)
class Override:
    """What a config file sets for some paths only."""

    paths: Globs
    choices: Mapping[str, "Entry"]
    # Fields of `Options`.
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Options(RunOptions):
    """All options of a run: the engine's, with the profile, rule choices and overrides."""

    profile: str = "standard"
    rules: tuple[str, ...] = ()
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    # By rule id: a level or "off", and the numbers of that rule's `with`.
    levels: Mapping[str, str] = field(default_factory=dict)
    tolerances: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    baseline: str | None = None
    # A rule set of rules/audit that runs in place of the profile.
    audit: str | None = None
    # Built-in checks that run though no rule subscribes to them, for what they add to a report.
    checks: tuple[str, ...] = ()
    config: str | None = None
    # The config's select, ignore, levels and tolerances. The fields above win over them.
    choices: tuple[Mapping[str, "Entry"], ...] = ()
    overrides: tuple[Override, ...] = ()
    # All that the config names. Even if a flag sets one aside, the ids of its rules are no typos.
    profiles: tuple[str, ...] = ()
    # Files that a search of folders passes over.
    exclude: Globs = field(default_factory=Globs)

    def under(self, overrides: Iterable[Override]) -> "Options":
        options = self
        for override in overrides:
            choices = (*options.choices, override.choices)
            options = replace(options, **override.values, choices=choices)
        return options

    def for_path(self, path: str) -> "Options":
        return self.under(override for override in self.overrides if override.paths.holds(path))


def names(given: Iterable[str]) -> tuple[str, ...]:
    """The rule ids in these values, each of which holds one, or several with commas."""
    return tuple(name.strip() for text in given for name in text.split(",") if name.strip())
