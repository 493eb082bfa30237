"""Merge matches into the units of each level, and count them."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter, itemgetter
from typing import Any, Protocol

from xlvalidate.audit.fdr.estimates import Counts, repeats_of
from xlvalidate.audit.fdr.records import LEVELS, LINKS, Csm, Pair

# Counts by link, and those by level.
ByLink = dict[str, Counts]
Levels = dict[str, ByLink]

UNIT_OF: dict[str, Callable[[Csm], Hashable]] = {
    "csm": itemgetter(0, 1),
    "peptide_pair": attrgetter("pair"),
    "residue_pair": attrgetter("pair.residue_pair"),
    "protein_pair": attrgetter("pair.protein_pair"),
}


class Figures(Protocol):
    """Any figures of the audit that can be written as JSON values."""

    def to_dict(self) -> dict[str, Any]: ...


def at_level(csms: Sequence[Csm], level: str) -> Iterator[Csm]:
    """The matches as a level counts them: at that of residue pairs, once for each link."""
    for csm in csms:
        yield csm
        if csm.pair.further and level == "residue_pair":
            yield from (csm._replace(pair=pair) for pair in csm.pair.further)


def units(csms: Sequence[Csm], level: str) -> list[Csm]:
    """The first match of each unit: its best, when the matches come best first."""
    unit_of = UNIT_OF[level]
    first: dict[Hashable, Csm] = {}
    for csm in at_level(csms, level):
        first.setdefault(unit_of(csm), csm)
    return list(first.values())


def count(csms: Iterable[Csm]) -> ByLink:
    """Count the matches as they are, merging none."""
    totals: Counter[tuple[str, int]] = Counter()
    clusters: dict[str, list[int]] = {link: [] for link in LINKS}
    pairs: Counter[Pair] = Counter(map(attrgetter("pair"), csms))
    for pair, size in pairs.items():
        totals[pair.link, pair.decoys] += size
        if pair.decoys:
            clusters[pair.link].append(size)
    return {
        link: Counts(totals[link, 0], totals[link, 1], totals[link, 2], repeats_of(clusters[link]))
        for link in LINKS
    }


def count_unmerged(csms: Sequence[Csm]) -> ByLink:
    """Count the matches without merging them, with a variance that allows for repeats.

    With no decoy to show how often a wrong match repeats, it repeats as the targets do.
    """
    unique = count(units(csms, "csm"))
    return {
        link: counts
        if counts.decoys or not counts.tt
        else replace(counts, repeats=counts.tt / unique[link].tt)
        for link, counts in count(csms).items()
    }


def recount(csms: Sequence[Csm]) -> Levels:
    levels = {}
    for level in LEVELS:
        # Each level's units lie whole within those of the next.
        csms = units(csms, level)
        levels[level] = count(csms)
    return levels


def members(csms: Sequence[Csm], level: str) -> list[list[Csm]]:
    """All the matches of each unit, in the order in which they come."""
    unit_of = UNIT_OF[level]
    found: dict[Hashable, list[Csm]] = {}
    for csm in at_level(csms, level):
        found.setdefault(unit_of(csm), []).append(csm)
    return list(found.values())


def pooled(by_link: ByLink) -> Counts:
    return sum(by_link.values(), Counts())


def links_to_dict(by_link: Mapping[str, Figures]) -> dict[str, Any]:
    return {link: counts.to_dict() for link, counts in by_link.items()}


def pooled_to_dict(by_link: ByLink) -> dict[str, Any]:
    return {"pooled": pooled(by_link).to_dict(), **links_to_dict(by_link)}


def levels_to_dict(levels: Mapping[str, Mapping[str, Figures]]) -> dict[str, Any]:
    return {level: links_to_dict(by_link) for level, by_link in levels.items()}
