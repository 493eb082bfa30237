"""The values by which a protein hypothesis takes part in a residue pair or a protein pair."""

import re
from typing import NamedTuple

from xlvalidate.core.accessions import (
    CSM_FDR,
    INTERACTION_SCORE,
    PEPTIDE_PAIR_FDR,
    PROTEIN_PAIR_FDR,
    RESIDUE_PAIR_FDR,
)
from xlvalidate.core.values import NUMBER, boolean
from xlvalidate.engine.term_sets import TermSet

# The two that are left out are scores of matches, and plain numbers.
INTERACTION_SCORES = TermSet(
    (INTERACTION_SCORE,), (INTERACTION_SCORE,), excluded=(CSM_FDR, PEPTIDE_PAIR_FDR)
)
# The level of each term whose value is an interaction score with an error rate in it.
INTERACTION_RATES = {RESIDUE_PAIR_FDR: "residue_pair", PROTEIN_PAIR_FDR: "protein_pair"}
_WELL_FORMED = re.compile(
    rf"[0-9]+\.[ab]:([0-9]+|null):({NUMBER}|[+-]?INF|NaN):(true|false|TRUE|FALSE)"
)
_VERDICT = re.compile(r"([0-9]+):(true|false)")
_END = re.compile(r"([0-9]+)\.([a-zA-Z])")


class InteractionScore(NamedTuple):
    """One end of a pair, as in `11.a:9:0.01:true`."""

    pair: str
    side: str
    # As written. The position is None where it is `null`.
    position: str | None
    score: str
    passes: bool
    # Whether it is written just as the specification says.
    well_formed: bool


def interaction_score(text: str | None) -> InteractionScore | None:
    """Parse the value of an interaction score.

    None unless it has its four parts. A slip in one part does not hide the others.
    """
    parts = [part.strip() for part in (text or "").split(":")]
    if len(parts) != 4:
        return None
    end, position, score, verdict = parts
    pair, _, side = end.rpartition(".")
    return InteractionScore(
        _plain(pair),
        side.lower(),
        None if position == "null" else position,
        score,
        bool(boolean(verdict.lower())),
        bool(_WELL_FORMED.fullmatch(text or "")),
    )


def is_of_residues(accession: str | None, score: InteractionScore) -> bool:
    """Whether a score is of a residue pair: by its term, or else by having a position."""
    if accession in INTERACTION_RATES:
        return accession == RESIDUE_PAIR_FDR
    return score.position is not None


def pair_verdict(text: str | None) -> tuple[str, bool] | None:
    """The pair that a value such as `11:true` speaks of, and whether it passes."""
    parts = _VERDICT.fullmatch(text or "")
    return (_plain(parts[1]), parts[2] == "true") if parts else None


def pair_referred_to(text: str) -> str | None:
    """The pair of an item's reference, such as `11.a`."""
    parts = _END.fullmatch(text)
    return _plain(parts[1]) if parts and parts[2] in "ab" else None


def pair_meant_by(text: str) -> str | None:
    """The pair of a score that is malformed after its start."""
    parts = _END.match(text)
    return _plain(parts[1]) if parts else None


def _plain(digits: str) -> str:
    return digits.lstrip("0") or "0"
