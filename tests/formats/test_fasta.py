import gzip
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.fasta import accession_of, names_of, read_fasta

TEXT = ">sp|P10001|ONE_TEST First\nMSTR\nAAFK\n\n>P10002\nMAPR\n"


@pytest.mark.parametrize(
    ("header", "accession", "also"),
    [
        ("sp|P10001|ONE_TEST First", "P10001", ["sp|P10001|ONE_TEST", "ONE_TEST", "sp|P10001"]),
        ("tr|A0A000TST1-2|TWO_TEST", "A0A000TST1-2", ["TWO_TEST"]),
        ("gi|12345|ref|NP_000001.2| first", "NP_000001.2", ["NP_000001", "gi|12345", "12345"]),
        ("NP_000001.2 first [Test]", "NP_000001.2", ["NP_000001"]),
        ("gnl|mine|protein7 first", "protein7", ["mine|protein7"]),
        ("NP_000001.2 first\x01NP_000002.1 the same", "NP_000001.2", ["NP_000002.1"]),
        ("my protein 7", "my", ["my protein 7"]),
        ("P10001|ONE_TEST", "P10001|ONE_TEST", ["P10001"]),
    ],
)
def test_names(header, accession, also):
    assert accession_of(header) == accession
    assert {accession, *also} <= set(names_of(header))


def test_a_decoy_does_not_answer_to_its_target():
    assert names_of("REV_sp|P10001|ONE_TEST") == ["REV_sp|P10001|ONE_TEST"]


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        gzip.compress(TEXT.encode()),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        ("; comment\n" + TEXT.replace("AAFK", "aa fk*")).strip().encode(),
    ],
)
def test_every_spelling_reads_alike(tmp_path, content):
    (tmp_path / "db.fasta").write_bytes(content)
    proteins = [(it.accession, it.sequence) for it in read_fasta(tmp_path / "db.fasta")]
    assert proteins == [("P10001", "MSTRAAFK"), ("P10002", "MAPR")]


@pytest.mark.parametrize("content", [b"", b"<html>", gzip.compress(TEXT.encode())[:30]])
def test_other_content_is_refused_by_name(tmp_path, content):
    (tmp_path / "db.fasta").write_bytes(content)
    with pytest.raises(XlvalidateError, match=r"db\.fasta"):
        list(read_fasta(tmp_path / "db.fasta"))


@given(st.text("sptrgi|P1._ >"))
def test_the_accession_is_among_the_names(header):
    assert not accession_of(header) or accession_of(header) in names_of(header)


def test_a_zip_archive_stands_for_its_only_file(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "db.zip", "w") as archive:
        archive.writestr("db.fasta", TEXT)
        archive.writestr("__MACOSX/._db.fasta", "")
    assert [it.accession for it in read_fasta(path)] == ["P10001", "P10002"]
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("more.fasta", TEXT)
    with pytest.raises(XlvalidateError, match="a zip archive of 2 files"):
        list(read_fasta(path))
