"""Learns what a file's decoys add to the names of their targets."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

_LONGEST = 30
_MOST_MARKS = 20
# So many pairs are no coincidence, even where a target happens to start or end like the mark.
_CONVINCING = 3
_DIGITS = re.compile(r"[0-9]+")
_SEPARATOR = re.compile(r"[\W_]")


class DecoyMark(NamedTuple):
    """The text that a decoy's name adds to its target's.

    Any number in it is written as 0, so that DECOY0_ and DECOY1_ are one mark.
    """

    prefix: str
    suffix: str

    def pattern(self) -> re.Pattern[str]:
        """A pattern for names with this mark. Its group is the name that is marked."""
        prefix, suffix = (re.escape(part).replace("0", "[0-9]{1,12}") for part in self)
        return re.compile(f"{prefix}(.+?){suffix}", re.DOTALL)

    def beyond(self, other: "DecoyMark") -> "DecoyMark | None":
        """What this mark adds to `other`, if it holds all of that."""
        if not (self.prefix.startswith(other.prefix) and self.suffix.endswith(other.suffix)):
            return None
        return DecoyMark(
            self.prefix.removeprefix(other.prefix), self.suffix.removesuffix(other.suffix)
        )

    def is_on_any(self, names: Collection[str]) -> bool:
        return any(map(self.pattern().fullmatch, names))

    @property
    def is_set_off(self) -> bool:
        """Whether a separator shows where the mark meets the name."""
        return not (self.prefix[-1:].isalnum() or self.suffix[:1].isalnum())


def learn_marks(decoys: Collection[str], targets: Collection[str], total: int) -> list[DecoyMark]:
    """The marks that turn targets' names into these decoys', the commonest first.

    `total` counts the file's decoys, with those that were paired in other ways.
    """
    pairs = Counter(mark for decoy in decoys for mark in set(_possible_marks(decoy, targets)))
    ranked = sorted(pairs, key=lambda mark: (-pairs[mark], len("".join(mark)), mark))
    marks: list[DecoyMark] = []
    for mark in ranked[:_MOST_MARKS]:
        # Beside REV_, REV_M is only REV_MRPL1 mistaken for the decoy of RPL1.
        added = next(filter(None, map(mark.beyond, marks)), None)
        if added and (pairs[mark] < _CONVINCING or added.is_on_any(targets)):
            continue
        carries = mark.pattern().fullmatch
        convincing = pairs[mark] >= max(_CONVINCING, total / 2)
        # One pair is enough for a mark that is set off, or that every decoy bears.
        on_all = len("".join(mark)) > 1 and sum(map(bool, map(carries, decoys))) == total
        distinct = mark.is_set_off or pairs[mark] > 1 or on_all
        if convincing or (distinct and not mark.is_on_any(targets)):
            marks.append(mark)
    return marks


def _possible_marks(decoy: str, targets: Collection[str]) -> Iterator[DecoyMark]:
    size = len(decoy)
    starts, ends = range(1, min(size, _LONGEST + 1)), range(max(size - _LONGEST, 1), size)
    spans = [(start, size) for start in starts] + [(0, end) for end in ends]
    set_off_ends = [end for end in ends if _SEPARATOR.match(decoy, end)]
    spans += [(i, j) for i in starts if _SEPARATOR.match(decoy, i - 1) for j in set_off_ends]
    for start, end in spans:
        if start < end and decoy[start:end] in targets:
            prefix, suffix = _DIGITS.sub("0", decoy[:start]), _DIGITS.sub("0", decoy[end:])
            if not (_is_a_number(prefix) or _is_a_number(suffix)):
                yield DecoyMark(prefix, suffix)


def _is_a_number(part: str) -> bool:
    """Digits alone are those of an isoform, a version or a longer accession."""
    return "0" in part and not any(map(str.isalpha, part))
