"""Reports lead with the distinct things to change, and their counts are exact."""

import json
from dataclasses import replace

import pytest
from jsonschema import validate as validate_json

from tests.pipelines.files import GOOD
from tests.reports.samples import faulty
from tests.support import FIXTURES
from xlvalidate import validate
from xlvalidate.engine.tally import MOST_CAUSES
from xlvalidate.findings import Settings
from xlvalidate.reports import render
from xlvalidate.reports.causes import overview
from xlvalidate.reports.json_report import SCHEMA
from xlvalidate.reports.saved import read_report


def with_unknown_terms(folder, numbers, **options):
    terms = "".join(f'<cvParam cvRef="PSI-MS" accession="MS:8{n:06}" name="x"/>' for n in numbers)
    path = folder / "run.mzid"
    path.write_text(GOOD.replace("</DBSequence>", f"{terms}</DBSequence>", 1), "utf-8")
    return validate(path, select="term-unknown", **options)


@pytest.mark.parametrize("most", [None, 1, 0])
def test_causes_are_counted_exactly_however_few_findings_are_kept(tmp_path, most):
    report = with_unknown_terms(tmp_path, [1] * 150 + [2] * 200 + [3], max_per_rule=most)
    causes = report.files[0].causes
    assert [cause.count for cause in causes] == [200, 150, 1]
    assert "MS:8000002" in causes[0].message
    assert render(report, "text").splitlines()[2] == "351 errors have 3 causes:"
    assert "The 351 errors have 3 causes." in render(report, "html")


def test_past_the_limit_the_number_of_causes_is_a_lower_bound(tmp_path):
    (file,) = with_unknown_terms(tmp_path, range(MOST_CAUSES + 5)).files
    found = overview(file, Settings())
    assert found.headline == "105 errors have more than 100 causes"
    assert found.rest == "Other causes give 95 more findings."


def test_a_saved_report_keeps_its_causes(tmp_path):
    report = with_unknown_terms(tmp_path, [1, 1, 2])
    (saved := tmp_path / "saved.json").write_text(render(report, "json"))
    validate_json(json.loads(saved.read_text()), json.loads(SCHEMA.read_text()))
    assert read_report(saved).files[0].causes == report.files[0].causes != []


def test_a_report_without_causes_has_one_for_each_rule():
    assert overview(replace(faulty(), causes=[]), Settings()).headline == "312 errors have 1 cause"


def test_a_rule_can_word_its_cause(tmp_path):
    (rules := tmp_path / "ours.yaml").write_text(
        "- {id: ours, level: MUST, at: DBSequence, require: '@name', cause: No protein has a name.}"
    )
    (path := tmp_path / "run.mzid").write_text(GOOD, "utf-8")
    (file,) = validate(path, rules=rules, select="ours").files
    assert [(it.message, it.count) for it in file.causes] == [
        ("No protein has a name.", file.rules["ours"])
    ]


def causes_of(folder, rule):
    (rules := folder / "ours.yaml").write_text(f"- {{id: ours, level: MUST, {rule}}}")
    (path := folder / "run.mzid").write_text(
        (FIXTURES / "complete.mzid").read_text("utf-8"), "utf-8"
    )
    (file,) = validate(path, rules=rules, select="ours", max_per_rule=2).files
    assert sum(cause.count for cause in file.causes) == file.rules["ours"]
    return [cause.message for cause in file.causes]


def test_a_field_in_the_cause_parts_the_causes(tmp_path):
    rule = "at: PeptideEvidence, require: '@name', cause: 'Decoy: {@isDecoy}'"
    assert causes_of(tmp_path, rule) == ["Decoy: false", "Decoy: true"]


def test_a_finding_that_does_not_speak_for_all_is_an_example(tmp_path):
    rule = "at: PeptideEvidence, require: '@name', message: "
    assert causes_of(tmp_path, rule + "No name.") == ["No name."]
    assert causes_of(tmp_path, rule + "'No name on {id}.'")[0].startswith("For example: No name on")
