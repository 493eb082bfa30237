"""Questions about terms, answered from the compiled table that `compiler` describes."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from xlvalidate.vocabulary.releases import is_later
from xlvalidate.vocabulary.table import Table
from xlvalidate.vocabulary.term import Record, Term, fold

# A file can hold any number of unknown accessions, of any length.
_UNKNOWN_KEPT = 30_000
_UNKNOWN_LENGTH = 100


class Vocabulary:
    """All loaded vocabularies as one. A term is decoded when it is first asked for."""

    def __init__(self, compiled: bytes) -> None:
        self._table = Table(compiled)
        self._terms: dict[str, Term] = {}
        self._unknown: set[str] = set()
        self._ancestors: dict[str, frozenset[str]] = {}
        # By prefix: name, version, release, origin, terms (a count), aliases and uris.
        self.loaded: dict[str, dict[str, Any]] = self._table.get("loaded")
        self.versions: dict[str, str] = {cv["name"]: cv["version"] for cv in self.loaded.values()}
        residues = self._table.get("residues")
        self.residue_masses: dict[str, float] = residues["mono"]
        self.residue_average_masses: dict[str, float] = residues["average"]

    @cached_property
    def errata(self) -> dict[str, Any]:
        """The data of cv/, by file name without `.yaml`."""
        return dict(self._table.get("errata"))

    @cached_property
    def isotope_masses(self) -> dict[str, float]:
        """Unimod's monoisotopic masses, by element (`C`, `Na`) or heavy isotope (`13C`, `2H`)."""
        return dict(self._table.get("isotopes"))

    def get(self, accession: str) -> Term | None:
        term = self._terms.get(accession)
        if term is not None or accession in self._unknown:
            return term
        record = self._table.get(f"term {accession}")
        if record is not None:
            term = self._terms[accession] = _decode(accession, record)
        elif len(accession) <= _UNKNOWN_LENGTH:
            if len(self._unknown) >= _UNKNOWN_KEPT:
                self._unknown.clear()
            self._unknown.add(accession)
        return term

    def label(self, accession: str) -> str:
        """An accession with its term's name, for messages. An unknown one stands alone."""
        term = self.get(accession)
        return term.label if term else accession

    def ancestors(self, accession: str) -> frozenset[str]:
        """Everything above a term by is_a and part_of, without itself."""
        found = self._ancestors.get(accession)
        if found is None:
            if self.get(accession) is None:
                return frozenset()
            found = self._ancestors[accession] = frozenset(reachable(accession, self._parents))
        return found

    def is_child_of(self, accession: str, ancestor: str) -> bool:
        return ancestor in self.ancestors(accession)

    def children(self, accession: str) -> list[Term]:
        return self._all(self._children(accession))

    def descendants(self, accession: str) -> list[Term]:
        return self._all(sorted(reachable(accession, self._children)))

    def named(self, name: str, prefix: str | None = None) -> list[Term]:
        """Terms with this name or synonym, ignoring case, hyphens and spaces. True names first."""
        folded = fold(name)
        terms = self._all(self._table.get(f"name {folded}", ()))
        return sorted(
            (term for term in terms if prefix in (None, term.prefix)),
            key=lambda term: (fold(term.name) != folded, term.name != name, term.obsolete),
        )

    def search(self, text: str) -> list[Term]:
        """Terms that hold every word of the text, those that do so in their name first."""
        whole = fold(text)
        if not whole:
            return []
        words = [fold(word) for word in text.split()]
        ranked = []
        for accession, record in self._table.starting("term "):
            name = record.get("name", "")
            names = [accession, name, *record.get("synonyms", ())]
            fields = (name, "|".join(names), "|".join([*names, record.get("definition", "")]))
            misses = [not all(word in field for word in words) for field in map(fold, fields)]
            if not all(misses):
                inexact = whole not in map(fold, names)
                ranked.append((inexact, misses, "obsolete" in record, len(name), accession))
        return self._all(entry[-1] for entry in sorted(ranked))

    def errata_on(self, accession: str) -> list[str]:
        """Why a term differs from the published one."""
        entries = [*self.errata["errata"], *self.errata["scores"]]
        reasons = [entry["reason"] for entry in entries if accession in entry["terms"]]
        term = self.get(accession)
        if term and (pattern := self.errata["patterns"]["corrected"].get(term.pattern_term)):
            reasons.append(f"The pattern {term.pattern_term} is corrected. {pattern['reason']}")
        return reasons

    def covers(self, prefix: str) -> bool:
        """Whether that vocabulary is loaded whole, so that a term it lacks does not exist."""
        return prefix in self.loaded

    def meant_prefix(self, prefix: str) -> str:
        """MS for `ms` or `PSI-MS`. One that names no loaded vocabulary is just put in capitals."""
        return self.recognise(prefix, None, None) or prefix.upper()

    def name_of(self, prefix: str) -> str:
        return str(self.loaded[prefix]["name"]) if prefix in self.loaded else prefix

    def recognise(self, cv_id: str | None, full_name: str | None, uri: str | None) -> str | None:
        """The prefix that a cvList entry stands for; None when unsure or when they disagree."""
        labels = {_letters(cv_id or ""), _letters(full_name or "")}
        address = (uri or "").casefold()
        found = {
            prefix
            for prefix, cv in self.loaded.items()
            if labels.intersection(map(_letters, [prefix, cv["name"], *cv["aliases"]]))
            or any(re.search(pattern, address) for pattern in cv["uris"])
        }
        return found.pop() if len(found) == 1 else None

    def is_newer(self, prefix: str, declared_version: str | None) -> bool:
        """Whether a file declares a later release than the loaded one; False when unsure."""
        cv = self.loaded.get(prefix)
        return cv is not None and is_later(declared_version or "", cv["release"])

    def unimod_near(self, mass: float, tolerance: float) -> list[Term]:
        """Unimod entries within `tolerance` daltons of a mass, nearest first."""
        near = [
            (abs(other - mass), accession)
            for accession, other in self._unimod_masses.items()
            if abs(other - mass) <= tolerance
        ]
        # The sort is stable, so of two entries with one mass the older comes first.
        return self._all(accession for _, accession in sorted(near, key=lambda pair: pair[0]))

    @cached_property
    def _unimod_masses(self) -> dict[str, float]:
        return dict(self._table.get("unimod masses"))

    def _all(self, accessions: Iterable[str]) -> list[Term]:
        return [term for term in map(self.get, accessions) if term is not None]

    def _parents(self, accession: str) -> Iterable[str]:
        term = self.get(accession)
        return term.parents if term else ()

    def _children(self, accession: str) -> list[str]:
        return list(self._table.get(f"children {accession}", ()))


def reachable(start: str, neighbours: Callable[[str], Iterable[str]]) -> list[str]:
    """What lies beyond `start`, nearest first. A user's file may hold a cycle."""
    order, seen = [start], {start}
    for accession in order:
        for neighbour in neighbours(accession):
            if neighbour not in seen:
                seen.add(neighbour)
                order.append(neighbour)
    return order[1:]


def _decode(accession: str, record: Record) -> Term:
    return Term(accession, **{key: _frozen(value) for key, value in record.items()})


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _letters(label: str) -> str:
    return "".join(filter(str.isalnum, label.casefold()))
