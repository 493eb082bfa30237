"""Where a rule stands, and the proof that what it names can exist there."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

from xlvalidate.core.layout import Layout
from xlvalidate.core.patterns import GuardedPattern, PatternError
from xlvalidate.core.records import Outline
from xlvalidate.core.text import listed
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.paths import ANY, PARENT, Path, Paths
from xlvalidate.errors import did_you_mean
from xlvalidate.vocabulary import Vocabulary

if TYPE_CHECKING:
    from xlvalidate.engine.check import Check
    from xlvalidate.engine.facts import KeyedFact, RecordFact
    from xlvalidate.engine.fields import Field

CANNOT_JUDGE = "As it is written, the rule cannot fire as it should."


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
    # For a retired check: the keys of each clause that has taken over from it.
    successors: Callable[[str], Sequence[Mapping[str, Entry]]] = lambda name: ()
    layout: Layout = field(default_factory=Layout)
    # What the format's model knows, and the parts of the clause's pattern, such as `$decoy`.
    facts: Mapping[str, "KeyedFact | RecordFact"] = field(default_factory=dict)
    parts: tuple[str, ...] = ()
    # Those that have been parsed here, so that only they are kept of an element.
    fields: "list[Field]" = field(default_factory=list)
    # Names were once not checked here, so one that exists only elsewhere is merely noticed.
    forgiving: bool = False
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

    def changed(self, **values: Any) -> "Scope":
        """A copy with some changes. `dataclasses.replace` would take a tenth of a small run."""
        twin = object.__new__(Scope)
        vars(twin).update(vars(self), **values)
        return twin

    def moved(self, at: Paths) -> "Scope":
        return self.changed(at=at)

    def notice(self, entry: Entry, problem: str) -> None:
        """Note that a rule cannot do what it says. It is not refused, since it once loaded."""
        self.notices[f"{entry.file}:{entry.line}: {problem} {CANNOT_JUDGE}"] = None

    def stepped(self, entry: Entry, step: str) -> "Scope":
        """The scope one step away: at a child, or at the parent."""
        there = self.verify_steps(entry, (step,), None)
        return self.moved(Paths(tuple(("", *path) for path in sorted(there))))

    def at_protocol(self, entry: Entry) -> "Scope":
        """The scope at the protocol that produced the list which the rule's element is in."""
        protocols, here = self.layout.protocols, self.here()
        found = {protocols[tag] for path in here for tag in path if tag in protocols}
        lacking = sorted({path[-1] for path in here if protocols.keys().isdisjoint(path)})
        if lacking and not (found and any(ending[-1] == ANY for ending in self.at.endings)):
            lists = " or ".join(protocols) or "list"
            self.notice(entry, f"{lacking[0]} has no protocol: only what is in a {lists} has one.")
        at = Paths.of(*sorted(found or protocols.values()) or [ANY])
        return self.changed(at=at, parts=(), forgiving=True)

    def verify_terms(self, entry: Entry) -> None:
        here, holds_terms = self.here(), self.layout.holds_terms
        if here and not any(map(holds_terms, here)):
            inside = {p[-1] for p in self.outline or () if p[:-1] in here and holds_terms(p)}
            advice = f" Put its child first: {listed(sorted(inside), 'or')}." * bool(inside)
            self.notice(entry, f"{min(here)[-1]} holds no terms itself.{advice}")

    def enclosing(self, entry: Entry) -> Paths:
        """The paths of the enclosing element that `entry` names. Refuses any other element."""
        if self.outline is not None:
            around = {tag for path in self.here() for tag in path[:-1]}
            if entry.text() not in around:
                advice = did_you_mean(entry.text(), around)
                entry.refuse(f"No '{entry.value}' is around {self.at}.{advice}")
        return Paths.of(entry.text())

    def verify_steps(self, entry: Entry, steps: Sequence[str], attribute: str | None) -> set[Path]:
        """Refuse steps that cannot exist here, and return the paths to which they lead."""
        if self.outline is None:
            return set()
        here = self.here()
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
        return here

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
            # Most are for terms that a file does not have, and are never compiled.
            match = cache(lambda: re.compile(text).fullmatch if whole else re.compile(text).search)
            return lambda value: match()(value)
        guarded = _guarded(entry)

        def matches(value: str) -> bool:
            found = guarded.fullmatch(value) if whole else guarded.search(value)
            return entry.refuse("This regular expression is too slow.") if found is None else found

        return matches

    def groups(self, entry: Entry) -> Callable[[str], Mapping[str, str | None]]:
        """Compile a pattern into a function that gives the named groups of a whole match."""
        if self.outline is None:
            match = cache(lambda: re.compile(entry.text()).fullmatch)
            return lambda value: found.groupdict() if (found := match()(value)) else {}
        guarded = _guarded(entry)

        def groups(value: str) -> Mapping[str, str | None]:
            found = guarded.groups(value)
            return entry.refuse("This regular expression is too slow.") if found is None else found

        return groups

    def here(self) -> set[Path]:
        """Every path that `at` can mean. None is known for a built-in rule."""
        if self.outline is None:
            return set()
        if all(ending[0] == "" and ANY not in ending for ending in self.at.endings):
            return {ending[1:] for ending in self.at.endings if ending[1:] in self.outline}
        return set(filter(self.at.holds, self.outline))


def _guarded(entry: Entry) -> GuardedPattern:
    try:
        return GuardedPattern(entry.text())
    except PatternError as error:
        entry.refuse(f"This regular expression cannot be used: {error}.")


def _place_advice(step: str) -> str:
    """For the habits of XPath."""
    if "[" in step:
        return " Name the element alone, and put the condition in `when`."
    if step.startswith("@") or step.endswith("Param"):
        return " Name the element that holds it, and read it as a field: an accession, or @name."
    return ""
