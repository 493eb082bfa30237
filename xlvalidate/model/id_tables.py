"""Proteins or peptides by id, in a table that the engine's rules about ids use too."""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Generic, TypeVar

from xlvalidate.engine.first_places import LentIds
from xlvalidate.model.entities import (
    Peptide,
    Protein,
)

Entity = TypeVar("Entity", Protein, Peptide)


class EntitiesById(Generic[Entity]):
    """A map from ids to proteins or peptides, in which a repeated or empty id leads to None."""

    def __init__(self) -> None:
        self.items: dict[str | None, Entity | None] = {}
        # For each id that leads to None: the place of the first element that has it.
        self._doubtful: dict[Hashable, int | None] = {None: None}

    def enter(self, entities: Iterable[Entity]) -> None:
        for entity in entities:
            if (name := entity.id) is not None:
                first = self.items.setdefault(name, entity)
                if first and (first is not entity or not name):
                    self.items[name], self._doubtful[name] = None, first.place

    def lent(self) -> LentIds:
        def first_place(name: str) -> int | None:
            return entity.place if (entity := self.items.get(name)) else self._doubtful.get(name)

        return LentIds(
            self.items.__contains__, first_place, lambda n: islice(self.items, n), self._doubtful
        )
