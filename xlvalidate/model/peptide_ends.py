"""What the ends of the identified peptides say of the enzyme."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from xlvalidate.core.accessions import CLEAVAGE_AGENT
from xlvalidate.core.text import percent, plural
from xlvalidate.vocabulary import Term, Vocabulary

# The enzymes that the ends alone can suggest, the narrower of two first.
_USUAL = (
    "MS:1001309",
    "MS:1001303",
    "MS:1001251",
    "MS:1001310",
    "MS:1001313",
    "MS:1001304",
    "MS:1001917",
    "MS:1001306",
)
_TELLING_SHARE, _TELLING_COUNT = 0.98, 10
# So few ends are strays. A search that may cut before proline finds far more such cuts.
_STRAY_SHARE = 0.005
# Even in a semi-specific search, half of the ends are the enzyme's cuts.
_LEAST_SHARE = 0.4
_MOST_ENDS = 20_000
# Ends that agree in so many residues are one, however many peptides or copies have it.
_REACH = 4


class Flanked(NamedTuple):
    """A peptide in a protein, with the residues before and after it."""

    sequence: str | None
    start: int | None
    pre: str | None
    post: str | None


class PeptideEnds:
    """The distinct ends of peptides within their proteins, and the enzymes that cut there."""

    def __init__(self, everything: Iterable[Flanked], vocabulary: Vocabulary) -> None:
        self._enzymes = [
            term for term in vocabulary.descendants(CLEAVAGE_AGENT) if not term.obsolete
        ]
        self._usual = list(filter(None, map(vocabulary.get, _USUAL)))
        # Each is some residues, and the place of the cut in them.
        ends: set[tuple[str, int]] = set()
        for evidence in everything:
            if sequence := evidence.sequence:
                is_first = evidence.start in (1, 2) and evidence.pre == "M"
                if _is_residue(evidence.pre) and not is_first:
                    ends.add((f"{evidence.pre}{sequence[:_REACH]}", 1))
                if _is_residue(evidence.post):
                    ends.add((f"{sequence[-_REACH:]}{evidence.post}", len(sequence[-_REACH:])))
            if len(ends) >= _MOST_ENDS:
                break
        self._count = len(ends)
        self._sites = Counter((letters[:at][-2:], letters[at:][:2]) for letters, at in ends)

    def share(self, enzyme: Term) -> float:
        """The share of the ends that are cuts of an enzyme."""
        if not (enzyme.site_regexp and self._count):
            return 0
        site = re.compile(enzyme.site_regexp)
        cuts = (
            n for (left, right), n in self._sites.items() if site.match(left + right, len(left))
        )
        return sum(cuts) / self._count

    def enzyme(self) -> Term | None:
        """The narrowest of the usual enzymes that explain most ends, if that is nearly all."""
        shares = {term: self.share(term) for term in self._usual}
        most = max(shares.values(), default=0)
        best = next((term for term, share in shares.items() if share >= most - _STRAY_SHARE), None)
        is_telling = best and self._count >= _TELLING_COUNT and self.share(best) >= _TELLING_SHARE
        return best if is_telling else None

    def speak_against(self, enzyme: Term) -> bool:
        is_specific = bool(enzyme.site_regexp)
        return is_specific and self._count >= _TELLING_COUNT and self.share(enzyme) < _LEAST_SHARE

    def ranked(self) -> list[Term]:
        """Every enzyme of the vocabulary, those that explain most ends first."""
        return sorted(self._enzymes, key=lambda term: (-self.share(term), term not in self._usual))

    def describe(self, enzyme: Term | None) -> str:
        ends = plural(self._count, "distinct end")
        if enzyme:
            return (
                f"Of {ends} of peptides, {percent(self.share(enzyme))} are cuts of {enzyme.name}."
            )
        if self._count < _TELLING_COUNT:
            return f"Its peptides have {ends}, which is too few to tell."
        return "The ends of its peptides point to no usual enzyme."


def _is_residue(flank: str | None) -> bool:
    return flank is not None and flank.isalpha() and flank != "X"
