"""The enzyme of a search, and the peptides into which it cuts a protein."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from xlvalidate.core.patterns import GuardedPattern, PatternError
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.core.values import integer
from xlvalidate.errors import XlvalidateError
from xlvalidate.model.cleavage import cuts_of
from xlvalidate.vocabulary import Vocabulary

SHORTEST, LONGEST = 5, 40
# A linked or modified residue is seldom cut, so fewer would hide what is sought.
_FEWEST_MISSED = 2
_MOST_MISSED = 3
_MOST_ENZYMES = 4


@dataclass(frozen=True)
class Enzyme:
    """An enzyme, or several that cut together. By default, trypsin."""

    name: str = "Trypsin"
    regexps: tuple[str, ...] = ("(?<=[KR])(?!P)",)
    missed_cleavages: int = _FEWEST_MISSED
    # Whether it stands in for a protocol that names none with specific sites.
    assumed: bool = True

    @cached_property
    def _patterns(self) -> list[GuardedPattern]:
        return [GuardedPattern(regexp) for regexp in self.regexps]

    def cuts(self, sequence: str) -> list[int]:
        """How many residues stand before each cut."""
        found: set[int] = set()
        for pattern in self._patterns:
            spans = pattern.spans(sequence)
            if spans is None:
                raise XlvalidateError(
                    f"The SiteRegexp of {self.name} is too slow to digest the proteins. "
                    "Simplify it, or give --no-screen."
                )
            found.update(start for start, _ in spans)
        return sorted(found - {0, len(sequence)})

    def peptides(self, protein: str) -> Iterator[tuple[str, bool]]:
        """Yield the peptides into which the enzyme cuts a protein.

        Each with whether it begins the protein, with or without the initial methionine.
        """
        edges = [0, *self.cuts(protein), len(protein)]
        for index, edge in enumerate(edges):
            for start in (0, 1) if not edge and protein.startswith("M") else (edge,):
                for stop in edges[index + 1 : index + 2 + self.missed_cleavages]:
                    if SHORTEST <= stop - start <= LONGEST:
                        yield protein[start:stop], not edge


def enzyme_of(protocol: Node, vocabulary: Vocabulary) -> Enzyme:
    nodes = protocol.all("Enzymes", "Enzyme")[:_MOST_ENZYMES]
    names = dict(filter(None, (_site(node, vocabulary) for node in nodes)))
    missed = max((integer(node.attrs.get("missedCleavages")) or 0 for node in nodes), default=0)
    missed = min(max(missed, _FEWEST_MISSED), _MOST_MISSED)
    if not names:
        return Enzyme(missed_cleavages=missed)
    return Enzyme(" and ".join(names.values()), tuple(names), missed, assumed=False)


def _site(enzyme: Node, vocabulary: Vocabulary) -> tuple[str, str] | None:
    """Where it cuts, and its name. The term goes first, as files often garble the expression."""
    accessions = (name for holder in enzyme.all("EnzymeName") for name in holder.shape.indexes)
    for term in filter(None, map(vocabulary.get, accessions)):
        if term.site_regexp:
            return term.site_regexp, term.name
    written = enzyme.first("SiteRegexp")
    regexp = (written.text or "").strip() if written else ""
    try:
        cuts = cuts_of(regexp) if regexp else None
    except PatternError:
        return None
    return (regexp, brief(enzyme.attrs.get("name") or regexp)) if cuts and cuts.starts else None
