"""The cached form of the shipped rule files is what the parser gives."""

from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import read_yaml
from xlvalidate.rulesets.shipped_yaml import read_shipped


def described(entry, seen):
    """With each line, and with which entries are one object."""
    value = entry.value
    if isinstance(value, dict):
        value = [(key, described(inner, seen)) for key, inner in value.items()]
    elif isinstance(value, list):
        value = [described(inner, seen) for inner in value]
    return entry.file, entry.line, value, seen.setdefault(id(entry), len(seen))


def test_every_file_reads_alike():
    paths = list(bundled("rules").resolve().rglob("*.yaml"))
    assert paths
    for path in paths:
        assert described(read_shipped(path), {}) == described(read_yaml(path), {})


def test_another_file_is_parsed(tmp_path):
    (path := tmp_path / "own.yaml").write_text("rules: [a]")
    assert read_shipped(path).plain() == {"rules": ["a"]}
