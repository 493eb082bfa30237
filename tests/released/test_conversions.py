"""The JSON keys and stored files of `convert` and `prepare`, as 0.3.0 released them."""

import json
import shutil

import pytest

from tests.released.surface import HERE, _keys
from tests.support import FIXTURES, run_main

PEAK_LIST = FIXTURES / "tables/run1.mgf"
RUNS = {
    "convert": (FIXTURES / "tables/plink", "--to", "new.mzid"),
    "prepare": (FIXTURES / "study", "--to", "upload", "--spectra", PEAK_LIST),
}


def keys_of(command, folder):
    printed = run_main(command, *RUNS[command], "--format", "json", cwd=folder).stdout
    return set(_keys(json.loads(printed), f"json {command} "))


@pytest.mark.parametrize("command", RUNS)
def test_no_json_key_is_gone(command, tmp_path):
    released = (HERE / f"{command}-keys-0.3.0.txt").read_text().splitlines()
    assert set(released) - keys_of(command, tmp_path) == set()


def test_a_manifest_of_version_1_says_which_files_are_ours(tmp_path):
    (own := tmp_path / "upload/.xlvalidate").mkdir(parents=True)
    shutil.copy(HERE / "manifest-1.json", own / "manifest.json")
    (files := tmp_path / "upload/files").mkdir()
    (files / "run1.mgf").write_text("from an earlier run")
    assert run_main("prepare", *RUNS["prepare"], cwd=tmp_path).returncode == 0
    assert (files / "run1.mgf").read_bytes() == PEAK_LIST.read_bytes()
