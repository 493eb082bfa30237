"""The audit of error control: the same tables as text and as HTML, where plots lead them."""

from collections.abc import Iterator
from math import log10

from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.text import percent
from xlvalidate.findings import FileReport
from xlvalidate.reports import plots, templating
from xlvalidate.reports.sections.fdr_figures import FdrTable, Json
from xlvalidate.reports.sections.fdr_tables import tables
from xlvalidate.reports.terminal import Line, Prose, table

_LINKS = ("self", "heteromeric")


def text(file: FileReport) -> Iterator[Line]:
    for number, each in enumerate(_tables(file)):
        if number:
            yield ""
        yield Prose(each.title, "bold")
        if each.rows:
            yield from table(each.header, each.rows, align="<" * each.labels)
        yield from (Prose(note, "dim", indent=2) for note in each.notes)


def html(file: FileReport) -> str:
    details = file.extra.get("fdr", {})
    if "score" not in details:
        lacks_score = any(details.get("matches", {}).values())
        return templating.render(
            "fdr.html", tables=_tables(file), scores=[], curves=[], lacks_score=lacks_score
        )
    limits, meaning = _threshold(details)
    return templating.render(
        "fdr.html",
        tables=_tables(file),
        scores=list(filter(None, (_scores(details, link, limits) for link in _LINKS))),
        curves=list(filter(None, (_curve(details, link, limits) for link in _LINKS))),
        threshold=meaning,
        lacks_score=False,
    )


def _tables(file: FileReport) -> list[FdrTable]:
    return list(tables(file.extra["levels"], file.extra.get("fdr", {})))


def _threshold(details: Json) -> tuple[Json, str]:
    """For each kind of link, the score at which its matches are cut; and what that score is."""
    if cut := details.get("at_fdr"):
        limits = cut["cut_offs"]
        meaning = f"the cut-off for {percent(cut['fdr'])} FDR of {UNITS[cut['level']]}"
    elif least := details.get("min_score"):
        limits, meaning = dict.fromkeys(_LINKS, least["limit"]), "the least score"
    else:
        limits, meaning = details["score"].get("worst_passing", {}), "the worst score that passes"
    limits = {link: limit for link, limit in limits.items() if limit is not None}
    if not limits:
        return {}, ""
    values = ", ".join(f"{link} {limit:.6g}" for link, limit in limits.items())
    return limits, f"{meaning} ({values})"


def _score_axis(score: Json, limit: float | None) -> tuple[str, list[float]]:
    """The label of the axis of scores, and where a limit stands on it."""
    if not score["plots"]["logarithmic"]:
        return score["name"], [] if limit is None else [limit]
    return f"log10 of {score['name']}", [log10(limit)] if limit and limit > 0 else []


def _scores(details: Json, link: str, limits: Json) -> str:
    data = details["score"]["plots"]
    label, guides = _score_axis(details["score"], limits.get(link))
    counts = [plots.Series(name, data[link][name]) for name in ("TT", "TD", "DD")]
    axes = plots.Axes(f"Scores of {link} links", label, "Unique CSMs", guides)
    return plots.histogram(axes, counts, data["bin_width"])


def _curve(details: Json, link: str, limits: Json) -> str:
    """The FDR of the unique CSMs against the cut-off, with any FDR that is wanted of them."""
    label, guides = _score_axis(details["score"], limits.get(link))
    cut = details.get("at_fdr")
    wanted = (cut.get("steps") or [cut]) if cut else details["claims"]
    rates = [100 * it.get("threshold", it.get("fdr")) for it in wanted if it["level"] == "csm"]
    curve = [(at, 100 * min(fdr, 1)) for at, fdr in details["score"]["plots"][link]["fdr"]]
    axes = plots.Axes(f"FDR of {link} links", f"Cut-off in {label}", "FDR (%)", guides, rates)
    return plots.lines(axes, [plots.Series(link, curve)])
