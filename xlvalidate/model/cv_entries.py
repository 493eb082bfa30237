"""The entry by which a cvList declares a vocabulary."""

from urllib.parse import quote

from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.vocabulary import Vocabulary


def cv_entry(name: str, prefix: str, vocabulary: Vocabulary) -> NewElement:
    """The cv element with the id `name`, for the vocabulary of an accession prefix."""
    known = vocabulary.errata["vocabularies"].get(prefix, {})
    uri = known.get("url", f"urn:cv:{quote(prefix)}")
    return new("cv", id=name, fullName=vocabulary.name_of(prefix), uri=uri)
