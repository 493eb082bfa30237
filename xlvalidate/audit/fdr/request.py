"""What the user asks of the audit. `Options.parameters` holds these fields."""

from dataclasses import dataclass

from xlvalidate.audit.fdr.groups import Groups
from xlvalidate.audit.fdr.records import Csm


@dataclass(frozen=True)
class Request:
    """The options of `xlvalidate fdr`: thresholds, score, filter, groups and export."""

    # Count every match of the first rank, not those that pass.
    all: bool = False
    # What decoys add to their targets' accessions.
    decoy_prefix: tuple[str, ...] = ()
    # A claim made elsewhere, in place of the file's own at `level`.
    threshold: float | None = None
    level: str = "csm"
    # An accession or a name, and "higher" or "lower".
    score: str | None = None
    better: str | None = None
    at_fdr: float | None = None
    filter: str | None = None
    groups: Groups | None = None
    # The path and the matches of the same search before some filter.
    before: tuple[str, list[Csm]] | None = None
    export: str | None = None

    @property
    def expects_unfiltered(self) -> bool:
        """Whether the request is about raw search output, where a high FDR is no surprise."""
        return bool(self.all or self.before or self.filter or self.at_fdr is not None)
