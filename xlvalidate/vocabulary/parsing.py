"""From the bytes of one vocabulary file to records, whatever its compression and encoding."""

from typing import TypedDict

from xlvalidate.core.decoding import as_utf8, decode
from xlvalidate.core.streams import Unreadable, unpack
from xlvalidate.vocabulary.sources import SIZE_LIMIT, VocabularyFile, unusable
from xlvalidate.vocabulary.term import Record


class ParsedVocabulary(TypedDict):
    """The version, date, terms and isotope masses that one vocabulary file holds."""

    version: str | None
    date: str | None
    terms: dict[str, Record]
    isotopes: dict[str, float]


def parse(source: VocabularyFile) -> ParsedVocabulary:
    """Read an OBO file or Unimod's tables. The readers refuse a file with ValueError."""
    try:
        content = unpack(source.content, SIZE_LIMIT)
        if not content.strip():
            raise ValueError("the file is empty")
        if b"".join(as_utf8([content])).lstrip().startswith(b"<"):
            from xlvalidate.vocabulary.unimod import read_tables

            version, terms, isotopes = read_tables(content)
            date = version
        else:
            from xlvalidate.vocabulary.obo import read_obo

            version, date, terms = read_obo(decode(content))
            isotopes = {}
    except (ValueError, Unreadable) as error:
        raise unusable(source.label, str(error)) from error
    return {"version": version, "date": date, "terms": terms, "isotopes": isotopes}
