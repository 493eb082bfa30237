import gzip
import hashlib
import json
from urllib.parse import unquote

import jsonschema
import pytest

from tests.reports.samples import HOSTILE, faulty, file_report, finding, hostile, mixed, report_of
from tests.support import SHARED, needs_shared
from xlvalidate.reports import render, sarif_report


def run_of(report):
    return json.loads(render(report, "sarif"))["runs"][0]


def notes(run):
    said = run["invocations"][0]["toolExecutionNotifications"]
    return [(note["level"], note["message"]["text"]) for note in said]


def uri(result):
    return result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]


@needs_shared
def test_the_official_schema_accepts_it():
    schema = json.loads((SHARED / "specs/sarif-schema-2.1.0.json").read_text())
    validator = jsonschema.validators.validator_for(schema)(schema)
    for report in (mixed(), report_of(file_report()), *map(hostile, HOSTILE)):
        validator.validate(json.loads(render(report, "sarif")))


def test_a_result_has_what_github_asks_for():
    run = run_of(report_of(faulty()))
    result = run["results"][0]
    rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
    assert (result["ruleId"], rule["id"], result["level"]) == (
        "pair-charge",
        "pair-charge",
        "error",
    )
    region = result["locations"][0]["physicalLocation"]["region"]
    assert region == {"startLine": 20412, "startColumn": 11, "endLine": 20412, "endColumn": 38}
    assert result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"] == 20406
    assert rule["shortDescription"]["text"] == "Pair charge"
    assert "section 3.4.1" in rule["fullDescription"]["text"]
    assert "Give both items" in rule["help"]["text"]
    assert ("note", "311 more findings not shown: --max-per-rule 0 shows all.") in notes(run)


def test_descriptions_stay_within_1024_characters():
    rule = run_of(report_of(file_report(finding(hint="x" * 3000))))["tool"]["driver"]["rules"][0]
    assert len(rule["fullDescription"]["text"]) == 1024


def test_fingerprints_are_unique_and_survive_moved_lines():
    def prints(*lines):
        results = run_of(report_of(file_report(*(finding(line=n) for n in lines))))["results"]
        # GitHub's upload warns of each primaryLocationLineHash that is not its own.
        assert all("primaryLocationLineHash" not in it["partialFingerprints"] for it in results)
        return [result["partialFingerprints"]["findingIdentity/v1"] for result in results]

    assert prints(1, 2) == prints(51, 52)
    assert len(set(prints(1, 2))) == 2


def test_uris_are_relative_and_escaped(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paths = ["./a b#1.mzid", str(tmp_path / "data/c:d.mzid"), "caf\udce9.mzid"]
    run = run_of(report_of(*(file_report(finding(), path=path) for path in paths)))
    assert list(map(uri, run["results"])) == ["a%20b%231.mzid", "data/c%3Ad.mzid", "caf%E9.mzid"]


def test_uris_start_at_the_checkout_when_a_job_runs_in_a_subfolder(tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    monkeypatch.chdir(tmp_path / "data")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path))
    assert uri(run_of(report_of(faulty()))["results"][0]) == "data/run.mzid"


def test_a_file_that_was_not_checked_is_a_failed_invocation_and_no_result():
    run = run_of(mixed())
    assert run["invocations"][0]["executionSuccessful"] is False
    assert ("error", "locked.mzid: not checked: Permission denied.") in notes(run)
    assert set(map(uri, run["results"])) == {"run.mzid"}


def test_past_25000_results_every_error_rule_keeps_a_place():
    flood = [finding("a-flood")] * 25_010
    run = run_of(report_of(file_report(*flood, finding("z-rare"), finding("odd", "warning"))))
    assert len(run["results"]) == 25_000
    assert {result["ruleId"] for result in run["results"]} == {"a-flood", "z-rare"}
    assert notes(run)[0][1].startswith("12 more findings not shown")


def test_it_shrinks_to_the_size_limit(monkeypatch):
    monkeypatch.setattr(sarif_report, "MAX_GZIPPED_BYTES", 5000)
    noise = [finding(message=hashlib.sha512(bytes([n])).hexdigest()) for n in range(200)]
    content = render(report_of(file_report(*noise)), "sarif")
    assert len(gzip.compress(content.encode())) < 5000
    run = json.loads(content)["runs"][0]
    assert notes(run)[0][1].startswith(f"{200 - len(run['results'])} more findings not shown")


@pytest.mark.parametrize(
    ("message", "written"),
    [("{0}", "{{0}}"), ("[click](1)", r"\[click\](1)"), ("PEP[+16]", "PEP[+16]")],
)
def test_placeholders_and_links_stay_text(message, written):
    result = run_of(hostile(message))["results"][0]
    assert result["message"]["text"] == written
    assert unquote(uri(result)) == message
