"""Broken, foreign and hostile files get one finding that says what they are."""

import gzip
import json
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.examples import edit
from tests.support import FIXTURES, run_cli
from tests.writers.mutations import mutations
from xlvalidate import validate

TEXT = (FIXTURES / "complete.mzid").read_text()
GOOD = TEXT.encode()
PACKED = gzip.compress(GOOD)
OPEN = TEXT[: TEXT.index("<cvList>")]
BAD = {
    "empty": (b"", "file-format", "empty"),
    "blank": (b" \n", "file-format", "empty"),
    "cut": (GOOD[:20_000], "file-malformed", "ends in the middle"),
    "cut gzip": (PACKED[:-2000], "file-damaged", "ends too early"),
    "corrupt gzip": (PACKED[:-8] + b"12345678", "file-damaged", "corrupt"),
    "page": (b"<!DOCTYPE html>\n<html><body>404<br></body></html>", "file-format", "HTML page"),
    "pointer": (
        b"version https://git-lfs.github.com/spec/v1\noid sha256:00\n",
        "file-format",
        "Git LFS",
    ),
    "Latin-1": (
        TEXT.replace("protein P", "protéine P").encode("latin-1"),
        "file-damaged",
        "0xE9 is not UTF-8",
    ),
    "ampersand": (GOOD.replace(b"protein P", b"R&D P"), "file-malformed", "&amp;"),
    "mzML": (b'<?xml version="1.0"?><indexedmzML/>', "file-format", "mzML"),
    "pepXML": (b"<msms_pipeline_analysis/>", "file-format", "pepXML"),
    "mzTab": (b"MTD\tmzTab-version\t1.0.0\n", "file-format", "mzTab"),
    "1.0": (b'<mzIdentML version="1.0.0"/>', "file-format", "mzIdentML 1.0"),
    "binary": (bytes(range(256)), "file-format", "binary"),
    "two documents": (GOOD + GOOD[39:], "file-malformed", "follows the end"),
}
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
HOSTILE = {
    "entities": lambda: f'<!DOCTYPE MzIdentML [<!ENTITY e0 "ha">{LAUGHS}]><MzIdentML id="&e12;"/>',
    "external entity": lambda: (
        '<!DOCTYPE a [<!ENTITY s SYSTEM "secret.txt">]><MzIdentML>&s;</MzIdentML>'
    ),
    "external DTD": lambda: '<!DOCTYPE MzIdentML SYSTEM "secret.txt"><MzIdentML/>',
    "nesting": lambda: OPEN + "<a>" * 1_000_000,
    "attribute": lambda: OPEN + '<cvList id="' + "A" * 30_000_000 + '"/></MzIdentML>',
    "text": lambda: TEXT.replace("<Seq>", "<Seq>" + "A" * 30_000_000, 1),
    "bomb of records": lambda: (
        gzip.compress(f"{OPEN}<SequenceCollection>".encode())
        + gzip.compress(b"<Peptide/>" * 1_000_000) * 200
    ),
    "bomb": lambda: gzip.compress(OPEN.encode()) + gzip.compress(b"<a/>" + b" " * 1_000_000) * 2000,
}


@pytest.mark.parametrize("name", BAD)
def test_bad_files(name, tmp_path):
    content, rule, words = BAD[name]
    (path := tmp_path / "run.mzid").write_bytes(content)
    report = validate(path)
    (finding,) = report.findings
    assert (finding.rule, report.exit_status, report.files[0].complete) == (rule, 1, False)
    assert words in finding.message


def test_findings_before_the_break_are_kept(tmp_path):
    text = edit(TEXT, 'id="i_x1_a" chargeState="4"', 'id="i_x1_a" chargeState="3"')
    cut = text[: text.index('id="r_lin"')]
    (path := tmp_path / "run.mzid").write_text(cut)
    found = {finding.rule: finding.line for finding in validate(path).findings}
    assert found.keys() == {"crosslink-pair-charge", "file-malformed"}
    assert found["file-malformed"] == cut.count("\n") + 1


def test_selecting_other_rules_does_not_pass_an_unreadable_file(tmp_path):
    (path := tmp_path / "run.mzid").write_bytes(GOOD[:20_000])
    assert not validate(path, select="id-unique", ignore="file-*").passed


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")
@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_files_are_refused_under_a_cap_on_memory_and_time(name, tmp_path):
    validate(FIXTURES / "complete.mzid")  # Compiling the vocabularies is not what is capped.
    content = HOSTILE[name]()
    (tmp_path / "secret.txt").write_text("<classified/>")
    (tmp_path / "run.mzid").write_bytes(content.encode() if isinstance(content, str) else content)
    result = run_cli("run.mzid", "--format", "json", cwd=tmp_path, preexec_fn=capped)
    assert result.returncode == 1, result.stderr
    assert "file-limit" in json.loads(result.stdout)["files"][0]["rules"]
    assert "classified" not in result.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")
@pytest.mark.parametrize(
    "pattern", [r"^(a|aa|\w)+(a|aa)+\1\2$", "((a{999}){999}){999}", "(a|(?R))+b"]
)
def test_a_files_own_regular_expressions_cannot_hang_us(pattern, tmp_path):
    validate(FIXTURES / "complete.mzid")
    text = TEXT.replace("^REV_", pattern).replace('accession="P1000', f'accession="{"a" * 300}!')
    text = text.replace("<EnzymeName>", f"<SiteRegexp>{pattern}</SiteRegexp><EnzymeName>")
    (tmp_path / "run.mzid").write_text(text)
    result = run_cli("run.mzid", "--format", "json", cwd=tmp_path, preexec_fn=capped)
    assert (result.returncode, json.loads(result.stdout)["files"][0]["complete"]) == (0, True)


def test_a_giant_protein_is_within_the_limits(tmp_path):
    text = edit(
        TEXT,
        'length="17"> <Seq>MGERSNFEELTGRAAPK',
        f'length="40017"><Seq>MGERSNFEELTGRAAPK{"A" * 40_000}',
    )
    (path := tmp_path / "run.mzid").write_text(text)
    assert validate(path).findings == []


SAMPLES = [path.read_bytes() for path in sorted(FIXTURES.glob("*.mzid"))]


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=250)
@given(st.sampled_from(SAMPLES).flatmap(mutations))
def test_no_mutation_gives_an_internal_error(tmp_path, content):
    (path := tmp_path / "run.mzid").write_bytes(content)
    report = validate(path, min_level="info")
    assert report.files[0].failure is None
    assert all(1 <= finding.line <= content.count(b"\n") + 1 for finding in report.findings)
