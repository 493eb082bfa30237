"""Masses of atoms, modifications and reference molecules. NaN is a mass that is not known."""

import re
from functools import lru_cache
from math import nan
from typing import NamedTuple

from xlvalidate.chemistry.constants import ELECTRON, PROTON
from xlvalidate.core.text import listed
from xlvalidate.core.values import rounding
from xlvalidate.mzpaf.cursor import Malformed
from xlvalidate.mzpaf.formula import Atoms, element_of, parse_formula
from xlvalidate.mzpaf.proforma import NOTE
from xlvalidate.vocabulary import Term, Vocabulary
from xlvalidate.vocabulary.term import fold

_BY_LETTER = {"U": "UNIMOD", "M": "MOD", "X": "XLMOD", "R": "RESID", "G": "GNO"}
_DELTA = re.compile(r"(?:(?:[UMRXGC]|Obs): *)?([+-][0-9]{1,9}(?:\.[0-9]+)?)", re.I)
_NO_ATOMS = re.compile(r"[A-Za-z] *[+-]?0+(?![0-9])")
_CHARGED = re.compile(r":z([+-]?[0-9]{1,9})\Z", re.I)


class Mass(NamedTuple):
    """The mass that a name or formula stands for, with its rounding, or why it has none."""

    value: float = nan
    # How far rounding in the text may have moved it.
    rounding: float = 0.0
    term: Term | None = None
    # Why the text names nothing.
    problem: str | None = None
    # That of a charged formula, whose `value` is then made neutral by as many protons.
    charge: int = 0
    # Why other software may not find the name.
    synonym: str | None = None


class Chemistry:
    """Weighs formulas, modifications, isotopes and reference molecules by the vocabularies."""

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
        """The mass of a reference molecule of mzPAF's own list, or else of Unimod."""
        if formula := self._data["reference_molecules"].get(name):
            return Mass(self.formula(formula))
        if found := self._named(name, "UNIMOD"):
            return found
        return Mass(problem=f"'{name}' is neither an mzPAF reference molecule nor in Unimod")

    def _formula(self, text: str) -> float:
        return self.weigh(parse_formula(text))

    def _modification(self, tag: str) -> Mass | None:
        """One ProForma description of a modification; None for a mere note."""
        if NOTE.match(tag):
            return None
        if delta := _DELTA.fullmatch(tag):
            return Mass(float(delta[1]), rounding(delta[1]))
        prefix, _, rest = tag.partition(":")
        prefix, rest = prefix.upper(), rest.strip()
        try:
            if prefix == "FORMULA":
                return self._charged_formula(rest)
            if prefix == "GLYCAN":
                return self._glycan(rest)
        except Malformed as fault:
            return Mass(problem=fault.problem)
        if rest and prefix in ("C", "CUSTOM"):
            return Mass()
        if rest and prefix in _BY_LETTER.values():
            return self._by_accession(prefix, rest)
        if rest and (cv := _BY_LETTER.get(prefix)):
            if not self._vocabulary.covers(cv):
                return Mass()
            return self._named(rest, cv) or self._missing(rest, cv)
        found = self._named(tag, "UNIMOD")
        if found is None or found.synonym:
            in_psi_mod = self._named(tag, "MOD")
            is_its_name = in_psi_mod and in_psi_mod.term and fold(in_psi_mod.term.name) == fold(tag)
            found = in_psi_mod if is_its_name else found or in_psi_mod
        return found or self._unnamed(tag)

    def _charged_formula(self, text: str) -> Mass:
        charged = _CHARGED.search(text)
        formula, charge = (text[: charged.start()], int(charged[1])) if charged else (text, 0)
        mass = self.formula(formula)
        if _NO_ATOMS.search(formula):
            raise Malformed(0, f"'{formula[:40]}' has a count of 0, which ProForma does not allow")
        return Mass(mass - charge * (ELECTRON + PROTON), charge=charge)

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
        if fold(terms[0].name) == fold(name):
            return _of_term(terms[0])
        names = listed([f"'{term.name}'" for term in terms], "or", 3)
        synonym = f"'{name}' is a synonym in Unimod, whose name is {names}"
        # A synonym that several terms share does not say which is meant.
        found = _of_term(terms[0]) if len(terms) == 1 else Mass()
        return found._replace(synonym=synonym if cv == "UNIMOD" else None)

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
        part = re.compile(rf"(?:({names})|\{{([^{{}}]+)\}}) *([0-9]{{0,9}}) *", re.I | re.A)
        mass, charge, at = 0.0, 0, 0
        while at < len(text) or not at:
            if not (found := part.match(text, at)):
                return Mass(problem=f"'{text}' is not a glycan composition")
            one = self._charged_formula(sugars[found[1].lower()] if found[1] else found[2])
            times, at = int(found[3] or 1), found.end()
            mass, charge = mass + one.value * times, charge + one.charge * times
        return Mass(mass, charge=charge)


def _of_term(term: Term) -> Mass:
    return Mass(nan if term.mono_mass is None else term.mono_mass, term=term)
