"""The thresholds that a protocol declares."""

from collections.abc import Iterable
from typing import NamedTuple

from xlvalidate.core.accessions import (
    CSM_FDR,
    FDR_APPLIED_SEPARATELY,
    PEPTIDE_PAIR_FDR,
    PROTEIN_PAIR_FDR,
    PSM_Q_VALUE,
    RESIDUE_PAIR_FDR,
)
from xlvalidate.core.records import Node, Param, Spot
from xlvalidate.core.units import divisor_of
from xlvalidate.core.values import boolean, number
from xlvalidate.vocabulary import Vocabulary

# Of a level's terms, the first that a protocol has is the one that speaks of crosslinks.
_FDR_TERMS = {
    "csm": (CSM_FDR, "MS:1002350", "MS:1002260", PSM_Q_VALUE),
    "peptide_pair": (PEPTIDE_PAIR_FDR,),
    "residue_pair": (RESIDUE_PAIR_FDR,),
    "protein_pair": (PROTEIN_PAIR_FDR,),
}


class Threshold(NamedTuple):
    """One declared cut-off: its value, its spot, and which direction is better."""

    # A fraction, where it was written in percent.
    value: float
    written: str
    # "lower" or "higher", if the vocabulary says which scores pass.
    better: str | None
    spot: Spot


def ceiling_of(param: Param, vocabulary: Vocabulary) -> int | None:
    """The most that a rate can be as it is written: 1, or 100 in percent. None for other terms."""
    term = vocabulary.get(param.accession or "")
    if term and (term.is_fraction or term.accession in (RESIDUE_PAIR_FDR, PROTEIN_PAIR_FDR)):
        return divisor_of(param)
    return None


def thresholds_of(protocol: Node, vocabulary: Vocabulary) -> dict[str, Threshold]:
    """A protocol's thresholds by accession, where the value is a number the term can have.

    Of two by one term, as for self and heteromeric links, the laxer holds.
    """
    found: dict[str, list[Threshold]] = {}
    for node in protocol.all("Threshold"):
        for at, param in enumerate(node.shape.params):
            term, written = vocabulary.get(param.accession or ""), node.values[at] or ""
            value, ceiling = number(written), ceiling_of(param, vocabulary)
            if term and value is not None and (ceiling is None or 0 <= value <= ceiling):
                threshold = Threshold(
                    value / divisor_of(param), written, term.better, node.spot(at)
                )
                found.setdefault(term.accession, []).append(threshold)
    return {accession: max(declared, key=_laxity) for accession, declared in found.items()}


def _laxity(threshold: Threshold) -> float:
    return -threshold.value if threshold.better == "higher" else threshold.value


def declared_fdrs(protocols: Iterable[Node], vocabulary: Vocabulary) -> dict[str, Threshold]:
    """The laxest FDR that these protocols declare at each level. One of 100% claims nothing."""
    found: dict[str, list[Threshold]] = {}
    for protocol in protocols:
        thresholds = thresholds_of(protocol, vocabulary)
        for level, accessions in _FDR_TERMS.items():
            first = next((thresholds[name] for name in accessions if name in thresholds), None)
            if first and 0 <= first.value < 1:
                found.setdefault(level, []).append(first)
    return {level: max(declared, key=_laxity) for level, declared in found.items()}


def applied_separately(protocols: Iterable[Node]) -> bool:
    """Whether self and heteromeric links are said to have been thresholded apart."""
    return any(
        node.has(FDR_APPLIED_SEPARATELY)
        and boolean(node.value(FDR_APPLIED_SEPARATELY)) is not False
        for protocol in protocols
        for node in protocol.all("AdditionalSearchParams")
    )
