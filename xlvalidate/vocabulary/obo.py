"""Reads an OBO file to records, with pronto."""

import io
import math
import re
import warnings

from pronto.ontology import Ontology
from pronto.parsers.obo import OboParser
from pronto.pv import LiteralPropertyValue
from pronto.term import Term

from xlvalidate.vocabulary.obo_repair import repair
from xlvalidate.vocabulary.releases import iso_date
from xlvalidate.vocabulary.term import Record, without_empty

# What XLMOD, PSI-MOD and unimod.obo call each.
_MONO_MASS = ("monoIsotopicMass", "DiffMono", "delta_mono_mass")
_AVERAGE_MASS = ("DiffAvg", "delta_avge_mass")
# Such as "(K,Protein N-term)&(D,E)".
_SPECIFICITIES = ("specificities", "secondarySpecificities")
_COMPOSITION = ("bridgeFormula", "deadEndFormula", "DiffFormula", "delta_composition")


def read_obo(text: str) -> tuple[str | None, str | None, dict[str, Record]]:
    """The version, the date and the terms. Raises ValueError."""
    repaired = repair(text)
    # Given the bytes, Ontology would guess their encoding from the first few.
    ontology = Ontology(import_depth=0)
    handle = io.BytesIO(repaired.text().encode())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            OboParser(ontology).parse_from(handle, threads=1)  # type: ignore[no-untyped-call]
        except SyntaxError as error:
            raise ValueError(f"{error.msg}, in {(error.text or '').strip()[:80]!r}") from error
    terms = {accession: _record(ontology.get_term(accession)) for accession in repaired.terms}
    return _version(repaired.header), iso_date(repaired.header.get("date", "")), terms


def _version(header: dict[str, str]) -> str | None:
    if label := header.get("data-version", "").strip():
        return (label.startswith("releases/") and iso_date(label)) or label
    return iso_date(header.get("date", ""))


def _record(term: Term) -> Record:
    literals = [v for v in term.annotations if isinstance(v, LiteralPropertyValue)]
    facts = {value.property: value.literal for value in sorted(literals)}
    name, comment = facts.pop("name", ""), facts.pop("comment", "")
    facts = {key.removeprefix("_"): value for key, value in facts.items()}
    related = {relation.id: sorted(terms.ids) for relation, terms in term.relationships.items()}
    groups = sorted(int(m[1]) for key in facts if (m := re.fullmatch(r"spec_(\d+)_site", key)))
    return without_empty(
        {
            "name": name.strip(),
            "definition": str(term.definition or "").strip(),
            "synonyms": sorted({synonym.description.strip() for synonym in term.synonyms}),
            "is_a": sorted(parent.id for parent in term.superclasses(distance=1, with_self=False)),
            "obsolete": term.obsolete,
            "replaced_by": sorted(term.replaced_by.ids),
            "why_obsolete": term.obsolete and comment.strip(),
            "value_types": related.pop("has_value_type", None),
            "units": related.pop("has_units", None),
            **related,
            "mono_mass": _mass(term.id, _first(facts, _MONO_MASS)),
            "avg_mass": _mass(term.id, _first(facts, _AVERAGE_MASS)),
            "composition": _first(facts, _COMPOSITION),
            "sites": sorted(
                {
                    (value.literal, facts.get(f"spec_{group}_position", "Anywhere"))
                    for group in groups
                    for value in literals
                    if value.property == f"_spec_{group}_site"
                }
            ),
            "reacts_with": sorted(
                {
                    site.strip()
                    for key in _SPECIFICITIES
                    for site in re.findall(r"[^(),&]+", facts.get(key, ""))
                }
            ),
            "classifications": sorted(
                {
                    v.literal
                    for v in literals
                    if re.fullmatch(r"_spec_\d+_classification", v.property)
                }
            ),
        }
    )


def _first(facts: dict[str, str], keys: tuple[str, ...]) -> str | None:
    return next((facts[key] for key in keys if facts.get(key, "none") not in ("none", "")), None)


def _mass(accession: str, text: str | None) -> float | None:
    if text is None:
        return None
    try:
        if math.isfinite(mass := float(text)):
            return mass
    except ValueError:
        pass
    raise ValueError(f"the mass of {accession}, {text[:40]!r}, is not a number")
