"""Zip archives as Info-ZIP and Windows write them."""

import gzip
import struct
import zipfile
import zlib
from pathlib import Path

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import xlvalidate
from tests.repair.helpers import COMPLETE, damaged
from tests.support import FIXTURES
from xlvalidate.core.archives import members

FAULTY = damaged(('start="49" end="58"', 'start="49"')).encode()
PEAKS = (FIXTURES / "complete.mgf").read_bytes()
DEFLATE64, ENCRYPTED = {"method": 9}, {"flags": 1}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_zip(path, *entries):
    """Byte by byte, as zipfile would mend what is tested. The system is MS-DOS, as on Windows."""
    body = directory = b""
    for name, content, more in entries:
        extra, size = more.get("extra", b""), len(content)
        fields = (20, more.get("flags", 0), more.get("method", 0), 0, 33, zlib.crc32(content))
        common = struct.pack("<5H3L2H", *fields, size, size, len(name), len(extra))
        place = struct.pack("<3H2L", 0, 0, 0, more.get("attributes", 0x20), len(body))
        directory += b"PK\1\2\x14\0" + common + place + name + extra
        body += b"PK\3\4" + common + name + extra + content
    end = struct.pack("<4H2LH", 0, 0, len(entries), len(entries), len(directory), len(body), 0)
    Path(path).write_bytes(body + directory + b"PK\5\6" + end)


def unicode_path(written, name):
    return struct.pack("<HHBL", 0x7075, 5 + len(name), 1, zlib.crc32(written)) + name


@pytest.mark.parametrize(
    ("written", "extra"),
    [
        ("Müller.mgf".encode(), b""),
        ("Müller.mgf".encode("cp437"), b""),
        (b"M_ller.mgf", unicode_path(b"M_ller.mgf", "Müller.mgf".encode())),
        ("Müller.mgf".encode(), unicode_path(b"renamed since", b"other.mgf")),
    ],
)
def test_a_name_without_the_flag_is_found_and_not_repaired(written, extra):
    write_zip("peaks.zip", (written, PEAKS, {"extra": extra}))
    Path("run.mzid").write_text(COMPLETE.replace("complete.mgf", "Müller.mgf"), "utf-8")
    (file,) = xlvalidate.fix("run.mzid", spectra="peaks.zip").files
    assert (file.passed, file.extra["fix"]["output"]) == (True, None)


@seed(1)
@settings(max_examples=100, deadline=None)
@given(st.binary(max_size=20), st.binary(max_size=20))
def test_any_name_and_extra_field_give_a_name(name, extra):
    entry = zipfile.ZipInfo((b"a" + name).decode("cp437"))
    entry.extra = extra + unicode_path(b"a" + name, extra)
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.filelist = [entry]
        (found,) = members(archive)
        archive.filelist = []
    assert found


def described(entry):
    fields = ("orig_filename", "create_system", "external_attr", "date_time", "extra")
    return [getattr(entry, name) for name in fields], entry.flag_bits & 0x801, entry.compress_type


def test_a_repaired_archive_keeps_every_other_member():
    others = [
        ("Größe.txt".encode(), b"one", {"extra": b"UT\5\0\1abcd"}),
        ("Größe.mgf".encode("cp437"), b"two", DEFLATE64),
        (b"folder/", b"", {"attributes": 0x10}),
        (b"secret.txt", b"three", ENCRYPTED | {"attributes": 0}),
    ]
    write_zip("up.zip", others[0], ("läuft.mzid".encode(), FAULTY, {}), *others[1:])
    assert xlvalidate.fix("up.zip").passed
    assert xlvalidate.validate("up.fixed.zip").passed
    before, after = (Path(name).read_bytes() for name in ("up.zip", "up.fixed.zip"))
    with zipfile.ZipFile("up.zip") as old, zipfile.ZipFile("up.fixed.zip") as new:
        assert [*map(described, new.infolist())] == [*map(described, old.infolist())]
        for was, now in zip(old.infolist(), new.infolist(), strict=True):
            if not was.filename.endswith(".mzid"):
                record = before[was.header_offset + 4 :].partition(b"PK")[0]
                assert after.startswith(record, now.header_offset + 4)


def test_deflate64_is_named():
    write_zip("run.mzid.zip", (b"run.mzid", FAULTY, DEFLATE64))
    (finding,) = xlvalidate.validate("run.mzid.zip").findings
    assert "packed with Deflate64" in finding.message
    assert "corrupt" not in finding.message


@pytest.mark.parametrize(("layers", "rules"), [(3, set()), (4, {"file-limit"})])
def test_a_fourth_layer_is_past_the_limit(layers, rules):
    content = COMPLETE.encode()
    for _ in range(layers):
        content = gzip.compress(content)
    Path("run.mzid.gz").write_bytes(content)
    assert {f.rule for f in xlvalidate.validate("run.mzid.gz", min_level="error").findings} == rules
