"""Where a rule stands, and the proof that what it names can exist there."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from xlvalidate.core.records import Outline
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.patterns import GuardedPattern, PatternError
from xlvalidate.errors import did_you_mean
from xlvalidate.vocabulary import Vocabulary

if TYPE_CHECKING:
    from xlvalidate.engine.check import Check

ANY = "*"
PARENT = ".."
Path = tuple[str, ...]


@dataclass(frozen=True)
class Paths:
    """Endings of paths. One that starts with an empty step starts at the root."""

    endings: tuple[Path, ...]

    @classmethod
    def of(cls, *texts: str) -> "Paths":
        return cls(tuple(tuple(text.split("/")) for text in texts))

    def holds(self, path: Path) -> bool:
        tag = path[-1]
        for ending in self.endings:
            if ending[-1] in (tag, ANY) and len(ending) <= len(path) + 1:
                steps = zip(reversed(ending), reversed(("", *path)), strict=False)
                if all(step == found or (step == ANY and found) for step, found in steps):
                    return True
        return False

    def __str__(self) -> str:
        return ", ".join("/".join(ending) for ending in self.endings)


@dataclass(frozen=True)
class Scope:
    """A typo would make a rule pass for ever, so a user's names are checked when it loads.

    Built-in rules have no outline and no vocabulary here: the tests check them instead.
    """

    releases: Sequence[str] = ()
    outline: Outline | None = None
    vocabulary: Vocabulary | None = None
    at: Paths = field(default_factory=lambda: Paths.of(ANY))
    # The titles of the documents that a `source` can name.
    documents: Mapping[str, str] = field(default_factory=dict)
    # The built-in checks that `check` can name.
    checks: Mapping[str, "type[Check]"] = field(default_factory=dict)
    # What the author of the rule must be told, each once.
    notices: dict[str, None] = field(default_factory=dict)

    def paths(self, entry: Entry) -> Paths:
        for item in entry.some():
            paths = Paths.of(item.text())
            if self.outline is None or any(map(paths.holds, self.outline)):
                continue
            tags = {tag for path in self.outline for tag in path}
            for step in filter(None, paths.endings[0]):
                if step not in tags and step != ANY:
                    advice = _place_advice(step) or did_you_mean(step, tags)
                    item.refuse(f"Rules can stand at no element '{step}'.{advice}")
            last = paths.endings[0][-1]
            known = ["/".join(path[-2:]) for path in self.outline if path[-1] == last]
            item.refuse(f"There is no path '{item.value}'.{did_you_mean(item.text(), known)}")
        return Paths.of(*entry.texts())

    def moved(self, at: Paths) -> "Scope":
        return replace(self, at=at)

    def enclosing(self, entry: Entry) -> Paths:
        """An element around the rule's own."""
        if self.outline is not None:
            around = {tag for path in self._here() for tag in path[:-1]}
            if entry.text() not in around:
                advice = did_you_mean(entry.text(), around)
                entry.refuse(f"No '{entry.value}' is around {self.at}.{advice}")
        return Paths.of(entry.text())

    def verify_steps(self, entry: Entry, steps: Sequence[str], attribute: str | None) -> None:
        if self.outline is None:
            return
        here = self._here()
        for step in steps:
            inside = {path for path in self.outline if path[:-1] in here}
            if step == PARENT:
                there = {path[:-1] for path in here if path[:-1]}
            else:
                there = {path for path in inside if path[-1] == step}
            if not there:
                advice = did_you_mean(step, {path[-1] for path in inside})
                if any(step in self.outline[path] for path in here):
                    advice = f' The attribute is written "@{step}".'
                entry.refuse(f"There is no element '{step}' at that place.{advice}")
            here = there
        names = {name for path in here for name in self.outline[path]}
        if attribute is not None and attribute not in names:
            advice = did_you_mean(f"@{attribute}", [f"@{name}" for name in names])
            entry.refuse(f"There is no attribute '@{attribute}' at that place.{advice}")

    def accession(self, entry: Entry, text: str | None = None) -> str:
        accession = entry.text() if text is None else text
        prefix, _, number = accession.partition(":")
        if self.vocabulary is None or self.vocabulary.get(accession):
            return accession
        meant = self.vocabulary.get(accession.upper()), *self.vocabulary.named(accession)
        advice = "".join([f" Did you mean '{t.accession}' ({t.name})?" for t in meant if t][:1])
        if not (prefix and number) or re.search(r"\s", accession):
            entry.refuse(f"'{accession}' is not an accession.{advice}")
        if self.vocabulary.covers(prefix.upper()):
            advice = advice or " Look for it with `xlvalidate cv search`, or load it with --cv."
            entry.refuse(f"{self.vocabulary.name_of(prefix)} has no term {accession}.{advice}")
        return accession

    def pattern(self, entry: Entry, whole: bool) -> Callable[[str], object]:
        text = entry.text()
        if self.outline is None:
            return re.compile(text).fullmatch if whole else re.compile(text).search
        try:
            guarded = GuardedPattern(text)
        except PatternError as error:
            entry.refuse(f"This regular expression cannot be used: {error}.")

        def matches(value: str) -> bool:
            found = guarded.fullmatch(value) if whole else guarded.search(value)
            return entry.refuse("This regular expression is too slow.") if found is None else found

        return matches

    def _here(self) -> set[Path]:
        return set(filter(self.at.holds, self.outline or ()))


def _place_advice(step: str) -> str:
    """For the habits of XPath."""
    if "[" in step:
        return " Name the element alone, and put the condition in `when`."
    if step.startswith("@") or step.endswith("Param"):
        return " Name the element that holds it, and read it as a field: an accession, or @name."
    return ""
