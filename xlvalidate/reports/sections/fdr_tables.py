"""What the audit of error control shows, from its JSON values."""

from collections.abc import Iterator

from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.text import percent
from xlvalidate.reports.sections import fdr_figures as figures
from xlvalidate.reports.sections import fdr_study
from xlvalidate.reports.sections.fdr_figures import COUNTS, ESTIMATE, FdrTable, Json
from xlvalidate.reports.wording import MATCH_KINDS

# A saved report may leave any of these out.
_NOTHING: Json = {"TT": 0, "TD": 0, "DD": 0, "fdr": None}
_KINDS = MATCH_KINDS | {"unreadable": "unreadable links"}
_GROUPED = {"proteins": "target proteins", "peptides": "target peptides", "runs": "runs"}
_UNMERGED = "CSMs, unmerged"
_PROVES_NOTHING = (
    "A sound filter cannot raise the estimated true positives. Passing this test proves nothing: "
    "it only finds some faults."
)


def tables(levels: Json, details: Json) -> Iterator[FdrTable]:
    """Yield the tables of the audit. `details` is empty in the summary that `check` gives."""
    explained: set[str] = set()
    for table in _tables(levels, details):
        legend = [why for why in figures.legend(table.rows) if why not in explained]
        explained.update(legend)
        yield table._replace(notes=legend + table.notes)


def _tables(levels: Json, details: Json) -> Iterator[FdrTable]:
    if "together" in details:
        yield fdr_study.parts(details["together"])
    yield _recount(levels, details)
    if details.get("claims"):
        yield _claims(details["claims"])
    if protein_filter := details.get("filter"):
        yield _filter(protein_filter, levels)
        yield _test(f"True-positive test of the {protein_filter['name']}-filter", protein_filter)
    if before := details.get("before"):
        yield _test(f"True-positive test: rank-1 matches against {before['path']}", before)
    if any(both["rank_1"] != both["passing"] for both in details.get("within_file", {}).values()):
        yield _within_file(details["within_file"])
    if "at_fdr" in details:
        yield from _steps(details["at_fdr"], details["within_file"])
    if "entrapment" in details:
        yield _entrapment(details["entrapment"], "at_fdr" in details)
    if "export" in details:
        yield fdr_study.export(details["export"])


def _cells(levels: Json) -> Iterator[tuple[list[str], Json]]:
    """Each cell with the labels of its row; a level is named once."""
    for level, by_link in levels.items():
        for number, (link, cell) in enumerate(by_link.items()):
            if cell:
                yield ["" if number else UNITS.get(level, level), link], _NOTHING | cell


def _estimates(title: str, cells: Iterator[tuple[list[str], Json]], notes: list[str]) -> FdrTable:
    rows = [[*labels, *figures.estimate(cell)] for labels, cell in cells]
    return FdrTable(title, ("Level", "Links", *ESTIMATE), rows, notes)


def _recount(levels: Json, details: Json) -> FdrTable:
    which = "all rank-1 matches" if details.get("counted") == "rank 1" else "the matches that pass"
    title = f"Error control: recount of {which}"
    if least := details.get("min_score"):
        title += f", down to a score of {least['limit']:g}"
    if "together" in details:
        title += ", in all files together"
    if "filter" in details:
        title += f", after the {details['filter']['name']}-filter"
    notes = []
    if least:
        notes.append(f"Left out by that least score: {least['left_out']:,}.")
    cells = levels
    if by_link := details.get("unmerged"):
        cells = {_UNMERGED: {link: by_link[link] for link in ("self", "heteromeric")}, **levels}
    elif "matches" in details:
        unmerged = ", ".join(f"{n:,} {name}" for name, n in details["matches"].items())
        notes.append(f"Crosslink matches before any merging: {unmerged}.")
    others = details.get("other_matches", {})
    apart = ", ".join(f"{_KINDS.get(kind, kind)} {n:,}" for kind, n in others.items())
    if apart:
        notes.append(f"Counted apart: {apart}.")
    if not any(cell[name] for _, cell in _cells(levels) for name in COUNTS):
        return FdrTable(title, (), [], ["There are no such crosslinks.", *notes])
    if levels.get("protein_pair", {}).get("self", {}).get("fdr"):
        notes.append("Self protein pairs stop at one TT per protein, so their FDR says little.")
    if details.get("claims") == []:
        notes.append("The file declares no FDR threshold; --threshold gives one to test.")
    notes.append("T is a target peptide and D a decoy. FDR = (TD - DD) / TT.")
    notes.append("eTP, the estimated true positives, is TT - (TD - DD), and at least 0.")
    if not details:
        notes.append("The command xlvalidate fdr audits these figures.")
    return _estimates(title, _cells(cells), notes)


def _claims(claims: list[Json]) -> FdrTable:
    rows, notes = [], []
    for claim in claims:
        about, outcome = claim.get("about", "pooled"), claim.get("outcome", "")
        shown = ("self", "heteromeric", "pooled") if about == "pooled" else (about,)
        rows.append(
            [
                UNITS[claim["level"]],
                percent(claim["threshold"]),
                *(
                    figures.fdr(claim[link]) if link in shown else "-"
                    for link in ("self", "heteromeric", "pooled")
                ),
                figures.interval(claim[about]),
                "ABOVE" if outcome == "above" or "worst_file" in claim else outcome,
            ]
        )
        if (unmerged := claim.get("unmerged")) and unmerged["fdr"] is not None:
            notes.append(
                f"Before repeated matches are merged, the pooled FDR of the CSMs is "
                f"{figures.fdr(unmerged)}. That is the figure that most authors claim."
            )
        if about != "pooled":
            notes.append("A claim about protein pairs is judged on the heteromeric ones.")
    header = ("Level", "Claimed", "Self", "Heteromeric", "Pooled", "95% interval", "Result")
    return FdrTable("The claimed FDR, and that of what the file accepts", header, rows, notes, 1)


def _filter(protein_filter: Json, after: Json) -> FdrTable:
    rows = [
        [label, when, *figures.estimate(levels[level]["heteromeric"])]
        for level in after
        for label, when, levels in (
            (UNITS[level], "before", protein_filter["before"]),
            ("", "after", after),
        )
    ]
    notes = {
        "ec": "Kept: links between proteins seen in a self link or monolink, or whose target or "
        "decoy counterpart is.",
        "mi": "The mi-filter is flawed, and shown for comparison only: it drops the decoys of the "
        "proteins that it keeps, so the FDR after it is too low.",
    }
    name = protein_filter["name"]
    title = f"Heteromeric links before and after the {name}-filter"
    return FdrTable(title, ("Level", "Filter", *ESTIMATE), rows, [notes[name]])


def _test(title: str, outcome: Json) -> FdrTable:
    rows = [
        [
            link,
            figures.true_positives(change["before"]),
            figures.true_positives(change["after"]),
            f"{change['gain']:+,}",
            f"{change['noise']:,.1f}",
            "FAILED" if change["failed"] else "no clear rise",
        ]
        for link, change in outcome["test"].items()
    ]
    header = ("Unique CSMs", "eTP before", "eTP after", "Change", "Noise (SD)", "Result")
    notes = [_PROVES_NOTHING]
    if new := outcome.get("new_pairs"):
        notes.append(
            f"Peptide pairs that the earlier file lacks: {new:,}. A filter adds none, so check "
            "that it is the same search, and that the two files are not swapped."
        )
    return FdrTable(title, header, rows, notes, 1)


def _within_file(within: Json) -> FdrTable:
    rows = [
        [label, which, *figures.estimate(both[key])]
        for link, both in within.items()
        for label, which, key in ((link, "rank 1", "rank_1"), ("", "passing", "passing"))
    ]
    note = (
        "For information only: score and FDR cut-offs blur the true-positive test, and passing it "
        "proves nothing. To test a filter, give its input with --before."
    )
    title = "Unique CSMs that pass, beside all of rank 1"
    return FdrTable(title, ("Links", "Matches", *ESTIMATE), rows, [note])


def _steps(cut: Json, within_file: Json) -> Iterator[FdrTable]:
    """A table for each step of the cut. Reports saved before 0.3 have just the one."""
    first, *later = cut.get("steps") or [cut]
    table = _at_fdr(cut | first, within_file)
    yield table._replace(title=f"Step 1: {table.title}") if later else table
    for number, step in enumerate(later, 2):
        table = _at_fdr(cut | step | {"unscored": 0}, {})
        yield table._replace(title=f"Step {number}: Those of them that survive {_at(step)}")


def _at(cut: Json) -> str:
    return f"at {percent(cut['fdr'])} FDR of {UNITS[cut['level']]}"


def _at_fdr(cut: Json, within_file: Json) -> FdrTable:
    limits = ", ".join(
        f"{link} {'none reaches it' if limit is None else format(limit, '.6g')}"
        for link, limit in cut["cut_offs"].items()
    )
    notes = [f"Cut-offs in {cut['score']}: {limits}."]
    for link, cells in within_file.items():
        if (every := cells["rank_1"])["TT"] and not every["TD"] + every["DD"]:
            notes.append(f"No {link} link is a decoy, so none was cut, whatever their FDR.")
    if cut["unscored"]:
        notes.append(f"Left out for want of this score: {cut['unscored']:,}.")
    title = f"Rank-1 matches that survive {_at(cut)}"
    return _estimates(title, _cells(cut["levels"]), notes)


def _entrapment(found: Json, after_cut: bool) -> FdrTable:
    rows = [
        [
            *labels,
            f"{cell['TT']:,}",
            f"{cell['known_false']:,}",
            percent(cell["known_error"]) if cell["known_false"] else "none",
            figures.fdr(cell),
            "HIDDEN" if cell["hidden"] else "",
        ]
        for labels, cell in _cells(found["levels"])
    ]
    assigned = [
        f"{found[f'{kind}_assigned']:,} of {found[kind]:,} {words}"
        for kind, words in _GROUPED.items()
        if found.get(f"{kind}_assigned")
    ]
    notes = [
        "Known error is a lower bound: a wrong match within one group goes unseen.",
        f"In a group: {', '.join(assigned) or 'nothing'}.",
    ]
    title = "Entrapment" + (", among those that survive" if after_cut else "")
    header = ("Level", "Links", "TT", "Known false", "Known error", "Decoy FDR", "")
    return FdrTable(title, header, rows, notes)
