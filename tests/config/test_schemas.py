import json
import re

import pytest
import yaml
from jsonschema import Draft7Validator

from tests.support import ROOT, run_main
from xlvalidate.core.values import TYPE_PATTERNS
from xlvalidate.engine.entries import Entry
from xlvalidate.findings import LEVELS
from xlvalidate.formats import BY_NAME
from xlvalidate.reports.json_report import SCHEMA as REPORT_SCHEMA
from xlvalidate.rulesets.loading import ANY_FORMAT, load_rule_set
from xlvalidate.session.selection import LEVEL_WORDS
from xlvalidate.vocabulary import load_vocabulary

SCHEMA = json.loads((ROOT / "xlvalidate/rulesets/rules.schema.json").read_text())
VALIDATOR = Draft7Validator(SCHEMA)
EVERY_CONSTRUCT = """
checklist: [{label: All is well, rules: "*"}]
extends: standard
cap: {level: warning, except: id-unique}
levels: {id-unique: off}
rules:
  - id: all
    level: MUST
    source: {document: ours, section: 3.10}
    at: SpectrumIdentificationItem
    when: {count: {of: {child_of: "MS:1001143"}, min: 1}, some: {at: ., where: {has: "@id"}}}
    by_version: {"1.1": {level: MAY}}
    reworded: {when_file: {lacks: Seq}, hint: x, cause: y}
    repair: {drop: "@name"}
    examples: {pass: a, fail: b}
    each:
      - terms: {any_of: [{term: "MS:1002511", repeatable: false}]}
      - pattern: {value: "@rank", type: integer}
      - compare: {value: "@rank", above: 0}
      - {compare: {value: $name, above: 0}, parts: {value: "@id", regex: "(?P<name>.*)"}}
      - unique: {key: "@id"}
      - reference: {value: "@peptide_ref", to: Peptide}
      - group:
          by: "MS:1002511"
          within: SpectrumIdentificationResult
          size: {min: 2}
          halves: {when: {has: "@id"}, by: "@rank"}
"""


class EditorLoader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
    """Editors read YAML 1.2, in which `off` is a word."""


def flag_or_word(loader, node):
    return {"true": True, "false": False}.get(node.value.lower(), node.value)


EditorLoader.add_constructor("tag:yaml.org,2002:bool", flag_or_word)


def problems(text):
    errors = VALIDATOR.iter_errors(yaml.load(text, EditorLoader))
    return [f"{error.json_path}: {error.message}" for error in errors]


def closed_key_sets(schema):
    if isinstance(schema, dict):
        if schema.get("additionalProperties") is False:
            yield frozenset(schema["properties"])
        for part in schema.values():
            yield from closed_key_sets(part)


def test_the_command_prints_sound_schemas():
    Draft7Validator.check_schema(SCHEMA)
    assert json.loads(run_main("schema", "rules").stdout) == SCHEMA
    assert run_main("schema", "report").stdout == REPORT_SCHEMA.read_text()


def test_every_built_in_and_documented_rule_is_valid():
    texts = {path: path.read_text("utf-8") for path in (ROOT / "rules").glob("*/**/*.yaml")}
    for path in (ROOT / "docs").glob("*.md"):
        blocks = re.findall(r"```yaml\n(.*?)```", path.read_text("utf-8"), re.DOTALL)
        texts |= {block: block for block in blocks if "level: " in block and "id: " in block}
    assert len(texts) > 10
    assert {name: found for name, text in texts.items() if (found := problems(text))} == {}


def test_the_schema_has_the_keys_that_the_engine_takes(tmp_path, monkeypatch):
    taken, mapping = set(), Entry.mapping

    def watched(entry, allowed=None, required=()):
        if allowed and not next(iter(allowed))[0].isdigit():
            taken.add(frozenset(allowed))
        return mapping(entry, allowed, required)

    vocabulary = load_vocabulary()
    monkeypatch.setattr(Entry, "mapping", watched)
    (tmp_path / "all.yaml").write_text(EVERY_CONSTRUCT.replace("extends: standard", ""))
    load_rule_set([tmp_path / "all.yaml"], vocabulary)
    assert set(closed_key_sets(SCHEMA)) == taken
    assert problems(EVERY_CONSTRUCT) == []


def test_the_schema_has_the_words_that_the_engine_takes():
    definitions = SCHEMA["definitions"]
    file = definitions["file"]["properties"]
    assert set(file["format"]["enum"]) == {*BY_NAME, ANY_FORMAT}
    assert set(file["levels"]["additionalProperties"]["enum"]) == set(LEVEL_WORDS)
    assert set(definitions["level"]["enum"]) == set(LEVELS)
    assert set(definitions["pattern"]["properties"]["type"]["enum"]) == set(TYPE_PATTERNS)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("level: MUST", "level: must not"), ("any_of", "anyof"), ("min: 2", "min: a"), ("cap", "cup")],
)
def test_a_typo_is_marked(right, wrong):
    assert problems(EVERY_CONSTRUCT.replace(right, wrong))
