"""What is known of the type of a field's values: from the format, or from the vocabulary."""

import re
from collections.abc import Callable

from xlvalidate.core.values import boolean, plain_boolean, plain_number
from xlvalidate.engine.derived_fields import LengthField
from xlvalidate.engine.facts import MARK
from xlvalidate.engine.fields import Field, LocalField
from xlvalidate.engine.quantities import is_number, quantity
from xlvalidate.vocabulary import Vocabulary

_NUMERIC = ("double", "float", "decimal", "int", "long", "short")
_LIKE_A_FIELD = re.compile(r"\$[a-z_]+|(\S*/)?@\w+(/\S+)?")
# Given a value, and the accession of its term if it has one.
Spelling = Callable[[str, str | None], str]


def is_text(field: Field, vocabulary: Vocabulary) -> bool:
    """Whether a field's values are declared to be something other than numbers."""
    last = field.last
    if not isinstance(last, LocalField):
        return not isinstance(last, LengthField)
    if last.attribute:
        return last.type != "number"
    if last.terms is None or last.detail:
        return True
    if last.terms.ancestors or last.terms.prefixes or last.terms.everything:
        return False
    types = [_types(accession, vocabulary) for accession in last.terms.terms]
    return all(names and not any(map(_is_numeric, names)) for names in types)


def never_equal(field: Field, wanted: list[str], vocabulary: Vocabulary) -> str | None:
    """Why the field can never have one of these values, if that is so."""
    last, name = field.last, field.describe(vocabulary)
    declared = "number" if isinstance(last, LengthField) else getattr(last, "type", None)
    if isinstance(last, LocalField) and last.terms and not last.detail:
        spellings = {_plain(accession, vocabulary) for accession in last.terms.terms}
        declared = "boolean" if spellings == {plain_boolean} else None
    is_part = isinstance(last, LocalField) and (last.attribute or "").startswith(MARK)
    for value in filter(None, wanted):
        if _LIKE_A_FIELD.fullmatch(value):
            return f"`equals` reads '{value}' as plain text. For two fields, use `compare`."
        if declared == "boolean" and boolean(value) is None:
            return f"{name} is true or false, and never '{value}'."
        if declared == "number" and not is_part and not (quantity(value) or is_number(value)):
            return f"{name} is a number, and never '{value}'. For a limit, use `compare`."
    return None


def spelling(field: Field, vocabulary: Vocabulary) -> Spelling | None:
    """A function that spells a key's equal numbers or booleans alike. None if not needed."""
    last = field.last
    if not isinstance(last, LocalField) or last.detail:
        return None
    if last.type == "number":
        return lambda value, accession: plain_number(value)
    if last.type == "boolean":
        return lambda value, accession: plain_boolean(value)
    if last.terms is None:
        return None
    if not (last.terms.ancestors or last.terms.prefixes or last.terms.everything) and not any(
        _plain(accession, vocabulary) for accession in last.terms.terms
    ):
        return None
    return lambda value, accession: (_plain(accession, vocabulary) or str)(value)


def _plain(accession: str | None, vocabulary: Vocabulary) -> Callable[[str], str] | None:
    names = _types(accession, vocabulary)
    if names and all(map(_is_numeric, names)):
        return plain_number
    return plain_boolean if names == ("xsd:boolean",) else None


def _types(accession: str | None, vocabulary: Vocabulary) -> tuple[str, ...]:
    term = vocabulary.get(accession or "")
    return term.value_types if term else ()


def _is_numeric(name: str) -> bool:
    return any(word in name.lower() for word in _NUMERIC)
