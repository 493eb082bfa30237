"""Finds and loads rule files. A profile is a rule file that extends others."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from xlvalidate.core.layout import Layout
from xlvalidate.core.storage import bundled
from xlvalidate.engine.declarations import SHARED_KEYS, Declaration
from xlvalidate.engine.entries import Entry, parse_yaml, read_text
from xlvalidate.engine.scope import Scope
from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.findings import LEVELS
from xlvalidate.formats import BY_NAME
from xlvalidate.rulesets.checklist import Item
from xlvalidate.rulesets.registry import REGISTRY, facts_of
from xlvalidate.rulesets.retired import is_retired, successors
from xlvalidate.rulesets.shipped_yaml import read_shipped, shipped_folder
from xlvalidate.vocabulary import Vocabulary

RULES_VERSION = 1
# The format of the rules about reading a file at all. They cannot be switched off.
ANY_FORMAT = "any"
FILE_KEYS = (
    *("rules_version", "about", "format", "rules", "define", "base", *SHARED_KEYS),
    *("extends", "levels", "cap", "ignore", "tolerances", "sources", "checks", "checklist"),
)
_USUAL_FORMAT = "mzIdentML"
_SUFFIXES = (".yaml", ".yml")


class Adjustment(NamedTuple):
    """What a file says about the rules that it inherits."""

    keys: Mapping[str, Entry]
    inherited: frozenset[str]
    built_in: bool


@dataclass
class RuleSet:
    """All that some rule files declare: rules, adjustments, checks and a checklist."""

    declarations: dict[str, Declaration] = field(default_factory=dict)
    adjustments: list[Adjustment] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)
    checklist: list[Item] = field(default_factory=list)
    # Ids that a later file declared again.
    replaced: list[str] = field(default_factory=list)

    @property
    def notices(self) -> list[str]:
        """The notices about a user's rules, which were all compiled as they loaded."""
        rules = self.declarations.values()
        return list(dict.fromkeys(notice for rule in rules for notice in rule.scope.notices))


def profiles() -> list[str]:
    return sorted(path.stem for path in (bundled("rules") / "profiles").glob("*.yaml"))


def profile_path(name: str, folder: Path = Path()) -> Path:
    """A built-in profile, or a file or folder of the user's."""
    if name.casefold() in profiles():
        return bundled("rules") / "profiles" / f"{name.casefold()}.yaml"
    if not (
        name.lower().endswith((*_SUFFIXES, ".xml")) or "/" in name or (folder / name).is_file()
    ):
        advice = did_you_mean(name, profiles()) or f" Name a file, or {', '.join(profiles())}."
        raise XlvalidateError(f"There is no profile '{name}'.{advice}")
    return folder / name


def load_rule_set(
    paths: Iterable[Path], vocabulary: Vocabulary, format: str | None = None, strict: bool = False
) -> RuleSet:
    """The rules for one format, or for all. `strict` checks built-in files as a user's are."""
    loader = _Loader(vocabulary, format, strict)
    for path in paths:
        loader.load(path, ())
    return loader.rule_set


class _Loader:
    def __init__(self, vocabulary: Vocabulary, format: str | None, strict: bool) -> None:
        self.rule_set = RuleSet()
        self._vocabulary, self._format, self._strict = vocabulary, format, strict
        self._loaded: set[Path] = set()
        self._home = shipped_folder()

    def load(self, path: Path, chain: tuple[Path, ...]) -> None:
        try:
            real = _resolved(path) if path.is_relative_to(self._home) else path.resolve()
        except (OSError, ValueError, RuntimeError) as error:
            raise XlvalidateError(f"Cannot read {path}: {error}.") from None
        if real in chain:
            raise XlvalidateError(f"{path} extends itself, directly or through another file.")
        built_in = real.is_relative_to(self._home)
        others = {name.lower() for name in BY_NAME if self._format not in (None, name)}
        if real in self._loaded or (built_in and real.name in others):
            return
        self._loaded.add(real)
        if real.is_dir():
            files = sorted(p for p in path.iterdir() if p.suffix.lower() in _SUFFIXES)
            if not files:
                raise XlvalidateError(f"The folder {path} holds no rule files.")
            for file in files:
                self.load(file, chain)
            return
        keys = _built_in_keys(real) if built_in else _keys(_read_users(path))
        for parent in keys["extends"].each() if "extends" in keys else ():
            try:
                found = profile_path(parent.text(), path.parent)
            except XlvalidateError as error:
                parent.refuse(str(error))
            self.load(found, (*chain, real))
        inherited = frozenset(self.rule_set.declarations)
        if built_in and not self._strict:
            self._add(_built_in_declarations(real))
        else:
            self._add(_declarations(keys, self._vocabulary))
        if keys.keys() & {"levels", "cap", "ignore", "tolerances", "sources"}:
            self.rule_set.adjustments.append(Adjustment(keys, inherited, built_in))
        for check in keys["checks"].each() if "checks" in keys else ():
            if not is_retired(check.text()):
                self.rule_set.checks.append(check.choice(REGISTRY))
        if "checklist" in keys:
            self.rule_set.checklist += map(Item.parse, keys["checklist"].each())

    def _add(self, declarations: Iterable[Declaration]) -> None:
        known = self.rule_set.declarations
        for declaration in declarations:
            if (earlier := known.get(declaration.id)) is not None:
                if earlier.format == ANY_FORMAT or earlier.entry.file == declaration.entry.file:
                    where = f"{earlier.entry.file}:{earlier.entry.line}"
                    declaration.entry.refuse(f"The id '{earlier.id}' is already used at {where}.")
                # Refusing it would let a new built-in rule break a file that a user has kept.
                self.rule_set.replaced.append(declaration.id)
            if self._format is None or declaration.format in (self._format, ANY_FORMAT):
                known[declaration.id] = declaration


def _read_users(path: Path) -> Entry:
    """YAML, or a PSI CV mapping file, whatever it is called."""
    text = read_text(path)
    if not re.match(r"\s*<[^<]", text):
        return parse_yaml(text, str(path))
    from xlvalidate.rulesets.cv_mapping import parse_mapping

    return parse_mapping(text, str(path))


def _keys(document: Entry) -> dict[str, Entry]:
    if document.value == "":
        document.refuse("The file holds no rules.")
    if isinstance(document.value, list) or "id" in document.mapping():
        return {"rules": document}
    if (version := document.mapping().get("rules_version")) and version.count() != RULES_VERSION:
        version.refuse(f"This release reads rules_version {RULES_VERSION}. Upgrade xlvalidate.")
    keys = document.mapping(FILE_KEYS)
    if not keys.keys() & {"rules", "extends", "levels", "cap", "ignore", "tolerances"}:
        document.refuse("The file holds no rules.")
    if "cap" in keys:
        keys["cap"].mapping(("level", "except"), ("level",))["level"].choice(LEVELS)
    return keys


def _declarations(keys: Mapping[str, Entry], vocabulary: Vocabulary | None) -> list[Declaration]:
    """With a vocabulary, every name in every rule is verified now."""
    name = keys["format"].choice((*BY_NAME, ANY_FORMAT)) if "format" in keys else _USUAL_FORMAT
    format = BY_NAME.get(name)
    outline = None if vocabulary is None else format.reader.outline() if format else {}
    releases = format.releases if format else ()
    scope = Scope(
        releases,
        outline,
        vocabulary,
        documents=_documents(),
        checks=REGISTRY,
        successors=successors if vocabulary else lambda fault: (),
        layout=format.layout if format else Layout(),
        facts=facts_of(name),
    )
    shared = {key: keys[key] for key in (*SHARED_KEYS, "base") if key in keys}
    entries = keys["rules"].each() if "rules" in keys else []
    declarations = [Declaration(entry, shared, name, scope) for entry in entries]
    for declaration in declarations if vocabulary else ():
        declaration.versions()
    return declarations


@cache
def _resolved(built_in: Path) -> Path:
    return built_in.resolve()


@cache
def _built_in_keys(path: Path) -> dict[str, Entry]:
    return _keys(read_shipped(path))


@cache
def _built_in_declarations(path: Path) -> list[Declaration]:
    return _declarations(_built_in_keys(path), None)


@cache
def _documents() -> dict[str, str]:
    return dict(read_shipped(shipped_folder() / "documents.yaml").plain())
