"""Counts every fault of a rule, by its cause, and keeps a few."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

from xlvalidate.findings import Level

if TYPE_CHECKING:
    from xlvalidate.engine.rules import Rule

# So many cause keys of one rule are counted apart, however few findings are shown.
MOST_CAUSES = 100


class Words(NamedTuple):
    """The message, the hint and the cause of one finding, fully worded."""

    message: str
    hint: str
    # What all faults with the same cause key have in common, if the rule has words for it.
    cause: str


class Kept(NamedTuple):
    """A fault that is kept to become a finding. Its wording may wait until the file ends."""

    place: int
    id: str | None
    # A function where they hang on the rest of the file.
    words: Words | Callable[[], Words]
    # The place and the label of each other part of the fault.
    related: Sequence[tuple[int, str]]
    # Faults with the same key are reported as one cause.
    cause_key: Hashable
    occurrences: int | None = None


class Tally:
    """One rule's faults in one file: their exact counts, and the few that are kept."""

    def __init__(self, rule: "Rule", level: Level, most: float) -> None:
        self.rule = rule
        self.level = level
        self.count = 0
        # The faults of a rule that is reported once.
        self.occurrences = 0
        self.is_shown = most > 0
        self._kept: list[Kept] = []
        self._most = most
        self._most_causes = max(most, MOST_CAUSES) if most else 0
        self._once = rule.once
        self._causes: dict[Hashable, int] = {}
        # Only where one rule replaces another: the ids of the elements in fault.
        self.owners: set[str | None] | None = None
        self.replaced_by: list[Tally] = []
        self._owned: Counter[tuple[str | None, Hashable]] = Counter()
        self._unreplaced = 0
        # Whether the file has turned out to be one for which the rule has other words.
        self.is_reworded = False

    def yield_to(self, replacer: "Tally") -> None:
        self.replaced_by.append(replacer)
        self.owners, replacer.owners = set(), set()

    def add(self, cause_key: Hashable = None) -> bool:
        """Count a fault, and say whether to keep it: the first few, and each cause's first."""
        if self._once:
            self.occurrences += 1
            if self.count:
                return False
        self.count += 1
        cause_keys = self._causes
        if cause_key in cause_keys:
            cause_keys[cause_key] += 1
        elif len(cause_keys) < self._most_causes:
            cause_keys[cause_key] = 1
            return True
        return self.count <= self._most

    def is_full(self, cause_key: Hashable) -> bool:
        """Whether no more faults with this cause key would be kept."""
        if self._once:
            return bool(self.count)
        known = cause_key in self._causes or len(self._causes) >= self._most_causes
        return known and self.count >= self._most

    def add_many(self, cause_key: Hashable, count: int) -> None:
        """Count `count` faults without keeping any. Call it only when `is_full` is true."""
        if self._once:
            self.occurrences += count
            return
        self.count += count
        if cause_key in self._causes:
            self._causes[cause_key] += count

    def add_at(self, owner: str | None, cause_key: Hashable) -> bool:
        """Count a fault of the element `owner`, and say whether to keep it.

        Beyond what `add` keeps, it keeps the first few that no replacing rule has, as others may
        go.
        """
        if self.owners is None or (self._once and self.count):
            return self.add(cause_key)
        self.owners.add(owner)
        if self.replaced_by:
            self._owned[owner, cause_key] += 1
        wanted = self.add(cause_key)
        if self._unreplaced < self._most and not any(it.covers(owner) for it in self.replaced_by):
            self._unreplaced += 1
            return True
        return wanted

    def covers(self, owner: str | None) -> bool:
        return bool(self.count) if self._once else owner in (self.owners or ())

    def withdraw(self, owners: Set[str | None]) -> None:
        for (owner, cause_key), count in self._owned.items():
            if owner in owners:
                self.count -= count
                if cause_key in self._causes:
                    self._causes[cause_key] -= count
        self._kept = [kept for kept in self._kept if kept.id not in owners]

    def keep(self, kept: Kept) -> None:
        self._kept.append(kept)

    def chosen(self) -> list[Kept]:
        """The kept faults to show, in file order.

        Where some must go, each cause key keeps one before any keeps two.
        """
        turns: Counter[Hashable] = Counter()
        ranked = []
        for kept in sorted(self._kept, key=lambda kept: kept.place):
            ranked.append((turns[kept.cause_key], kept))
            turns[kept.cause_key] += 1
        if len(ranked) > self._most:
            ranked = sorted(ranked, key=lambda pair: pair[0])[: int(self._most)]
        return sorted((kept for _, kept in ranked), key=lambda kept: kept.place)

    def words(self, kept: Kept) -> Words:
        """The wording of a kept fault. Ask only once the file has been read."""
        words = kept.words if isinstance(kept.words, Words) else kept.words()
        if self.is_reworded and (other := self.rule.reworded):
            return Words(words.message, other.hint or words.hint, other.cause or words.cause)
        return words

    def causes(self) -> list[tuple[int, str, int]]:
        """Each cause's first place, words and exact count. What reads alike is one cause."""
        cause_keys: dict[Hashable, list[Kept]] = {}
        for kept in sorted(self._kept, key=lambda kept: kept.place):
            cause_keys.setdefault(kept.cause_key, []).append(kept)
        counted = dict(list(self._causes.items())[:MOST_CAUSES])
        places: dict[str, int] = {}
        counts: Counter[str] = Counter()
        for cause_key, some in cause_keys.items():
            if cause_key in counted:
                cause = self._cause(some)
                places.setdefault(cause, some[0].place)
                counts[cause] += counted[cause_key]
        return [(places[cause], cause, count) for cause, count in counts.most_common()]

    def _cause(self, some: list[Kept]) -> str:
        message, _, cause = self.words(some[0])
        if cause:
            return cause
        speaks_for_all = all(self.words(kept).message == message for kept in some[1:])
        return message if speaks_for_all else f"For example: {message}"
