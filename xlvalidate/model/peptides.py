"""Makes the peptides of a file, so that like ones share all that they can."""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any

from xlvalidate.core.records import Node, Shape
from xlvalidate.core.sharing import Memo, shared_copies
from xlvalidate.core.values import integer, number
from xlvalidate.model.entities import (
    ACCEPTOR,
    DONOR,
    MODIFICATION_ID_REF,
    STUB,
    Kind,
    Modification,
    ModificationForm,
    Peptide,
    PeptideForm,
    Substitution,
    names_of,
    role_of,
)
from xlvalidate.model.residues import letters_of
from xlvalidate.vocabulary import Vocabulary

_MOST_SHARED, _MOST_LINKS = 10_000, 1_000


class PeptideMaker:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.modifications: list[Modification] = []
        self._sequences: dict[str | None, str | None] = {}
        self._known: dict[Hashable, Modification] = {}
        self._link_index = Memo(_link_index)
        self._modification_form = lru_cache(_MOST_SHARED)(_modification_form)
        self._kinds = Memo(self._kind_of)
        self._form = lru_cache(_MOST_SHARED)(self._new_form)
        self._links = shared_copies(_MOST_LINKS)

    def forget(self) -> None:
        """After the last peptide."""
        self._sequences.clear()
        self._known.clear()
        self._form.cache_clear()

    def peptide(self, node: Node) -> Peptide:
        sequence, place = None, node.place
        modifications: list[Modification] = []
        substitutions: tuple[Substitution, ...] = ()
        links: tuple[str | None, ...] = ()
        for child in node.children:
            shape = child.shape
            if shape.tag == "Modification":
                values, end = child.values, None
                if (at := self._link_index[shape]) is not None:
                    end, links, values = len(links), (*links, values[at]), [*values]
                    values[at] = None
                key = shape, child.place - place, end, *child.attrs.values(), *values
                modifications.append(self._known.get(key) or self._add(key, child, values))
            elif shape.tag == "PeptideSequence":
                if (sequence := self._sequences.get(child.text)) is None:
                    sequence = self._sequences[child.text] = letters_of(child.text)
            elif shape.tag == "SubstitutionModification":
                substitutions += (_substitution(child, place),)
        link_numbers = _link_numbers(links) if len(links) > 1 else ()
        form = self._form(link_numbers, substitutions, *modifications)
        return Peptide(node.attrs.get("id"), place, sequence, form, links and self._links[links])

    def _add(self, key: tuple[Any, ...], node: Node, values: Sequence[str | None]) -> Modification:
        shape, offset, end = key[:3]
        get = node.attrs.get
        masses = get("monoisotopicMassDelta"), get("avgMassDelta")
        form = self._modification_form(shape, *masses, get("residues"), *values)
        if len(self._known) > _MOST_SHARED:
            self._known.clear()
        modification = Modification(form, offset, integer(get("location")), role_of(shape), end)
        self._known[key] = modification
        self.modifications.append(modification)
        return modification

    def _new_form(
        self,
        link_numbers: tuple[int, ...],
        substitutions: tuple[Substitution, ...],
        *modifications: Modification,
    ) -> PeptideForm:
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
        return PeptideForm(modifications, substitutions, kind, ends, open_ends)

    def _kind_of(self, form: ModificationForm) -> Kind:
        if STUB in form.shape.indexes:
            return "stub"
        for term in filter(None, map(self._vocabulary.get, form.names)):
            if term.prefix == "XLMOD" or term.name.startswith("Xlink:"):
                return "monolink"
        return "linear"


def _link_index(shape: Shape) -> int | None:
    return shape.index(DONOR if role_of(shape) == "donor" else ACCEPTOR)


def _link_numbers(links: Sequence[str | None]) -> tuple[int, ...]:
    """All that a form depends on: which of the values are equal."""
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


def _substitution(node: Node, peptide_place: int) -> Substitution:
    get = node.attrs.get
    return Substitution(
        node.place - peptide_place,
        integer(get("location")),
        get("originalResidue"),
        get("replacementResidue"),
        number(get("monoisotopicMassDelta")),
    )
