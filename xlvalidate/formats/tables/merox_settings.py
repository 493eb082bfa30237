"""MeroX's `.mxf` file, which defines its own elements, residue letters and reagents."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from xlvalidate.chemistry.constants import OXYGEN
from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.cells import precision
from xlvalidate.formats.tables.formulas import ELEMENTS, FORMULA_PRECISION, RESIDUES, plain_mass
from xlvalidate.formats.tables.parameters import decimal
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
    Terminus,
)

# The two letters that MeroX comes with. A row's own mass shows if a user has changed them.
USUAL_LETTERS = (
    SearchModification(None, plain_mass("C2H3NO"), FORMULA_PRECISION, "C", letter="B"),
    SearchModification(None, round(OXYGEN, 8), FORMULA_PRECISION, "M", letter="m"),
)
_TERMINI: dict[str, Terminus] = {
    "{": "protein N-term",
    "}": "protein C-term",
    "[": "peptide N-term",
    "]": "peptide C-term",
}


class _Properties:
    """The file's values, and its blocks, each of which is a title and indented lines."""

    def __init__(self, text: str) -> None:
        self.blocks: dict[str, list[str]] = defaultdict(list)
        titles = [""]
        for line in text.splitlines():
            line = re.split(r"(?<!;)//", line)[0].rstrip()
            if line[:1].isspace():
                self.blocks[titles[-1]].append(line.strip())
            elif line:
                titles.append(line)
        self.values = dict(parameters.assignments("\n".join(titles)))
        elements = {row[0]: decimal(row[1]) for row in self.rows("ELEMENTS", 2)}
        self._elements = ELEMENTS | {symbol: mass for symbol, mass in elements.items() if mass}

    def rows(self, title: str, cells: int) -> list[list[str]]:
        rows = (line.split(";") for line in self.blocks.get(title, ()))
        return [row for row in rows if len(row) >= cells]

    def weigh(self, text: str) -> tuple[float | None, float]:
        """The mass and the precision of a formula, or of a bare mass."""
        if (mass := decimal(text)) is not None:
            return mass, precision(text)
        return plain_mass(text, self._elements), FORMULA_PRECISION


def read_settings(texts: Mapping[str, str]) -> Settings:
    properties = _Properties(texts["mxf"])
    values = properties.values
    fragments = f"{values.get('PRECISIONMS2')} {values.get('MS2UNIT', 'ppm')}"
    filtered = values.get("APPLYFDR") == "1"
    prefix = values.get("DECOYIDENTIFIER")
    return Settings(
        enzymes=_enzymes(properties),
        missed_cleavages=parameters.count(values.get("MAXMISSEDCLEAVAGES")),
        precursor_tolerance=parameters.tolerance(f"{values.get('PRECISIONMS')} ppm"),
        fragment_tolerance=parameters.tolerance(fragments),
        modifications=tuple(_modifications(properties))
        if properties.blocks["AMINOACIDS"]
        else None,
        reagents=_reagents(properties),
        thresholds=parameters.match_threshold(values.get("FDRCUTOFF")) if filtered else None,
        decoy_prefixes=tuple(dict.fromkeys([prefix, "DEC_"])) if prefix else None,
        ion_series=tuple(dict.fromkeys(re.findall("[abcxyz]", values.get("IONTYPE", "")))) or None,
    )


def _modifications(properties: _Properties) -> Iterator[SearchModification]:
    """Each modification turns one letter into another, which may be modified in its turn."""
    masses = {row[1]: properties.weigh(row[2]) for row in properties.rows("AMINOACIDS", 3)}
    static = {row[1]: row[0] for row in properties.rows("STATMODIFICATION", 2)}
    variable = [(row[1], row[0]) for row in properties.rows("VARMODIFICATION", 2)]
    parents = dict(variable) | static
    # A residue that a variable modification changes again does not always have its static one.
    changed_again = {parent for _, parent in variable}
    for letter, parent in parents.items():
        if parent not in RESIDUES:
            parent = parents.get(parent, parent)
        mass, rounded = masses.get(letter, (None, 0.0))
        plain, _ = masses.get(parent, (None, 0.0))
        if mass is None or plain is None or letter == parent:
            continue
        fixed = letter in static and letter not in changed_again
        terminus = _TERMINI.get(parent)
        if terminus or parent in RESIDUES:
            residues = "" if terminus else parent
            delta = round(mass - plain, 8)
            yield SearchModification(None, delta, rounded, residues, terminus, fixed, letter=letter)


def _reagents(properties: _Properties) -> tuple[Reagent, ...] | None:
    """The reagent that was used, and then its heavy form if it has one."""
    name = properties.values.get("USEDCROSSLINKER")
    if not name:
        return None
    title = f"CROSSLINKER={name}"
    values = dict(parameters.assignments("\n".join(properties.blocks[title])))
    ends = tuple(
        parameters.sites(values[key])._replace(
            termini=tuple(terminus for sign, terminus in _TERMINI.items() if sign in values[key])
        )
        for key in ("SITE1", "SITE2")
        if "SITE1" in values and "SITE2" in values
    )
    # A stub is its name, its formula, and 1 if a spectrum must show it.
    formulas = [row[1] for row in properties.rows(title, 3) if row[2] == "1"]
    stubs = tuple(dict.fromkeys(filter(None, (properties.weigh(it)[0] for it in formulas))))
    light = Reagent(name, *properties.weigh(values.get("COMPOSITION", "")), ends, stubs=stubs)
    if not values.get("COMPHEAVY"):
        return (light,)
    return light, Reagent(f"{name} heavy", *properties.weigh(values["COMPHEAVY"]), ends)


def _enzymes(properties: _Properties) -> tuple[Enzyme, ...] | None:
    """A site is such as `K?` or `?D`, its missed cleavages, and the residues that block it."""
    if properties.values.get("UNSPECIFICDIGEST") == "1":
        return (Enzyme("unspecific cleavage"),)
    sites: dict[tuple[str, bool], str] = defaultdict(str)
    for site, _, blockers, *_ in properties.rows("PROTEASE", 3):
        if not re.fullmatch(r"[A-Za-z]\?|\?[A-Za-z]", site):
            return None
        sites[blockers, site.endswith("?")] += site
    semi = properties.values.get("SEMIUNSPECIFICDIGEST") == "1"
    patterns = (parameters.cleavage_pattern(it, *rule) for rule, it in sites.items())
    return tuple(Enzyme(None, pattern, semi) for pattern in patterns if pattern) or None
