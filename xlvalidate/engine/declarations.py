"""A rule as YAML declares it, from which a `Rule` is compiled for each version of a format."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from xlvalidate.core.layout import Layout
from xlvalidate.engine.clause_parser import CLAUSE_KEYS, overlaid, parse_clauses
from xlvalidate.engine.conditions import Condition, parse_condition
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.fields import LocalField
from xlvalidate.engine.paths import PARENT
from xlvalidate.engine.repair_specs import RepairSpec, parse_repair_spec
from xlvalidate.engine.rules import Clause, Rewording, Rule
from xlvalidate.engine.scope import Scope
from xlvalidate.findings import LEVEL_OF

REQUIREMENTS = tuple(LEVEL_OF)
VERSIONED_KEYS = ("level", "shown_as", "source", "each", *CLAUSE_KEYS)
# What a rule file can give for all of its rules.
SHARED_KEYS = ("since", "until", "at_most", "when_file", "acts")
ACTORS = ("you", "exporter")
RULE_KEYS = (
    *("id", "about", *VERSIONED_KEYS, *SHARED_KEYS),
    *("by_version", "once", "with", "replaces", "reworded", "repair", "examples"),
)
EXAMPLE_KEYS = (
    *("pass", "fail", "fixed", "fixed_from", "answers", "near_miss"),
    *("base", "in", "given", "also", "options"),
)
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.:-]{0,119}")


class Declaration:
    """One entry of a rule file. It is compiled for a version when that is first needed."""

    def __init__(
        self, entry: Entry, shared: Mapping[str, Entry], format: str, scope: Scope
    ) -> None:
        self.entry = entry
        self.keys = {**shared, **entry.mapping(RULE_KEYS, ("id", "level"))}
        self.id = self.keys["id"].text()
        if not _ID.fullmatch(self.id):
            self.keys["id"].refuse("An id is made of letters, digits and hyphens, with no spaces.")
        self.format = format
        self.scope = scope.changed(notices={})
        self._caps = {**self._versioned(shared, "at_most"), **self._versioned(self.keys, "at_most")}
        self._compiled: dict[str, Rule | None] = {}

    @property
    def about(self) -> str:
        """What the rule demands, in a sentence."""
        text = self.keys.get("about") or self.keys.get("message")
        return " ".join(text.text().split()) if text else ""

    @property
    def examples(self) -> dict[str, Any]:
        if "examples" not in self.keys:
            return {}
        keys = self.keys["examples"].mapping(EXAMPLE_KEYS)
        snippets: dict[str, Any] = {
            key: keys[key].text() for key in ("pass", "fail", "fixed") if key in keys
        }
        keys = {**{key: e for key, e in self.keys.items() if key == "base"}, **keys}
        return {**{key: entry.plain() for key, entry in keys.items()}, **snippets}

    @property
    def settings(self) -> dict[str, float]:
        given = self.keys["with"].mapping() if "with" in self.keys else {}
        return {name: value.number() for name, value in given.items()}

    @property
    def notices(self) -> list[str]:
        """Why the rule cannot do what it says, though it loads. Each has its file and line."""
        self.versions()
        return list(self.scope.notices)

    def versions(self) -> dict[str, Rule]:
        """The rule in each version that it applies to. Asking proves the whole entry sound."""
        _ = self.about, self.examples
        found = {r: rule for r in self.scope.releases or [""] if (rule := self.on(r))}
        return found or self.entry.refuse("Between since and until there is no version.")

    def on(self, release: str) -> Rule | None:
        if release not in self._compiled:
            self._compiled[release] = self._compile(release) if self._applies(release) else None
        return self._compiled[release]

    def _applies(self, release: str) -> bool:
        order = list(self.scope.releases)
        first = order.index(self.keys["since"].choice(order)) if "since" in self.keys else None
        last = order.index(self.keys["until"].choice(order)) + 1 if "until" in self.keys else None
        return (first is None and last is None) or release in order[first:last]

    def _versioned(self, keys: Mapping[str, Entry], key: str) -> dict[str, Entry]:
        return keys[key].mapping(self.scope.releases) if key in keys else {}

    def _compile(self, release: str) -> Rule:
        keys = self.keys
        if override := self._versioned(keys, "by_version").get(release):
            keys = overlaid(keys, override.mapping(VERSIONED_KEYS))
        for word, level in LEVEL_OF.items():
            if keys["level"].value == level:
                keys["level"].refuse(f"For the level {level}, a rule says `level: {word}`.")
        requirement = keys["level"].choice(REQUIREMENTS)
        if release in self._caps:
            cap = self._caps[release].choice(REQUIREMENTS)
            requirement = max(requirement, cap, key=REQUIREMENTS.index)
        level = LEVEL_OF[requirement]
        if "shown_as" in keys:
            levels = {str(name): name for name in LEVEL_OF.values()}
            level = levels[keys["shown_as"].choice(levels)]
        parts = keys["each"].some() if "each" in keys else []
        declared = [(part, overlaid(keys, part.mapping(CLAUSE_KEYS))) for part in parts]
        clauses = [
            clause
            for entry, own in declared or [(self.entry, keys)]
            for clause in parse_clauses(self.id, entry, own, self.scope)
        ]
        repair_spec = None
        if "repair" in keys:
            repairs = [self._repaired(keys["repair"], clause) for clause in clauses]
            repair_spec, clauses = repairs[0][0], [clause for _, clause in repairs]
        return Rule(
            self.id,
            requirement,
            level,
            self._source(keys.get("source")),
            tuple(clauses),
            self._when_file(keys["when_file"]) if "when_file" in keys else None,
            "once" in keys and keys["once"].flag(),
            self.settings,
            tuple(keys["replaces"].texts()) if "replaces" in keys else (),
            repair_spec,
            self._rewording(keys["reworded"]) if "reworded" in keys else None,
            keys["acts"].choice(ACTORS) if "acts" in keys else None,
        )

    def _rewording(self, entry: Entry) -> Rewording:
        keys = entry.mapping(("when_file", "hint", "cause"), ("when_file",))
        words = [" ".join(keys[k].text().split()) if k in keys else "" for k in ("hint", "cause")]
        return Rewording(self._when_file(keys["when_file"]), *words)

    def _repaired(self, entry: Entry, clause: Clause) -> tuple[RepairSpec, Clause]:
        """The repair of a clause, and the clause that also reads the fields which it writes."""
        parts = clause.parts.names if clause.parts else ()
        scope = self.scope.moved(clause.at).changed(fields=[], parts=parts)
        repair_spec = parse_repair_spec(entry, scope, clause.kind.values or ())
        if repair_spec.use is None and clause.kind.fault:
            entry.refuse("A built-in check finds its own places, so its repair needs `use`.")
        if scope.fields and clause.kind.reports_later:
            entry.refuse("This rule reports once its element is gone, so its repair has no fields.")
        return repair_spec, clause._replace(finding_fields=(*clause.finding_fields, *scope.fields))

    def _when_file(self, entry: Entry) -> Condition:
        scope = self.scope.changed(fields=[], layout=Layout(), facts={})
        condition = parse_condition(entry, scope)
        for key, part in _tests_in(entry):
            if key not in ("has", "lacks", "version", "some"):
                scope.notice(part, f"when_file knows what a file has or lacks, and no `{key}`.")
        for field in scope.fields:
            if (
                not isinstance(field, LocalField)
                or field.attribute
                or field.detail
                or len(field.steps) > 1
                or PARENT in field.steps
                or not (field.steps or field.terms)
            ):
                scope.notice(entry, "when_file knows only terms, element names and Element/term.")
        return condition

    def _source(self, entry: Entry | None) -> str:
        if entry is None or isinstance(entry.value, str):
            return entry.text() if entry else ""
        keys = entry.mapping(("document", "section"), ("document",))
        title = self.scope.documents.get(keys["document"].text(), keys["document"].text())
        sections = keys["section"].texts() if "section" in keys else []
        if not sections:
            return title
        word = "sections " if len(sections) > 1 else "section " if sections[0][:1].isdigit() else ""
        return f"{title}, {word}{', '.join(sections)}"


def _tests_in(condition: Entry) -> Iterator[tuple[str, Entry]]:
    for key, entry in condition.mapping().items():
        if key in ("any", "all", "not"):
            for part in entry.each():
                yield from _tests_in(part)
        else:
            yield key, entry
