"""What was released keeps working. Add to the samples in this folder, and never edit one."""

import json

import pytest

from tests.released.surface import surface
from tests.support import FIXTURES, ROOT, run_cli
from xlvalidate import fix, validate
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import load_vocabulary

RELEASED = ROOT / "tests/released"


def released(kind):
    lists = [path.read_text().splitlines() for path in RELEASED.glob(f"{kind}-*.txt")]
    assert lists
    return sorted({line for lines in lists for line in lines})


def test_no_command_flag_json_key_or_python_name_is_gone():
    assert set(released("surface")) - surface() == set()


def test_a_rule_file_can_name_every_released_check(tmp_path):
    faults = [name for name in released("checks") if "." in name]
    rules = [{"id": f"ours-{name}", "level": "MAY", "check": name} for name in faults]
    checks = [name for name in released("checks") if "." not in name]
    path = tmp_path / "rules.yaml"
    path.write_text(json.dumps({"rules_version": 1, "checks": checks, "rules": rules}))
    listed = run_cli("rules", "--rules", path)
    assert listed.returncode == 0, listed.stderr
    assert [name for name in faults if f"ours-{name}" not in listed.stdout] == []


@pytest.mark.parametrize("reworded", [False, True])
def test_a_baseline_of_0_1_0_excuses_its_faults_and_no_more(tmp_path, reworded):
    ids = (RELEASED / "rule-ids.txt").read_text().split()
    saved = json.loads((RELEASED / "baseline-0.1.0.json").read_text())
    for finding in saved["files"][0]["findings"] if reworded else ():
        finding["message"] = "Other words."
    baseline, path = tmp_path / "baseline.json", tmp_path / "many-faults.mzid"
    baseline.write_text(json.dumps(saved))

    def new_in(text):
        path.write_text(text, "utf-8")
        (file,) = validate(path, baseline=baseline, fail_on="warning").files
        assert file.baselined > 40
        return [finding.rule for finding in file.findings if finding.rule in ids]

    text = (RELEASED / path.name).read_text("utf-8").replace("<cvList", "\n\n<cvList")
    assert new_in(text) == []
    assert new_in(text.replace('cvRef="UNIMOD"', 'cvRef="Gone"', 1)) == ["cv-ref-undeclared"]


def test_no_rule_id_is_gone():
    ids = {*(RELEASED / "rule-ids.txt").read_text().split(), *released("rule-ids")}
    assert ids - built_in_rules(load_vocabulary()).declarations.keys() == set()


def test_a_config_and_its_rule_file_of_version_1():
    report = validate(FIXTURES / "faulty.mzid", config=RELEASED / "config-1.yaml")
    levels = {finding.rule: finding.level for finding in report.findings}
    assert levels == {"peptide-position": "error", "ours-high-charge": "warning"}


def test_a_report_of_version_1_opens_whole_and_serves_as_a_baseline():
    saved = RELEASED / "report-1.json"
    again = json.loads(run_cli("report", saved, "--format", "json").stdout)
    assert again["files"] == json.loads(saved.read_text())["files"]
    assert run_cli("fixtures/faulty.mzid", "--baseline", saved, cwd=ROOT).returncode == 0


def test_an_answers_file_of_version_1(tmp_path):
    text = (FIXTURES / "phospho.mzid").read_text("utf-8")
    (path := tmp_path / "run.mzid").write_text(text.replace(' missedCleavages="1"', ""), "utf-8")
    assert fix(path, answers=RELEASED / "answers-1.yaml", in_place=True).passed
    assert 'missedCleavages="2"' in path.read_text("utf-8")
