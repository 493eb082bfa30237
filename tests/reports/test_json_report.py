import gzip
import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from tests.reports.samples import HOSTILE, faulty, file_report, hostile, mixed, report_of
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import Settings
from xlvalidate.reports import FORMATS, render
from xlvalidate.reports.json_report import SCHEMA
from xlvalidate.reports.saved import read_report

VALIDATOR = Draft202012Validator(json.loads(SCHEMA.read_text()))


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "saved.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return path

    return save


def test_a_finding_has_the_keys_of_the_contract():
    assert json.loads(render(report_of(faulty()), "json"))["files"][0]["findings"][0] == {
        "rule": "pair-charge",
        "level": "error",
        "requirement": "MUST",
        "message": "The two halves of crosslink 7 disagree on chargeState: 4 and 3.",
        "hint": "Give both items the charge of the whole pair.",
        "source": "Crosslinking extension 1.0.0, section 3.4.1",
        "line": 20412,
        "column": 11,
        "element": "SpectrumIdentificationItem",
        "id": "SII_7_2",
        "related": [
            {
                "line": 20406,
                "message": "the other half",
                "column": 11,
                "excerpt": '<SpectrumIdentificationItem id="SII_7_1">',
            }
        ],
        "excerpt": '<SpectrumIdentificationItem id="SII_7_2" chargeState="3">',
    }


def test_the_schema_accepts_a_report_and_describes_every_key():
    Draft202012Validator.check_schema(VALIDATOR.schema)
    data = mixed().to_dict()
    VALIDATOR.validate(data)
    file, described = data["files"][0], VALIDATOR.schema["$defs"]
    assert data.keys() == VALIDATOR.schema["properties"].keys() - {"prepare"}
    assert file.keys() <= described["file"]["properties"].keys()
    assert {*file["findings"][0], "occurrences"} == described["finding"]["properties"].keys()
    file["findings"][0]["level"] = "fatal"
    assert not VALIDATOR.is_valid(data)


def test_extra_keys_join_the_file_but_never_replace_its_own():
    extra = {"levels": {"csm": {"self": {"fdr": float("nan")}}}, "passed": "no"}
    file = json.loads(render(report_of(file_report(extra=extra)), "json"))["files"][0]
    assert file["levels"] == {"csm": {"self": {"fdr": None}}}
    assert file["passed"] is True


@pytest.mark.parametrize("report", [mixed(), *map(hostile, HOSTILE)])
def test_a_saved_report_loads_as_it_was(report, saved):
    report.settings = Settings(
        "pride", "never", "info", selected=["a"], ignored=["b"], releveled={"c": "warning"}
    )
    content = render(report, "json").encode("ascii")
    assert read_report(saved(content)) == report


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: gzip.compress(text.encode()),
    ],
    ids=["utf-16", "bom-crlf", "gzip"],
)
def test_other_encodings_load(resave, saved):
    assert read_report(saved(resave(render(mixed(), "json")))) == mixed()


def test_keys_of_a_later_release_are_let_be_and_our_additions_are_optional(saved):
    data = report_of(faulty()).to_dict() | {"new": 1}
    del data["settings"], data["files"][0]["summary"], data["files"][0]["findings"][0]["excerpt"]
    data["files"][0]["findings"][0]["new"] = 1
    assert read_report(saved(data)).findings[0].line == 20412


def with_finding(**changes):
    data = report_of(faulty()).to_dict()
    data["files"][0]["findings"][1].update(changes)
    return data


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "it is empty"),
        (b'{\n"report_version": 1, "fil', "not valid JSON at line 2"),
        (b"\x89PNG\xff", "not valid JSON"),
        (b"[" * 100_000, "not valid JSON"),
        (b"\x1f\x8b\x08", "gzip data ends too early"),
        ([], "no report_version"),
        ({"version": "2.1.0", "runs": []}, "no report_version"),
        ({"report_version": 2}, "report_version 2.*Upgrade"),
        ({"report_version": 1}, "it has no files"),
        ({"report_version": 1, "files": [{}]}, r"files\[0\] has no path"),
        (with_finding(line="7"), r"files\[0\].findings\[1\].line is not a count"),
        (with_finding(level="fatal"), "level is not one of error, warning, info"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_report_is_refused_with_the_cause(content, complaint, saved):
    with pytest.raises(XlvalidateError, match=f"saved.json.*{complaint}"):
        read_report(saved(content))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(XlvalidateError, match=r"Cannot read .*absent\.json: No such file"):
        read_report(tmp_path / "absent.json")


def slots(value):
    keys = value if isinstance(value, dict) else range(len(value))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


@given(st.data(), st.sampled_from([None, True, -1, 0, 1.5, "", "x", [], [[]], {}, {"a": {}}]))
def test_a_damaged_report_is_refused_or_renders(tmp_path_factory, data, junk):
    damaged = mixed().to_dict()
    parent, key = data.draw(st.sampled_from(list(slots(damaged))))
    parent[key] = junk
    path = tmp_path_factory.getbasetemp() / "damaged.json"
    path.write_text(json.dumps(damaged))
    with suppress(XlvalidateError):
        report = read_report(path)
        assert all(render(report, format, by_producer=True) for format in FORMATS)
