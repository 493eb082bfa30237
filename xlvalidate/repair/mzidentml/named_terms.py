"""The term that a name stands for, where the accession beside it says nothing."""

import re
from collections.abc import Mapping

from xlvalidate.core.values import number
from xlvalidate.repair.context import RepairContext
from xlvalidate.vocabulary import Term

# Such as "UNIMOD:", "MS:100XXXX", "MS:999999" and "null". The group is the prefix, if any.
_PLACEHOLDER = re.compile(
    r"(?i)(?:([A-Z-]+)(?::|$))?(?:[0-9]*[X?]+|0*|9{5,}|-1?|null|none|n/?a|unknown|tbd|todo)"
)
# Enough for a mass that is rounded to two decimals.
_MASS_TOLERANCE = 0.01


def term_named(
    context: RepairContext, accession: str, name: str | None, cv_ref: str | None
) -> Term | None:
    """The one current term with exactly this name, if the accession is only a placeholder."""
    vocabulary = context.vocabulary
    if not (name and (found := _PLACEHOLDER.fullmatch(accession.strip()))):
        return None
    written = vocabulary.recognise(found[1], None, None) if found[1] else None
    if found[1] and not written and ":" in accession:
        return None
    listed = context.terms.listed.get(cv_ref or "") or vocabulary.recognise(cv_ref, None, None)
    if not (prefix := written or listed):
        return None
    terms = [it for it in vocabulary.named(name, prefix) if it.name == name and not it.obsolete]
    return terms[0] if len(terms) == 1 else None


def is_at_odds(term: Term, attributes: Mapping[str, str | None]) -> bool:
    """Whether the mass of a modification speaks against a term. An acceptor has the mass 0."""
    mass = number(attributes.get("monoisotopicMassDelta") or attributes.get("massDelta"))
    if mass is None or term.mono_mass is None or (mass == 0 and term.is_crosslinker):
        return False
    masses = term.mono_mass, term.avg_mass, *term.derivatives.values()
    return not any(own is not None and abs(mass - own) <= _MASS_TOLERANCE for own in masses)
