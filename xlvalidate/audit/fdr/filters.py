"""Protein filters: keep the heteromeric links between proteins that are seen in other ways."""

from collections.abc import Callable, Iterable
from functools import cache

from xlvalidate.audit.fdr.records import SELF, Csm, LinkedProtein, Monolink, Pair

Filter = Callable[[Pair], bool]


def protein_filter(name: str, csms: Iterable[Csm], monolinks: Iterable[Monolink]) -> Filter:
    """The filter `ec` or `mi`, trusting the proteins of these self links and monolinks.

    They differ in one thing: `ec` treats a target and its decoy as one protein.
    """

    def identity(protein: LinkedProtein) -> object:
        return protein.target if name == "ec" else protein

    seen = {identity(place.protein) for monolink in monolinks for place in monolink.places}
    for pair in {csm.pair for csm in csms if csm.pair.link == SELF}:
        first, second = (set(map(identity, end.proteins)) for end in pair.ends)
        seen |= first & second

    @cache
    def keeps(pair: Pair) -> bool:
        return pair.link == SELF or all(
            not seen.isdisjoint(map(identity, end.proteins)) for end in pair.ends
        )

    return keeps
