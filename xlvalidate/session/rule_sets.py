"""The rules that ship with xlvalidate, whichever profile or audit they belong to."""

from pathlib import Path

from xlvalidate.core.storage import bundled
from xlvalidate.rulesets.loading import RuleSet, load_rule_set, profile_path
from xlvalidate.vocabulary import Vocabulary


def built_in_rules(vocabulary: Vocabulary, strict: bool = False) -> RuleSet:
    """The rules of every profile and audit."""
    folders = [bundled("rules") / name for name in ("profiles", "audit")]
    paths = [profile_path("standard"), *filter(Path.is_dir, folders)]
    return load_rule_set(paths, vocabulary, strict=strict)
