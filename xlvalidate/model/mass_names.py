"""What a mass on a residue is: a reagent's product, a searched modification, or a Unimod entry."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlvalidate.core.values import rounding
from xlvalidate.model.reagents import Crosslinker, Product, is_entry_of, one_reagent
from xlvalidate.model.unimod_entries import (
    USUALLY_SEARCHED,
    Site,
    can_be_at,
    is_bond,
    is_fragment,
    is_substitution,
)
from xlvalidate.vocabulary import Term, Vocabulary
from xlvalidate.vocabulary.term import fold

DALTONS = 0.01
# Engines that keep masses to a thousandth write them with many more digits.
_EXACT_DALTONS = 0.001
# A value that only repeats the mass, or that it is not known.
_NO_NAME = re.compile(r"[^a-z]*(unknown( modification)?|da|[a-z](?=[^a-z]*[0-9]))?[^a-z]*", re.I)
# As in "Oxidation (M)" and "Oxidation of M".
_SITE_SUFFIX = re.compile(r"(\s+\(.*\)|\s+(of|on)\s.*|\s*[\[@].*)$")


class Searched(NamedTuple):
    """A modification that a search was set up with. One without a name has no accessions."""

    mass: float
    # Residues, "N-term", "C-term", or "." for any.
    sites: frozenset[str]
    accessions: tuple[str, ...] = ()


class Naming(NamedTuple):
    """What a mass can be called, and how sure that is."""

    # The Unimod entries that it may be, nearest in mass first.
    terms: tuple[Term, ...] = ()
    # The one that the evidence points to, and that evidence as a clause.
    best: Term | None = None
    why: str = ""
    # If not, `best` is only a suggestion.
    is_certain: bool = False
    # A sentence on what speaks against the entries.
    doubt: str = ""
    # The reagent's product that has this mass, whether or not Unimod has an entry for it.
    product: Product | None = None
    # Whether the file itself names one of the entries, in the value or in the search.
    is_stated: bool = False


class MassNamer:
    """Names the masses of one experiment: by its reagents, then its search, and then Unimod.

    A mass counts for no more digits than are written, and a rare entry is only ever a choice:

        namer = MassNamer(vocabulary, [Crosslinker("DSSO", 158.003765)])
        namer.name("176.0143", [sites_at("PEPKR", 4)]).best  # Xlink:DSSO[176]
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        reagents: Iterable[Crosslinker] = (),
        searched: Iterable[Searched] = (),
    ) -> None:
        self._vocabulary = vocabulary
        self._products = [product for reagent in reagents for product in reagent.products()]
        self._searched = list(dict.fromkeys(searched))

    def name(
        self,
        written: str,
        places: Sequence[Sequence[Site]],
        value: str = "",
        daltons: float = DALTONS,
    ) -> Naming:
        """Name a mass, as it is written, that lies at each of `places`.

        `value` is the file's own text for it. Unless an entry is within `daltons`, there is none.
        """
        mass, digits = float(written), _precision(written)
        reach = max(digits, DALTONS)
        product = next((p for p in self._products if abs(p.mass - mass) <= reach), None)
        near = [
            term
            for term in self._vocabulary.unimod_near(mass, max(digits, daltons))
            if can_be_at(term, places) and not (is_bond(term) or is_fragment(term))
        ]
        if not any(_gap(term, mass) <= daltons for term in near):
            return Naming(product=product)
        exact = [term for term in near if _gap(term, mass) <= digits]
        terms = exact or near
        named = self._named_by(value)
        if len(own := [term for term in terms if term in named]) == 1:
            return Naming(tuple(terms), own[0], "as its value names it", True, is_stated=True)
        searched = [s for s in self._searched if _covers(s, mass, digits, places)]
        declared = [t for t in terms if any(t.accession in s.accessions for s in searched)]
        if product:
            related = [t for t in terms if is_entry_of(t, product.link_mass, self._vocabulary)]
            terms = [term for term in terms if term in related or term in declared]
        naming = Naming(tuple(terms), product=product, is_stated=bool(declared))
        if not terms:
            return naming
        if named:
            return naming._replace(doubt=f"Its value names {named[0].label}, which does not fit.")
        if product:
            if terms == related and (best := one_reagent(related)):
                return naming._replace(best=best, why=f"as it is {product.text}", is_certain=True)
            return naming._replace(doubt=f"It also weighs as much as {product.text}.")
        if len(declared) == 1 and all(s.accessions for s in searched):
            why = "as the search declares it"
            return naming._replace(best=declared[0], why=why, is_certain=True)
        if not declared and any(s.accessions and _is_unimod(s) for s in searched):
            return naming._replace(doubt="The search gives that mass another name there.")
        return _by_unimod(naming, places, value, is_exact=bool(exact))

    def _named_by(self, value: str) -> list[Term]:
        value = value.strip()
        if (term := self._vocabulary.get(value.upper())) and term.prefix == "UNIMOD":
            return [term]
        for text in filter(None, (value, _SITE_SUFFIX.sub("", value))):
            if found := self._vocabulary.named(text, "UNIMOD"):
                return found
        return []


def _by_unimod(
    naming: Naming, places: Sequence[Sequence[Site]], value: str, is_exact: bool
) -> Naming:
    """Name a mass of which the experiment says nothing."""
    chemical = [term for term in naming.terms if not is_substitution(term)]
    if not chemical:
        return naming._replace(doubt="That would exchange one amino acid for another.")
    if len(chemical) > 1:
        return naming._replace(doubt="The mass, as it is written, cannot tell them apart.")
    (term,) = chemical
    if not (_NO_NAME.fullmatch(value) or _abbreviates(value, term)):
        return naming._replace(doubt=f"Its value calls it '{value}'.")
    if term.accession not in USUALLY_SEARCHED:
        return naming._replace(doubt=f"{term.name} is rare, and may only weigh the same.")
    if len(naming.terms) > 1:
        why = "the only one that is no exchange of one amino acid for another"
        return naming._replace(best=term, why=why)
    usual = USUALLY_SEARCHED[term.accession]
    on_usual_sites = all(any(site in usual for site, _ in sites) for sites in places)
    why = "a usual modification and the one Unimod entry that fits"
    return naming._replace(best=term, why=why, is_certain=is_exact and on_usual_sites)


def _precision(written: str) -> float:
    """How far a mass may be from what is written. Decimals may have been cut off, not rounded."""
    return min(max(2 * rounding(written.strip()), _EXACT_DALTONS), 0.5)


def _gap(term: Term, mass: float) -> float:
    return abs((term.mono_mass or 0) - mass)


def _covers(
    searched: Searched, mass: float, digits: float, places: Sequence[Sequence[Site]]
) -> bool:
    if abs(searched.mass - mass) > max(digits, DALTONS):
        return False
    return "." in searched.sites or all(
        any(site in searched.sites for site, _ in sites) for sites in places
    )


def _is_unimod(searched: Searched) -> bool:
    return any(accession.startswith("UNIMOD:") for accession in searched.accessions)


def _abbreviates(value: str, term: Term) -> bool:
    """As "ox" and "cm" do: the name's first letter, and some of the others in their order."""
    short, name = fold(_SITE_SUFFIX.sub("", value)), fold(term.name)
    letters = iter(name)
    return short[:1] == name[:1] and all(letter in letters for letter in short)
