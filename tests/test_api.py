"""What a program does with a report, and what it may give to `validate`."""

import gzip
import io
import json

import pytest

import xlvalidate
from tests.support import FIXTURES

FAULTY = FIXTURES / "faulty.mzid"


@pytest.fixture(scope="module")
def report():
    return xlvalidate.validate(FAULTY)


def test_a_failure_is_raised_with_the_text_report(report):
    assert report
    with pytest.raises(xlvalidate.ValidationError) as raised:
        report.raise_for_failure()
    assert str(raised.value) == report.render("text")
    assert report.findings[0].message in str(raised.value)
    assert xlvalidate.validate(FIXTURES / "complete.mzid").raise_for_failure() is None


def test_a_report_is_short_to_print_and_renders_any_format(report):
    assert str(report).startswith(f"<Report {str(FAULTY)!r}: failed, errors=")
    assert len(repr(report)) < len(str(FAULTY)) + 60
    assert json.loads(report.render("json")) == report.to_dict()


@pytest.mark.parametrize(
    "content",
    [
        FAULTY.read_bytes,
        lambda: io.BytesIO(gzip.compress(FAULTY.read_bytes())),
        lambda: io.StringIO(FAULTY.read_text("utf-8").replace("UTF-8", "UTF-16", 1)),
    ],
)
def test_content_gives_the_findings_of_its_file(report, content):
    (file,) = xlvalidate.validate(content()).files
    assert (file.path, file.findings) == ("-", report.findings)


def test_an_open_file_keeps_its_name_and_a_closed_one_is_refused(report):
    with FAULTY.open("rb") as stream:
        assert xlvalidate.validate(stream).files == report.files
    with pytest.raises(xlvalidate.XlvalidateError, match="closed file"):
        xlvalidate.validate(stream)
