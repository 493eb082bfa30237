"""The cvParams, userParams and cvList of a new document."""

from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.vocabulary import Vocabulary
from xlvalidate.vocabulary.term import prefix_of

_USUAL_PREFIXES = ("MS", "XLMOD", "UNIMOD", "UO")


class Params:
    """Makes the terms of one new document, and the cvList that they need."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._prefixes = dict.fromkeys(_USUAL_PREFIXES)

    def term(self, accession: str, value: str | None = None, unit: str | None = None) -> NewElement:
        attributes = {"cvRef": self._ref(accession), "accession": accession}
        attributes["name"] = self._name(accession)
        if value is not None:
            attributes["value"] = value
        if unit is not None:
            attributes["unitCvRef"], attributes["unitAccession"] = self._ref(unit), unit
            attributes["unitName"] = self._name(unit)
        return new("cvParam", **attributes)

    def cv_list(self) -> NewElement:
        """The usual vocabularies, and any other of which a term has been made."""
        entries = []
        for prefix in self._prefixes:
            name = self._vocabulary.name_of(prefix)
            known = self._vocabulary.errata["vocabularies"].get(prefix, {})
            version = self._vocabulary.versions.get(name)
            uri = known.get("url", f"urn:cv:{prefix}")
            entries.append(new("cv", id=name, fullName=name, version=version, uri=uri))
        return new("cvList", *entries)

    def _ref(self, accession: str) -> str:
        prefix = prefix_of(accession)
        self._prefixes.setdefault(prefix)
        return self._vocabulary.name_of(prefix)

    def _name(self, accession: str) -> str:
        term = self._vocabulary.get(accession)
        return term.name if term else accession


def decimal(value: float) -> str:
    """A mass or an m/z that we computed, to six decimals and without trailing zeros."""
    return f"{value:.6f}".rstrip("0").rstrip(".")
