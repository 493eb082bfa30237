"""Decides which file's word on a term holds."""

from collections import Counter
from typing import Any

from xlvalidate.vocabulary.parsing import ParsedVocabulary
from xlvalidate.vocabulary.sources import VocabularyFile, unusable
from xlvalidate.vocabulary.term import Record, prefix_of

# A file with a version or date that redefines this share of a vocabulary is a release of it, and
# not an extension.
_RELEASE_SHARE = 0.1
# A file of no more terms than this was written on purpose, term by term. A larger one carries
# copies of other vocabularies' terms, often stale or bare, which must not shadow the real ones.
_SMALL = 50
# What an extension adds to; it replaces the other fields.
_ADDITIVE = ("is_a", "part_of", "synonyms")


class Merger:
    """Lays the standard vocabularies and the user's files over each other, term by term."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self._settings = settings
        self._terms: dict[str, dict[str, Record]] = {}  # by prefix
        self._about: dict[str, dict[str, str]] = {}
        self._copies: dict[str, Record] = {}
        self.isotopes: dict[str, float] = {}

    def add_standard(self, prefix: str, source: VocabularyFile, parsed: ParsedVocabulary) -> None:
        if _main_prefix(parsed) != prefix:
            raise unusable(source.label, f"it holds {_main_prefix(parsed)} terms, not {prefix}")
        self._replace(prefix, source, parsed)

    def add_users(self, source: VocabularyFile, parsed: ParsedVocabulary) -> None:
        main = _main_prefix(parsed)
        known = self._terms.get(main, {})
        shared = len(known.keys() & parsed["terms"].keys())
        is_release = bool(parsed["version"]) and shared >= _RELEASE_SHARE * len(known)
        # Two files of one laboratory's own prefix extend each other, however they overlap.
        if not known or (is_release and main in self._settings["vocabularies"]):
            self._replace(main, source, parsed)
            self._keep_crosslinkers(main, known)
        else:
            self._extend(main, source, parsed)
        for prefix in sorted(set(map(prefix_of, parsed["terms"])) - {main}):
            if prefix in self._terms and len(parsed["terms"]) <= _SMALL:
                self._extend(prefix, source, parsed)
        for accession in parsed["terms"]:
            own = self._terms.get(prefix_of(accession), {}).get(accession)
            if own is not None and "name" not in own:
                raise unusable(source.label, f"{accession} has no name")

    def terms(self) -> dict[str, Record]:
        merged = dict(self._copies)
        for terms in self._terms.values():
            merged.update(terms)
        return merged

    def loaded(self) -> dict[str, dict[str, Any]]:
        """What `Vocabulary.loaded` holds."""
        loaded = {}
        for prefix, about in self._about.items():
            cv = self._settings["vocabularies"].get(prefix, {})
            loaded[prefix] = {
                "name": cv.get("name", prefix),
                **about,
                "terms": len(self._terms[prefix]),
                "aliases": cv.get("aliases", []),
                "uris": cv.get("uris", []),
            }
        return loaded

    def _replace(self, prefix: str, source: VocabularyFile, parsed: ParsedVocabulary) -> None:
        self._terms[prefix] = {}
        self.isotopes.update(parsed["isotopes"])
        for accession, record in parsed["terms"].items():
            place = self._terms[prefix] if prefix_of(accession) == prefix else self._copies
            place[accession] = record
        release = parsed["version"] or ""
        self._about[prefix] = {
            "version": release or source.origin,
            "release": release,
            "date": parsed["date"] or "",
            "origin": source.origin,
        }

    def _extend(self, prefix: str, source: VocabularyFile, parsed: ParsedVocabulary) -> None:
        terms = self._terms[prefix]
        for accession, record in parsed["terms"].items():
            if prefix_of(accession) != prefix:
                self._copies.setdefault(accession, record)
                continue
            old = terms.get(accession, {})
            both = {key: sorted({*old.get(key, ()), *record.get(key, ())}) for key in _ADDITIVE}
            terms[accession] = {**old, **record, **both}
        about = self._about[prefix]
        about["version"] += f" + {source.origin} {parsed['version'] or ''}".rstrip()
        about["origin"] += f" + {source.origin}"

    def _keep_crosslinkers(self, prefix: str, former: dict[str, Record]) -> None:
        """unimod.obo lacks the crosslinker entries, and all derivative codes."""
        classes = set(self._settings["crosslinkers"]["classifications"])
        terms = self._terms[prefix]
        for accession, record in former.items():
            if classes.intersection(record.get("classifications", ())):
                terms[accession] = {**record, **terms.get(accession, {})}


def _main_prefix(parsed: ParsedVocabulary) -> str:
    return Counter(map(prefix_of, parsed["terms"])).most_common(1)[0][0]
