"""A faulty rule file is refused with its file, its line and a suggestion."""

from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support import FIXTURES
from tests.writers.mutations import mutations
from xlvalidate import XlvalidateError, validate
from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import parse_yaml
from xlvalidate.rulesets.loading import load_rule_set
from xlvalidate.vocabulary import load_vocabulary

GOOD = """\
- id: mine
  level: MUST
  at: SpectrumIdentificationItem
  when: {has: "MS:1002511"}
  pattern: {value: "@rank", regex: "[2-9]"}
  message: "Rank {value}."
"""
BOMB = "define:\n- &a0 [x, x]\n" + "".join(f"- &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


def load(folder, content):
    path = folder / "mine.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_rule_set([path], load_vocabulary())


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("level: MUST", "levl: MUST", 2, "Did you mean 'level'?"),
        ("MUST", "MUSTT", 2, "Did you mean 'MUST'?"),
        ("  level: MUST\n", "", 1, "'level' is missing"),
        (
            "IdentificationItem",
            "IdentificationItme",
            3,
            "Did you mean 'SpectrumIdentificationItem'?",
        ),
        ("at: ", "at: Peptide/", 3, "no path"),
        ("IdentificationItem", "IdentificationItem/cvParam", 3, "no element 'cvParam'"),
        ("IdentificationItem", "IdentificationItem/@rank", 3, "read it as a field"),
        ("IdentificationItem", "IdentificationItem[@rank=1]", 3, "in `when`"),
        ("MUST", "warning", 2, "`level: SHOULD`"),
        ("{has:", "{has_term:", 4, "Did you mean 'has'?"),
        ('"@rank"', "rank", 5, 'written "@rank"'),
        ("[2-9]", r"\d", 5, "single quotes"),
        ('pattern: {value: "@rank", regex:', "terms: {none_of:", 5, "`forbid`"),
        ('"Rank {value}."', "{id} is low", 6, "starts with a bracket"),
        ('"Rank {value}."', "Rank: low", 6, "holds ': '"),
        ("{has:", "{hass:", 4, "Did you mean 'has'?"),
        ("MS:1002511", "MS:9999999", 4, "PSI-MS has no term MS:9999999"),
        ("MS:1002511", "crosslink donor", 4, "Did you mean 'MS:1002509'"),
        ("pattern:", "patern:", 5, "Did you mean 'pattern'?"),
        ('"@rank"', '"@rnak"', 5, "Did you mean '@rank'?"),
        ('"@rank"', "@rank", 5, "put quotes"),
        ("[2-9]", "[2-9", 5, "regular expression"),
        ("[2-9]", "(a{9999}){9999}", 5, "repeats too often"),
        ("{value}.", "{valeu}.", 6, "Did you mean 'value'?"),
        ("  message", "  forbid: Fragmentation\n  message", 1, "exactly one of"),
        ("  message", "  level: MAY\n  message", 6, "given twice"),
        ("  message", '  since: "1.4"\n  message', 6, "not one of 1.1, 1.2, 1.3"),
        ('"Rank {value}."', "!!python/object/apply:os.getcwd []", 6, "not supported"),
        (GOOD, GOOD + GOOD, 7, "already used"),
        (GOOD, "- {id: a, level: MAY, check: os.system}", 1, "no check"),
        (GOOD, "rules_version: 2\nnovelty: 1", 1, "Upgrade"),
        (GOOD, "", 1, "no rules"),
        (GOOD, "[" * 100, 1, "nested too deeply"),
        (GOOD, BOMB, 19, "expands"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(tmp_path, old, new, line, words):
    with pytest.raises(XlvalidateError) as refusal:
        load(tmp_path, GOOD.replace(old, new))
    assert str(refusal.value).startswith(f"{tmp_path / 'mine.yaml'}:{line}: ")
    assert words in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_rule_file_in_another_encoding_reads_alike(tmp_path, encoding):
    text = GOOD.replace("Rank", "Rang élevé").replace("\n", "\r\n")
    assert load(tmp_path, text.encode(encoding)).declarations["mine"].about == "Rang élevé {value}."


def test_scalars_stay_text():
    assert parse_yaml("{a: 3.10, b: no, <<: {a: x, c: 010}}", "").plain() == {
        "a": "3.10",
        "b": "no",
        "c": "010",
    }


def test_a_slow_pattern_is_the_rules_fault_and_not_the_files(tmp_path):
    slow = r"(.|..|\w)+(.|..)+\1\2[0-9]"
    rule = f"{{id: slow, level: MAY, at: DBSequence, pattern: {{value: Seq, regex: '{slow}'}}}}"
    (tmp_path / "slow.yaml").write_text(rule)
    report = validate(FIXTURES / "complete.mzid", rules=tmp_path / "slow.yaml")
    assert report.exit_status == 2
    assert "slow.yaml:1: This regular expression is too slow" in report.files[0].failure


SAMPLES = [GOOD.encode(), (bundled("rules") / "mzidentml/crosslink-noncovalent.yaml").read_bytes()]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(st.sampled_from(SAMPLES).flatmap(mutations))
def test_no_mutation_gives_anything_but_rules_or_a_refusal(tmp_path, content):
    with suppress(XlvalidateError):
        assert all(rule.versions() for rule in load(tmp_path, content).declarations.values())
