"""The choices that the engine and its checks need to know."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from xlvalidate.findings import LEVELS, FileReport, Level, reaches

# Findings kept per rule and file when nobody says how many.
USUAL_PER_RULE = 100


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """The options that reach the engine: vocabularies, limits, companion files, parameters."""

    cv: tuple[str, ...] = ()
    fail_on: str = "error"
    min_level: Level = "warning"
    # 0 keeps all.
    max_per_rule: int | None = None
    spectra: tuple[str, ...] = ()
    fasta: tuple[str, ...] = ()
    # The folders that were given to search. Advice may point to other files in them.
    folders: tuple[str, ...] = ()
    # None allows a second process for reading a large file.
    jobs: int | None = None
    # What the check of an audit is told.
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def kept(self, level: Level) -> float:
        """How many findings of one rule to keep. What fails a file is always shown."""
        if not (reaches(level, self.min_level) or reaches(level, self.fail_on)):
            return 0
        return USUAL_PER_RULE if self.max_per_rule is None else self.max_per_rule or math.inf

    def passes(self, file: FileReport) -> bool:
        return not any(file.counts[level] and reaches(level, self.fail_on) for level in LEVELS)
