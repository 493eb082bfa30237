"""The rule language, through a user's rule file."""

from collections import Counter

import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.examples import edited
from tests.support import FIXTURES, run_main
from xlvalidate import validate

ITEM = "SpectrumIdentificationItem"
CURATORS_RULE = """\
- id: crosslink-has-score
  level: MUST
  source: Our repository's guidelines
  at: SpectrumIdentificationItem
  when: {has: "MS:1002511"}
  terms:
    any_of:
      - child_of: "MS:1001143"
  message: "The crosslinked item {id} has no score."
  hint: Export the search engine's score with each match.
"""


@pytest.fixture
def run(tmp_path):
    def run(rule, path=FIXTURES / "complete.mzid", **options):
        rules = tmp_path / "rules.yaml"
        rules.write_text(yaml.safe_dump([{"id": "mine", "level": "MUST", **rule}]))
        (file,) = validate(path, rules=rules, select="mine", **options).files
        assert file.failure is None
        return file.findings

    return run


def test_a_curators_ten_lines_fire_with_no_python(tmp_path):
    assert len(CURATORS_RULE.splitlines()) == 10
    (tmp_path / "curator.yaml").write_text(CURATORS_RULE)
    bad = edited(tmp_path, ('<cvParam cvRef="PSI-MS" accession="MS:1002545" … />', ""))
    assert (
        run_main(FIXTURES / "complete.mzid", "--rules", tmp_path / "curator.yaml").returncode == 0
    )
    result = run_main(bad, "--rules", tmp_path / "curator.yaml")
    assert result.returncode == 1
    assert "The crosslinked item i_x1_d has no score." in result.stdout


@pytest.mark.parametrize(
    ("rule", "ids"),
    [
        ({"at": ITEM, "when": {"has": "MS:1003331"}, "require": "MS:1002511"}, ["i_nc1", "i_nc2"]),
        ({"at": ITEM, "forbid": "Fragmentation"}, ["i_lin"]),
        ({"at": ITEM, "forbid": {"equals": {"@passThreshold": "0"}}}, ["i_x3_d", "i_x3_a"]),
        ({"at": ITEM, "forbid": {"matches": {"../@spectrumID": "=8$"}}}, ["i_stub2"]),
        ({"at": ITEM, "require": {"count": {"of": "PeptideEvidenceRef", "max": 1}}}, ["i_nc2"]),
        (
            {"at": ITEM, "forbid": {"protocol": {"has": "Threshold/MS:1001494"}}},
            ["i_stub1", "i_stub2"],
        ),
        ({"at": ITEM, "when": {"version": "1.2"}, "forbid": "@rank"}, []),
        ({"at": ITEM, "forbid": "@rank", "once": True}, ["i_x1_d"]),
        ({"at": ITEM, "forbid": "Fragmentation", "when_file": {"lacks": "MS:1002511"}}, []),
        ({"at": ITEM, "forbid": "Fragmentation", "until": "1.2"}, []),
        ({"at": ITEM, "compare": {"value": "@chargeState", "below": 4}}, ["i_x1_d", "i_x1_a"]),
        ({"at": ITEM, "compare": {"value": "MS:1003337", "at_most": 0.05}}, ["i_x3_d", "i_x3_a"]),
        ({"at": "PeptideEvidence", "compare": {"value": "@end", "above": "@start"}}, []),
        (
            {"at": "DBSequence", "pattern": {"value": "@accession", "regex": r"P\d+"}},
            ["db_REV_P10001"],
        ),
        ({"at": "DBSequence", "pattern": {"value": "Seq", "regex": "M.*"}}, ["db_REV_P10001"]),
        ({"at": "Peptide", "unique": {"key": "PeptideSequence"}}, ["stub1", "stub2"]),
        ({"at": "Enzyme", "unique": {"key": "@missedCleavages"}}, ["enzyme_ms3"]),
        ({"at": "Enzyme", "unique": {"key": "@missedCleavages", "within": "Enzymes"}}, []),
        (
            {
                "at": "Peptide",
                "forbid": {"some": {"at": "Modification", "where": {"equals": {"@residues": "M"}}}},
            },
            ["lin"],
        ),
        (
            {
                "at": "DBSequence",
                "reference": {
                    "value": "@id",
                    "to": "ProteinDetectionHypothesis",
                    "key": "@dBSequence_ref",
                },
            },
            ["db_REV_P10001"],
        ),
        ({"at": "/MzIdentML", "terms": {"all_of": ["MS:1003385"]}}, []),
        (
            {"at": "AdditionalSearchParams", "terms": {"all_of": ["MS:1002494", "MS:1003330"]}},
            ["ms3"],
        ),
        (
            {"at": "AdditionalSearchParams", "terms": {"one_of": ["MS:1002494", "MS:1003330"]}},
            ["ms2"],
        ),
        (
            {
                "at": "AdditionalSearchParams",
                "terms": {"any_of": [{"child_of": "MS:1002473", "repeatable": False}]},
            },
            ["ms2", "ms3"],
        ),
        ({"at": "DatabaseName", "terms": {"any_of": [{"child_of": "MS:1001013"}]}}, ["sdb"]),
        (
            {
                "at": "DatabaseName",
                "terms": {"any_of": [{"child_of": "MS:1001013"}], "or_free_text": True},
            },
            [],
        ),
        (
            {"at": ITEM, "group": {"by": "MS:1002511", "agree": "@peptide_ref"}},
            ["i_x1_a", "i_x2_a", "i_x3_a"],
        ),
        ({"at": ITEM, "group": {"by": "@chargeState", "size": {"min": 3}}}, ["i_x1_a"]),
    ],
)
def test_kinds_and_conditions(run, rule, ids):
    assert [finding.id for finding in run(rule)] == ids


def test_a_message_holds_fields_and_literal_braces(run):
    rule = {
        "at": ITEM,
        "forbid": "Fragmentation",
        "message": "{{{element}}} {@rank} {MS:1002500} {@name}",
    }
    assert run(rule)[0].message == f"{{{ITEM}}} 1 true absent"


def test_a_rule_is_silent_where_an_unknown_term_may_be_the_wanted_one(run, tmp_path):
    rule = {"at": "SoftwareName", "terms": {"any_of": [{"child_of": "MS:1001456"}]}}
    assert run(rule, edited(tmp_path, ("MS:1002544", "MS:9999999"))) == []
    assert len(run(rule, edited(tmp_path, ("MS:1002544", "MS:1002511")))) == 1


def test_counts_are_exact_and_examples_differ(run):
    rule = {"at": "*", "forbid": ["MS:1002511", "MS:1002404"], "message": "{found}"}
    assert len(run(rule, max_per_rule=0)) == 7
    assert [finding.message[:10] for finding in run(rule, max_per_rule=2)] == [
        "MS:1002511",
        "MS:1002404",
    ]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)
@given(st.lists(st.tuples(st.sampled_from("abc"), st.integers(2, 3)), min_size=1, max_size=7))
def test_groups_are_judged_as_a_plain_count_would(tmp_path, members):
    items = "".join(
        f'<{ITEM} id="i{n}" chargeState="{charge}" experimentalMassToCharge="1" rank="1" '
        f'peptide_ref="lin" passThreshold="true"><cvParam cvRef="PSI-MS" accession="MS:1002511" '
        f'name="crosslink spectrum identification item" value="{value}"/></{ITEM}>'
        for n, (value, charge) in enumerate(members)
    )
    path = edited(tmp_path, (f'<{ITEM} id="i_lin" … </{ITEM}>', items))
    sizes, charges = Counter(value for value, _ in members), Counter(v for v, _ in set(members))
    expected = Counter(
        "crosslink-pair-size" if size != 2 else "crosslink-pair-charge"
        for value, size in sizes.items()
        if size != 2 or charges[value] > 1
    )
    assert (
        validate(path, select="crosslink-pair-size,crosslink-pair-charge").files[0].rules
        == expected
    )
