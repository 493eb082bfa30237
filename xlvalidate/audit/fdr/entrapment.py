"""Known error: target matches that join what never met, beside what the decoys estimate."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from xlvalidate.audit.fdr.estimates import Counts, difference_limits, repeats_of
from xlvalidate.audit.fdr.groups import Groups
from xlvalidate.audit.fdr.records import LEVELS, LINKS, Csm, Pair
from xlvalidate.audit.fdr.recount import UNIT_OF, Levels, at_level, pooled


@dataclass(frozen=True)
class KnownError:
    """The target matches of one level that are known to be wrong, beside the decoy counts."""

    counts: Counts
    # The TT that cannot be right.
    known: int
    repeats: float
    # The counts whose decoys have to account for them.
    decoys: Counts

    @property
    def hidden(self) -> bool:
        """Whether more are known to be wrong than the decoys can account for."""
        repeats = max(self.repeats, self.decoys.repeats)
        # Where DD exceeds TD the estimate is none, not less than none.
        dd = min(self.decoys.dd, self.decoys.td)
        return difference_limits(self.known + dd, self.decoys.td, repeats)[0] > 0

    @property
    def rate(self) -> float | None:
        return self.known / self.counts.tt if self.counts.tt else None

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.counts.to_dict(),
            "known_false": self.known,
            "known_error": self.rate,
            "hidden": self.hidden,
        }


def known_errors(
    csms: Sequence[Csm],
    levels: Levels,
    groups: Groups,
    run_names: dict[str, tuple[str, ...]],
    decoys_paired: bool,
) -> dict[str, dict[str, KnownError]]:
    """The known errors by level and link. A unit is known to be wrong when all its matches are.

    Decoys that cannot be paired with their targets may belong to either link, so all count.
    """
    named = coverage(csms, groups, run_names)
    # A table that has most of the peptides lists a library: any other peptide was never made.
    is_library = 2 * named["peptides_assigned"] >= named["peptides"]

    @cache
    def impossible(pair: Pair, run: str) -> bool:
        sides = [
            groups.of_peptide(end.sequence) or groups.of_proteins(end.proteins) for end in pair.ends
        ]
        if is_library and not all(sides):
            return True
        sides.append(groups.of_run(run_names.get(run, ())))
        assigned = [side for side in sides if side]
        return bool(assigned) and not frozenset.intersection(*assigned)

    targets = [csm for csm in csms if not csm.pair.decoys]
    wrong = [csm for csm in targets if impossible(csm.pair, csm.run)]
    possible = [csm for csm in targets if not impossible(csm.pair, csm.run)]
    errors: dict[str, dict[str, KnownError]] = {}
    for level in LEVELS:
        unit_of = UNIT_OF[level]
        known: dict[Hashable, Pair] = {unit_of(csm): csm.pair for csm in at_level(wrong, level)}
        for csm in at_level(possible, level):
            known.pop(unit_of(csm), None)
        errors[level] = {}
        for link in LINKS:
            sizes = Counter(pair for pair in known.values() if pair.link == link).values()
            counts = levels[level][link]
            decoys = counts if decoys_paired else pooled(levels[level])
            errors[level][link] = KnownError(counts, sum(sizes), repeats_of(sizes), decoys)
    return errors


def coverage(
    csms: Sequence[Csm], groups: Groups, run_names: dict[str, tuple[str, ...]]
) -> dict[str, int]:
    """How much of the result the groups speak of."""
    pairs = {csm.pair for csm in csms}
    proteins = {p for pair in pairs for end in pair.ends for p in end.proteins if not p.decoy}
    peptides = {end.sequence for pair in pairs for end in pair.ends if not end.decoy}
    runs = {csm.run for csm in csms}
    return {
        "proteins": len(proteins),
        "proteins_assigned": sum(bool(groups.of_proteins([protein])) for protein in proteins),
        "peptides": len(peptides),
        "peptides_assigned": sum(bool(groups.of_peptide(peptide)) for peptide in peptides),
        "runs": len(runs),
        "runs_assigned": sum(bool(groups.of_run(run_names.get(run, ()))) for run in runs),
    }
