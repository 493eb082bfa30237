"""The masses that a modification's terms allow."""

from xlvalidate.core.accessions import DERIVATIVE_CODE, STUB, UNKNOWN_MODIFICATION
from xlvalidate.model.entities import Modification
from xlvalidate.model.masses import same_mass
from xlvalidate.model.protocols import SearchModification
from xlvalidate.vocabulary import Term, Vocabulary

AnyModification = Modification | SearchModification


def has_term(modification: AnyModification, accession: str) -> bool:
    if isinstance(modification, SearchModification):
        return modification.node.has(accession)
    return modification.has(accession)


def is_of_linker(modification: AnyModification) -> bool:
    """Whether a modification is a link end, stub or derivative, left to crosslinking rules."""
    return bool(modification.role) or any(
        has_term(modification, accession) for accession in (STUB, DERIVATIVE_CODE)
    )


def is_linker_product(modification: Modification, vocabulary: Vocabulary) -> bool:
    """Whether a modification is a stub or a dead end, by its terms."""
    terms = filter(None, map(vocabulary.get, modification.names))
    return modification.has(STUB) or any(
        term.prefix == "XLMOD" or term.name.startswith("Xlink:") for term in terms
    )


def weighed_terms(modification: AnyModification, vocabulary: Vocabulary) -> list[Term]:
    """The terms that give a modification its mass.

    Several terms mean one or another, so one without a mass leaves the mass open: no terms.
    """
    terms = [vocabulary.get(name) for name in modification.names]
    weighed = [term for term in terms if term and term.mono_mass is not None]
    is_open = len(weighed) < len(terms) or has_term(modification, UNKNOWN_MODIFICATION)
    return [] if is_open else weighed


def named_masses(modification: AnyModification, vocabulary: Vocabulary) -> list[float]:
    """The masses that a modification's terms allow. Empty where any mass will do."""
    if modification.role == "acceptor":
        return [0.0]
    masses = []
    for term in weighed_terms(modification, vocabulary):
        masses.append(term.mono_mass or 0.0)
        if not modification.role:
            code = _value(modification, DERIVATIVE_CODE)
            if code in term.derivatives:
                return [term.derivatives[code]]
            masses += term.derivatives.values()
    return list(dict.fromkeys(masses))


def contradicts_terms(
    modification: AnyModification, vocabulary: Vocabulary, daltons: float
) -> bool:
    if modification.mass is None or modification.written is None:
        return False
    written, masses = modification.written, named_masses(modification, vocabulary)
    return bool(masses) and not any(same_mass(written, mass, daltons) for mass in masses)


def name_of(modification: AnyModification, vocabulary: Vocabulary) -> str:
    """The name of a modification, for messages."""
    for term in filter(None, map(vocabulary.get, modification.names)):
        return term.name
    if modification.role:
        return f"the crosslink {modification.role}"
    return "a modification" if modification.mass is None else f"{modification.mass:+.4f} Da"


def unknown_value(modification: AnyModification) -> str:
    """The value of a modification's "unknown modification" term, which often holds a name."""
    return _value(modification, UNKNOWN_MODIFICATION)


def _value(modification: AnyModification, accession: str) -> str:
    holder = modification.node if isinstance(modification, SearchModification) else modification
    return holder.value(accession) or ""
