"""The crosslinkers of an experiment, and the residues that they join."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from xlvalidate.audit.mods.molecule import Linker, Molecule

# Each is a further search of every spectrum.
MOST_REAGENTS = 3


@dataclass(frozen=True)
class Reagent:
    """A linker, the residues that it can join, and those of them that it prefers."""

    linker: Linker
    residues: str
    preferred: str


def reagents_in_use(identified: Iterable[Molecule], declared: Iterable[Reagent]) -> list[Reagent]:
    """The reagents of the passing matches, commonest first, then the other declared ones."""
    linked: dict[Linker, Counter[str]] = defaultdict(Counter)
    for molecule in identified:
        if molecule.linker:
            linked[molecule.linker].update(molecule.sequence[end] for end in molecule.link)
    unused = {round(one.linker.mass, 2): one for one in declared}
    used: dict[float, Reagent] = {}
    for linker, sites in sorted(linked.items(), key=lambda pair: -pair[1].total()):
        mass, seen = round(linker.mass, 2), "".join(sites)
        stated = unused.pop(mass, Reagent(linker, "", sites.most_common(1)[0][0]))
        used.setdefault(mass, Reagent(linker, stated.residues + seen, stated.preferred))
    return [*used.values(), *unused.values()][:MOST_REAGENTS]
