"""Masses of atoms, modifications and reference molecules. NaN is a mass that is not known."""

import re
from functools import lru_cache
from math import nan
from typing import NamedTuple

from xlvalidate.core.values import rounding
from xlvalidate.mzpaf.cursor import Malformed
from xlvalidate.mzpaf.formula import Atoms, element_of, parse_formula
from xlvalidate.vocabulary import Term, Vocabulary
from xlvalidate.vocabulary.term import fold

_BY_LETTER = {"U": "UNIMOD", "M": "MOD", "X": "XLMOD", "R": "RESID", "G": "GNO"}
_DELTA = re.compile(r"(?:(?:[UMRXG]|Obs): *)?([+-][0-9]{1,9}(?:\.[0-9]+)?)", re.I)
_NOTE = re.compile(r"(?:info|position|limit):|(?:comkp|comup)\Z", re.I)
_CHARGED = re.compile(r":z[+-]?[0-9]+\Z", re.I)


class Mass(NamedTuple):
    value: float = nan
    # How far rounding in the text may have moved it.
    rounding: float = 0.0
    term: Term | None = None
    # Why the text names nothing.
    problem: str | None = None


class Chemistry:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._data = vocabulary.errata["mzpaf"]
        self._atoms = {**vocabulary.isotope_masses, **self._data["isotopes"]}
        self.residues = vocabulary.residue_masses
        self.average_residues = vocabulary.residue_average_masses
        self.modification = lru_cache(4096)(self._modification)
        self.formula = lru_cache(4096)(self._formula)

    def weigh(self, atoms: Atoms) -> float:
        return sum(self._atoms.get(atom, nan) * count for atom, count in atoms.items())

    def isotope_shift(self, isotope: str) -> float:
        return self.weigh({isotope: 1, element_of(isotope): -1})

    def reference(self, name: str) -> Mass:
        """A molecule of mzPAF's own list, or else of Unimod."""
        if formula := self._data["reference_molecules"].get(name):
            return Mass(self.formula(formula))
        if found := self._named(name, "UNIMOD"):
            return found
        return Mass(problem=f"'{name}' is neither an mzPAF reference molecule nor in Unimod")

    def _formula(self, text: str) -> float:
        return self.weigh(parse_formula(text))

    def _modification(self, tag: str) -> Mass | None:
        """One ProForma description of a modification; None for a mere note."""
        if _NOTE.match(tag):
            return None
        if delta := _DELTA.fullmatch(tag):
            return Mass(float(delta[1]), rounding(delta[1]))
        prefix, _, rest = tag.partition(":")
        prefix, rest = prefix.upper(), rest.strip()
        try:
            if prefix == "FORMULA":
                charged = _CHARGED.search(rest)
                mass = self.formula(rest[: charged.start()] if charged else rest)
                return Mass(nan if charged else mass)
        except Malformed as fault:
            return Mass(problem=fault.problem)
        if prefix == "GLYCAN":
            return self._glycan(rest)
        if rest and prefix in _BY_LETTER.values():
            return self._by_accession(prefix, rest)
        if rest and (cv := _BY_LETTER.get(prefix)):
            if not self._vocabulary.covers(cv):
                return Mass()
            return self._named(rest, cv) or self._missing(rest, cv)
        return self._named(tag, "UNIMOD") or self._named(tag, "MOD") or self._unnamed(tag)

    def _by_accession(self, cv: str, number: str) -> Mass:
        if not self._vocabulary.covers(cv):
            return Mass()
        digits = number.lstrip("0").zfill(1 if cv == "UNIMOD" else 5)
        term = self._vocabulary.get(f"{cv}:{digits}")
        return _of_term(term) if term else self._missing(f"{cv}:{number}", cv)

    def _named(self, name: str, cv: str) -> Mass | None:
        terms = self._vocabulary.named(name, cv)
        if not terms:
            return None
        # A synonym that several terms share does not say which is meant.
        return (
            _of_term(terms[0]) if len(terms) == 1 or fold(terms[0].name) == fold(name) else Mass()
        )

    def _missing(self, name: str, cv: str) -> Mass:
        return Mass(problem=f"'{name}' is not in {self._vocabulary.name_of(cv)}")

    def _unnamed(self, tag: str) -> Mass:
        if self._vocabulary.named(tag, "XLMOD"):
            return Mass(problem=f"'{tag}' is a name from XLMOD, which is written X:{tag}")
        if _DELTA.fullmatch(f"+{tag}"):
            return Mass(problem=f"the mass {tag} lacks its sign")
        return Mass(problem=f"'{tag}' is in neither Unimod nor PSI-MOD")

    def _glycan(self, text: str) -> Mass:
        sugars = {name.lower(): each for name, each in self._data["monosaccharides"].items()}
        names = "|".join(map(re.escape, sorted(sugars, key=len, reverse=True)))
        part = re.compile(rf"(?:({names})|\{{[^{{}}]+\}}) *([0-9]{{0,9}}) *", re.I | re.A)
        mass, at = 0.0, 0
        while at < len(text) or not at:
            if not (found := part.match(text, at)):
                return Mass(problem=f"'{text}' is not a glycan composition")
            one = self.formula(sugars[found[1].lower()]) if found[1] else nan
            mass, at = mass + one * int(found[2] or 1), found.end()
        return Mass(mass)


def _of_term(term: Term) -> Mass:
    return Mass(nan if term.mono_mass is None else term.mono_mass, term=term)
