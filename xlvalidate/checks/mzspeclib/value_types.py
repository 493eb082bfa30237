"""Where a library writes a value otherwise than XML Schema does."""

import re

from xlvalidate.checks.terms.value_types import ValueType, type_of
from xlvalidate.core.values import NUMBER
from xlvalidate.vocabulary import Term, Vocabulary

_TIGHT = "separated by commas, without spaces"
_NUMBERS = (rf"{NUMBER}(?:,{NUMBER})*", f"numbers {_TIGHT}")
_OWN = {
    "MS:1002711": (r"(?!.*(?:, | ,)).*", f"strings {_TIGHT}"),
    "MS:1002712": (r"[+-]?[0-9]+(?:,[+-]?[0-9]+)*", f"whole numbers {_TIGHT}"),
    "MS:1002713": _NUMBERS,
    "MS:1003813": _NUMBERS,
    # The specification does not spell booleans, and the reference implementation writes True.
    "xsd:boolean": ("(?i:true|false|1|0)", "true or false"),
    # The specification's own release date has no time.
    "xsd:dateTime": (
        r"[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"
        r"(?:T[0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?)?(?:Z|[+-][0-9]{2}:[0-9]{2})?",
        "a date such as 2024-06-24 or 2024-06-24T15:30:00",
    ),
}


def value_type(term: Term, vocabulary: Vocabulary) -> ValueType | None:
    """The type that a term's value must have in a library.

    None when any text will do. An empty value is always allowed, and is not to be tried.
    """
    if len(term.value_types) == 1 and (own := _OWN.get(term.value_types[0])):
        return ValueType(re.compile(own[0]).fullmatch, own[1])
    return type_of(term, vocabulary, nan=True)
