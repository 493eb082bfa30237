"""Counts every breach of a rule, and keeps a few."""

from collections import Counter
from collections.abc import Hashable, Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

from xlvalidate.findings import Level

if TYPE_CHECKING:
    from xlvalidate.engine.rules import Rule


class Kept(NamedTuple):
    place: int
    id: str | None
    message: str
    hint: str
    # The place and the label of each other part of the fault.
    related: Sequence[tuple[int, str]]
    variety: Hashable


class Tally:
    def __init__(self, rule: "Rule", level: Level, most: float) -> None:
        self.rule = rule
        self.level = level
        self.count = 0
        self._kept: list[Kept] = []
        self._most = most
        self._once = rule.once
        self._varieties: set[Hashable] = set()
        # Only where one rule replaces another: the breaches under each element's id.
        self.owners: Counter[str | None] | None = None
        self.rivals: list[Tally] = []
        self._unrivalled = 0

    def yield_to(self, rival: "Tally") -> None:
        self.rivals.append(rival)
        self.owners, rival.owners = Counter(), Counter()

    def add(self, variety: Hashable = None) -> bool:
        """Count one, and say whether to keep it: the first few, and the first of each variety."""
        if self._once and self.count:
            return False
        self.count += 1
        if variety not in self._varieties and len(self._varieties) < self._most:
            self._varieties.add(variety)
            return True
        return self.count <= self._most

    def add_at(self, owner: str | None, variety: Hashable) -> bool:
        """As `add`. It also keeps the first few that no rival has, as the others may go."""
        if self.owners is None or (self._once and self.count):
            return False
        self.owners[owner] += 1
        wanted = self.add(variety)
        if self._unrivalled < self._most and not any(it.covers(owner) for it in self.rivals):
            self._unrivalled += 1
            return True
        return wanted

    def covers(self, owner: str | None) -> bool:
        return bool(self.count) if self._once else owner in (self.owners or ())

    def withdraw(self, owners: Set[str | None]) -> None:
        self.count -= sum(count for owner, count in (self.owners or {}).items() if owner in owners)
        self._kept = [kept for kept in self._kept if kept.id not in owners]

    def keep(self, kept: Kept) -> None:
        self._kept.append(kept)

    def chosen(self) -> list[Kept]:
        """In file order. Where some must go, each variety keeps one before any keeps two."""
        turns: Counter[Hashable] = Counter()
        ranked = []
        for kept in sorted(self._kept, key=lambda kept: kept.place):
            ranked.append((turns[kept.variety], kept))
            turns[kept.variety] += 1
        if len(ranked) > self._most:
            ranked = sorted(ranked, key=lambda pair: pair[0])[: int(self._most)]
        return sorted((kept for _, kept in ranked), key=lambda kept: kept.place)
