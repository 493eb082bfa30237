import re
from collections import Counter
from urllib.parse import unquote

import pytest

from tests.reports.samples import HOSTILE, file_report, finding, hostile, mixed, report_of
from xlvalidate.core.text import printable
from xlvalidate.findings import FileReport
from xlvalidate.reports import render


def commands(report):
    """Reads the output as the runner does: any line that starts with `::`."""
    found = []
    for line in render(report, "github").splitlines():
        if not line.lstrip().startswith("::"):
            assert "##[" not in line
            continue
        name, listed, message = re.fullmatch(r"::(\w+) (.*?)::(.*)", line).groups()
        pairs = (pair.split("=", 1) for pair in listed.split(","))
        found.append((name, {key: unquote(value) for key, value in pairs}, unquote(message)))
    return found


def test_findings_and_unchecked_files_become_annotations():
    unchecked, error, warning, notice = commands(mixed())
    title = {"file": "locked.mzid", "title": "Not checked"}
    assert unchecked == ("error", title, "Permission denied.")
    place = {"file": "run.mzid", "line": "20412", "col": "11", "title": "pair-charge (312 times)"}
    assert error[:2] == ("error", place)
    assert error[2].splitlines()[1:3] == [
        "See line 20406: the other half",
        "Give both items the charge of the whole pair.",
    ]
    assert warning[0] == "warning"
    assert notice[2].startswith("311 more findings not shown")


def test_a_clean_file_gets_a_verdict_and_no_annotation():
    shown = render(report_of(file_report()), "github")
    assert shown == "xlvalidate: run.mzid: passed: no findings\n"


def test_ten_of_each_level_are_spread_over_the_rules():
    levels = ("error", "warning", "info")
    floods = [finding(f"flood-{level}", level) for level in levels for _ in range(30)]
    report = report_of(file_report(*floods, finding("rare")), FileReport("b", failure="Gone."))
    found = commands(report)
    assert Counter(name for name, _, _ in found) == {"error": 10, "warning": 10, "notice": 10}
    assert "rare" in [properties["title"] for _, properties, _ in found]
    assert found[-1][2].startswith("63 more findings not shown")


@pytest.mark.parametrize("payload", HOSTILE, ids=ascii)
def test_text_from_a_file_stays_text(payload):
    _, (name, properties, message) = commands(hostile(payload))
    assert (name, message.splitlines()[0]) == ("error", printable(payload))
    assert list(properties) == ["file", "line", "col", "title"]
    assert printable(properties["file"]) == printable(payload)
