"""The audit of error control: the same tables as text and as HTML, where plots follow them."""

from collections.abc import Iterator
from typing import Any

from xlvalidate.findings import FileReport
from xlvalidate.reports import plots, templating
from xlvalidate.reports.sections.fdr_tables import FdrTable, tables
from xlvalidate.reports.terminal import Line, Prose, table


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
    drawn = list(filter(None, _plots(details))) if "score" in details else []
    return templating.render("fdr.html", tables=_tables(file), plots=drawn)


def _tables(file: FileReport) -> list[FdrTable]:
    return list(tables(file.extra["levels"], file.extra.get("fdr", {})))


def _plots(details: dict[str, Any]) -> Iterator[str]:
    score, cut = details["score"], details.get("at_fdr")
    data = score["plots"]
    label = f"log10 of {score['name']}" if data["logarithmic"] else score["name"]
    thresholds = [cut["fdr"]] if cut else [claim["threshold"] for claim in details["claims"][:1]]
    for link in ("self", "heteromeric"):
        counts = [plots.Series(name, data[link][name]) for name in ("TT", "TD", "DD")]
        axes = plots.Axes(f"Scores of {link} links", label, "Unique CSMs")
        yield plots.histogram(axes, counts, data["bin_width"])
        curve = [(at, 100 * min(fdr, 1)) for at, fdr in data[link]["fdr"]]
        guides = [100 * threshold for threshold in thresholds]
        axes = plots.Axes(f"FDR of {link} links", f"Cut-off in {label}", "FDR (%)", (), guides)
        yield plots.lines(axes, [plots.Series(link, curve)])
