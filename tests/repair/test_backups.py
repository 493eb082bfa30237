"""`fix` loses no file, and shows none to more people."""

import os
import shutil
import stat
from pathlib import Path

import pytest

import xlvalidate
from tests.repair.helpers import COMPLETE, damaged

FAULTY = damaged(('start="49" end="58"', 'start="49"'), (' missedCleavages="2"', ""))
RUN, OUTPUT = Path("run.mzid"), Path("run.fixed.mzid")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    RUN.write_text(FAULTY, "utf-8")


def fix(path=RUN, **keywords):
    return xlvalidate.fix(path, **keywords).files[0].extra["fix"]


def refuse(*arguments):
    raise PermissionError


def test_an_unedited_output_is_replaced_and_an_edited_one_kept(monkeypatch):
    fix()
    assert fix(suggested=True)["backup"] is None
    for name in ("run.fixed.mzid.bak", "run.fixed.mzid.bak.1"):
        OUTPUT.write_bytes(edited := OUTPUT.read_bytes() + f"<!-- {name} -->".encode())
        done = fix()
        assert (done["backup"], Path(name).read_bytes()) == (name, edited)
        assert name in done["notes"][0]
        monkeypatch.setattr(os, "link", refuse)


def test_without_a_cache_only_a_different_output_is_kept(monkeypatch):
    fix()
    monkeypatch.setenv("XLVALIDATE_CACHE_DIR", os.devnull)
    assert fix()["backup"] is None
    assert fix(suggested=True)["backup"]


def test_a_result_that_is_named_as_the_output_is_kept():
    shutil.copy(RUN, "other.mzid")
    assert fix("other.mzid", in_place=True, suggested=True)["backup"] is None
    only_copy = Path("other.mzid").read_bytes()
    assert Path(fix(to="other.mzid")["backup"]).read_bytes() == only_copy


def test_a_stale_output_is_named():
    fix()
    RUN.write_text(COMPLETE, "utf-8")
    assert fix(".")["notes"][0].startswith(f"{os.path.join('.', OUTPUT)} is not from this run")
    assert fix(dry_run=True)["notes"] == []


def test_an_input_that_changes_just_before_the_rename_stays(monkeypatch):
    fix(dry_run=True)
    monkeypatch.setattr(os, "fsync", lambda descriptor: RUN.write_text("saved again"))
    failure = xlvalidate.fix(RUN, in_place=True).files[0].failure
    assert "changed while it was repaired" in failure
    assert (RUN.read_text(), os.listdir()) == ("saved again", [RUN.name])


@pytest.mark.parametrize(
    ("own", "earlier", "wanted"),
    [(0o600, None, 0o600), (0o640, 0o666, 0o660), (0o444, None, 0o644), (0o644, 0o600, 0o600)],
)
def test_an_output_is_no_more_readable_than_its_input(own, earlier, wanted):
    RUN.chmod(own)
    if earlier:
        OUTPUT.touch()
        OUTPUT.chmod(earlier)
    mask = os.umask(0o022)
    try:
        fix()
    finally:
        os.umask(mask)
    assert stat.S_IMODE(OUTPUT.stat().st_mode) == wanted
