"""Scout's two files of parameters."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from xlvalidate.core.compression import Unreadable
from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
    Terminus,
)


def read_settings(texts: Mapping[str, str]) -> Settings:
    try:
        search = json.loads(texts.get("scout search", "{}"))
        filters = json.loads(texts.get("scout filter", "{}"))
        # The FDRs of residue pairs and protein pairs cut other tables than the CSMs.
        thresholds = parameters.match_threshold(str(filters.get("CSM_FDR")))
        return Settings(thresholds=thresholds).filled_from(_search(search))
    except (ValueError, RecursionError) as error:
        raise Unreadable("damaged", f"its JSON is damaged ({error})") from None
    except (AttributeError, KeyError, TypeError):
        raise Unreadable("damaged", "its parameters are not as Scout writes them") from None


def _search(search: Any) -> Settings:
    if not search:
        return Settings()
    enzyme, linker = search.get("Enzyme") or {}, search["CXLReagent"]
    pattern = parameters.cleavage_pattern(
        enzyme.get("Sites") or "", enzyme.get("BlockedBy") or "", enzyme.get("CTerminus", True)
    )
    semi = search.get("EnzymeSpecificity", 0) not in (0, "FullySpecific")
    targets = (linker.get(f"{end}Targets", linker.get("Targets")) for end in ("Alpha", "Beta"))
    ends = tuple(parameters.sites(it, bool(linker.get("TargetNTerm"))) for it in targets if it)
    stubs = (parameters.mass(str(linker.get(f"{kind}Fragment")))[0] for kind in ("Light", "Heavy"))
    reagent = Reagent(
        _name(linker), *parameters.mass(str(linker.get("WholeMass"))), ends if len(ends) > 1 else ()
    )
    return Settings(
        enzymes=(Enzyme(_name(enzyme), pattern, semi),) if enzyme else None,
        missed_cleavages=parameters.count(str(search.get("MiscleavageNum"))),
        precursor_tolerance=parameters.tolerance(f"{search.get('PPMMS1Tolerance')} ppm"),
        fragment_tolerance=parameters.tolerance(f"{search.get('PPMMS2Tolerance')} ppm"),
        modifications=tuple(_modifications(search)),
        reagents=(reagent._replace(stubs=tuple(filter(None, stubs))),),
        databases=parameters.file_names([search.get("FastaFile")]),
        decoy_prefixes=(f"{search['DecoyTag']}_",) if search.get("DecoyTag") else None,
    )


def _name(entry: Any) -> str | None:
    return str(entry["Name"]) if entry.get("Name") else None


def _modifications(search: Any) -> Iterator[SearchModification]:
    for kind in ("Static", "Variable"):
        for entry in search.get(f"{kind}Modifications") or ():
            terminus: Terminus | None = None
            if entry.get("IsNTerm") or entry.get("IsCTerm"):
                terminus = "peptide N-term" if entry.get("IsNTerm") else "peptide C-term"
            residues = parameters.letters(entry.get("TargetResidues") or "").replace("X", "")
            mass, rounded = parameters.mass(str(entry.get("MassShift")))
            yield SearchModification(
                _name(entry), mass, rounded, residues, terminus, kind == "Static"
            )
