"""The hook, installed and run by the real pre-commit."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest
import yaml

from tests.pipelines.files import BAD, BAD_LINE, GOOD, LIBRARY, write
from tests.repair.helpers import COMPLETE, damaged, without_entry
from tests.support import ROOT
from xlvalidate.files.inputs import endings

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
PRE_COMMIT = (sys.executable, "-m", "pre_commit")


def run(folder, *command, **variables):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("GIT_", "PYTHONPATH"))}
    settings = {
        "GIT_CONFIG_GLOBAL": os.devnull,
        **{f"GIT_{who}_NAME": "Test" for who in ("AUTHOR", "COMMITTER")},
        **{f"GIT_{who}_EMAIL": "test@example.org" for who in ("AUTHOR", "COMMITTER")},
        "PRE_COMMIT_HOME": str(folder.parent / "pre-commit"),
        "PIP_RETRIES": "0",
        "PIP_COMPILE": "false",
    }
    result = subprocess.run(
        command,
        cwd=folder,
        env=kept | settings | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if "No matching distribution found" in result.stdout:
        pytest.skip("pre-commit installs the hook with pip, and no package index is reachable")
    return result


def repository(folder):
    for command in (["init"], ["add", "."]):
        assert run(folder, "git", *command).returncode == 0
    return folder


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The working tree, as a repository with one tagged commit."""
    folder = tmp_path_factory.mktemp("hook")
    for name in ("xlvalidate", "rules", "cv", "fixtures"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, folder)
    run(repository(folder), "git", "commit", "-m", "Release")
    run(folder, "git", "tag", "v0.0.0")
    return folder


def test_the_hook_and_the_workflow_take_the_files_that_a_folder_search_takes():
    hook = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())[0]
    assert hook["files"] in (ROOT / "workflow/Snakefile").read_text()
    assert [end for end in endings() if not re.search(hook["files"], f"a/b{end.upper()}")] == []
    others = ("a.txt", "a.json", "a.xml", "a.mzid.html", "a.mzid/b", "a.mzML.gz")
    assert [name for name in others if re.search(hook["files"], name)] == []


@pytest.mark.slow
def test_try_repo_in_a_fresh_environment(source, tmp_path):
    files = {"good.mzid": GOOD, "bad.mzid": BAD, "a.mzSpecLib.txt": LIBRARY, "notes.txt": ""}
    folder = repository(write(tmp_path / "data", files))
    result = run(folder, *PRE_COMMIT, "try-repo", source, "xlvalidate", "--all-files")
    assert result.returncode == 1
    for said in ("good.mzid: passed", "a.mzSpecLib.txt: passed", f"bad.mzid:{BAD_LINE}"):
        assert said in result.stdout
    assert "notes.txt" not in result.stdout


@pytest.mark.slow
def test_a_bad_commit_is_blocked_and_a_good_one_is_not(source, tmp_path):
    hooks = {"repos": [{"repo": str(source), "rev": "v0.0.0", "hooks": [{"id": "xlvalidate"}]}]}
    files = {".pre-commit-config.yaml": yaml.safe_dump(hooks), "run.mzid": BAD}
    folder = repository(write(tmp_path / "data", files))
    run(folder, *PRE_COMMIT, "install")
    # Borrowing the dependencies saves installing them a second time.
    borrowed = {"PYTHONPATH": sysconfig.get_path("purelib")}
    blocked = run(folder, "git", "commit", "-m", "Add a result", **borrowed)
    assert (blocked.returncode, "run.mzid: failed" in blocked.stdout) == (1, True), blocked.stdout
    assert run(folder, "git", "rev-parse", "HEAD").returncode != 0

    write(folder, {"run.mzid": GOOD})
    assert run(folder, "git", "commit", "-am", "Add a result", **borrowed).returncode == 0


@pytest.mark.slow
def test_the_fix_hook_stops_a_commit_until_its_repair_is_staged(source, tmp_path):
    hooks = {"repos": [{"repo": str(source), "rev": "v0.0.0", "hooks": [{"id": "xlvalidate-fix"}]}]}
    files = {".pre-commit-config.yaml": yaml.safe_dump(hooks), "good.mzid": COMPLETE}
    files["run.mzid"] = damaged(('start="49" end="58"', 'start="49"'))
    folder = repository(write(tmp_path / "data", files))
    run(folder, *PRE_COMMIT, "install")
    borrowed = {"PYTHONPATH": sysconfig.get_path("purelib")}
    stopped = run(folder, "git", "commit", "-m", "Add results", **borrowed)
    assert stopped.returncode == 1
    for said in ("files were modified by this hook", "Set the end of evidence"):
        assert said in stopped.stdout
    assert run(folder, "git", "diff", "--name-only").stdout == "run.mzid\n"
    assert len(without_entry((folder / "run.mzid").read_text("utf-8"))) == len(COMPLETE)

    assert run(folder, "git", "commit", "-am", "Add results", **borrowed).returncode == 0
    assert run(folder, "git", "status", "--porcelain").stdout == ""
