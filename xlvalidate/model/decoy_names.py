"""How decoy proteins are named, and which target each stands for."""

import re
from collections.abc import Collection, Iterable
from itertools import takewhile

from xlvalidate.engine.patterns import GuardedPattern, PatternError

# The short words are also parts of ordinary names, such as RAN_HUMAN.
_LONG_WORD = "decoy|reversed?|random(?:ized)?|shuffled?"
_WORD = rf"(?:{_LONG_WORD}|rev|rand|ran|rnd|xxx)"
_LIKE_A_DECOY = re.compile(rf"{_LONG_WORD}|^(?:\w\w\||#*){_WORD}[_\W]", re.IGNORECASE)
# REV_P1, decoy_reverse_sp|P1|X, ###REV###P1, DECOY:P1; sp|REV_P1|REV_X; P1_REVERSED.
_USUAL = re.compile(rf"(?:^|(?<=\|))#*(?:{_WORD}[_:#-]+)+|[_:-]{_WORD}(?=\||$)", re.IGNORECASE)
_MOST_PATTERNS = 5
_LONGEST_MARK = 30


def looks_like_decoy(name: str) -> bool:
    """For a protein of which nothing else is known, such as one of a FASTA file."""
    return _LIKE_A_DECOY.search(name) is not None


class DecoyNames:
    """Finds the target's accession in a decoy's."""

    def __init__(
        self, targets: Collection[str], patterns: Iterable[str] = (), prefix: str | None = None
    ) -> None:
        self._targets = targets
        # sp|P1|NAME by P1, since a decoy may be named after the accession alone.
        self._in_full = {name.split("|")[1]: name for name in sorted(targets) if "|" in name}
        self._prefix = prefix
        self._patterns = list(filter(None, map(_compile, sorted(set(patterns))[:_MOST_PATTERNS])))

    def target_of(self, accession: str) -> str:
        if self._prefix:
            return accession.replace(self._prefix, "")
        if accession in self._targets:
            return accession
        stripped = [name for name in self._stripped(accession) if name and name != accession]
        # A file need not list the target of every decoy.
        known = [name for name in stripped if name in self._targets]
        known += filter(None, map(self._in_full.get, stripped))
        return (known or stripped or [accession])[0]

    def first_marked(self) -> str | None:
        """A target that is named like the decoy of another, or as the file says decoys are."""
        for name in sorted(self._targets):
            declared = any(pattern.search(name) for pattern in self._patterns)
            others = (other for other in self._stripped(name) if other != name)
            if declared or any(other in self._targets for other in others):
                return name
        return None

    def unknown_mark(self, decoys: Collection[str]) -> str | None:
        """How the decoys are named, when that keeps them all from pairing."""
        left = set(map(self.target_of, decoys))
        if len(left) < 2 or not left.isdisjoint(self._targets):
            return None
        if all(map(str.isdigit, left)) and not any(map(str.isdigit, self._targets)):
            return f"are numbered, as '{min(decoys)}' is,"
        if prefix := _own_start(left, self._targets) or _own_word(left, self._targets):
            return f"start with '{prefix}'"
        suffix = _own_start({name[::-1] for name in left}, {name[::-1] for name in self._targets})
        # Digits alone would be those of an isoform, or of a longer accession.
        return f"end with '{suffix[::-1]}'" if any(map(str.isalpha, suffix)) else None

    def _stripped(self, accession: str) -> Iterable[str]:
        for pattern in self._patterns:
            if span := pattern.span(accession):
                yield accession[: span[0]] + accession[span[1] :]
        # Stripping one mark first spares an entry name such as RAN_HUMAN.
        yield _USUAL.sub("", accession, count=1)
        yield _USUAL.sub("", accession)


def _shared_start(names: Collection[str]) -> str:
    pairs = zip(min(names), max(names), strict=False)
    return "".join(letter for letter, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))


def _own_start(decoys: Collection[str], targets: Collection[str]) -> str:
    """The start that all decoys share and no target has, behind which a target's name stands."""
    shared = _shared_start(decoys)[:_LONGEST_MARK]
    for size in range(1, len(shared) + 1):
        if any(name[size:] in targets for name in decoys):
            return "" if any(name.startswith(shared[:size]) for name in targets) else shared[:size]
    return ""


def _own_word(decoys: Collection[str], targets: Collection[str]) -> str:
    """The first word that all decoys share and no target has."""
    word = re.match(r".+?[_:#-]+", _shared_start(decoys))
    return word[0] if word and not any(name.startswith(word[0]) for name in targets) else ""


def _compile(text: str) -> GuardedPattern | None:
    """The marking part of a declared pattern: `^REV_.*` would swallow the accession too."""
    mark = re.sub(r"^\^?\.[*+]|\(?\.[*+]\)?\$?$", "", text.strip())
    try:
        return GuardedPattern(mark) if mark else None
    except PatternError:
        return None
