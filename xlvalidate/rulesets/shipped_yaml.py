"""The rule files that we ship, parsed once and kept in the cache: a sixth of a small run."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from xlvalidate.core.storage import bundled
from xlvalidate.engine import entries
from xlvalidate.engine.entries import Entry, read_yaml
from xlvalidate.vocabulary.cache import cached_json

# An entry's line, and its text or the numbers of the earlier rows that it holds.
Row = tuple[int, Any]
_CODE = Path(__file__), Path(entries.__file__)


@cache
def shipped_folder() -> Path:
    """The real path of the folder of shipped rule files."""
    return bundled("rules").resolve()


def read_shipped(path: Path) -> Entry:
    """Read a shipped rule file as `read_yaml` does, by way of the cache."""
    home = shipped_folder()
    name = path.relative_to(home).as_posix() if path.is_relative_to(home) else ""
    if (rows := _parsed(home).get(name)) is None:
        return read_yaml(path)
    made: list[Entry] = []
    file = str(path)
    for line, value in json.loads(rows):
        if type(value) is dict:
            value = {key: made[row] for key, row in value.items()}
        elif type(value) is list:
            value = [made[row] for row in value]
        made.append(Entry(value, file, line))
    return made[-1]


@cache
def _parsed(home: Path) -> dict[str, str]:
    """Each file's rows as JSON, so that only those of the files in use are loaded."""
    paths = {path.relative_to(home).as_posix(): path for path in sorted(home.rglob("*.yaml"))}
    contents = [path.read_bytes() for path in (*paths.values(), *_CODE) if path.is_file()]

    def parse() -> dict[str, str]:
        return {name: json.dumps(_rows(read_yaml(path))) for name, path in paths.items()}

    return dict(cached_json("rules", [*map(str.encode, paths), *contents], parse))


def _rows(document: Entry) -> list[Row]:
    """An entry that an alias repeats has one row, and is one object again."""
    rows: list[Row] = []
    numbers: dict[int, int] = {}

    def number(entry: Entry) -> int:
        if id(entry) not in numbers:
            value: Any = entry.value
            if isinstance(value, dict):
                value = {key: number(inner) for key, inner in value.items()}
            elif isinstance(value, list):
                value = [number(inner) for inner in value]
            numbers[id(entry)] = len(rows)
            rows.append((entry.line, value))
        return numbers[id(entry)]

    number(document)
    return rows
