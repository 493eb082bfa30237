"""Libraries that are foreign, cut, hostile or damaged at random."""

import gzip
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlvalidate
from tests.formats.mzspeclib.samples import (
    FORMS,
    FOUND,
    HEADER,
    JSON,
    TEXT,
    changed,
)
from tests.writers.library_twin import twin
from xlvalidate.formats.mzspeclib import sections


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        (f"// Exported\n{JSON}", "library-json"),
        (f"[{JSON}]", "library-json"),
        (JSON + "{}", "library-json"),
        (JSON.replace("Every", "Évery").encode("cp1252"), "file-damaged"),
        ('{"files": [], "note": "MS:1003186"}', "file-format"),
    ],
    ids=range(5),
)
def test_what_is_not_one_json_library_gets_one_finding(check, content, rule):
    assert check(content).rules == {rule: 1}


@pytest.mark.parametrize("text", [TEXT, JSON], ids=["text", "json"])
def test_the_summary_counts_the_contents(check, text):
    contents = {"spectra": 4, "analytes": 4, "clusters": 1, "peaks": 14}
    assert check(text).summary == {"contents": contents}


def test_a_cut_json_file_keeps_its_findings_and_invents_none(check):
    text = FORMS["json"]
    file = check(text[: text.index('"value": 3177')])
    assert sorted(file.rules) == sorted([*FOUND, "library-json"])
    assert not file.complete
    assert any("ends too early" in finding.message for finding in file.findings)


@pytest.mark.parametrize("text", [TEXT, JSON], ids=["text", "json"])
def test_a_cut_gzip_file_is_damaged(check, text):
    padded = text.replace("Invented", "x" * 300_000)
    file = check(gzip.compress(padded.encode())[:-300])
    assert (file.rules, file.complete) == ({"file-damaged": 1}, False)


@pytest.mark.parametrize(
    "make",
    [
        lambda: HEADER + "x" * 21_000_000,
        lambda: HEADER + "<Spectrum=1>\n" + f"X:1|a={'b' * 10_000}\n" * 2_100,
        lambda: HEADER + "<AttributeSet Spectrum=all>\n" + "X:1|a=b\n" * 2_001 + "<Spectrum=1>\n",
        lambda: changed(JSON, ('"value": 2041', '"value": ' + "[" * 100_000)),
        lambda: HEADER + "<Spectrum=1>\n" + "<Analyte=1>\n" * 1_001,
        lambda: HEADER + "<Spectrum=1>\n<Peaks>\n" + "1\t1\n" * 50_001 + "1\t1" + "\t" * 99,
    ],
)
def test_input_past_a_limit_is_refused(check, make):
    file = check(make())
    assert (file.rules["file-limit"], file.complete) == (1, False)


@pytest.mark.parametrize(
    "text", [HEADER + "x\n" * 11, changed(JSON, ('"spectra": [', '"spectra": [' + "1," * 11))]
)
def test_a_flood_of_faults_in_one_entry_is_refused(check, monkeypatch, text):
    monkeypatch.setattr(sections, "MOST_FAULTS", 10)
    assert check(text).rules["file-limit"] == 1
    assert check(HEADER + "<Spectrum=1>\nx\n" * 11).complete


def test_libraries_are_found_in_a_folder(tmp_path):
    names = ["a.MZSPECLIB", "b.mzSpecLib.txt", "c.mzSpecLib.json"]
    for name, text in zip([*names, "notes.txt"], [TEXT, TEXT, JSON, "x"], strict=True):
        (tmp_path / name).write_text(text)
    report = xlvalidate.validate(tmp_path, jobs=1)
    assert [file.path for file in report.files] == [str(tmp_path / name) for name in names]
    assert report.passed


PIECES = [
    *'<>=|[]{}",:\t\n#-0',
    "<Peaks>\n",
    "<Analyte=1>\n",
    "<Spectrum=1>\n",
    "9" * 400,
    "1e999",
    "٣",
    "²",
]


@pytest.mark.slow
@settings(max_examples=250)
@given(
    st.sampled_from([TEXT, JSON]),
    st.lists(
        st.tuples(st.floats(0.02, 1), st.integers(0, 40), st.sampled_from(PIECES)), max_size=8
    ),
)
def test_damaged_libraries_get_a_verdict(check, text, edits):
    for share, cut, piece in edits:
        at = int(share * len(text))
        text = text[:at] + piece + text[at + cut :]
    assert all(1 <= f.line <= text.count("\n") + 1 for f in check(text, min_level="info").findings)


def slots(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


VALUES = [
    None,
    True,
    0,
    -1,
    10**400,
    1e308,
    "",
    "x",
    "\ud800",
    [],
    [[]],
    [[[1]]],
    {},
    {"1": {}},
    [{}],
]


@pytest.mark.slow
@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(0, 10_000), st.sampled_from(VALUES)), max_size=6))
def test_json_values_of_any_type_get_a_verdict(check, edits):
    library = twin(TEXT)
    found = list(slots(library))
    for index, value in edits:
        owner, key = found[index % len(found)]
        owner[key] = value
    assert check(json.dumps(library), min_level="info").complete
