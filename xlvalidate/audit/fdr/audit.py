"""The whole audit of one file's records: the figures for its report, and its faults."""

from collections.abc import Sequence
from typing import Any, TypeVar

from xlvalidate.audit.fdr import entrapment, scores, true_positives
from xlvalidate.audit.fdr.claims import CUSTOMARY, Claim, beside_its_files, claims_of, judge
from xlvalidate.audit.fdr.decoy_doubts import blind_links, doubt_decoys, withhold_bounds
from xlvalidate.audit.fdr.filters import protein_filter
from xlvalidate.audit.fdr.groups import Groups
from xlvalidate.audit.fdr.records import CLASSES, UNREADABLE, Csm, Doubt, Monolink, Results, Score
from xlvalidate.audit.fdr.recount import (
    Levels,
    count_unmerged,
    levels_to_dict,
    members,
    pooled,
    pooled_to_dict,
    recount,
)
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
    """The FDR audit of one file, run on creation. `levels` and `details` are JSON values."""

    def __init__(self, results: Results, request: Request, files: Sequence[Results] = ()) -> None:
        """`files` are those of a study, of which `results` is the union."""
        self._results = results
        self._files = [_passing(file.csms) for file in files]
        self._request = request
        self.faults: list[Doubt] = []
        self.details: dict[str, Any] = {"counted": "rank 1" if request.all else "passing"}

        csms = scores.ranked(results.csms, results.score)
        passing, candidates = _passing(csms), _first_rank(csms)
        of_passing = recount(passing)
        of_all = of_passing if candidates == passing else recount(candidates)
        counted, levels = (candidates, of_all) if request.all else (passing, of_passing)
        claims = self._claims(passing)
        blind = blind_links(results, counted)
        self.faults += doubt_decoys(results, request, counted, levels, claims)
        self._check_claims(claims, of_passing)
        self._test_true_positives(candidates, of_passing, of_all)

        if request.min_score is not None:
            reaching = self._reaching(counted)
            left_out = len(counted) - len(reaching)
            self.details["min_score"] = {"limit": request.min_score, "left_out": left_out}
            counted, candidates, levels = reaching, self._reaching(candidates), recount(reaching)
        if request.filter:
            monolinks = (_first_rank if request.all else _passing)(results.monolinks)
            monolinks = self._reaching(monolinks)
            keeps = protein_filter(request.filter, counted, monolinks)
            candidates = [csm for csm in candidates if keeps(csm.pair)]
            kept = [csm for csm in counted if keeps(csm.pair)]
            self._test_filter(counted, kept, levels)
            counted, levels = kept, recount(kept)
        self.levels = levels_to_dict(levels)
        self._describe(counted, candidates, passing)

        if request.steps and results.score:
            counted, levels = self._cut(candidates, results.score)
        if request.groups:
            self._check_groups(counted, levels, request.groups)
        withhold_bounds([self.levels, self.details], blind)
        self._final = counted

    def listing(self, level: str) -> list[list[Csm]]:
        """The matches of each unit that is left at the end, best first."""
        return members(self._final, level)

    def _reaching(self, matches: list[Match]) -> list[Match]:
        """The matches that reach the least score; all, if none was asked for."""
        score, limit = self._results.score, self._request.min_score
        if score is None or limit is None:
            return matches
        return [match for match in matches if score.reaches(match.score, limit)]

    def _fault(self, name: str, **values: object) -> None:
        self.faults.append(Doubt(name, values))

    def _claims(self, passing: list[Csm]) -> list[Claim]:
        thresholds = self._results.thresholds | self._request.claims
        claims = claims_of(thresholds, passing, self._results.listed)
        return [beside_its_files(claim, self._files) for claim in claims]

    def _check_claims(self, claims: list[Claim], of_passing: Levels) -> None:
        self.details["claims"] = [claim.to_dict(self._results.separately) for claim in claims]
        self.faults += judge(claims, of_passing, self._results.separately)
        both = pooled(of_passing["csm"])
        if claims:
            return
        yardstick = None if self._request.expects_unfiltered else CUSTOMARY
        self.details["unclaimed"] = {**both.to_dict(), "yardstick": yardstick}
        if yardstick and both.clearly_above(yardstick):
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
            if any(csm.score is not None for csm in earlier):
                earlier, candidates = self._reaching(earlier), self._reaching(candidates)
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
                    before=f"{change.before.possible_true_positives:,}",
                    after=f"{change.after.possible_true_positives:,}",
                    noise=f"{change.noise:,.0f}",
                )
        return {link: change.to_dict() for link, change in changes.items()}

    def _describe(self, counted: list[Csm], candidates: list[Csm], passing: list[Csm]) -> None:
        results = self._results
        by_link = count_unmerged(counted)
        unmerged = pooled(by_link)
        others = results.others_first_rank if self._request.all else results.others_passing
        if unread := others[UNREADABLE]:
            self.faults.append(Doubt("unreadable", {"count": f"{unread:,}"}, UNREADABLE))
        self.details |= {
            "matches": dict(zip(CLASSES, (unmerged.tt, unmerged.td, unmerged.dd), strict=True)),
            "unmerged": pooled_to_dict(by_link),
            "other_matches": dict(sorted((+others).items())),
        }
        if results.score and (plots := scores.plot_data(candidates)):
            self.details["score"] = {**results.score._asdict(), "plots": plots}
            self.details["score"]["worst_passing"] = scores.worst_scores(passing)

    def _cut(self, candidates: list[Csm], score: Score) -> tuple[list[Csm], Levels]:
        """Cut at each FDR in turn. Each step sees only what the one below it has left."""
        left, steps = candidates, []
        for level, fdr in self._request.steps.items():
            limits = scores.cut_offs(left, level, fdr)
            left = scores.survivors(left, score, limits)
            levels = recount(left)
            steps.append(
                {"fdr": fdr, "level": level, "cut_offs": limits, "levels": levels_to_dict(levels)}
            )
        self.details["at_fdr"] = {
            **steps[-1],
            "score": score.name,
            "unscored": sum(csm.score is None for csm in candidates),
            "steps": steps,
        }
        return left, levels

    def _check_groups(self, counted: list[Csm], levels: Levels, groups: Groups) -> None:
        runs, paired = self._results.run_names, not self._results.unknown_mark
        errors = entrapment.known_errors(counted, levels, groups, runs, paired)
        coverage = entrapment.coverage(counted, groups, runs)
        self.details["entrapment"] = {**coverage, "levels": levels_to_dict(errors)}
        what = "peptides" if groups.has_peptides else "proteins"
        if all(2 * coverage[f"{of}_assigned"] < coverage[of] for of in ("proteins", "peptides")):
            named = f"{coverage[f'{what}_assigned']:,} of the {coverage[what]:,}"
            self._fault("groups-incomplete", named=named, what=what, **coverage)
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
                        estimated=f"{max(error.decoys.td - error.decoys.dd, 0):,}",
                    )
