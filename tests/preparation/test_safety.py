"""`prepare` loses nothing, redoes only what changed, and never looks ready too soon."""

import errno
import json
import os
import tracemalloc

import pytest

from tests.preparation.folders import RESULT, SPECTRA, located, said, states, types, written
from xlvalidate import XlvalidateError, prepare
from xlvalidate.preparation import building, copying, run

FILES = {"a.mzid": located("x y.mgf"), "x y.mgf": SPECTRA, "run.raw": "raw"}


def visible(folder):
    return sorted(name for name in os.listdir(folder) if not name.startswith("."))


def fail(error):
    def failing(*given, **keywords):
        raise error

    return failing


def test_a_second_run_redoes_only_what_changed(prepared, tmp_path, monkeypatch):
    inputs = states(written(tmp_path / "in", FILES))
    prepared()
    assert (tmp_path / "out/files/run.raw").samefile(tmp_path / "in/run.raw")
    before = states(tmp_path / "out/files")
    with monkeypatch.context() as patch:
        patch.setattr(copying, "_chunks", fail(AssertionError("It was read again.")))
        patch.setattr(building, "_write_locations", fail(AssertionError("It was made again.")))
        assert prepared().passed
    assert states(tmp_path / "out/files") == before
    assert states(tmp_path / "in") == inputs
    (tmp_path / "in/a.mzid").rename(tmp_path / "in/b.mzid")
    assert list(types(prepared())) == ["b.mzid", "x_y.mgf", "run.raw"]
    assert visible(tmp_path / "out") == [
        "answers.yaml",
        "files",
        "files.tsv",
        "methods.txt",
        "report.html",
    ]


def test_edits_strangers_and_last_copies_are_kept(prepared, tmp_path):
    prepared(FILES)
    out = written(tmp_path / "out", {"files/mine.pdf": "mine", "methods.txt": "My own words."})
    (tmp_path / "in/run.raw").unlink()
    assert "mine.pdf" in said(prepared(), "warnings")
    assert visible(out / "files") == ["a.mzid", "mine.pdf", "x_y.mgf"]
    assert (out / "set-aside/methods.txt").read_text() == "My own words."
    assert (out / "set-aside/run.raw").read_text() == "raw"


def test_a_folder_of_other_files_is_refused(prepared, tmp_path):
    before = states(written(tmp_path / "out", {"thesis.docx": "words"}))
    with pytest.raises(XlvalidateError, match=r"holds thesis\.docx"):
        prepared(FILES)
    assert states(tmp_path / "out") == before


def test_its_own_output_is_no_input(tmp_path):
    written(tmp_path, FILES)
    first = types(prepare(tmp_path, to=tmp_path / "out"))
    assert types(prepare(tmp_path, to=tmp_path / "out")) == first
    assert types(prepare(tmp_path, to=tmp_path / "other")) == first
    with pytest.raises(XlvalidateError, match="lies in the output folder"):
        prepare(tmp_path / "out/files", to=tmp_path / "out")


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
@pytest.mark.parametrize(("module", "name"), [(building, "splice"), (run, "render")])
def test_half_a_run_does_not_look_ready(prepared, tmp_path, monkeypatch, error, module, name):
    prepared({"b.mzid": RESULT, "complete.mgf": f"COM=b\n{SPECTRA}"})
    inputs = states(written(tmp_path / "in", FILES))
    with monkeypatch.context() as patch:
        patch.setattr(module, name, fail(error))
        with pytest.raises((KeyboardInterrupt, XlvalidateError)):
            prepared()
    assert visible(tmp_path / "out") == ["answers.yaml"]
    assert states(tmp_path / "in") == inputs
    assert len(types(prepared())) == 5


def test_a_manifest_cannot_lead_out_of_the_folder(prepared, tmp_path):
    prepared(FILES)
    path = tmp_path / "out/.xlvalidate/manifest.json"
    manifest = json.loads(path.read_text())
    manifest["files"]["../../../in/run.raw"] = manifest["files"]["run.raw"]
    path.write_text(json.dumps(manifest))
    assert prepared().passed
    assert (tmp_path / "in/run.raw").exists()
    path.write_text(json.dumps(manifest | {"manifest_version": 2}))
    with pytest.raises(XlvalidateError, match="another release"):
        prepared()


def test_a_copy_is_one_reading_in_little_memory(tmp_path, monkeypatch):
    (source := tmp_path / "run.raw").write_bytes(bytes(20_000_000))
    monkeypatch.setattr(os, "link", fail(OSError(errno.EXDEV, "Another disk")))
    read = []
    tracemalloc.start()
    copying.transfer(source, tmp_path / "copy", "as it is", read.append)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sum(read) == (tmp_path / "copy").stat().st_size == 20_000_000
    assert peak < 5_000_000
