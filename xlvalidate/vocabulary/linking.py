"""Applies the errata, then works out what a term has from the terms around it."""

import re
import warnings
from typing import Any

from xlvalidate.core.accessions import CLEAVAGE_AGENT
from xlvalidate.errors import XlvalidateError
from xlvalidate.vocabulary.lookup import reachable
from xlvalidate.vocabulary.term import Record, without_empty

_CLEAVAGE_REGEXP = "MS:1001180"
_ZERO_TO_ONE = "MS:1002305"
_ORDERS = {"MS:1002108": "higher", "MS:1002109": "lower"}
_RELATIONS = ("is_a", "part_of", "has_regexp", "has_order", "has_domain", "has_reactive_group")


def link(terms: dict[str, Record], settings: dict[str, Any]) -> dict[str, Record]:
    """Apply the errata and inheritance, and return records with just the fields of a Term."""
    terms = _corrected(terms, settings)
    linked = {}
    for accession, record in terms.items():
        lineage = [accession, *reachable(accession, lambda a: terms.get(a, {}).get("is_a", ()))]
        orders = [_ORDERS[order] for order in record.get("has_order", ()) if order in _ORDERS]
        derived = {
            "parents": sorted({*record.get("is_a", ()), *record.get("part_of", ())}),
            "better": orders[0] if len(orders) == 1 else None,
            "is_fraction": _ZERO_TO_ONE in record.get("has_domain", ()),
            "is_crosslinker": _is_crosslinker(record, lineage, settings["crosslinkers"]),
            "reacts_with": _reacts_with(record, terms),
            **_regexp_fields(lineage, terms, settings["patterns"]),
        }
        stated = {key: value for key, value in record.items() if key not in _RELATIONS}
        linked[accession] = without_empty({**derived, **stated})
    return linked


def _corrected(terms: dict[str, Record], settings: dict[str, Any]) -> dict[str, Record]:
    """An erratum on a term that the loaded release lacks is passed over."""
    terms = dict(terms)
    for erratum in [*settings["errata"], *settings["scores"]]:
        for accession in terms.keys() & erratum["terms"]:
            terms[accession] = {**terms[accession], **erratum["set"]}
    for accession, names in settings["former-names"].items():
        if record := terms.get(accession):
            synonyms = {*record.get("synonyms", ()), *names} - {record.get("name")}
            terms[accession] = {**record, "synonyms": sorted(synonyms)}
    return terms


def _is_crosslinker(record: Record, lineage: list[str], criteria: dict[str, Any]) -> bool:
    return bool(
        set(criteria["under"]).intersection(lineage)
        or set(criteria["classifications"]).intersection(record.get("classifications", ()))
        or (
            "classifications" in record
            and re.match(criteria["unimod_description"], record.get("definition", ""))
        )
    )


def _reacts_with(record: Record, terms: dict[str, Record]) -> list[str]:
    """A group that names no sites, such as a diazirine, may react with anything."""
    groups = [terms.get(group, {}) for group in record.get("has_reactive_group", ())]
    each = [group.get("reacts_with", ()) for group in groups]
    return sorted(set().union(*each)) if all(each) else []


def _regexp_fields(lineage: list[str], terms: dict[str, Record], errata: dict[str, Any]) -> Record:
    """From the nearest term that has a `has_regexp`; an empty one ends the inheritance."""
    owner = next((terms[a] for a in lineage if "has_regexp" in terms.get(a, ())), {})
    target = next(iter(owner.get("has_regexp", ())), "")
    if target not in terms:
        return {}
    regexp = terms[target]
    if CLEAVAGE_AGENT in lineage or _CLEAVAGE_REGEXP in regexp.get("is_a", ()):
        return {"site_regexp": regexp.get("name")}
    if erratum := errata["corrected"].get(target):
        pattern = erratum["pattern"].replace("{double}", errata["double"])
    else:
        pattern = _as_python(target, regexp.get("definition", ""))
    return {"pattern": pattern, "pattern_term": target} if pattern else {}


def _as_python(accession: str, published: str) -> str:
    pattern = re.sub(r"\(\?<(?=\w+>)", "(?P<", published)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            re.compile(pattern)
    except (re.error, OverflowError, RecursionError) as error:
        raise XlvalidateError(
            f"The vocabulary term {accession} is used as a value pattern, but its definition is "
            f"not a regular expression: {error}."
        ) from error
    return pattern
