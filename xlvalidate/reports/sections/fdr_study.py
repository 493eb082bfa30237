"""The files around an audit of error control: those counted together, and the one exported."""

from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.reports.sections import fdr_figures as figures
from xlvalidate.reports.sections.fdr_figures import COUNTS, FdrTable, Json

_LEFT_OUT = {
    "xiview": "a position is not known, or an accession holds a semicolon",
    "chimerax": "an end has no chain or position, or the link needs a second chain",
}


def parts(files: list[Json]) -> FdrTable:
    """The unique CSMs of each file of a study, by itself."""
    rows = []
    for file in files:
        cell = file["levels"]["csm"]["pooled"]
        rows.append([file["path"], *(f"{cell[name]:,}" for name in COUNTS), figures.fdr(cell)])
    notes = [
        "Right links repeat between files and wrong ones do not, so the union can be worse.",
        f"Findings are about all files, and point at lines of {files[0]['path']}.",
    ]
    linked = [file for file in files if any(file["levels"]["csm"]["pooled"][n] for n in COUNTS)]
    if len({file["score"] for file in linked}) > 1:
        notes.append("The files are ranked by different scores, which are not pooled.")
    if len({tuple(sorted(file["thresholds"].items())) for file in linked}) > 1:
        notes.append("Their claims differ. At a level where each has one, the laxest counts.")
    return FdrTable("The unique CSMs of each file alone", ("File", *COUNTS, "FDR"), rows, notes, 1)


def export(made: Json) -> FdrTable:
    """What was exported, and what the format could not hold."""
    which = "without decoys" if made["targets_only"] else "decoys included"
    notes = [f"The {UNITS[made['level']]} that it holds, {which}: {made['written']:,}."]
    if made["left_out"]:
        notes.append(f"Left out, as {_LEFT_OUT[made['format']]}: {made['left_out']:,}.")
    return FdrTable(f"Exported to {made['path']}", (), [], notes)
