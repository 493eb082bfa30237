"""Where a SiteRegexp cuts, however it is spelled."""

import re
from functools import cache
from typing import NamedTuple

from xlvalidate.core.accessions import CLEAVAGE_AGENT, UNSPECIFIC_CLEAVAGE
from xlvalidate.core.patterns import GuardedPattern, PatternError
from xlvalidate.vocabulary import Term, Vocabulary

_RESIDUES = "ACDEFGHIKLMNPQRSTVWY"
# The probe holds every run of this many residues.
_WINDOW = 3
# Expressions differ in what they do at a protein's ends, where there is nothing to cut.
_MARGIN = 4
_ANY_ONE = re.compile(r"\[[^\]]*\]|[A-Z.\\]")


class Cuts(NamedTuple):
    """Where a SiteRegexp's matches start and end in the probe, a fixed test sequence.

    A match cuts at its start (section 7.9), whatever it goes on to take.
    """

    starts: frozenset[int]
    ends: frozenset[int]


def cuts_of(regexp: str) -> Cuts | None:
    """Where a SiteRegexp cuts the probe. None if too slow to tell. Raises PatternError."""
    probe = _probe()
    spans = GuardedPattern(regexp).spans(probe)
    if spans is None:
        return None
    inner = range(_MARGIN, len(probe) - _MARGIN)
    return Cuts(
        *(frozenset(span[side] for span in spans if span[side] in inner) for side in (0, 1))
    )


def has_short_site(regexp: str) -> bool:
    """Whether the probe is sure to hold a regexp's site. That of TEV protease is too long."""
    return len(_ANY_ONE.findall(regexp)) <= _WINDOW and not re.search(r"\{[0-9]", regexp)


def sites_of(enzyme: Term) -> frozenset[int] | None:
    """Where the vocabulary says that an enzyme cuts the probe."""
    if enzyme.accession == UNSPECIFIC_CLEAVAGE:
        return frozenset(range(_MARGIN, len(_probe()) - _MARGIN))
    return _known_sites(enzyme.site_regexp) if enzyme.site_regexp else None


def enzymes_cutting(sites: frozenset[int], vocabulary: Vocabulary) -> list[Term]:
    """The current terms that cut the probe at just these places."""
    enzymes = vocabulary.descendants(CLEAVAGE_AGENT)
    return [term for term in enzymes if sites and not term.obsolete and sites_of(term) == sites]


@cache
def _known_sites(regexp: str) -> frozenset[int] | None:
    try:
        cuts = cuts_of(regexp)
    except PatternError:
        return None
    return cuts.starts if cuts else None


@cache
def _probe() -> str:
    """A de Bruijn sequence: always append the last residue that makes a new run."""
    letters = _RESIDUES[0] * _WINDOW
    seen = {letters}
    while context := next(
        (r for x in _RESIDUES[::-1] if (r := letters[1 - _WINDOW :] + x) not in seen), ""
    ):
        seen.add(context)
        letters += context[-1]
    margin = _RESIDUES[0] * (_MARGIN + 1)
    return margin + letters + margin
