"""How well the spectra support each modification, and which ones the search may have missed."""

from collections.abc import Iterator
from typing import Any

from xlvalidate.core.text import listed, plural
from xlvalidate.findings import FileReport
from xlvalidate.reports import templating
from xlvalidate.reports.sections.mods_plots import score_against_mass, spectrum
from xlvalidate.reports.sections.mods_search import blind_spots, known, search_list
from xlvalidate.reports.terminal import Line, Prose, table

Json = dict[str, Any]

_FATES = {
    "identified": "with a passing match",
    "screened": "screened",
    "not_screened": "not screened",
    "survey": "survey scans",
    "empty": "empty",
    "unreadable": "unreadable",
    "no_precursor": "without a usable precursor",
}
_AUDIT = ("Modification", "On", "Matches", "Unsupported", "Rival wins", "Score", "Shuffled", "")
_SCREEN = ("Mass", "+/-", "On", "Spectra", "Evidence", "Score", "z", "Significant", "Could be")
_AUDIT_SIDES, _SCREEN_SIDES = "<<>>>>><", ">><>>>><<"
_ROWS_IN_TEXT, _ROWS_IN_HTML = 5, 10
_AUDIT_COLUMNS = (
    "Unsupported: matches that fit their spectrum no better than shuffled sequences. Rival wins:"
    " matches that fit better with the modification elsewhere, or without it. Score and Shuffled:"
    " the mean score of the matches, and of their shuffles."
)
_SCREEN_COLUMNS = (
    "Mass and +/-: the added daltons, and how far they may be off. Evidence: the spectra's summed"
    " lead over their best decoys. Score: their summed scores, and z: its z-score among all rows."
    " Significant: yes if the evidence is enough and nothing known explains the mass."
)


def text(file: FileReport) -> Iterator[Line]:
    extra = _values(file)
    if "audit" in extra:
        yield [("Spectra", "bold")]
        for sentence in _spectra(extra):
            yield Prose(sentence, indent=2)
        yield ""
    if _has_audit(extra):
        yield [("Modifications in the file", "bold")]
        yield Prose(_audited(extra), indent=2)
        if rows := _audit_rows(extra):
            yield from table(_AUDIT, ([*r[:-1], (r[-1], "bold red")] for r in rows), _AUDIT_SIDES)
            yield Prose(_AUDIT_COLUMNS, "dim", indent=2)
        yield ""
    yield [(_screen_title(extra), "bold")]
    for paragraph in _screened(extra):
        yield Prose(paragraph, indent=2)
    if rows := _screen_rows(extra, _ROWS_IN_TEXT):
        styled = ([(cell, "" if "yes" in row else "dim") for cell in row] for row in rows)
        yield from table(_SCREEN, styled, _SCREEN_SIDES)
        yield Prose(_SCREEN_COLUMNS, "dim", indent=2)
    for advice in _advice(extra):
        yield Prose(f"Advice: {advice}", "bold", indent=2)
    if blind := blind_spots(extra):
        yield Prose(blind, "dim", indent=2)
    if to_search := search_list(extra):
        yield ""
        yield [("Search with", "bold")]
        yield from (f"  {line}" for line in to_search.lines)
        yield from (Prose(note, indent=2) for note in to_search.notes)


def html(file: FileReport) -> str:
    extra = _values(file)
    audited = _has_audit(extra)
    return templating.render(
        "mods.html",
        spectra="audit" in extra and _spectra(extra),
        audited=audited and _audited(extra),
        audit=audited and (_AUDIT, _audit_rows(extra), _AUDIT_SIDES),
        audit_columns=_AUDIT_COLUMNS,
        title=_screen_title(extra),
        screen_columns=_SCREEN_COLUMNS,
        search_list=search_list(extra),
        screened=_screened(extra),
        screen=(_SCREEN, _screen_rows(extra, _ROWS_IN_HTML), _SCREEN_SIDES),
        advice=_advice(extra),
        blind_spots=blind_spots(extra),
        overview=score_against_mass(extra),
        examples=[
            (one["example"], spectrum(one)) for one in extra["candidates"] if "example" in one
        ],
    )


def _values(file: FileReport) -> Json:
    """A saved report may have been cut down to `candidates`, with only their required keys."""
    candidates = [{"known_site": bool(one["names"]), **one} for one in file.extra["candidates"]]
    whole = file.extra.keys() >= {"spectra", "searches", "audit", "screen"}
    return {**(file.extra if whole else {}), "candidates": candidates}


def _before_search(extra: Json) -> bool:
    return bool(extra.get("screen", {}).get("before_search"))


def _has_audit(extra: Json) -> bool:
    return "audit" in extra and not _before_search(extra)


def _screen_title(extra: Json) -> str:
    if _before_search(extra):
        return "Modifications in the spectra"
    return "Modifications that the search may have missed"


def _spectra(extra: Json) -> list[str]:
    counts = extra["spectra"]
    parts = ", ".join(f"{counts[key]:,} {words}" for key, words in _FATES.items() if counts[key])
    settings = (
        f"Scored on {', '.join(search['ion_series'])} ions within {search['fragment_tolerance']};"
        f" precursors within {search['parent_tolerance']}."
        + " The protocol names no ions, so the passing matches chose them."
        * search.get("ion_series_learnt", False)
        for search in extra["searches"]
    )
    return [f"{sum(counts.values()):,} in all: {parts or 'none'}.", *dict.fromkeys(settings)]


def _audited(extra: Json) -> str:
    audit = extra["audit"]
    words = (
        f"Passing matches: {audit['passing']:,}. With a variable modification:"
        f" {audit['modified']:,}. Of these, tested against their spectrum: {audit['audited']:,}."
    )
    if (pairs := audit.get("pairs")) and pairs["tested"]:
        words += (
            f" Pairs in which one peptide does no better than its shuffles: {pairs['weak']:,} of"
            f" {pairs['tested']:,} tested."
        )
    return words


def _audit_rows(extra: Json) -> list[list[str]]:
    def row(one: Json, name: str, residues: str, beaten: str) -> list[str]:
        counts = (f"{one['matches']:,}", f"{one['unsupported']:,}", beaten)
        scores = (f"{one['mean_score']:.2f}", f"{one['mean_shuffled_score']:.2f}")
        return [name, residues, *counts, *scores, "doubtful" if one.get("systematic") else ""]

    rows = [
        row(one, _named(one), " ".join(one["residues"]), f"{one['rival_preferred']:,}")
        for one in extra["audit"]["modifications"]
    ]
    if (unmodified := extra["audit"]["unmodified"])["matches"]:
        rows.append(row(unmodified, "unmodified, to compare", "", ""))
    return rows


def _named(modification: Json) -> str:
    return f"{modification['name']} {modification['mass']:+.3f}".strip()


def _screened(extra: Json) -> list[str]:
    if (screen := extra.get("screen")) is None:
        return [f"{plural(len(extra['candidates']), 'candidate')}."]
    if not screen["ran"]:
        if screen["identified"] or not screen.get("asked", True):
            return ["Not screened, as asked."]
        if (database := screen.get("database")) and database["proteins_offered"]:
            return [f"Not screened: no match passes.{_cut(database)} Give a smaller one."]
        return ["Not screened: no match passes and there are no proteins. Give them with --fasta."]
    if not extra["spectra"]["screened"]:
        return [
            "Nothing to screen: the peak lists hold no usable spectrum without a passing match."
        ]
    low, high = screen["mass_range"]
    words = f"Sought from {low:+g} to {high:+g} Da"
    if _before_search(extra):
        words += f" on {_searched(screen['database'])}"
    else:
        words += f" on the {screen['backbones']:,}"
        if screen["backbones"] < screen["identified"]:
            words += f" commonest of {screen['identified']:,}"
        words += " identified peptides and pairs"
        words += f", and on {_searched(screen['database'])}" if "database" in screen else "."
    words += known(screen)
    verdict = (
        f"To stand out from the decoys, a mass needs evidence of {screen['evidence_needed']:.1f}."
    )
    if not any(one["significant"] for one in extra["candidates"]):
        explained = any(one.get("stands_out") for one in extra["candidates"])
        verdict += " No new modification stands out." if explained else " Nothing stands out."
    return [words, verdict]


def _searched(database: Json) -> str:
    linkers, proteins = listed(database["linkers"], "or"), database["proteins"]
    forms = f"alone or joined by {linkers}" if linkers else "with no linker"
    peptides = plural(database["peptides"], "peptide")
    cut = _cut(database)
    if not proteins:
        return f"their {peptides}, {forms}.{cut}"
    source = listed(["the file"] * database.get("own_sequences", False) + database["files"], "and")
    enzyme = database["enzyme"] + " (assumed)" * database["enzyme_assumed"]
    return (
        f"{peptides}, {forms}. These are from {plural(proteins, 'protein')} of {source},"
        f" cut by {enzyme} with up to {database['missed_cleavages']} missed cleavages.{cut}"
    )


def _cut(database: Json) -> str:
    if database["proteins"] == database["proteins_offered"]:
        return ""
    return (
        f" The database of {database['proteins_offered']:,} proteins is past the limit of"
        f" {database['most_residues']:,} residues, so it was cut to the identified proteins."
    )


def _screen_rows(extra: Json, fewest: int) -> list[list[str]]:
    return [
        [
            f"{one['mass']:+.4f}",
            _figure(one.get("tolerance"), 3),
            " ".join(one["residues"]),
            f"{one['spectra']:,}",
            _figure(one.get("evidence"), 1),
            _figure(one["score"], 1),
            _figure(one["z"], 1),
            "yes" if one["significant"] else "explained" if one.get("stands_out") else "no",
            one.get("explanation") or _names(one),
        ]
        for index, one in enumerate(extra["candidates"])
        if index < fewest or one["significant"] or one.get("stands_out")
    ]


def _names(candidate: Json) -> str:
    unknown = candidate["names"] and not candidate["known_site"]
    return ", ".join(candidate["names"][:3]) + " (not known on this residue)" * bool(unknown)


def _figure(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def _advice(extra: Json) -> list[str]:
    """Before a search, the list to search with stands for it."""
    if _before_search(extra):
        return []
    return [one["advice"] for one in extra["candidates"] if "advice" in one]
