"""A term's name, where the written one says nothing that its accession does not."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from xlvalidate.checks.terms.check import rightful_owner
from xlvalidate.core.records import Node, Param
from xlvalidate.core.text import brief
from xlvalidate.repair.base import Repair
from xlvalidate.repair.mzidentml.named_terms import is_at_odds
from xlvalidate.repair.mzidentml.terms import Correction, TermRepair
from xlvalidate.repair.writer.edits import SetAttribute
from xlvalidate.vocabulary import Term
from xlvalidate.vocabulary.term import fold

_WORD = re.compile(r"[^\W\d_]+|\d+")
_FILLERS = frozenset(("an", "the", "of", "for", "from", "in", "on", "file", "format"))
_NEGATIONS = frozenset(("no", "non", "not"))
# Search engines add the site, as in "Phospho (STY)" or "Oxidation of M". "(heavy)" is no site.
_SITE = r"(?:[A-Z][A-Z ,]*|[A-Z][a-z]{2}|[A-Za-z -]*[Tt]erm[A-Za-z ]*)"
_SITE_SUFFIX = re.compile(rf" (?:\({_SITE}\)|o[fn] [A-Za-z-]+)$")


class Names(TermRepair):
    """Sets a term's or unit's name to the vocabulary's, where the written one resembles it."""

    stage = Repair.stage

    def is_contradicted(self, param: Param, holder: Node) -> bool:
        """Without a name, only the accession speaks for the term, and a mass may deny it."""
        term = None if (param.name or "").strip() else self.vocabulary.get(param.accession or "")
        return term is not None and is_at_odds(term, holder.attrs)

    def corrections(self, param: Param) -> Iterator[Correction]:
        for attribute, accession, name in (
            ("name", param.accession, param.name),
            ("unitName", param.unit_accession, param.unit_name),
        ):
            term = self.vocabulary.get(accession or "")
            if term is None or name is None or name == term.name:
                continue
            # The name of another term, or one that is nothing like it, may be the right half.
            if _resembles(name, term) and not self._is_of_another(name, term):
                what = f"Named {term.accession} '{term.name}'; it was '{brief(name)}'."
                yield what, (SetAttribute(attribute, term.name),)

    def _is_of_another(self, name: str, term: Term) -> bool:
        """Whether it is another term's name, or a kindred one's without its signs: "TrypsinP"."""
        if rightful_owner(name, term, self.vocabulary):
            return True
        letters = _letters(name)
        if letters == _letters(term.name):
            return False
        kindred = (each for parent in term.parents for each in self.vocabulary.descendants(parent))
        return any(_letters(each.name) == letters for each in kindred)


def _resembles(name: str, term: Term) -> bool:
    """It says nothing that the term does not: each of its words is the term's, but for spelling."""
    if term.prefix == "UNIMOD":
        name = _SITE_SUFFIX.sub("", name)
    names = term.name, *term.synonyms
    if fold(name.replace("\\", "")) in map(fold, names):
        return True
    known, written = _words(" ".join(names)), _words(name)
    # "threshold" is the opposite of "no threshold".
    if written and _words(term.name) & _NEGATIONS and not written & _NEGATIONS:
        return False
    return all(_is_among(word, known) for word in written - _FILLERS)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.casefold().replace("cross-l", "crossl")))


def _is_among(word: str, known: set[str]) -> bool:
    """A syllable in front, as in "deoxidation", makes another word."""
    if len(word) < 4 or word.isdigit():
        return word in known
    alike = [other for other in known if other[0] == word[0]]
    stem = re.sub("(?:yl)?ation$|s$", "", word)
    return stem in alike or bool(get_close_matches(word, alike, 1, 0.85))
