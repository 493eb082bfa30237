"""What the audit of error control shows, from its JSON values."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from xlvalidate.core.fdr_levels import UNITS
from xlvalidate.core.text import percent, span
from xlvalidate.reports.wording import MATCH_KINDS

Json = dict[str, Any]

_COUNTS = ("TT", "TD", "DD")
# A saved report may leave any of these out.
_NOTHING: Json = {"TT": 0, "TD": 0, "DD": 0, "fdr": None}
_ESTIMATE = (*_COUNTS, "FDR", "95% interval", "eTP")
_KINDS = MATCH_KINDS | {"unreadable": "unreadable links"}
_NO_DECOYS = "unverifiable"
_MORE_DD = "DD > TD"
_WHY = {
    _NO_DECOYS: "Where there are no decoys, the FDR cannot be verified.",
    _MORE_DD: "Where DD exceeds TD, the decoys give no estimate.",
}
_PROVES_NOTHING = (
    "A sound filter cannot raise the estimated true positives. Passing this test proves nothing: "
    "it only finds some faults."
)


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: list[list[str]]
    notes: list[str]
    # How many columns hold words, before the figures.
    labels: int = 2


def tables(levels: Json, details: Json) -> Iterator[Table]:
    """`details` is empty in the summary that `check` gives."""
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
        yield _at_fdr(details["at_fdr"], details["within_file"])
    if "entrapment" in details:
        yield _entrapment(details["entrapment"], "at_fdr" in details)


def _fdr(cell: Json) -> str:
    if cell["fdr"] is not None:
        return percent(cell["fdr"])
    if not cell["TT"]:
        return "-"
    return _MORE_DD if cell["DD"] else _NO_DECOYS


def _estimate(cell: Json) -> list[str]:
    return [
        *(f"{cell[name]:,}" for name in _COUNTS),
        _fdr(cell),
        span(*cell["interval"]) if cell.get("interval") else "-",
        "-" if cell["fdr"] is None or cell.get("etp") is None else f"{cell['etp']:,}",
    ]


def _cells(levels: Json) -> Iterator[tuple[list[str], Json]]:
    """Each cell with the labels of its row; a level is named once."""
    for level, by_link in levels.items():
        for number, (link, cell) in enumerate(by_link.items()):
            if cell:
                yield ["" if number else UNITS.get(level, level), link], _NOTHING | cell


def _estimates(title: str, cells: Iterator[tuple[list[str], Json]], notes: list[str]) -> Table:
    rows = [[*labels, *_estimate(cell)] for labels, cell in cells]
    reasons = [why for mark, why in _WHY.items() if any(mark in row for row in rows)]
    return Table(title, ("Level", "Links", *_ESTIMATE), rows, reasons + notes)


def _recount(levels: Json, details: Json) -> Table:
    which = "all rank-1 matches" if details.get("counted") == "rank 1" else "the matches that pass"
    title = f"Error control: recount of {which}"
    if "filter" in details:
        title += f", after the {details['filter']['name']}-filter"
    notes = []
    if "matches" in details:
        unmerged = ", ".join(f"{n:,} {name}" for name, n in details["matches"].items())
        notes.append(f"Crosslink matches before any merging: {unmerged}.")
    if others := details.get("other_matches"):
        apart = ", ".join(f"{_KINDS.get(kind, kind)} {n:,}" for kind, n in others.items())
        notes.append(f"Counted apart: {apart}.")
    if not any(cell[name] for _, cell in _cells(levels) for name in _COUNTS):
        return Table(title, (), [], ["There are no such crosslinks.", *notes[1:]])
    if levels.get("protein_pair", {}).get("self", {}).get("fdr"):
        notes.append("Self protein pairs stop at one TT per protein, so their FDR says little.")
    if details.get("claims") == []:
        notes.append("The file declares no FDR threshold; --threshold gives one to test.")
    notes.append("T is a target peptide and D a decoy. FDR = (TD - DD) / TT.")
    notes.append("eTP, the estimated true positives, is TT - (TD - DD).")
    if not details:
        notes.append("The command xlvalidate fdr audits these figures.")
    return _estimates(title, _cells(levels), notes)


def _claims(claims: list[Json]) -> Table:
    rows = [
        [
            UNITS[claim["level"]],
            percent(claim["threshold"]),
            *(_fdr(claim[link]) for link in ("self", "heteromeric", "pooled")),
            span(*claim["pooled"]["interval"]) if claim["pooled"]["interval"] else "-",
        ]
        for claim in claims
    ]
    header = ("Level", "Claimed", "Self", "Heteromeric", "Pooled", "95% interval")
    return Table("The claimed FDR, and that of what the file accepts", header, rows, [], 1)


def _filter(protein_filter: Json, after: Json) -> Table:
    rows = [
        [label, when, *_estimate(levels[level]["heteromeric"])]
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
    return Table(title, ("Level", "Filter", *_ESTIMATE), rows, [notes[name]])


def _test(title: str, outcome: Json) -> Table:
    rows = [
        [
            link,
            f"{change['before']['etp']:,}",
            f"{change['after']['etp']:,}",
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
    return Table(title, header, rows, notes, 1)


def _within_file(within: Json) -> Table:
    rows = [
        [label, which, *_estimate(both[key])]
        for link, both in within.items()
        for label, which, key in ((link, "rank 1", "rank_1"), ("", "passing", "passing"))
    ]
    note = (
        "For information only: score and FDR cut-offs blur the true-positive test, and passing it "
        "proves nothing. To test a filter, give its input with --before."
    )
    title = "Unique CSMs that pass, beside all of rank 1"
    return Table(title, ("Links", "Matches", *_ESTIMATE), rows, [note])


def _at_fdr(cut: Json, within_file: Json) -> Table:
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
    title = f"Rank-1 matches that survive at {percent(cut['fdr'])} FDR of {UNITS[cut['level']]}"
    return _estimates(title, _cells(cut["levels"]), notes)


def _entrapment(found: Json, after_cut: bool) -> Table:
    rows = [
        [
            *labels,
            f"{cell['TT']:,}",
            f"{cell['known_false']:,}",
            percent(cell["known_error"]) if cell["known_false"] else "none",
            _fdr(cell),
            "HIDDEN" if cell["hidden"] else "",
        ]
        for labels, cell in _cells(found["levels"])
    ]
    notes = [
        "Known error is a lower bound: a wrong match within one group goes unseen.",
        f"In a group: {found['proteins_assigned']:,} of {found['proteins']:,} target proteins, "
        f"{found['runs_assigned']:,} of {found['runs']:,} runs.",
    ]
    title = "Entrapment" + (", among those that survive" if after_cut else "")
    header = ("Level", "Links", "TT", "Known false", "Known error", "Decoy FDR", "")
    return Table(title, header, rows, notes)
