import pytest
from junitparser import Error, Failure, JUnitXml

from tests.reports.samples import HOSTILE, faulty, file_report, finding, hostile, mixed, report_of
from xlvalidate.core.text import printable
from xlvalidate.findings import Settings
from xlvalidate.reports import junit_report, render


def parsed(report):
    return JUnitXml.fromstring(render(report, "junit").encode())


def cases(report):
    return [case for suite in parsed(report) for case in suite]


def outcomes(report):
    return [(case.classname, case.name, *map(type, case.result)) for case in cases(report)]


def test_there_is_one_case_per_file_and_rule():
    assert outcomes(mixed()) == [
        ("run.mzid", "pair-charge", Failure),
        ("run.mzid", "term-name"),
        ("good.mzid", "verdict"),
        ("locked.mzid", "verdict", Error),
    ]
    suites = parsed(mixed())
    assert (suites.tests, suites.failures, suites.errors) == (4, 1, 1)


def test_a_failure_gives_places_the_count_and_advice():
    failure = cases(mixed())[0].result[0]
    assert failure.message.endswith("4 and 3. (312 times)")
    for said in ("run.mzid:20412", "See line 20406", "311 more findings not shown", "Fix: Give"):
        assert said in failure.text


@pytest.mark.parametrize(("fail_on", "failures"), [("warning", 2), ("error", 1), ("never", 0)])
def test_failures_follow_fail_on(fail_on, failures):
    file = faulty()
    file.passed = not failures
    assert parsed(report_of(file, settings=Settings(fail_on=fail_on))).failures == failures


def test_a_file_failed_by_a_hidden_level_still_fails():
    file = file_report(unlisted={"info": 2}, passed=False)
    report = report_of(file, settings=Settings(fail_on="info"))
    assert outcomes(report) == [("run.mzid", "verdict", Failure)]


def test_names_stay_unique_when_a_path_repeats():
    assert len(set(outcomes(report_of(faulty(), faulty())))) == 4


def test_it_lists_fewer_examples_to_stay_within_the_size_limit(monkeypatch):
    report = report_of(file_report(*(finding(line=line) for line in range(1, 101))))
    assert "50 more findings not shown" in render(report, "junit")
    monkeypatch.setattr(junit_report, "MAX_BYTES", 2000)
    assert len(render(report, "junit")) < 2000
    assert "95 more findings not shown" in render(report, "junit")


@pytest.mark.parametrize("payload", HOSTILE, ids=ascii)
def test_text_from_a_file_stays_text(payload):
    failed, unchecked = cases(hostile(payload))
    shown = printable(payload)
    assert (failed.classname, failed.result[0].message, unchecked.result[0].text) == (shown,) * 3
