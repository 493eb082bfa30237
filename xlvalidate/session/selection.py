"""Which rules run, and at what level. Later choices win: profile, config, override, flags."""

from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import cast

from xlvalidate.engine.declarations import Declaration
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.rules import Rule
from xlvalidate.errors import did_you_mean
from xlvalidate.findings import LEVEL_OF, LEVELS, Changes, Level
from xlvalidate.rulesets.loading import ANY_FORMAT, Adjustment, RuleSet
from xlvalidate.session.options import Options, names

OFF = "off"
LEVEL_WORDS = (*LEVELS, OFF, *LEVEL_OF)

Choices = Mapping[str, Entry]


class Selection:
    """Applies the profile's and the user's choices to a rule set, to give each rule its level."""

    def __init__(self, rule_set: RuleSet, options: Options) -> None:
        self._set = rule_set
        self._optional = [d.id for d in rule_set.declarations.values() if d.format != ANY_FORMAT]
        flags = {
            "select": Entry.of(options.select, "--select"),
            "ignore": Entry.of(options.ignore, "--ignore"),
            "levels": Entry.of(options.levels, "levels"),
            "tolerances": Entry.of(options.tolerances, "tolerances"),
        }
        own = [Adjustment(keys, frozenset(), False) for keys in (*options.choices, flags)]
        self._adjustments = [*rule_set.adjustments, *own]
        # One `select` replaces another.
        self._selecting = next((a.keys for a in own[::-1] if _names(a.keys, "select")), {})

    def for_release(self, release: str) -> tuple[list[Rule], dict[str, Level]]:
        """Every rule of a version, and the level of each that is switched on."""
        rules = {d.id: rule for d in self._set.declarations.values() if (rule := d.on(release))}
        levels = {name: rule.level for name, rule in rules.items()}
        off: set[str] = set()
        for keys, inherited in ((a.keys, a.inherited) for a in self._adjustments):
            if cap := _mapping(keys, "cap"):
                most = cast(Level, cap["level"].choice(LEVELS))
                spared = self._named(_names(cap, "except"))
                for name in (inherited & levels.keys() & set(self._optional)) - spared:
                    levels[name] = max(levels[name], most, key=LEVELS.index)
            # A rule that is named in full runs, even if it was left out before.
            off -= self._named(self._revived(keys))
            for pattern, level in _levels(keys):
                if level is None:
                    off |= self._named([pattern])
                else:
                    levels.update(dict.fromkeys(self._named([pattern]) & levels.keys(), level))
                    off -= self._named(filter(_is_id, [pattern]))
            for pattern, numbers in _tolerances(keys).items():
                for name in self._named([pattern]) & rules.keys():
                    rules[name] = rules[name]._replace(settings={**rules[name].settings, **numbers})
            for pattern, source in _mapping(keys, "sources").items():
                for name in [name for name in rules if fnmatchcase(name, pattern)]:
                    both = "; ".join(filter(None, (source.text(), rules[name].source)))
                    rules[name] = rules[name]._replace(source=both)
        if self._selecting:
            off |= set(self._optional) - self._named(_names(self._selecting, "select"))
        return list(rules.values()), {name: at for name, at in levels.items() if name not in off}

    def changes(self, only: Choices | None = None) -> Changes:
        """What the user changed, for the report: in all, or by `only` one set of choices."""
        changed: dict[str, Level | None] = {}
        changes = Changes()
        for keys in (a.keys for a in self._adjustments if not a.built_in):
            for name in self._revived(keys):
                if name in changed and changed[name] is None:
                    del changed[name]
            if only is not None and keys is not only:
                continue
            changed.update(_levels(keys))
            changes.selected = _names(keys, "select") or changes.selected
            if cap := _mapping(keys, "cap"):
                changes.cap = cast(Level, cap["level"].choice(LEVELS))
            for name, numbers in _tolerances(keys).items():
                changes.tolerances.setdefault(name, {}).update(numbers)
        changes.ignored = [name for name, level in changed.items() if not level]
        changes.releveled = {name: level for name, level in changed.items() if level}
        return changes

    def verify(self, everywhere: Mapping[str, Declaration]) -> None:
        """Refuses a name that fits no rule. One of another profile is no typo, and does nothing."""
        known = {name.casefold(): d for name, d in {**everywhere, **self._set.declarations}.items()}

        def verify(name: str, where: Entry, changes: bool = True) -> None:
            if not any(fnmatchcase(rule, name.casefold()) for rule in known):
                ids = [declaration.id for declaration in known.values()]
                advice = did_you_mean(name, ids) or " `xlvalidate rules` lists them."
                where.refuse(f"There is no rule '{name}'.{advice}")
            if changes and (rule := known.get(name.casefold())) and rule.format == ANY_FORMAT:
                where.refuse(f"'{name}' is fixed: a file that cannot be read never passes.")

        for declaration in self._set.declarations.values():
            for name, item in _items(declaration.keys, "replaces"):
                verify(name, item)
                if not _is_id(name):
                    item.refuse("`replaces` takes whole ids, not patterns.")
        for step in self._set.checklist:
            for name in (*step.rules, *step.blocked_by):
                verify(name, step.entry, changes=False)
        for keys in (adjustment.keys for adjustment in self._adjustments):
            _levels(keys)
            for name, entry in _mapping(keys, "sources").items():
                verify(name, entry, changes=False)
            for name, item in _items(keys, "select"):
                verify(name, item, changes=False)
            listed = [*_items(keys, "ignore"), *_items(_mapping(keys, "cap"), "except")]
            for name, item in (*listed, *_mapping(keys, "levels").items()):
                verify(name, item)
            for name, entry in _mapping(keys, "tolerances").items():
                verify(name, entry)
                if not (rule := known.get(name.casefold())) or not rule.settings:
                    takers = ", ".join(rule.id for rule in known.values() if rule.settings)
                    entry.refuse(f"'{name}' has no tolerances. These rules have: {takers}.")
                for number in entry.mapping(rule.settings).values():
                    if number.number() < 0:
                        number.refuse("A tolerance cannot be negative.")
        for name, item in _items(self._selecting, "select"):
            if not self._named([name]) and name not in self._set.declarations:
                item.refuse(f"'{name}' is not a rule of this profile.")

    def _revived(self, keys: Choices) -> Sequence[str]:
        return list(filter(_is_id, _names(keys, "select"))) if keys is self._selecting else ()

    def _named(self, patterns: Iterable[str]) -> set[str]:
        folded = [pattern.casefold() for pattern in patterns]
        return {name for p in folded for name in self._optional if fnmatchcase(name.casefold(), p)}


def _is_id(name: str) -> bool:
    return not any(mark in name for mark in "*?[")


def _mapping(keys: Choices, key: str) -> dict[str, Entry]:
    return keys[key].mapping() if key in keys and keys[key].value != "" else {}


def _items(keys: Choices, key: str) -> list[tuple[str, Entry]]:
    """Each id or pattern of a list, and where it stands."""
    items = keys[key].each() if key in keys else []
    return [(name, item) for item in items for name in names([item.text()])]


def _names(keys: Choices, key: str) -> list[str]:
    return [name for name, _ in _items(keys, key)]


def _levels(keys: Choices) -> list[tuple[str, Level | None]]:
    """In the order that they take effect: patterns, ids, `ignore`. None switches a rule off."""
    words = [(name, entry.choice(LEVEL_WORDS)) for name, entry in _mapping(keys, "levels").items()]
    words.sort(key=lambda pair: _is_id(pair[0]))
    words += [(name, OFF) for name in _names(keys, "ignore")]
    return [(n, None if w == OFF else LEVEL_OF.get(w, cast(Level, w))) for n, w in words]


def _tolerances(keys: Choices) -> dict[str, dict[str, float]]:
    return {
        name: {key: number.number() for key, number in entry.mapping().items()}
        for name, entry in _mapping(keys, "tolerances").items()
    }
