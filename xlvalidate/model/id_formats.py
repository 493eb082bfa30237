"""The form that a spectrumID has under each format of ids."""

import re
from typing import NamedTuple

from xlvalidate.core.accessions import MZML_ID_FORMAT
from xlvalidate.vocabulary import Vocabulary

COMBINED_SUFFIX = ", combined spectra"
# It is the id of an mzML spectrum, which the mzML schema begins with key=value.
_MZML_FORM = re.compile(r"[^\s=]+=.+")
_FIELD = re.compile(r"(\w+)=xsd:(\w+)")
_TYPES = {
    "nonNegativeInteger": r"\+?[0-9]+",
    "positiveInteger": r"\+?0*[1-9][0-9]*",
    "long": r"[+-]?[0-9]+",
}


class Form(NamedTuple):
    """The pattern that spectrumIDs must match under one id format, and how it is shown."""

    accession: str = ""
    pattern: re.Pattern[str] | None = None
    shown: str = ""
    combined: bool = False


def form_of(accession: str, vocabulary: Vocabulary, combined: bool = False) -> Form:
    """The form of ids under a format, which the vocabulary gives in the term's definition."""
    if accession == MZML_ID_FORMAT:
        return Form(accession, _MZML_FORM, "KEY=VALUE", combined)
    term = vocabulary.get(accession)
    fields = _FIELD.findall(term.definition) if term else []
    # A text stops at the next "=", unless it is the last field, so that matching stays linear.
    parts = [
        f"{key}={_TYPES.get(kind, '.+' if key == fields[-1][0] else '[^=]+')}"
        for key, kind in fields
    ]
    shown = " ".join(f"{key}={'N' if kind in _TYPES else 'TEXT'}" for key, kind in fields)
    return Form(accession, re.compile(" ".join(parts)) if parts else None, shown, combined)


def ids_in(spectrum_id: str) -> list[str]:
    """The ids that a spectrumID lists.

    A comma can be part of a name, so a list is told by its repeated key.
    """
    parts = [part.strip() for part in spectrum_id.split(",")]
    return parts if len({part.partition("=")[:2] for part in parts}) == 1 else [spectrum_id.strip()]
