"""Finds and reads the config file, and lays the flags over it."""

import os
import sys
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from xlvalidate.engine.entries import Entry, read_text, read_yaml
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.globs import Globs
from xlvalidate.findings import LEVELS
from xlvalidate.session.options import FAIL_ON, Options, Override

CONFIG_VERSION = 1
NAMES = ("xlvalidate.yaml", "xlvalidate.yml", ".xlvalidate.yaml", ".xlvalidate.yml")
PYPROJECT = "pyproject.toml"
# These stay entries, so that a bad rule id can be pointed at once the rules are loaded.
CHOICE_KEYS = ("select", "ignore", "levels", "tolerances")
OVERRIDE_KEYS = ("paths", "profile", *CHOICE_KEYS, "fail_on", "spectra", "fasta")
CONFIG_KEYS = (
    *("config_version", "profile", "rules", "cv", *CHOICE_KEYS, "fail_on", "min_level"),
    *("max_per_rule", "baseline", "spectra", "fasta", "jobs", "exclude", "overrides"),
)
# A flag adds to these, and replaces any other.
_ADDED_TO = ("rules", "cv")
# An audit has rules of its own: a choice among those of `check` would switch them all off.
_NOT_FOR_AUDITS = ("select", "baseline")


def find_config() -> str | None:
    """The nearest config file from the working folder upwards, as a path from there."""
    here = Path.cwd()
    for folder in (here, *here.parents):
        for name in (*NAMES, PYPROJECT):
            path = os.path.relpath(folder / name)
            if os.path.isfile(path) and (name != PYPROJECT or _has_our_table(Path(path))):
                return path
    return None


def configured(config: str | None, **given: Any) -> Options:
    """The options of a run. `given` holds fields of `Options`; unset ones are None or empty."""
    flags = {key: value for key, value in given.items() if value not in (None, (), {})}
    if config is None:
        return Options(**flags)
    keys = _keys(_document(Path(config)), CONFIG_KEYS)
    folder = os.path.dirname(config)
    unused = {*flags} - {*_ADDED_TO, "ignore", "levels", "tolerances"}
    unused.update(_NOT_FOR_AUDITS if flags.get("audit") else ())

    def parts(keys: Mapping[str, Entry]) -> tuple[dict[str, Entry], dict[str, Any]]:
        used = {key: entry for key, entry in keys.items() if key not in unused}
        choices = {key: entry for key, entry in used.items() if key in CHOICE_KEYS}
        return choices, {k: _READERS[k](e, folder) for k, e in used.items() if k in _READERS}

    overrides, tables = [], [keys]
    for entry in keys["overrides"].each() if "overrides" in keys else ():
        tables.append(own := _keys(entry, OVERRIDE_KEYS))
        if "paths" not in own:
            entry.refuse("An override needs `paths`, the files that it is for.")
        overrides.append(Override(_globs(own["paths"], folder), *parts(own)))
    choices, values = parts(keys)
    values["profiles"] = tuple(_profile(t["profile"], folder) for t in tables if "profile" in t)
    for key in _ADDED_TO:
        flags[key] = (*values.get(key, ()), *flags.get(key, ()))
    return Options(**values | flags, config=config, choices=(choices,), overrides=tuple(overrides))


def _document(path: Path) -> Entry:
    document = _read_toml(path) if path.suffix.lower() == ".toml" else read_yaml(path)
    if document.value == "":
        return Entry({}, document.file, document.line)
    # First, since a later version may have keys that this one would call unknown.
    for key, version in document.mapping().items():
        if key.replace("-", "_") == "config_version" and version.count() != CONFIG_VERSION:
            version.refuse(
                f"This release reads config_version {CONFIG_VERSION}. Upgrade xlvalidate."
            )
    return document


def _has_our_table(pyproject: Path) -> bool:
    """Another tool's broken file is no reason to stop, unless it was meant for us too."""
    text = ""
    try:
        text = read_text(pyproject)
        return "xlvalidate" in text and _our_table(_parse_toml(text, pyproject)) is not None
    except XlvalidateError:
        return "tool.xlvalidate" in text


def _read_toml(path: Path) -> Entry:
    data = _parse_toml(read_text(path), path)
    if (table := _our_table(data)) is not None:
        return Entry.of(table, f"{path} [tool.xlvalidate]")
    if path.name == PYPROJECT:
        raise XlvalidateError(f"{path} has no [tool.xlvalidate] table.")
    return Entry.of(data, str(path))


def _our_table(data: dict[str, Any]) -> Any:
    return data["tool"].get("xlvalidate") if isinstance(data.get("tool"), dict) else None


def _parse_toml(text: str, path: Path) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise XlvalidateError(f"{path}: Not valid TOML: {error}.") from None
    except RecursionError:
        raise XlvalidateError(f"{path}: This is nested too deeply.") from None


def _keys(entry: Entry, allowed: Collection[str]) -> dict[str, Entry]:
    """Hyphens and underscores are the same, and a key with no value is as good as absent."""
    keys: dict[str, Entry] = {}
    for written, value in entry.mapping().items():
        key = written.replace("-", "_")
        if key in keys:
            value.refuse(f"The key '{written}' is given twice.")
        keys[key if key in allowed else written] = value
    Entry(keys, entry.file, entry.line).mapping(allowed)
    return {key: value for key, value in keys.items() if value.value not in ("", [])}


def _path(entry: Entry, folder: str) -> str:
    return os.path.join(folder, os.path.expanduser(entry.text()))


def _existing(entry: Entry, folder: str) -> tuple[str, ...]:
    for item in entry.each():
        if not os.path.exists(_path(item, folder)):
            item.refuse(f"There is no {_path(item, folder)}. Paths start at the config's folder.")
    return tuple(_path(item, folder) for item in entry.each())


def _rule_files(entry: Entry, folder: str) -> tuple[str, ...]:
    if any(isinstance(item.value, dict) for item in entry.each()):
        entry.refuse("`rules` lists rule files. To change a rule's level, use `levels`.")
    return _existing(entry, folder)


def _profile(entry: Entry, folder: str) -> str:
    # It brings the engine, which must not hold up `workload.head_start`.
    from xlvalidate.rulesets.loading import profile_path, profiles

    if entry.text().casefold() in profiles():
        return entry.text().casefold()
    try:
        profile_path(entry.text(), Path(folder))
    except XlvalidateError as error:
        entry.refuse(str(error))
    return _existing(entry, folder)[0]


def _globs(entry: Entry, folder: str) -> Globs:
    for item in entry.each():
        if item.text().startswith("!"):
            item.refuse("A pattern cannot be negated. A later override wins over an earlier one.")
    return Globs(tuple(entry.texts()), os.path.realpath(folder))


# By field of `Options`.
_READERS: dict[str, Callable[[Entry, str], Any]] = {
    "profile": _profile,
    "rules": _rule_files,
    **dict.fromkeys(("cv", "spectra", "fasta"), _existing),
    "baseline": _path,
    "exclude": _globs,
    "fail_on": lambda entry, _: entry.choice(FAIL_ON),
    "min_level": lambda entry, _: entry.choice(LEVELS),
    "max_per_rule": lambda entry, _: entry.count(),
    "jobs": lambda entry, _: entry.count() or entry.refuse("jobs starts at 1."),
}
