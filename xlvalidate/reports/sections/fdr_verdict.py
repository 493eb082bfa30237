"""What the audit of error control compared with what, for the line of its verdict."""

from collections.abc import Sequence

from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.text import listed, percent
from xlvalidate.findings import FileReport
from xlvalidate.reports.sections.fdr_figures import Json

_OUTCOMES = {
    "met": "within",
    "within noise": "above, but not clearly above,",
    "above": "clearly above",
}


def comparison(file: FileReport) -> str:
    """The recounted FDR beside what it was held against. Empty for a file with no such audit."""
    details = file.extra.get("fdr", {})
    parts = [_as_given(details)]
    if cut := details.get("at_fdr"):
        left = sum(cell["TT"] for cell in cut["levels"][cut["level"]].values())
        parts.append(f"target {UNITS[cut['level']]} left at {percent(cut['fdr'])}: {left:,}")
    return "; ".join(filter(None, parts))


def _as_given(details: Json) -> str:
    """The comparison for the matches that the file accepts, before any cut of ours."""
    if claims := details.get("claims"):
        tested = [claim for claim in claims if claim.get("outcome") in _OUTCOMES]
        untested = [claim for claim in claims if claim not in tested]
        return "; ".join(filter(None, [*map(_claim, tested), _untested(untested)]))
    # Reports saved before 0.3 do not say.
    if not (unclaimed := details.get("unclaimed")) or not unclaimed["TT"]:
        return ""
    found = f"no FDR is claimed, and {_rate(UNITS['csm'], unclaimed)}"
    if unclaimed["fdr"] is None:
        return found
    if unclaimed["yardstick"] is None:
        return f"{found}, which was compared with nothing"
    above = unclaimed["interval"][0] > unclaimed["yardstick"]
    words = "clearly above" if above else "not clearly above"
    return f"{found}, {words} the customary {percent(unclaimed['yardstick'])}"


def _claim(claim: Json) -> str:
    about, units = claim.get("about", "pooled"), UNITS[claim["level"]]
    claimed = f"the claimed {percent(claim['threshold'])}"
    if (alone := claim.get("worst_file")) is not None:
        units = units if about == "pooled" else f"{about} {units}"
        rate = _rate(units, claim[about])
        return f"together, {rate}, above {claimed} (each file alone: at most {percent(alone)})"
    # Where only one kind of link is above the claim, that is the figure to give.
    about = claim.get("link_above") or about
    if about != "pooled":
        units = f"{about} {units}"
    return f"{_rate(units, claim[about])}, {_OUTCOMES[claim['outcome']]} {claimed}"


def _untested(claims: Sequence[Json]) -> str:
    if not claims:
        return ""
    named = [f"{percent(claim['threshold'])} of {UNITS[claim['level']]}" for claim in claims]
    reasons = dict.fromkeys(claim.get("outcome", "no estimate") for claim in claims)
    return f"the claimed {listed(named)} could not be tested ({', '.join(reasons)})"


def _rate(units: str, cell: Json) -> str:
    if cell["fdr"] is None:
        return f"the {units} that pass give no estimate"
    return f"the {units} that pass have an FDR of {percent(cell['fdr'])}"


def judged_apart(files: Sequence[FileReport]) -> str:
    """A caution for the last line of an audit of several files; empty for any other report."""
    if sum("fdr" in file.extra for file in files) < 2:
        return ""
    return "the files were judged apart, and their union may be worse: --together counts it"
