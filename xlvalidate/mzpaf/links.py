"""The crosslinks and branches of a peptidoform, and what they hold together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import nan
from typing import NamedTuple


class LinkEnd(NamedTuple):
    """One end of a link: its chain, and the residues that it may stand on."""

    chain: int
    # The residues that it may stand on, from 0, without `end`.
    start: int
    end: int


@dataclass(eq=False)
class Linkage:
    """All the sites of one label."""

    ends: list[LinkEnd] = field(default_factory=list)
    mass: float = nan


def joined(links: Sequence[Linkage], chains: Iterable[int], avoiding: int = -1) -> set[int]:
    """Those chains, and all that links lead to from them without passing through one chain."""
    found, count = set(chains) - {avoiding}, -1
    while count < len(found):
        count = len(found)
        for link in links:
            if any(end.chain in found for end in link.ends):
                found |= {end.chain for end in link.ends} - {avoiding}
    return found


def attached(
    links: Sequence[Linkage], chain_masses: Sequence[float], span: LinkEnd
) -> tuple[float, float] | None:
    """The masses of the linkers, and of the other chains, that hang on a stretch of one chain.

    None when it holds no link. NaN when a link also ties it to the rest of its own chain.
    """
    own = [
        link
        for link in links
        if any(
            it.chain == span.chain and it.start < span.end and span.start < it.end
            for it in link.ends
        )
    ]
    if not own:
        return None
    others = joined(links, (end.chain for link in own for end in link.ends), avoiding=span.chain)
    held = [link for link in links if link in own or any(it.chain in others for it in link.ends)]
    ends = [end for link in held for end in link.ends if end.chain == span.chain]
    if any(end.start < span.start or span.end < end.end for end in ends):
        return nan, nan
    return sum(link.mass for link in held), sum(chain_masses[chain] for chain in others)
