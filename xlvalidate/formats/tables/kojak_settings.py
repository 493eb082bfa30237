"""Kojak's `.conf` file."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.cells import precision
from xlvalidate.formats.tables.parameters import decimal
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
    Terminus,
)

_TERMINI: dict[str, Terminus] = {
    "protN": "protein N-term",
    "protC": "protein C-term",
    "n": "peptide N-term",
    "c": "peptide C-term",
}


def decoy_prefixes(tag: str, generated: bool) -> tuple[str, ...]:
    """Kojak numbers the decoys that it makes itself."""
    return (f"{tag}0_", f"{tag}1_", f"{tag}_", tag) if generated else (tag,)


def read_settings(texts: Mapping[str, str]) -> Settings:
    lines: dict[str, list[str]] = defaultdict(list)
    for key, value in parameters.assignments(texts["kojak"], "#"):
        lines[key].append(value)
    values = {key: found[-1] for key, found in lines.items()}
    links = [line.split() for line in lines["cross_link"]]
    monolinks = [line.split() for line in lines["mono_link"]]
    # A row of this table: number, name, quenching, two sites, mass, monolinks, and two of stubs.
    table = texts["kojak"].partition("[XL_PARAMS]")[2].partition("[END_XL_PARAMS]")[0]
    for words in map(str.split, table.splitlines()):
        if len(words) >= 7 and words[0] in lines["predefined_crosslink"]:
            links.append([*words[3:6], words[1], *words[8:9]])
            for sites, masses in zip(words[3:5], words[6:8], strict=False):
                monolinks += [[sites, mass] for mass in masses.split(",")]
    quenched = [it for words in monolinks for it in _monolinks(words)]
    masses_of_monolinks = tuple(dict.fromkeys(it.mass for it in quenched if it.mass))
    tag, *made = values.get("decoy_filter", "").split() or [""]
    series = [ion for ion in "abcxyz" if values.get(f"ion_series_{ion.upper()}") == "1"]
    # Kojak searches a copy of the database, if it adds decoys of its own.
    ending = ".kojak.fasta" if made == ["1"] else ""
    return Settings(
        enzymes=_enzymes(values.get("enzyme", "")),
        missed_cleavages=parameters.count(values.get("max_miscleavages")),
        precursor_tolerance=parameters.tolerance(f"{values.get('ppm_tolerance_pre')} ppm"),
        # Kojak has no tolerance for fragments, only a width of bins.
        modifications=tuple(dict.fromkeys([*_modifications(lines), *quenched])),
        reagents=tuple(_reagent(it, masses_of_monolinks) for it in links if len(it) > 2) or None,
        databases=parameters.file_names(f"{name}{ending}" for name in lines["database"]),
        peak_lists=parameters.file_names(lines["MS_data_file"]),
        decoy_prefixes=decoy_prefixes(tag, made == ["1"]) if tag else None,
        ion_series=tuple(series) or None,
    )


def _modifications(lines: Mapping[str, list[str]]) -> Iterator[SearchModification]:
    for key, values in lines.items():
        kind = re.fullmatch(r"(fixed_)?modification(?:_(prot[NC]))?", key)
        for words in map(str.split, values) if kind else ():
            if kind and words and (mass := decimal(words[-1])):
                place = kind[2] or words[0]
                terminus = _TERMINI.get(place)
                residues = "" if terminus else parameters.letters(place)
                rounded = precision(words[-1])
                yield SearchModification(None, mass, rounded, residues, terminus, bool(kind[1]))


def _monolinks(words: list[str]) -> Iterator[SearchModification]:
    """The modifications for `nK 156.08`, where n and c are the ends of a protein."""
    if len(words) > 1 and (mass := decimal(words[1])):
        sites = parameters.sites(words[0], "n" in words[0], "c" in words[0])
        monolink = SearchModification(None, mass, precision(words[1]), monolink=True)
        if sites.residues:
            yield monolink._replace(residues=sites.residues)
        yield from (monolink._replace(terminus=terminus) for terminus in sites.termini)


def _reagent(words: list[str], monolinks: tuple[float, ...]) -> Reagent:
    """The words are the sites of each end, the mass, the name, and the stubs."""
    ends = tuple(parameters.sites(word, "n" in word, "c" in word) for word in words[:2])
    name, stubs = [*words, "", ""][3:5]
    mass, rounded = parameters.mass(words[2])
    left = tuple(filter(None, map(decimal, stubs.split(","))))
    return Reagent(name or None, mass, rounded, ends, monolinks, left)


def _enzymes(text: str) -> tuple[Enzyme, ...] | None:
    """A rule such as `[KR]|{P}` or `|[D]`, where the bar is the cut, and then a name."""
    rule, _, name = text.replace("\t", " ").partition(" ")
    pattern = None
    if after := re.fullmatch(r"\[([A-Z]+)\]\|(?:\{([A-Z]+)\})?", rule):
        pattern = parameters.cleavage_pattern(after[1], after[2] or "")
    elif before := re.fullmatch(r"(?:\{([A-Z]+)\})?\|\[([A-Z]+)\]", rule):
        pattern = parameters.cleavage_pattern(before[2], before[1] or "", after=False)
    return (Enzyme(name.strip() or None, pattern),) if name.strip() or pattern else None
