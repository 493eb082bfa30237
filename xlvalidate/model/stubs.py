"""The stubs that a protocol says a cleavable linker leaves."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from xlvalidate.core.accessions import CLEAVAGE_CHARACTERISTICS
from xlvalidate.core.records import Node
from xlvalidate.core.values import NUMBER, number

_CHARACTERISTIC = re.compile(rf"[^:]:{NUMBER}:[^:]+")


class DeclaredStub(NamedTuple):
    """A stub, from a value such as "A:54.0105:ST". A malformed one gives what can be read."""

    name: str
    mass: float | None
    # The names of the stubs that the other peptide may carry, a letter each.
    partners: str
    well_formed: bool
    place: int


def declared_stubs(search_modification: Node) -> Iterator[DeclaredStub]:
    for index in search_modification.shape.indexes.get(CLEAVAGE_CHARACTERISTICS, ()):
        text = search_modification.values[index] or ""
        name, mass, partners, *_ = *text.split(":"), "", ""
        well_formed = bool(_CHARACTERISTIC.fullmatch(text))
        place = search_modification.places[index]
        yield DeclaredStub(name, number(mass), partners, well_formed, place)
