"""The tests of PRIDE's upload tool, and their repairs."""

import gzip
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from tests.examples import edited
from tests.submission.test_pride import judged, statuses
from tests.support import run_main
from xlvalidate.checks.submission import pride_upload
from xlvalidate.model.pride_names import pride_takes_name

VERSION, DATA = "pride-upload-version", "pride-upload-spectra-data"
TAG = '<SpectraData id="sd" location="complete.mgf">'
GATE = "PRIDE's upload tool takes its name and layout, and its peak lists' names"
OTHERS = "PRIDE's upload tool takes the other files in the folder"
RAW = "The instrument's raw files are in the folder"


def rewritten(folder, change):
    path = edited(folder)
    path.write_bytes(change(path.read_text("utf-8")).encode())
    return path


def replacing(old, new):
    return lambda text: text.replace(old, new, 1)


def comment(lines):
    return replacing("<MzIdentML", "<!--" + " a <b>\n" * (lines - 1) + "-->\n<MzIdentML")


def test_names():
    assert all(map(pride_takes_name, ["a", "1-b_c.mzid.gz"]))
    assert not any(map(pride_takes_name, ["", "_a", ".a", "a b", "é.mgf", "a+b", "a\n", "a/b"]))


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        (comment(4), VERSION),
        (lambda text: comment(9)(text).replace("\n", "\r\n"), VERSION),
        (replacing(' version="1.3.0"', '\n\n\n\n version="1.3.0"'), VERSION),
        (replacing('version="1.3.0"', "version = '1.3.0'"), VERSION),
        (replacing(TAG, TAG.replace(" loc", "\n    loc")), DATA),
        (replacing(TAG, TAG.replace('"', "'")), DATA),
        (replacing(TAG, f"<!-- peaks -->{TAG}"), DATA),
        (lambda text: re.sub(r">\s+<", "><", text), DATA),
        (lambda text: re.sub(r"(?s)<SpectraData .*</SpectraData>", one_line, text), DATA),
    ],
)
def test_a_layout_is_warned_of_and_mended(change, rule, tmp_path):
    path = rewritten(tmp_path, change)
    file = judged(path)
    assert (file.passed, file.rules, statuses(file)[GATE]) == (True, {rule: 1}, "warning")
    out = tmp_path / "complete.fixed.mzid"
    assert run_main("fix", path, "--profile", "pride").returncode == 0
    assert judged(out).rules == {}
    assert content(out) == content(path)


def one_line(found):
    return re.sub(r">\s+<", "><", found[0])


def content(path):
    root = etree.parse(path).getroot()
    root.remove(root.find("{*}AnalysisSoftwareList"))
    return [(it.tag, dict(it.attrib), (it.text or "").strip()) for it in root.iter("{*}*")]


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        (replacing('version="1.3.0"', 'version="1.3.1"'), VERSION),
        (replacing(TAG, f"<!-- </SpectraData> -->\n{TAG}"), DATA),
        (replacing(TAG, TAG.replace(" loc", ' name="a > b" loc')), DATA),
        (replacing("complete.mgf", "complete%2Emgf"), "pride-upload-location"),
    ],
)
def test_what_takes_more_than_white_space_is_left(change, rule, tmp_path):
    path = rewritten(tmp_path, change)
    assert judged(path).rules == {rule: 1}
    done = run_main("fix", path, "--profile", "pride")
    assert (done.returncode, rule in done.stdout) == (0, True)


def test_an_empty_location_is_not_seen(tmp_path):
    file = judged(rewritten(tmp_path, replacing("complete.mgf", "")), select=DATA)
    assert "location is empty" in file.findings[0].message


def test_the_fifth_line_will_do(tmp_path):
    assert judged(rewritten(tmp_path, comment(3))).rules == {}


def test_a_gzipped_result_with_a_space_in_its_name(tmp_path):
    path = rewritten(tmp_path, comment(4))
    packed = tmp_path / "my result.mzid.gz"
    packed.write_bytes(gzip.compress(path.read_bytes()))
    assert judged(packed).rules == {VERSION: 1, "pride-upload-name": 1}


@pytest.mark.parametrize(("step", "rules"), [(1, {}), (-1, {"pride-upload-location": 1})])
def test_only_the_first_file_of_an_archive_is_seen(step, rules, tmp_path):
    path, peaks = edited(tmp_path), tmp_path / "complete.mgf"
    with zipfile.ZipFile(tmp_path / "peaks.zip", "w") as archive:
        for name in [peaks.name, "other.mgf"][::step]:
            archive.write(peaks, name)
    peaks.unlink()
    assert judged(path).rules == rules


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(["\n", " ", "<a>", TAG, "</SpectraData>", "|"]), max_size=12))
def test_blocks_give_what_whole_lines_give(parts):
    expected = []
    for line in "".join(parts).replace("|", "").split("\n"):
        if "</SpectraData>" in line:
            break
        expected += ["complete.mgf"] * line.lstrip().startswith(TAG)
    blocks = [(block, block) for block in "".join(parts).split("|")]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pride_upload, "tag_blocks", iter)
        assert pride_upload.locations_seen(blocks) == expected


@pytest.mark.parametrize("name", ["run 1.raw", "run.raw.gz", "run.wiff", "analysis.baf"])
def test_other_files_that_the_tool_would_not_take(name, tmp_path):
    edited(tmp_path)
    (tmp_path / "old runs").mkdir()
    assert statuses(judged(tmp_path))[OTHERS] == "ok"
    (tmp_path / name).touch()
    (item,) = [it for it in judged(tmp_path).extra["checklist"] if it["label"] == OTHERS]
    assert (item["status"], name in item["advice"]) == ("warning", True)


@pytest.mark.parametrize(("root", "status"), [("indexedmzML", "ok"), ("mzML", "warning")])
def test_an_indexed_mzml_file_stands_in_for_a_raw_file(root, status, tmp_path):
    edited(tmp_path)
    (tmp_path / "run.mzML").write_text(f"<{root}></{root}>")
    assert statuses(judged(tmp_path))[RAW] == status


def test_a_copied_evidence_is_one_error(tmp_path):
    line = re.compile(r"<PeptideEvidence .*\n")
    path = rewritten(tmp_path, lambda text: line.sub(r"\g<0>\g<0>", text, count=1))
    assert judged(path).rules == {"id-unique": 1}
