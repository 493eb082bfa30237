"""No output replaces an input or data, and what is replaced is replaced gently."""

import gzip
import os
import stat
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support import FIXTURES
from tests.writers.peak_lists import mgf, ms2, mzml, mzxml
from xlvalidate.reports import FORMATS

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and descriptors")
RESULT = (FIXTURES / "complete.mzid").read_text("utf-8")
LIBRARIES = sorted((FIXTURES / "mzspeclib").iterdir())
DATA = {
    "result": RESULT.encode(),
    "result in UTF-16": RESULT.encode("utf-16"),
    "result on one line": RESULT.replace("\n", " ").encode(),
    "packed result": gzip.compress(RESULT.encode()),
    "damaged gzip": gzip.compress(RESULT.encode())[:30],
    **{library.name: library.read_bytes() for library in LIBRARIES},
    **{write.__name__: write().encode() for write in (mgf, ms2, mzml, mzxml)},
    "result after comments": RESULT.replace(
        "<MzIdentML", f"<!-- a > <b> --><!--{' ' * 200_000}--> <MzIdentML", 1
    ).encode(),
    "MGF with a long header": b"# a comment\n" * 20_000 + mgf().encode(),
    "indented MGF": b"  BEGIN IONS\r\n  PEPMASS=500\r\n  END IONS\r\n",
    "mzMLb": b"\x89HDF\r\n\x1a\n\0\0\0",
    "raw file": b"\x01\xa1" + "Finnigan".encode("utf-16-le"),
    "MSP library": b"Name: PEPTIDE/2\nNum peaks: 1\n100.0 1\n",
    "FASTA": b"; a comment\n>P1\nPEPTIDE\n",
}


def refused(command, target, *args):
    before = Path(target).read_bytes()
    status, said = command(*args)
    assert (status, Path(target).read_bytes()) == (2, before)
    assert "Will not write" in said and "Vocabularies:" not in said


def zipped(name, member):
    with zipfile.ZipFile(name, "w") as archive:
        archive.write(member)


@pytest.mark.parametrize("kind", DATA)
def test_data_is_known_by_its_content(command, kind):
    Path("other").write_bytes(DATA[kind])
    refused(command, "other", "complete.mzid", "--output", "other")


@pytest.mark.parametrize("notes", ["#" * 80 + "\nA log\n", "# before -> after\nnotes\n"])
def test_comments_alone_make_no_fasta_file(command, notes):
    Path("notes").write_text(notes)
    assert command("complete.mzid", "--output", "notes")[0] == 0


def test_a_forgotten_name_costs_no_zipped_result(command):
    for name in ("a.mzid.zip", "b.mzid.zip"):
        zipped(name, "complete.mzid")
    refused(command, "a.mzid.zip", "--output", "a.mzid.zip", "b.mzid.zip")


@pytest.mark.parametrize("name", ["check", "mods"])
def test_an_archive_among_the_peak_lists_is_kept(command, name):
    zipped("peaks.zip", "complete.mgf")
    refused(command, "peaks.zip", name, "complete.mzid", "--spectra=.", "--report=json:peaks.zip")


def test_a_rule_file_reached_by_extends_is_kept(command):
    Path("base.yaml").write_text("rules_version: 1\nextends: standard\n")
    Path("lab.yaml").write_text("rules_version: 1\nextends: base.yaml\n")
    assert command("complete.mzid", "--profile=lab.yaml")[0] == 0
    refused(command, "base.yaml", "complete.mzid", "--profile=lab.yaml", "-o", "base.yaml")


@pytest.mark.parametrize(
    ("config", "content"),
    [("xlvalidate.yaml", "jobs: 1\n"), ("pyproject.toml", "[tool.xlvalidate]\njobs = 1\n")],
)
def test_the_config_is_kept_from_an_export(command, config, content):
    Path(config).write_text(content)
    refused(command, config, "fdr", "complete.mzid", "--export", config)


@pytest.mark.parametrize("name", ["check", "report"])
def test_the_file_behind_standard_input_is_kept(command, name, monkeypatch):
    Path("given").write_text("not even data")
    with open("given") as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        refused(command, "given", name, "-", "--output", "given")


def test_every_report_can_be_written_again(command):
    # The last is quoted in the reports, which must not make them look like data.
    Path("broken.mzid").write_text(RESULT.replace("<MzIdentML ", "<MzIdentML a=1 "))
    args = ["complete.mzid", "broken.mzid", *LIBRARIES, "--min-level=info"]
    args += [f"--report={format}:{format}" for format in FORMATS]
    assert command(*args)[0] == command(*args)[0] == 1


@needs_posix
@pytest.mark.parametrize("name", ["/dev/stderr", "/dev/fd/2", "link"])
def test_a_log_behind_a_descriptor_is_added_to(name):
    Path("link").symlink_to("/dev/stderr")
    Path("job.log").write_text("earlier\n")
    with open("job.log", "a") as log:
        args = [sys.executable, "-m", "xlvalidate", "complete.mzid", f"--report=text:{name}"]
        subprocess.run(args, stdout=subprocess.DEVNULL, stderr=log, check=True)
    logged = Path("job.log").read_text()
    assert logged.startswith("earlier\n") and "passed" in logged


@needs_posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_rewritten_report_keeps_its_permissions_and_its_link(command, mode):
    Path("report").touch()
    Path("report").chmod(mode)
    Path("latest").symlink_to("report")
    assert command("complete.mzid", "-o", "latest")[0] == 0
    assert stat.S_IMODE(os.stat("report").st_mode) == mode
    assert Path("latest").is_symlink() and "passed" in Path("report").read_text()


@needs_posix
def test_a_link_loop_is_an_ordinary_refusal(command):
    Path("loop").symlink_to("loop")
    status, said = command("complete.mzid", "-o", "loop")
    assert (status, said.startswith("xlvalidate: Cannot write loop: ")) == (2, True)
