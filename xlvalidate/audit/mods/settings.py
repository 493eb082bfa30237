"""A SpectrumIdentificationProtocol as the audit needs it."""

from collections.abc import Iterable, Sequence

from xlvalidate.audit.mods.ions import DEFAULT_SERIES
from xlvalidate.audit.mods.matches import Declared, SearchSettings
from xlvalidate.audit.mods.search import WIDEST_FRAGMENT
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Param
from xlvalidate.core.text import brief
from xlvalidate.core.values import number
from xlvalidate.model import protocols
from xlvalidate.model.entities import STUB, UNKNOWN_MODIFICATION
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
_TERMINI = {
    "MS:1001189": "N-term",
    "MS:1002057": "N-term",
    "MS:1001190": "C-term",
    "MS:1002058": "C-term",
}
_CLEAVAGE = "MS:1003390"


def protocol_of(searched: protocols.Protocol, vocabulary: Vocabulary) -> SearchSettings:
    series = [name for term, names in _SERIES.items() if term in searched.terms for name in names]
    losses = [name for term, name in _LOSSES.items() if term in searched.terms]
    fragment = _tolerance(searched.fragment_tolerance)
    return SearchSettings(
        searched.node.spot(),
        fragment if fragment and fragment.value <= WIDEST_FRAGMENT[fragment.unit] else None,
        _tolerance(searched.parent_tolerance),
        (*dict.fromkeys(series or DEFAULT_SERIES), *losses),
        tuple(
            Declared(
                name_of(one.node.shape.params, one.node.values, vocabulary),
                one.mass,
                _sites(one),
                one.fixed,
            )
            for one in searched.modifications
            if one.mass and not one.role and not one.node.has(STUB)
        ),
        tuple(
            (one.mass, stub)
            for one in searched.modifications
            if one.mass and one.role
            for stub in stubs_in(one.node.shape.params, one.node.values)
        ),
    )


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


def stubs_in(params: Sequence[Param], values: Sequence[str | None]) -> Iterable[float]:
    """From values such as "A:54.0105:ST"."""
    for param, value in zip(params, values, strict=True):
        parts = (value or "").split(":")
        if param.accession == _CLEAVAGE and len(parts) > 1:
            mass = number(parts[1])
            if mass is not None:
                yield mass


def _sites(modification: protocols.SearchModification) -> tuple[str, ...]:
    termini = {_TERMINI[term] for term in modification.specificity if term in _TERMINI}
    return tuple(sorted(modification.residues - {"."} or termini or "."))


def _tolerance(declared: Tolerance | None) -> Tolerance | None:
    if declared is None or not declared.value:
        return None
    return Tolerance(declared.value, "ppm" if declared.unit == "ppm" else "Da")
