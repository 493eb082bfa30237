"""Every kind of input may come in any packing and encoding, and from any folder."""

import bz2
import gzip
import io
import json
import lzma
import os
import shutil
import sys
import zipfile
from functools import partial
from pathlib import Path

import pytest

from tests.support import FIXTURES
from xlvalidate import validate

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and pipes")


def zipped(content, method):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        archive.writestr("content", content)
    return buffer.getvalue()


FORMS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": partial(lzma.compress, preset=0),
    "zip with bzip2": partial(zipped, method=zipfile.ZIP_BZIP2),
    "zip with LZMA": partial(zipped, method=zipfile.ZIP_LZMA),
    "UTF-16": lambda content: content.decode().encode("utf-16"),
    "UTF-32": lambda content: content.decode().encode("utf-32"),
    "UTF-16 without a mark": lambda content: content.decode().encode("utf-16-be"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_input_of_a_run_may_be_in_another_form(command, form):
    Path("lab.yaml").write_text("rules_version: 1\nextends: standard\n")
    Path("config.yaml").write_text("min-level: info\n")
    Path("groups").write_text("P1\tone\nP2\ttwo\n")
    command("complete.mzid", "--format=json", "-o", "known.json")
    check = ["complete.mzid", "--spectra=complete.mgf", "--fasta=complete.fasta"]
    check += ["--profile=lab.yaml", "--config=config.yaml", "--baseline=known.json"]
    runs = check, ["report", "known.json"], ["fdr", "complete.mzid", "--groups=groups"]
    plain = [command(*args) for args in runs]
    assert [status for status, _ in plain] == [0, 0, 0]
    for path in Path().iterdir():
        path.write_bytes(FORMS[form](path.read_bytes()))
    assert [command(*args) for args in runs] == plain


@needs_posix
def test_linked_folders_are_searched_once_each(command):
    for folder in ("data/real", "elsewhere"):
        os.makedirs(folder)
    shutil.copy("complete.mzid", "data/real")
    shutil.copy(FIXTURES / "faulty.mzid", "elsewhere")
    links = {"data/far": "../elsewhere", "data/alias": "real", "elsewhere/loop": "../data"}
    for link, target in links.items():
        os.symlink(target, link)
    status, said = command("data", "--format=json")
    paths = [file["path"] for file in json.loads(said)["files"]]
    assert (status, paths) == (1, ["data/real/complete.mzid", "data/far/faulty.mzid"])


@needs_posix
@pytest.mark.parametrize("name", ["check", "fix", "report"])
def test_a_link_that_leads_nowhere_is_named(command, name):
    command("complete.mzid", "--format=json", "-o", "saved.json")
    os.symlink("unmounted/results", "drive")
    status, said = command(name, ".")
    assert (status, "drive is left out: it links to unmounted/results" in said) == (0, True)
    assert validate(".").settings.excluded == ["./drive"]


@needs_posix
def test_peak_lists_and_saved_reports_are_found_in_linked_folders(command):
    for folder in ("data", "elsewhere"):
        os.mkdir(folder)
    os.symlink("../elsewhere", "data/far")
    shutil.move("complete.mgf", "elsewhere")
    args = "complete.mzid", "--spectra=data", "--format=json", "-o", "elsewhere/a.json"
    assert command(*args)[0] == command("report", "data")[0] == 0


@needs_posix
@pytest.mark.parametrize("flag", ["--fasta", "--spectra", "--rules"])
def test_an_option_that_cannot_take_a_pipe_says_so(command, flag):
    reading, writing = os.pipe()
    os.write(writing, b">P1\nPEPTIDE\n")
    os.close(writing)
    status, said = command("complete.mzid", flag, f"/dev/fd/{reading}")
    os.close(reading)
    assert (status, "pipe" in said) == (2, True)


@needs_posix
def test_a_peak_list_behind_a_descriptor_has_no_name_to_be_found_by(command):
    with open("complete.mgf") as stream:
        status, said = command("complete.mzid", "--spectra", f"/dev/fd/{stream.fileno()}")
    assert (status, "pipe" in said) == (2, True)


@pytest.mark.parametrize("name", ["check", "report", "fdr"])
def test_a_closed_standard_input_is_an_ordinary_condition(command, name, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    status, said = command(name, "-")
    assert (status, "standard input is closed" in said) == (2, True)
