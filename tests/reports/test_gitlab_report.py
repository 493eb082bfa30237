import json

import pytest

from tests.reports.samples import HOSTILE, file_report, finding, hostile, mixed, report_of
from xlvalidate.core.text import printable
from xlvalidate.reports import render


def issues(*files):
    return json.loads(render(report_of(*files), "gitlab"))


def test_each_finding_and_each_unchecked_file_is_an_issue():
    found = issues(*mixed().files)
    assert [(each["check_name"], each["severity"], each["location"]) for each in found] == [
        ("pair-charge", "major", {"path": "run.mzid", "lines": {"begin": 20412}}),
        ("term-name", "minor", {"path": "run.mzid", "lines": {"begin": 31}}),
        ("not-checked", "blocker", {"path": "locked.mzid", "lines": {"begin": 1}}),
    ]
    assert found[0]["description"].endswith("(311 more findings of this rule not shown.)")


def test_a_clean_run_is_an_empty_array():
    assert issues(file_report()) == []


def test_a_file_failed_by_a_hidden_level_does_not_look_clean():
    (issue,) = issues(file_report(unlisted={"info": 2}, passed=False))
    assert issue["description"] == "Failed: 2 info, not shown."


def test_fingerprints_are_unique_and_survive_moved_lines_and_a_leading_dot():
    def prints(path, *lines):
        twins = [finding(line=line) for line in lines]
        found = issues(file_report(*twins, path=path), file_report(*twins, path="other.mzid"))
        assert found[0]["location"]["path"] == "data/run.mzid"
        return [issue["fingerprint"] for issue in found]

    assert prints("data/run.mzid", 1, 2) == prints("./data/run.mzid", 11, 12)
    assert len(set(prints("data/run.mzid", 1, 2))) == 4


@pytest.mark.parametrize("payload", HOSTILE, ids=ascii)
def test_text_from_a_file_stays_text(payload):
    issue, _ = issues(*hostile(payload).files)
    assert issue["description"].startswith(printable(payload))
    assert issue["location"]["path"] == printable(payload)
