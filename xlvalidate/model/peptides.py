"""Makes the peptides of a file, so that like ones share all that they can."""

import sys
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from operator import sub
from typing import Any

from xlvalidate.core.accessions import ACCEPTOR, DONOR, MODIFICATION_ID_REF, STUB
from xlvalidate.core.records import Node, Shape
from xlvalidate.core.sharing import Memo, shared_copies
from xlvalidate.core.tables import Part, Table
from xlvalidate.core.values import integer, number
from xlvalidate.model.entities import (
    Kind,
    Modification,
    ModificationForm,
    ModificationPattern,
    Peptide,
    Substitution,
    names_of,
    role_of,
)
from xlvalidate.model.residues import letters_of
from xlvalidate.vocabulary import Vocabulary

_MOST_SHARED, _MOST_LINKS = 10_000, 1_000


class PeptideMaker:
    """Builds each `Peptide`, reusing the sequences, modifications and patterns already met."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.modifications: list[Modification] = []
        self._sequences = Memo(letters_of, sys.maxsize)
        self._modifications = Memo(self._new_modification, _MOST_SHARED)
        self._modification_form = lru_cache(_MOST_SHARED)(_modification_form)
        self._kinds = Memo(self._kind_of)
        self._form = lru_cache(_MOST_SHARED)(self._new_form)
        self._links = shared_copies(_MOST_LINKS)

    def forget(self) -> None:
        """Free the tables of shared values, after the last peptide."""
        self._sequences.clear()
        self._modifications.clear()
        self._form.cache_clear()

    def peptides(self, table: Table) -> Iterator[Peptide]:
        texts, changes = table.children("PeptideSequence"), table.children("Modification")
        letters = map(self._sequences.__getitem__, texts.texts())
        sequences = dict(zip(texts.parents, letters, strict=True))
        keys = changes.column(_modification_keys)
        modifications = changes.by_parent(map(self._modifications.__getitem__, keys))
        links = _links_by_peptide(changes)
        substitutions = _substitutions_by_peptide(table.children("SubstitutionModification"))
        for name, place in zip(table.attribute("id"), table.places, strict=True):
            own = self._links[links[place]] if place in links else ()
            numbers = _link_numbers(own) if len(own) > 1 else ()
            form = self._form(numbers, substitutions.get(place, ()), *modifications.get(place, ()))
            yield Peptide(name, place, sequences.get(place), form, own)

    def _new_modification(self, key: tuple[Any, ...]) -> Modification:
        shape, offset, location, *of_form = key
        form = self._modification_form(shape, *of_form)
        self.modifications.append(Modification(form, offset, integer(location), role_of(shape)))
        return self.modifications[-1]

    def _new_form(
        self,
        link_numbers: tuple[int, ...],
        substitutions: tuple[Substitution, ...],
        *modifications: Modification,
    ) -> ModificationPattern:
        ends = open_ends = tuple([m for m in modifications if m.role])
        if len(ends) > 1:
            numbered = list(zip(link_numbers, ends, strict=True))
            sides = {(link, end.role) for link, end in numbered}
            open_ends = tuple(
                [e for link, e in numbered if not {(link, "donor"), (link, "acceptor")} <= sides]
            )
        kind: Kind = "unpaired" if open_ends else "looplink"
        if not ends:
            kinds = [self._kinds[modification.form] for modification in modifications]
            kind = "stub" if "stub" in kinds else "monolink" if "monolink" in kinds else "linear"
        return ModificationPattern(modifications, substitutions, kind, ends, open_ends)

    def _kind_of(self, form: ModificationForm) -> Kind:
        if STUB in form.shape.indexes:
            return "stub"
        for term in filter(None, map(self._vocabulary.get, form.names)):
            if term.prefix == "XLMOD" or term.name.startswith("Xlink:"):
                return "monolink"
        return "linear"


def _modification_keys(part: Part) -> Iterator[tuple[Any, ...]]:
    """The shape, offset and location of each, and what else `_modification_form` takes."""
    shape, link = part.shape, _link_index(part.shape)
    offsets = map(sub, part.places, part.parents())
    attributes = map(
        part.attribute, ("location", "monoisotopicMassDelta", "avgMassDelta", "residues")
    )
    values = [repeat(None) if at == link else part.term(at) for at in range(len(shape.params))]
    return zip(repeat(shape), offsets, *attributes, *values)


def _links_by_peptide(modifications: Table) -> dict[int, tuple[str | None, ...]]:
    ends = modifications.having(role_of)
    values = ends.column(lambda part: part.term(_link_index(part.shape) or 0))
    return {place: tuple(links) for place, links in ends.by_parent(values).items()}


def _link_index(shape: Shape) -> int | None:
    return shape.index(DONOR if role_of(shape) == "donor" else ACCEPTOR)


def _link_numbers(links: Sequence[str | None]) -> tuple[int, ...]:
    """All that a modification pattern depends on: which of the values are equal."""
    numbers: dict[str | None, int] = {}
    return tuple([numbers.setdefault(link, len(numbers)) for link in links])


def _modification_form(
    shape: Shape,
    written: str | None,
    average: str | None,
    residues: str | None,
    *values: str | None,
) -> ModificationForm:
    at = shape.index(MODIFICATION_ID_REF)
    return ModificationForm(
        shape=shape,
        mass=number(written),
        written=written,
        average_mass=number(average),
        residues=residues,
        id_ref=None if at is None else values[at] or "",
        names=names_of(shape),
        values=values,
        link_index=_link_index(shape),
    )


def _substitutions_by_peptide(table: Table) -> dict[int, tuple[Substitution, ...]]:
    made = map(_substitution, map(table.node, range(len(table))), table.parents)
    return {place: tuple(own) for place, own in table.by_parent(made).items()}


def _substitution(node: Node, peptide_place: int) -> Substitution:
    get = node.attrs.get
    return Substitution(
        node.place - peptide_place,
        integer(get("location")),
        get("originalResidue"),
        get("replacementResidue"),
        number(get("monoisotopicMassDelta")),
    )
