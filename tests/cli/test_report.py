import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from tests.reports.samples import faulty, file_report, finding, report_of, unchecked
from tests.support import run_main
from xlvalidate.cli.report import command
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import Settings
from xlvalidate.reports import FORMATS, render


@pytest.fixture(autouse=True)
def saved_reports(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    warnings = [finding("odd", "warning", line) for line in range(1, 6)]
    reports = {
        "bad": report_of(faulty()),
        "good": report_of(file_report(path="good.mzid")),
        "locked": report_of(unchecked()),
        "odd": report_of(
            file_report(*warnings, path="odd.mzid"),
            vocabularies={"PSI-MS": "4.2.0", "UO": "1"},
            settings=Settings("pride", ignored=["unit-name"]),
        ),
        "none": report_of(),
    }
    for name, report in reports.items():
        Path(f"{name}.json").write_text(render(report, "json"))


def report(*args, **options):
    return CliRunner().invoke(command, args, catch_exceptions=False, **options)


@pytest.mark.parametrize("format", FORMATS)
def test_a_saved_report_renders_as_the_run_would_have(format):
    rendered = render(report_of(faulty()), format, by_producer=True)
    assert report("bad.json", "--format", format).stdout == rendered


@pytest.mark.parametrize(
    ("args", "status"),
    [
        ("good.json odd.json", 0),
        ("good.json bad.json", 1),
        ("odd.json --fail-on warning", 1),
        ("bad.json --fail-on never", 0),
        ("bad.json locked.json", 2),
        ("locked.json --fail-on never", 2),
    ],
)
def test_the_status_follows_the_merged_verdict(args, status):
    result = report(*args.split(), "--format=json")
    assert result.exit_code == status
    assert json.loads(result.stdout)["passed"] == (status == 0)


def test_differences_between_the_runs_are_kept():
    merged = json.loads(report("bad.json", "odd.json", "good.json", "--format=json").stdout)
    assert [file["path"] for file in merged["files"]] == ["run.mzid", "odd.mzid", "good.mzid"]
    assert merged["vocabularies"] == {"PSI-MS": "4.1.258 / 4.2.0", "UO": "1"}
    assert merged["settings"]["profile"] == "standard / pride"
    assert merged["settings"]["ignored"] == ["unit-name"]


def test_max_per_rule_cuts_the_list_and_not_the_counts():
    (file,) = json.loads(report("odd.json", "--max-per-rule=2", "--format=json").stdout)["files"]
    assert (len(file["findings"]), file["rules"]) == (2, {"odd": 5})


def test_a_folder_and_standard_input_can_be_merged():
    Path("saved/deep").mkdir(parents=True)
    Path("good.json").rename("saved/deep/GOOD.JSON")
    shown = report("saved", "-", input=Path("bad.json").read_text()).stdout
    assert "Rules by producer" in shown
    assert "2 files: 1 passed, 1 failed" in shown


@pytest.mark.parametrize(
    ("args", "said"),
    [
        ("good.json newer.json", "newer.json has report_version 2"),
        ("good.json absent.json", "Cannot read absent.json"),
        ("none.json", "hold no file"),
        ("empty", "no .json file under empty"),
        ("good.json --output good.json", "it is an input"),
    ],
)
def test_what_cannot_be_merged_is_status_2(args, said):
    Path("newer.json").write_text('{"report_version": 2}')
    Path("empty").mkdir()
    result = run_main("report", *args.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert said in result.stderr


def saved_with(**keys):
    data = json.loads(Path("good.json").read_text())
    data["files"][0].update(keys)
    Path("cut.json").write_text(json.dumps(data))
    return "cut.json"


PHOSPHO = {"mass": 79.9663, "residues": ["Y"], "names": ["Phospho"], "spectra": 41}
PHOSPHO |= {"score": 88.2, "z": 4.1, "significant": True}
COUNTS = {"TT": 900, "TD": 12, "DD": 1, "fdr": 0.0122, "etp": 889}


@pytest.mark.parametrize("format", ["text", "html"])
@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ({"candidates": [PHOSPHO]}, "+79.9663"),
        ({"candidates": [PHOSPHO | {"score": None, "z": None, "residues": []}]}, "Phospho"),
        ({"candidates": [], "spectra": {"screened": 1}}, "0 candidates"),
        ({"levels": {"csm": {"self": COUNTS, "heteromeric": {}}, "protein_pair": {}}}, "889"),
        ({"levels": {"csm": {"self": {"TT": 907}}}}, "907"),
        ({"levels": {}}, "no such crosslinks"),
        ({"checklist": [{"label": "All is there", "status": "failed"}]}, "All is there"),
    ],
)
def test_a_section_needs_only_the_keys_that_the_schema_requires(keys, shown, format):
    assert shown in report(saved_with(**keys), "--format", format).stdout


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"candidates": [{"mass": 1}]}, "candidates[0] has no residues"),
        ({"candidates": None}, "candidates is not a list"),
        ({"levels": {"csm": {"self": {"TT": "many"}}}}, "levels.csm.self.TT is not a count"),
        ({"checklist": [{"label": "", "status": "fine"}]}, "status is not one of"),
    ],
)
def test_a_malformed_section_is_named(keys, cause):
    with pytest.raises(XlvalidateError, match=re.escape(cause)):
        report(saved_with(**keys))
