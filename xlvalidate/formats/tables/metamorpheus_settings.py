"""The `.toml` file of MetaMorpheus's crosslink search."""

import sys
from collections.abc import Iterator, Mapping
from typing import Any

from xlvalidate.chemistry.constants import AMMONIA, TRIS, WATER
from xlvalidate.core.compression import Unreadable
from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.cells import precision
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
)

QUENCHERS = {"H2O": WATER, "NH2": AMMONIA, "Tris": TRIS}


def split_name(text: str) -> tuple[str, str]:
    """The name and the residue in `Oxidation on M`."""
    name, on, residue = text.rpartition(" on ")
    return (name, residue) if on else (text, "")


def read_settings(texts: Mapping[str, str]) -> Settings:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    try:
        return _task(tomllib.loads(texts["toml"]))
    except (ValueError, RecursionError) as error:
        raise Unreadable("damaged", f"its TOML is damaged ({error})") from None
    except (AttributeError, KeyError, TypeError):
        raise Unreadable("damaged", "its parameters are not as MetaMorpheus writes them") from None


def _task(task: Any) -> Settings:
    common = task.get("CommonParameters", {})
    digestion = common.get("DigestionParams", {})
    protease = digestion.get("SpecificProtease") or digestion.get("Protease")
    semi = digestion.get("SearchModeType") == "Semi"
    return Settings(
        enzymes=(_enzyme(str(protease), semi),) if protease else None,
        missed_cleavages=parameters.count(str(digestion.get("MaxMissedCleavages"))),
        precursor_tolerance=parameters.tolerance(common.get("PrecursorMassTolerance")),
        fragment_tolerance=parameters.tolerance(common.get("ProductMassTolerance")),
        modifications=tuple(_modifications(common)) if "ListOfModsFixed" in common else None,
        reagents=_reagents(task["XlSearchParameters"]),
    )


def _enzyme(name: str, semi: bool) -> Enzyme:
    """MetaMorpheus's plain trypsin also cuts before proline, unlike the vocabulary's."""
    if name in ("trypsin", "semi-trypsin"):
        return Enzyme("Trypsin/P", parameters.cleavage_pattern("KR"), semi or name != "trypsin")
    return Enzyme(name, None, semi)


def _modifications(common: Any) -> Iterator[SearchModification]:
    """Each is its group, a tab and its name, and two tabs part them."""
    for kind in ("Fixed", "Variable"):
        for entry in filter(None, common.get(f"ListOfMods{kind}", "").split("\t\t")):
            name, motif = split_name(entry.rpartition("\t")[2])
            residues = parameters.letters(motif).replace("X", "")
            yield SearchModification(name, residues=residues, fixed=kind == "Fixed")


def _reagents(search: Any) -> tuple[Reagent, ...] | None:
    linker = search.get("Crosslinker")
    if not linker:
        return None

    def masses(*keys: str) -> tuple[float, ...]:
        return tuple(filter(None, (parameters.decimal(str(linker.get(key))) for key in keys)))

    first = linker.get("CrosslinkerModSites", "")
    ends = (parameters.sites(first), parameters.sites(linker.get("CrosslinkerModSites2") or first))
    mass = next(iter(masses("TotalMass")), None)
    quenched = [f"DeadendMass{it}" for it in QUENCHERS if search.get(f"XlQuench_{it}")]
    stubs = masses("CleaveMassShort", "CleaveMassLong") if linker.get("Cleavable") else ()
    name = str(linker.get("CrosslinkerName", "")) or None
    rounded = precision(repr(mass)) if mass else 0.0
    return (Reagent(name, mass, rounded, ends if first else (), masses(*quenched), stubs),)
