"""How decoy proteins are named, and which target each stands for."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from xlvalidate.core.patterns import GuardedPattern, PatternError
from xlvalidate.core.text import brief
from xlvalidate.model.decoy_marks import learn_marks

# The short words are also parts of ordinary names, such as RAN_HUMAN and REV1_YEAST.
_LONG_WORD = "decoy|reversed?|random(?:ized)?|shuffled?"
_WORD = rf"(?:(?:{_LONG_WORD})[0-9]*|rev|rand|ran|rnd|xxx)"
_LIKE_A_DECOY = re.compile(rf"{_LONG_WORD}|^(?:\w\w\||#*){_WORD}[_\W]", re.IGNORECASE)
# REV_P1, DECOY0_P1, decoy_reverse_sp|P1|X, ###REV###P1, DECOY:P1; sp|REV_P1|REV_X; P1_REVERSED.
_USUAL = re.compile(rf"(?:^|(?<=\|))#*(?:{_WORD}[_:#-]+)+|[_:-]{_WORD}(?=\||$)", re.IGNORECASE)
_MOST_PATTERNS = 5


def looks_like_decoy(name: str) -> bool:
    """Whether a name looks like a decoy's, where nothing else is known, as in a FASTA file."""
    return _LIKE_A_DECOY.search(name) is not None


def bears_mark(accession: str, marks: Iterable[str]) -> bool:
    """Whether a mark that the user gave makes this a decoy. One such as `_rev` may end it."""
    return any(
        accession.startswith(mark)
        or f"|{mark}" in accession
        or (not mark[0].isalnum() and accession.endswith(mark))
        for mark in marks
    )


class DecoyNames:
    """Finds the target's accession in a decoy's.

    Marks that the user gave come first, then the declared patterns, the usual marks, and those
    that are learnt from the decoys which none of these could pair.
    """

    def __init__(
        self,
        targets: Collection[str],
        decoys: Collection[str] = (),
        patterns: Iterable[str] = (),
        given: Iterable[str] = (),
    ) -> None:
        self._targets = targets
        # Each target by its name, and sp|P1|NAME by P1 too: a decoy may be named after either.
        sharing = Counter(map(_second_field, targets))
        self._known = {key: name for name in targets if sharing[key := _second_field(name)] == 1}
        self._known |= {name: name for name in targets}
        self._given = sorted(given, key=len, reverse=True)
        self._patterns = list(filter(None, map(_compile, sorted(set(patterns))[:_MOST_PATTERNS])))
        self._learnt: list[re.Pattern[str]] = []
        rests = {name: self.target_of(name) for name in decoys}
        # Where the known marks pair some decoys, the others that bear them just lack their target.
        marks_work = any(rest != name and rest in targets for name, rest in rests.items())
        left = {
            rest
            for name, rest in rests.items()
            if rest not in targets and (rest == name or not marks_work)
        }
        for names in (left, {_second_field(name) for name in left if "|" in name}):
            self._learnt += [
                mark.pattern() for mark in learn_marks(names, self._known, len(decoys))
            ]

    def target_of(self, accession: str) -> str:
        """The accession of the target that a decoy stands for.

        It need not be among the targets: a file lists only those that were matched.
        """
        if mark := next((mark for mark in self._given if mark in accession), None):
            name = accession.replace(mark, "")
            return self._known.get(name, name)
        if accession in self._targets:
            return accession
        stripped = list(self._stripped(accession))
        rest = stripped[0] if stripped else accession
        learnt = [
            found[1]
            for name in (rest, _second_field(rest))
            for pattern in self._learnt
            if (found := pattern.fullmatch(name))
        ]
        known = (self._known[name] for name in (*stripped, *learnt) if name in self._known)
        return next(known, learnt[0] if learnt else rest)

    def first_marked(self) -> str | None:
        """A target that is named like the decoy of another, or as the file says decoys are."""
        for name in sorted(self._targets):
            declared = any(pattern.search(name) for pattern in self._patterns)
            if declared or any(other in self._targets for other in self._stripped(name)):
                return name
        return None

    def is_placeholder(self, accession: str) -> bool:
        """Whether the one name that all decoys have is a word such as `nan` or `decoy`."""
        unpaired = self.target_of(accession) == accession and accession not in self._targets
        return unpaired and not any(map(str.isdigit, accession))

    def unknown_mark(self, decoys: Collection[str]) -> str | None:
        """How the decoys are named, when that keeps them all from pairing."""
        left = set(map(self.target_of, decoys))
        if not left or not left.isdisjoint(self._targets):
            return None
        example = brief(min(decoys))
        if len(left) == 1:
            return f"are all named '{example}'" if self.is_placeholder(min(decoys)) else None
        # Names of the targets' form are those of targets that were not matched.
        if not set(map(_form, left)).isdisjoint(map(_form, self._known)):
            return None
        return f"have names such as '{example}', unlike any target's,"

    def _stripped(self, accession: str) -> Iterator[str]:
        spans = filter(None, (pattern.span(accession) for pattern in self._patterns))
        names = [accession[:start] + accession[end:] for start, end in spans]
        # Stripping one mark first spares an entry name such as RAN_HUMAN.
        names += [_USUAL.sub("", accession, count=1), _USUAL.sub("", accession)]
        return (name for name in names if name and name != accession)


def _second_field(name: str) -> str:
    return (name.split("|")[1] if "|" in name else "") or name


def _form(name: str) -> str:
    """Its separators, and which of its words are numbers: `sp_1392` gives `a_0`."""
    # The number of an isoform or a version is no part of the form.
    name = re.sub(r"(?<=[0-9])[-.][0-9]{1,2}$", "", name)
    return re.sub(r"[^\W_]+", lambda word: "0" if word[0].isdigit() else "a", name)


def _compile(text: str) -> GuardedPattern | None:
    """The marking part of a declared pattern: `^REV_.*` would swallow the accession too."""
    mark = re.sub(r"^\^?\.[*+]|\(?\.[*+]\)?\$?$", "", text.strip())
    try:
        return GuardedPattern(mark) if mark else None
    except PatternError:
        return None
