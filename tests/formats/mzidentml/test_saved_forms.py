"""However a file was saved, its findings are the same, each at its own line."""

import bz2
import gzip
import io
import json
import lzma
import re
import zipfile

import pytest

from tests.examples import edit
from tests.support import FIXTURES, run_cli
from xlvalidate import validate
from xlvalidate.formats.mzidentml import reader

TEXT = (FIXTURES / "complete.mzid").read_text()
for old, new in (
    ('id="i_x1_a" chargeState="4"', 'id="i_x1_a" chargeState="3"'),
    ('spectrumID="index=3" spectraData_ref="sd"', 'spectrumID="index=3" spectraData_ref="donnée"'),
    ('peptide_ref="lin" rank="1"', 'peptide_ref="lin" rank="first"'),
):
    TEXT = edit(TEXT, old, new)
DECLARATION, BODY = TEXT.split("\n", 1)


def declared(name, codec=None):
    return TEXT.replace("UTF-8", name).encode(codec or name)


def zipped(*members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members:
            archive.writestr(name, text)
    return stream.getvalue()


SAME_LINES = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": declared("UTF-16"),
    "UTF-16, big-endian, no mark": declared("UTF-16", "utf-16-be"),
    "UTF-16, still declared as UTF-8": TEXT.encode("utf-16"),
    "Latin-1": declared("ISO-8859-1"),
    "Cp1252": declared("Cp1252"),
    "GBK": declared("GBK"),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "comments": re.sub(r">(?=\n|MST)", "><!-- <Peptide> -->", TEXT).encode(),
    "CDATA": re.sub(r"<Seq>(\w+)<", r"<Seq><![CDATA[\1]]><", TEXT).encode(),
    "prefix": re.sub(r"<(/?)(?=\w)", r"<\1m:", TEXT).replace("xmlns=", "xmlns:m=").encode(),
    "no declaration": f"\n{BODY}".encode(),
    "gzip": gzip.compress(TEXT.encode()),
    "gzip twice": gzip.compress(gzip.compress(TEXT.encode())),
    "bzip2": bz2.compress(TEXT.encode()),
    "xz": lzma.compress(TEXT.encode()),
    "zip": zipped(("notes.txt", "x"), ("a/run.mzID", TEXT), ("__MACOSX/a/._run.mzID", "x")),
}


def findings(folder, content, name="run.mzid", **options):
    (folder / name).write_bytes(content)
    (file,) = validate(folder / name, **options).files
    assert file.complete
    return file.findings


def gist(found, lines=True):
    return [(f.rule, f.message, f.element, f.id, lines and f.line) for f in found]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    found = findings(tmp_path_factory.mktemp("clean"), TEXT.encode())
    assert [f.rule for f in found] == [
        "crosslink-pair-charge",
        "reference-dangling",
        "schema-value",
    ]
    return found


@pytest.mark.parametrize("form", SAME_LINES)
def test_forms(form, clean, tmp_path):
    assert gist(findings(tmp_path, SAME_LINES[form])) == gist(clean)


@pytest.mark.parametrize("name", ["RUN.MZID", "run.txt", "run", "é [1] (2) *.mzid.gz"])
def test_names(name, clean, tmp_path):
    assert findings(tmp_path, TEXT.encode(), name) == clean


def test_one_line(clean, tmp_path):
    text = re.sub(r"\n\s*", "", TEXT)
    found = findings(tmp_path, text.encode())
    assert gist(found, lines=False) == gist(clean, lines=False)
    for finding in found:
        assert text[finding.column - 1 :].startswith(finding.excerpt[:60])
        assert len(finding.excerpt) <= 240


def test_standard_input(clean):
    result = run_cli("-", "--format", "json", input=SAME_LINES["gzip"], text=False)
    (file,) = json.loads(result.stdout)["files"]
    assert (file["path"], [f["line"] for f in file["findings"]]) == ("-", [f.line for f in clean])


def test_lines_are_exact_far_into_a_file_and_name_the_start_of_a_tag(clean, tmp_path):
    text = TEXT.replace("<AnalysisData>", "<AnalysisData>" + "\n" * 300_000).replace(
        " rank=", "\n rank="
    )
    lines = text.split("\n")
    found = findings(tmp_path, text.encode())
    assert len(found) == len(clean)
    for finding in found:
        assert finding.line > 300_000
        start = f'<{finding.element} id="{finding.id}"'
        assert lines[finding.line - 1][finding.column - 1 :].startswith(start)


def test_a_second_process_reads_the_same(clean, tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "WORTH_A_PROCESS", 0)
    assert findings(tmp_path, SAME_LINES["gzip"]) == clean
    monkeypatch.setattr("sys.executable", str(tmp_path / "no such program"))
    assert findings(tmp_path, SAME_LINES["gzip"]) == clean
