"""What the screen knew beforehand, what it could not see, and the list to search with."""

from typing import Any, NamedTuple

from xlvalidate.core.text import listed

Json = dict[str, Any]

# In a sound run, at least this share of the spectra clearly fits a target, and far fewer a decoy.
_LEAST_FITTING = 0.02
_DECOY_MARGIN = 3


class SearchList(NamedTuple):
    """The modifications to search for, a line each, and sentences about them."""

    lines: list[str]
    notes: list[str]


def known(screen: Json) -> str:
    """The sentence on the modifications that the database's peptides had, after a space."""
    database = screen.get("database", {})
    fixed, variable = (_named(database.get(kind, [])) for kind in ("fixed", "variable"))
    parts = [fixed] if fixed and screen.get("before_search") else []
    if variable:
        parts.append(f"up to {database['most_variable']} of {variable}")
    if parts:
        return f" Each peptide has {', and '.join(parts)}."
    return " No modification was assumed." if screen.get("before_search") else ""


def blind_spots(extra: Json) -> str:
    database = extra.get("screen", {}).get("database")
    if not (database and extra["screen"]["ran"] and extra["spectra"]["screened"]):
        return ""
    shortest, longest = database["lengths"]
    peptide = "a peptide" if extra["screen"].get("before_search") else "an unidentified peptide"
    unseen = (
        f"{peptide} that the enzyme does not make or that is not {shortest} to"
        f" {longest} residues long"
        if database["proteins"]
        else "any peptide that was never identified"
    )
    words = (
        f"The screen cannot see {unseen}, nor a modification that falls off the fragments or is in"
        " fewer than 3 spectra. Two different masses on one match show only as their sum."
    )
    if left_out := _named(database.get("variable_left_out", [])):
        words += f" The index had no room for {left_out}, which it sought like any other mass."
    if not database["proteins_offered"]:
        words += " To search the proteins too, give --fasta."
    return words


def search_list(extra: Json) -> SearchList | None:
    """The list that a screen before any search ends with."""
    screen = extra.get("screen", {})
    if "search_with" not in screen or not (screen["ran"] and extra["spectra"]["screened"]):
        return None
    entries = screen["search_with"]
    rows = [_cells(one) for one in entries]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    notes = [] if lines else ["No modification was found."]
    notes += [_look_first(one, extra) for one in entries if not (one["name"] or one["given"])]
    notes.append(_fitting(screen["fitting"], extra["spectra"]["screened"]))
    if not all(one["given"] for one in entries):
        notes.append("To see what these hide, screen again with them as --fixed and --variable.")
    return SearchList(lines, notes)


def _cells(entry: Json) -> list[str]:
    name = entry["name"] or f"{entry['mass']:+.4f}"
    count = f"{entry['spectra']:,} {'spectrum' if entry['spectra'] == 1 else 'spectra'}"
    return [
        "fixed" if entry["fixed"] else "variable",
        f"{name} ({entry['site']})",
        f"{entry['mass']:+.6f}".rjust(11),
        entry["accession"] or "-",
        f"{count}, given" if entry["given"] else count,
    ]


def _look_first(entry: Json, extra: Json) -> str:
    words = f"{entry['mass']:+.4f} has no name on {entry['site']}, and may be a sum."
    for one in extra["candidates"]:
        if "example" in one and abs(one["mass"] - entry["mass"]) < 1e-3:
            return f"{words} Look first at the spectrum {one['example']['spectrum']}."
    return words


def _fitting(fitting: Json, screened: int) -> str:
    targets, decoys = fitting["targets"], fitting["decoys"]
    words = f"Of {screened:,} spectra, {targets:,} clearly fit a target and {decoys:,} a decoy."
    if targets <= max(_LEAST_FITTING * screened, _DECOY_MARGIN * decoys):
        return (
            f"{words} That is too few to tell that nothing else is there: check --fasta, --linker,"
            " --enzyme, --fragmentation and the tolerances."
        )
    if "offset_ppm" in fitting:
        words += f" The masses are corrected for an error of {fitting['offset_ppm']:+.1f} ppm."
    return words


def _named(modifications: list[Json]) -> str:
    names = [
        f"{one['name'] or format(one['mass'], '+.3f')} ({', '.join(one['sites'])})"
        for one in modifications
    ]
    return listed(names) if names else ""
