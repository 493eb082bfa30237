"""MaxQuant's `mqpar.xml`, and the reagents in its `crosslinks.xml`."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.formulas import FORMULA_PRECISION, counted_mass
from xlvalidate.formats.tables.parameters import agreed
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
    Software,
    Tolerance,
)

if TYPE_CHECKING:
    from lxml.etree import _Element

MAXQUANT = Software("MaxQuant", "MS:1001583")
_NAME = re.compile(r"(.+) \(([^()]+)\)")
# MaxQuant's enzymeMode: specific, then three kinds of semi-specific, unspecific, and none.
_SEMI_SPECIFIC = ("1", "2", "3")
_WITHOUT_ENZYME = {"4": "unspecific cleavage", "5": "no cleavage"}


def split_name(text: str) -> tuple[str, str]:
    """The name and the sites in `Oxidation (M)`."""
    parts = _NAME.fullmatch(text[:200])
    return (parts[1], parts[2]) if parts else (text, "")


def read_settings(texts: Mapping[str, str]) -> Settings:
    if "mqpar" not in texts:
        return Settings()
    root = parameters.parse_xml(texts["mqpar"])

    def values(path: str) -> list[str]:
        found = (element.text.strip() for element in root.iterfind(f".//{path}") if element.text)
        return list(dict.fromkeys(filter(None, found)))

    modifications = [
        SearchModification(name, None, 0.0, *parameters.specificity(sites), kind == "fixed")
        for kind in ("fixed", "variable")
        for name, sites in map(split_name, values(f"{kind}Modifications/string"))
    ]
    mode = agreed(values("enzymeMode")) or ""
    enzymes = [Enzyme(name, None, mode in _SEMI_SPECIFIC) for name in values("enzymes/string")]
    if mode in _WITHOUT_ENZYME:
        enzymes = [Enzyme(_WITHOUT_ENZYME[mode])]
    files = parameters.file_names(values("filePaths/string"))
    defined = parameters.parse_xml(texts.get("crosslinks.xml", "<crosslinks/>"))
    linkers = {element.get("title"): element for element in defined}
    return Settings(
        software=MAXQUANT._replace(version=agreed(values("maxQuantVersion"))),
        enzymes=tuple(enzymes) or None,
        missed_cleavages=parameters.count(agreed(values("maxMissedCleavages"))),
        precursor_tolerance=_tolerance(
            agreed(values("mainSearchTol")), agreed(values("searchTolInPpm"))
        ),
        fragment_tolerance=agreed(_fragment_tolerance(root, file) for file in files or ()),
        modifications=tuple(modifications),
        reagents=tuple(_reagent(it, linkers.get(it)) for it in values("crossLinker")) or None,
        thresholds=parameters.match_threshold(agreed(values("psmFdrCrosslink"))),
        databases=parameters.file_names(values("fastaFilePath")),
        peak_lists=files,
    )


def _tolerance(value: str | None, in_ppm: str | None) -> Tolerance | None:
    unit = {"true": "ppm", "false": "Da"}.get((in_ppm or "").lower())
    return parameters.tolerance(f"{value} {unit}")


def _fragment_tolerance(root: "_Element", file: str) -> Tolerance | None:
    """That of the analyser: MaxLynx searches spectra of high resolution."""
    analyser = "TOF" if file.lower().endswith((".d", ".wiff")) else "FTMS"
    for element in root.iter("msmsParams"):
        if (element.findtext("Name") or element.get("Name")) == analyser:
            keys = ("MatchTolerance", "MatchToleranceInPpm")
            return _tolerance(*(element.findtext(key) for key in keys))
    return None


def _reagent(name: str, element: "_Element | None") -> Reagent:
    if element is None:
        return Reagent(name)

    def masses(*kinds: str) -> tuple[float, ...]:
        found = (counted_mass(element.get(f"{kind}Composition", "")) for kind in kinds)
        return tuple(mass for mass in found if mass is not None)

    ends = tuple(
        parameters.sites(
            element.get(f"specificity{end}", ""),
            element.get(f"proteinNterm{end}") == "true",
            element.get(f"proteinCterm{end}") == "true",
        )
        for end in "12"
    )
    stubs = masses("crosslinkFragmentShort", "crosslinkFragmentLong")
    mass = next(iter(masses("linked")), None)
    return Reagent(name, mass, FORMULA_PRECISION, ends, masses("hydrolyzed"), stubs)
