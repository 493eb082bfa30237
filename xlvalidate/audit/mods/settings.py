"""A SpectrumIdentificationProtocol as the audit needs it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from xlvalidate.audit.mods.enzyme import enzyme_of
from xlvalidate.audit.mods.matches import SearchSettings
from xlvalidate.audit.mods.molecule import RESIDUE_MASSES, DeclaredModification, Linker
from xlvalidate.audit.mods.naming import linker_name, stubs_of
from xlvalidate.audit.mods.reagents import Reagent
from xlvalidate.audit.mods.search import WIDEST_FRAGMENT
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.accessions import STUB, UNKNOWN_MODIFICATION
from xlvalidate.core.records import Param
from xlvalidate.core.text import brief
from xlvalidate.model import protocols
from xlvalidate.model.fixed_modifications import FixedModifications
from xlvalidate.model.specificity import N_TERMINAL, Specificity
from xlvalidate.model.stubs import declared_stubs
from xlvalidate.vocabulary import Vocabulary

# The "param: … ion" terms, as pyteomics names them. Engines that say z mostly mean its radical.
_SERIES = {
    "MS:1001108": ("a",),
    "MS:1001118": ("b",),
    "MS:1001119": ("c",),
    "MS:1001261": ("x",),
    "MS:1001262": ("y",),
    "MS:1001263": ("z", "z-dot"),
    "MS:1001408": ("z-dot",),
    "MS:1001409": ("z+2",),
}
_LOSSES = {
    "MS:1001146": "a-NH3",
    "MS:1001148": "a-H2O",
    "MS:1001149": "b-NH3",
    "MS:1001150": "b-H2O",
    "MS:1001151": "y-NH3",
    "MS:1001152": "y-H2O",
}
# A reagent that takes this many residues prefers none.
_MANY = 10


def protocol_of(searched: protocols.Protocol, vocabulary: Vocabulary) -> SearchSettings:
    series = [name for term, names in _SERIES.items() if term in searched.terms for name in names]
    fragment = _tolerance(searched.fragment_tolerance)
    return SearchSettings(
        searched.node.spot(),
        fragment if fragment and fragment.value <= WIDEST_FRAGMENT[fragment.unit] else None,
        _tolerance(searched.parent_tolerance),
        tuple(dict.fromkeys(series)),
        tuple(name for term, name in _LOSSES.items() if term in searched.terms),
        tuple(
            DeclaredModification(_name(one, vocabulary), one.mass, _sites(one), one.fixed)
            for one in searched.modifications
            if one.mass and not one.role and not one.node.has(STUB)
        ),
        tuple(
            DeclaredModification(_name(one, vocabulary), one.mass or 0.0, (site,), fixed=True)
            for site, one in FixedModifications(searched, vocabulary).by_site().items()
        ),
        tuple(_reagents(searched, vocabulary)),
        enzyme_of(searched.node, vocabulary),
    )


def _reagents(searched: protocols.Protocol, vocabulary: Vocabulary) -> Iterator[Reagent]:
    """One for each mass that an end of a link is declared with."""
    ends = [one for one in searched.modifications if one.role]
    by_mass: dict[float, list[protocols.SearchModification]] = defaultdict(list)
    for one in ends:
        if one.mass:
            by_mass[round(one.mass, 2)].append(one)
    for own in by_mass.values():
        mass, links = own[0].mass or 0.0, {one.link for one in own}
        name = next(filter(None, (_name(one, vocabulary) for one in own)), "")
        stubs = {s.mass for one in own for s in declared_stubs(one.node) if s.mass is not None}
        linker = Linker(
            (name or linker_name(mass, vocabulary)).removeprefix("Xlink:"),
            mass,
            tuple(sorted(stubs)) or stubs_of(mass, vocabulary),
        )
        first = _letters(own)
        residues = _letters(one for one in ends if one.link in links)
        # An ester that can take S, T and Y takes K far more often.
        yield Reagent(linker, residues, "K" if "K" in first and len(first) < _MANY else first)


def _letters(ends: Iterable[protocols.SearchModification]) -> str:
    sites = {site for one in ends for site in _sites(one)}
    return "".join(letter for letter in RESIDUE_MASSES if letter in sites or "." in sites)


def _name(searched: protocols.SearchModification, vocabulary: Vocabulary) -> str:
    return name_of(searched.node.shape.params, searched.node.values, vocabulary)


def name_of(params: Sequence[Param], values: Sequence[str | None], vocabulary: Vocabulary) -> str:
    """What a modification's terms call it; empty when they do not."""
    for param, value in zip(params, values, strict=True):
        accession = param.accession or ""
        if accession == UNKNOWN_MODIFICATION and value:
            return brief(value)
        if accession and not accession.startswith("MS:"):
            term = vocabulary.get(accession)
            return term.name if term else brief(param.name or "")
    return ""


def _sites(modification: protocols.SearchModification) -> tuple[str, ...]:
    residues, termini = Specificity.of([modification])
    ends = {"N-term" if term in N_TERMINAL else "C-term" for term in termini}
    return tuple(residues.replace(".", "") or sorted(ends) or ".")


def _tolerance(declared: Tolerance | None) -> Tolerance | None:
    if declared is None or not declared.value:
        return None
    return Tolerance(declared.value, "ppm" if declared.unit == "ppm" else "Da")
