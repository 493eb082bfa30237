"""The whole audit of one file's records: the figures for its report, and its faults."""

from collections.abc import Sequence
from typing import Any, TypeVar

from xlvalidate.audit.fdr import entrapment, scores, true_positives
from xlvalidate.audit.fdr.claims import CUSTOMARY, claims_of, judge
from xlvalidate.audit.fdr.filters import protein_filter
from xlvalidate.audit.fdr.groups import Groups
from xlvalidate.audit.fdr.records import CLASSES, UNREADABLE, Csm, Doubt, Monolink, Results, Score
from xlvalidate.audit.fdr.recount import Levels, count, levels_to_dict, pooled, recount, units
from xlvalidate.audit.fdr.request import Request
from xlvalidate.audit.fdr.wording import describe
from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.text import percent

Match = TypeVar("Match", Csm, Monolink)


def _passing(matches: Sequence[Match]) -> list[Match]:
    return [match for match in matches if match.passes]


def _first_rank(matches: Sequence[Match]) -> list[Match]:
    return [match for match in matches if match.first_rank]


class Audit:
    """Runs on creation. `levels` and `details` are JSON values."""

    def __init__(self, results: Results, request: Request) -> None:
        self._results = results
        self._request = request
        self.faults: list[Doubt] = []
        self.details: dict[str, Any] = {"counted": "rank 1" if request.all else "passing"}

        csms = scores.ranked(results.csms, results.score)
        passing, candidates = _passing(csms), _first_rank(csms)
        of_passing = recount(passing)
        of_all = of_passing if candidates == passing else recount(candidates)
        self._check_decoys(candidates, of_passing, of_all)
        self._check_claims(passing, of_passing)
        self._test_true_positives(candidates, of_passing, of_all)

        counted, levels = (candidates, of_all) if request.all else (passing, of_passing)
        if request.filter:
            monolinks = (_first_rank if request.all else _passing)(results.monolinks)
            keeps = protein_filter(request.filter, counted, monolinks)
            candidates = [csm for csm in candidates if keeps(csm.pair)]
            kept = [csm for csm in counted if keeps(csm.pair)]
            self._test_filter(counted, kept, levels)
            counted, levels = kept, recount(kept)
        self.levels = levels_to_dict(levels)
        self._describe(counted, candidates)

        if request.at_fdr is not None and results.score:
            counted, levels = self._cut(candidates, results.score, request.at_fdr)
        if request.groups:
            self._check_groups(counted, levels, request.groups)
        self._final = counted

    def listing(self) -> list[Csm]:
        """The best match of each unit that is left at the end, best first."""
        return units(self._final, self._request.level)

    def _fault(self, name: str, **values: object) -> None:
        self.faults.append(Doubt(name, values))

    def _check_decoys(self, candidates: list[Csm], of_passing: Levels, of_all: Levels) -> None:
        every = self._request.all
        which = "of rank 1" if every else "that passes"
        by_link = (of_all if every else of_passing)["csm"]
        both = pooled(by_link)
        if not both.tt and not both.decoys:
            others = f", though {len(candidates):,} have rank 1" if candidates else ""
            self._fault("no-crosslinks", which=which, others=others)
        elif not both.decoys:
            rest = pooled(of_all["csm"]).decoys
            others = (
                f" (decoys of rank 1 that do not pass: {rest:,}; --all counts them)" if rest else ""
            )
            if self._results.unmarked:
                others = f" ({self._results.unmarked} is named like one, but isDecoy is not set)"
            self._fault("no-decoys", which=which, others=others)
        for link, counts in by_link.items():
            if counts.dd > counts.td:
                self._fault("dd-exceeds-td", link=link, **describe(counts))
        if self._results.unknown_mark:
            self._fault("decoys-unpaired", named=self._results.unknown_mark)

    def _check_claims(self, passing: list[Csm], of_passing: Levels) -> None:
        thresholds = dict(self._results.thresholds)
        if self._request.threshold is not None:
            thresholds[self._request.level] = self._request.threshold
        claims = claims_of(thresholds, passing, self._results.listed)
        self.details["claims"] = [claim.to_dict() for claim in claims]
        self.faults += judge(claims, of_passing, self._results.separately)
        both = pooled(of_passing["csm"])
        if not claims and not self._request.expects_unfiltered and both.clearly_above(CUSTOMARY):
            self._fault("unfiltered", **describe(both))

    def _test_true_positives(
        self, candidates: list[Csm], of_passing: Levels, of_all: Levels
    ) -> None:
        self.details["within_file"] = {
            link: {"rank_1": counts.to_dict(), "passing": of_passing["csm"][link].to_dict()}
            for link, counts in of_all["csm"].items()
        }
        if self._request.before:
            path, unfiltered = self._request.before
            earlier = _first_rank(unfiltered)
            new = true_positives.not_among(candidates, earlier)
            than = f"than in {path}"
            if new:
                than += f" (which lacks {new:,} of this file's peptide pairs)"
            test = self._compare(earlier, candidates, than)
            self.details["before"] = {"path": path, "new_pairs": new, "test": test}

    def _test_filter(self, counted: list[Csm], kept: list[Csm], levels: Levels) -> None:
        name = self._request.filter
        self.details["filter"] = {
            "name": name,
            "before": levels_to_dict(levels),
            "test": self._compare(counted, kept, f"after the {name}-filter than before"),
        }

    def _compare(self, before: list[Csm], after: list[Csm], than: str) -> dict[str, Any]:
        changes = true_positives.compare(before, after)
        for link, change in changes.items():
            if change.failed:
                self._fault(
                    "true-positives-rise",
                    link=link,
                    than=than,
                    before=f"{change.before.true_positives:,}",
                    after=f"{change.after.true_positives:,}",
                    noise=f"{change.noise:,.0f}",
                )
        return {link: change.to_dict() for link, change in changes.items()}

    def _describe(self, counted: list[Csm], candidates: list[Csm]) -> None:
        results = self._results
        unmerged = pooled(count(counted))
        others = results.others_first_rank if self._request.all else results.others_passing
        if unread := others[UNREADABLE]:
            self.faults.append(Doubt("unreadable", {"count": f"{unread:,}"}, UNREADABLE))
        self.details |= {
            "matches": dict(zip(CLASSES, (unmerged.tt, unmerged.td, unmerged.dd), strict=True)),
            "other_matches": dict(sorted((+others).items())),
        }
        if results.score and (plots := scores.plot_data(candidates)):
            self.details["score"] = {**results.score._asdict(), "plots": plots}

    def _cut(self, candidates: list[Csm], score: Score, fdr: float) -> tuple[list[Csm], Levels]:
        limits = scores.cut_offs(candidates, self._request.level, fdr)
        left = scores.survivors(candidates, score, limits)
        levels = recount(left)
        self.details["at_fdr"] = {
            "fdr": fdr,
            "level": self._request.level,
            "score": score.name,
            "cut_offs": limits,
            "unscored": sum(csm.score is None for csm in candidates),
            "levels": levels_to_dict(levels),
        }
        return left, levels

    def _check_groups(self, counted: list[Csm], levels: Levels, groups: Groups) -> None:
        runs = self._results.run_names
        errors = entrapment.known_errors(counted, levels, groups, runs)
        coverage = entrapment.coverage(counted, groups, runs)
        self.details["entrapment"] = {**coverage, "levels": levels_to_dict(errors)}
        if 2 * coverage["proteins_assigned"] < coverage["proteins"]:
            self._fault("groups-incomplete", **coverage)
        reported = set()
        for level, by_link in errors.items():
            for link, error in by_link.items():
                # The levels repeat each other, so each link is reported at the first that shows it.
                if error.hidden and link not in reported:
                    reported.add(link)
                    counts = error.counts
                    self._fault(
                        "hidden-error",
                        units=f"{link} {UNITS[level]}",
                        known=f"{error.known:,}",
                        targets=f"{counts.tt:,}",
                        rate=percent(error.known / counts.tt),
                        estimated=f"{max(counts.td - counts.dd, 0):,}",
                    )
