import json
import shlex

import pytest

from tests.pipelines.files import GOOD, dangling, write
from tests.support import run_main
from xlvalidate import validate

# More than a report keeps unless it is told to.
KNOWN = [f"gone_{number}" for number in range(120)]


@pytest.fixture
def run(tmp_path):
    write(tmp_path, {"run.mzid": dangling(*KNOWN)[0]})
    return lambda *args: run_main(*args, cwd=tmp_path)


def test_only_a_new_finding_fails_however_lines_move(run, tmp_path):
    run("run.mzid", "--format=json", "--max-per-rule=0", "--output=known.json")
    moved = dangling(*reversed(KNOWN[1:]))[0].replace("<cvList", "\n\n\n<cvList")
    write(tmp_path, {"run.mzid": moved})
    result = run("run.mzid", "--baseline=known.json")
    assert result.returncode == 0
    assert "119 more known to the baseline" in result.stdout

    write(tmp_path, {"run.mzid": dangling(*KNOWN[1:], "fresh")[0]})
    result = run("run.mzid", "--baseline=known.json", "--format=json")
    (finding,) = json.loads(result.stdout)["files"][0]["findings"]
    assert result.returncode == 1
    assert "'fresh'" in finding["message"]


def test_a_cut_report_is_refused_with_a_command_that_works(run, tmp_path):
    run("run.mzid", "--format=json", "--output=known.json")
    write(tmp_path, {"xlvalidate.yaml": "baseline: known.json"})
    refused = run("run.mzid")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "--max-per-rule cut 20 findings" in refused.stderr
    assert run(*shlex.split(refused.stderr.splitlines()[-1])[1:]).returncode == 0
    assert run("run.mzid").returncode == 0


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ('cvRef="PSI-MS"', 'cvRef="Gone"', "cv-ref-undeclared"),
        ('rank="1"', 'rank="0"', "rank-below-one"),
    ],
)
def test_one_more_of_a_fault_that_is_reported_once_is_new(tmp_path, old, new, rule):
    path, known = tmp_path / "run.mzid", tmp_path / "known.json"

    def findings(times, **options):
        path.write_text(GOOD.replace(old, new, times), "utf-8")
        return validate(path, select=rule, fail_on="warning", **options)

    known.write_text(json.dumps(findings(2).to_dict()))
    assert findings(1, baseline=known).passed
    assert findings(2, baseline=known).passed
    (finding,) = findings(3, baseline=known).findings
    assert finding.message.endswith("It stands 3 times; the baseline knows 2.")
