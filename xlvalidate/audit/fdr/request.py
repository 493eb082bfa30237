"""What the user asks of the audit. `Options.parameters` holds these fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xlvalidate.audit.fdr.groups import Groups
from xlvalidate.audit.fdr.records import LEVELS, Csm
from xlvalidate.audit.fdr.together import Part
from xlvalidate.audit.fdr.viewers import Chains

# One FDR at the request's `level`, or an FDR for each of several levels.
Rates = float | Mapping[str, float] | None


@dataclass(frozen=True)
class Request:
    """The options of `xlvalidate fdr`: thresholds, score, filter, groups and export."""

    # Count every match of the first rank, not those that pass.
    all: bool = False
    # What decoys add to their targets' accessions.
    decoy_prefix: tuple[str, ...] = ()
    # Claims made elsewhere, in place of the file's own at their levels.
    threshold: Rates = None
    level: str = "csm"
    # An accession or a name, and "higher" or "lower".
    score: str | None = None
    better: str | None = None
    # The worst score that is counted at all.
    min_score: float | None = None
    at_fdr: Rates = None
    filter: str | None = None
    groups: Groups | None = None
    # The path and the matches of the same search before some filter.
    before: tuple[str, list[Csm]] | None = None
    # The other files of the study, to count with the one that is read.
    together: Sequence[Part] = ()
    export: str | None = None
    export_format: str = "tsv"
    targets_only: bool = False
    chains: Mapping[str, Chains] = field(default_factory=dict)

    @property
    def claims(self) -> dict[str, float]:
        return self._by_level(self.threshold)

    @property
    def steps(self) -> dict[str, float]:
        """The FDR to cut at on each level, from the lowest level up."""
        return self._by_level(self.at_fdr)

    def _by_level(self, rates: Rates) -> dict[str, float]:
        if isinstance(rates, Mapping):
            return {level: rates[level] for level in LEVELS if level in rates}
        return {} if rates is None else {self.level: rates}

    @property
    def needs_score(self) -> bool:
        return bool(self.score or self.steps or self.min_score is not None)

    @property
    def expects_unfiltered(self) -> bool:
        """Whether the request is about raw search output, where a high FDR is no surprise."""
        asked = (self.all, self.before, self.filter, self.steps, self.min_score is not None)
        return any(asked)
