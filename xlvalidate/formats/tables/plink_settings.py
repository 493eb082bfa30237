"""pLink's `.plink` file, and the definitions in its `xlink.ini` and `modification.ini`."""

import re
from collections.abc import Mapping
from functools import lru_cache

from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.cells import precision
from xlvalidate.formats.tables.formulas import FORMULA_PRECISION, counted_mass
from xlvalidate.formats.tables.parameters import decimal
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
    Software,
    Terminus,
    Threshold,
    Tolerance,
)

_NAME = re.compile(r"(.+)\[([A-Z]{1,26}|\w*[NC]-term[A-Z]?)\](.*)")
# What pLink's own tools add to the name of a raw file.
_EXTRACTED = re.compile(r"(?i)_[A-Z]{3,5}(FT|IT)\.pf2?$|\.pf2?$")
# In pLink's own list, `_P` marks the enzyme that does not cut before proline. PSI-MS has it the
# other way round: its Trypsin does not, and its Trypsin/P does.
_CUTS = {
    "Trypsin": "(?<=[KR])",
    "Trypsin_P": "(?<=[KR])(?!P)",
    "Lys-C": "(?<=K)",
    "Lys-C_P": "(?<=K)(?!P)",
}
_TERMINI: dict[str, Terminus] = {
    "[": "protein N-term",
    "]": "protein C-term",
    "(": "peptide N-term",
    ")": "peptide C-term",
}


def software(version: str | None) -> Software:
    if version and version.startswith("2"):
        return Software("pLink2", "MS:1003432", version)
    return Software("pLink", "MS:1003431", version)


@lru_cache(maxsize=1024)
def split_name(text: str) -> tuple[str, str, Terminus | None]:
    """The name, residues and terminus in `Oxidation[M]` or `Acetyl[ProteinN-term]`."""
    parts = _NAME.fullmatch(text[:200])
    if not parts:
        return text, "", None
    return (parts[1] + parts[3], *parameters.specificity(parts[2]))


def read_settings(texts: Mapping[str, str]) -> Settings:
    assigned = parameters.assignments(texts.get("plink", ""), "  #")
    values = {key.lower(): value.strip('"') for key, value in assigned}
    linkers = dict(parameters.assignments(texts.get("xlink.ini", "")))
    defined = dict(parameters.assignments(texts.get("modification.ini", "")))
    if not values:
        return Settings()
    modifications = [
        _modification(name, defined.get(name, ""), fixed=kind == "fix")
        for kind in ("fix", "var")
        for name in _numbered(values, f"{kind}_mod", f"{kind}_total")
    ]
    names = _numbered(values, "linker", "linker_total")
    paths = _numbered(values, "spec_path", "spec_num")
    enzyme, separate = values.get("enzyme_name"), values.get("fdr_separate_or_global")
    return Settings(
        software=software(values.get("version")),
        enzymes=(Enzyme(enzyme, _CUTS.get(enzyme)),) if enzyme else None,
        missed_cleavages=parameters.count(values.get("max_miss_site")),
        precursor_tolerance=_tolerance(values, "peptide_tol"),
        fragment_tolerance=_tolerance(values, "fragment_tol"),
        modifications=tuple(modifications) if "fix_total" in values else None,
        reagents=tuple(_reagent(name, linkers.get(name, "")) for name in names) or None,
        thresholds=_thresholds(values),
        databases=parameters.file_names([values.get("db_name")]),
        peak_lists=parameters.file_names(_EXTRACTED.sub("", path) for path in paths),
        fdr_separately="SEPARATE" in separate if separate else None,
    )


def _numbered(values: Mapping[str, str], key: str, total: str) -> list[str]:
    """The values of `key1`, `key2` and so on, up to the count under `total`."""
    count = parameters.count(values.get(total))
    last = len(values) if count is None else min(count, len(values))
    return [value for number in range(1, last + 1) if (value := values.get(f"{key}{number}"))]


def _tolerance(values: Mapping[str, str], key: str) -> Tolerance | None:
    return parameters.tolerance(f"{values.get(key)} {values.get(f'{key}_type')}")


def _thresholds(values: Mapping[str, str]) -> tuple[Threshold, ...] | None:
    thresholds = parameters.match_threshold(values.get("fdr"))
    strategy = values.get("fdr_estimate_strategy", "SPECTRUM")
    if not thresholds or re.search("SPEC|PSM", strategy):
        return thresholds
    if "PEPTIDE" in strategy:
        return (Threshold("peptide pair", thresholds[0].fdr),)
    return None


def _modification(text: str, definition: str, fixed: bool) -> SearchModification:
    """A definition is the residues, the kind of place, the monoisotopic mass, and more."""
    name, residues, terminus = split_name(text)
    mass, rounded = parameters.mass([*definition.split(), "", "", ""][2])
    return SearchModification(name, mass, rounded, residues, terminus, fixed)


def _reagent(name: str, definition: str) -> Reagent:
    """A definition is two sites, two masses each of link and monolink, two formulas, and stubs."""
    words = definition.split()
    if len(words) < 8:
        return Reagent(name)
    mass, rounded = _exact(words[2], words[6])
    monolink, _ = _exact(words[4], words[7])
    ends = tuple(
        parameters.sites(word)._replace(
            termini=tuple(terminus for sign, terminus in _TERMINI.items() if sign in word)
        )
        for word in words[:2]
    )
    stubs = tuple(filter(None, map(decimal, words[8:10])))
    return Reagent(name, mass, rounded, ends, (monolink,) if monolink else (), stubs)


def _exact(written: str, formula: str) -> tuple[float | None, float]:
    """A mass and its precision: that of the formula, if it rounds to the written one."""
    mass, exact = decimal(written), counted_mass(formula)
    if mass is None:
        return None, 0.0
    if exact is not None and abs(exact - mass) <= 2 * precision(written):
        return exact, FORMULA_PRECISION
    return mass, precision(written)
