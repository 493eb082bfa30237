"""The GitHub action and the recipes: linted by actionlint, and their scripts run by bash."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.pipelines.files import BAD, BAD_LINE, GOOD, write
from tests.support import ROOT

ACTION_TEXT = (ROOT / "action.yml").read_text("utf-8")
ACTION = yaml.safe_load(ACTION_TEXT)
STEPS = {step["id"]: step for step in ACTION["runs"]["steps"]}
GUIDE = (ROOT / "docs/ci.md").read_text("utf-8")
RECIPES = [text for text in re.findall(r"(?s)```yaml\n(.*?)```", GUIDE) if "runs-on" in text]
PROGRAM = shutil.which("xlvalidate", path=os.path.dirname(sys.executable))

needs_actionlint = pytest.mark.skipif(not shutil.which("actionlint"), reason="needs actionlint")
needs_bash = pytest.mark.skipif(
    os.name != "posix" or not (shutil.which("bash") and PROGRAM),
    reason="needs bash, and xlvalidate installed",
)


def actionlint(folder, workflow):
    """With the action as a local one, since only then are its inputs known."""
    local = workflow.replace("OWNER/xlvalidate@REVISION", "./")
    write(folder, {"action.yml": ACTION_TEXT, ".github/workflows/a.yml": local, ".git/HEAD": ""})
    result = subprocess.run(["actionlint"], cwd=folder, capture_output=True, text=True)
    return result.returncode, result.stdout + result.stderr


@needs_actionlint
@pytest.mark.parametrize("recipe", RECIPES, ids=range(len(RECIPES)))
def test_actionlint_passes_the_recipes(tmp_path, recipe):
    assert actionlint(tmp_path, recipe) == (0, "")
    assert '"pahts"' in actionlint(tmp_path, recipe.replace("paths:", "pahts:"))[1]


@needs_actionlint
def test_actionlint_passes_the_steps(tmp_path):
    """It does not read an action's steps, so they are made into a workflow."""
    inputs = {name: {"type": "string"} for name in ACTION["inputs"]}
    job = {"runs-on": "ubuntu-latest", "steps": ACTION["runs"]["steps"]}
    workflow = yaml.safe_dump({"on": {"workflow_call": {"inputs": inputs}}, "jobs": {"a": job}})
    assert actionlint(tmp_path, workflow) == (0, "")


def test_no_expression_stands_in_a_script():
    assert [name for name, step in STEPS.items() if "${{" in step.get("run", "")] == []


def test_each_input_is_used_and_documented():
    for name in ACTION["inputs"]:
        assert f"${{{{ inputs.{name} }}}}" in ACTION_TEXT
        assert f"`{name}`" in GUIDE


def test_a_recipe_that_uploads_sarif_works_in_a_private_repository():
    (recipe,) = [yaml.safe_load(text) for text in RECIPES if "upload-sarif" in text]
    wanted = {"actions": "read", "contents": "read", "security-events": "write"}
    assert recipe["jobs"]["validate"]["permissions"] == wanted


def run_step(name, folder, context, **variables):
    """As a runner does: expressions are filled into `env`, and bash runs the script."""
    step = STEPS[name]
    filled = {key: context[value.strip("${} ")] for key, value in step["env"].items()}
    return subprocess.run(
        ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]],
        cwd=folder,
        env={**os.environ, "GITHUB_WORKSPACE": str(folder), **filled, **variables},
        capture_output=True,
        text=True,
    )


def check(folder, given, program=PROGRAM, **variables):
    defaults = {name: each.get("default", "") for name, each in ACTION["inputs"].items()}
    context = {f"inputs.{name}": value for name, value in (defaults | given).items()}
    context["steps.install.outputs.program"] = program
    context["steps.install.outputs.libraries"] = "/python/lib"
    return run_step("check", folder, context, PYTHONPATH=str(ROOT), **variables)


@needs_bash
def test_a_faulty_file_fails_the_step_and_is_annotated(tmp_path):
    write(tmp_path, {"data/bad.mzid": BAD, "good.mzid": GOOD})
    result = check(tmp_path, {}, GITHUB_STEP_SUMMARY=str(summary := tmp_path / "summary"))
    assert result.returncode == 1, result.stderr
    assert summary.read_text().startswith("# 2 files: 1 passed, 1 failed")
    assert f"::error file=data/bad.mzid,line={BAD_LINE}," in result.stdout


@needs_bash
def test_inputs_stay_text(tmp_path):
    names = ["$(touch ran) `touch ran`.mzid", "a b'\"; touch ran.mzid", "--output=*.mzid"]
    write(tmp_path, {**dict.fromkeys(names, GOOD), "unnamed.mzid": BAD})
    given = {"paths": "\n".join(names) + "\n\n", "reports": "json:a $b.json\nhtml:a.html"}
    result = check(tmp_path, given | {"fail-on": "warning"})
    assert result.returncode == 0, result.stderr
    report = json.loads((tmp_path / "a $b.json").read_text())
    assert sorted(file["path"] for file in report["files"]) == sorted(names)
    assert report["settings"]["fail_on"] == "warning"
    assert (tmp_path / "a.html").exists()
    assert not list(tmp_path.glob("ran*"))


@needs_bash
@pytest.mark.slow
def test_the_action_installs_itself(tmp_path):
    folder = write(tmp_path / "data", {"good.mzid": GOOD, "pip.py": "raise SystemExit(9)"})
    result = run_step(
        "install",
        folder,
        {"steps.python.outputs.python-path": sys.executable},
        RUNNER_TEMP=str(tmp_path),
        GITHUB_ACTION_PATH=str(ROOT),
        GITHUB_OUTPUT=str(tmp_path / "output"),
        PIP_RETRIES="0",
        PIP_COMPILE="false",
    )
    if "No matching distribution found" in result.stderr:
        pytest.skip("no package index is reachable")
    assert result.returncode == 0, result.stderr
    program = (tmp_path / "output").read_text().strip().partition("program=")[2]
    assert Path(program).is_relative_to(tmp_path)
    assert check(folder, {}, program).returncode == 0


@needs_bash
def test_both_steps_find_the_library_of_python(tmp_path):
    (python := tmp_path / "x64/bin/python").parent.mkdir(parents=True)
    python.write_text('#!/bin/sh\necho "$LD_LIBRARY_PATH"; exit 3\n')
    python.chmod(0o755)
    context = {"steps.python.outputs.python-path": str(python)}
    output = tmp_path / "output"
    result = run_step("install", tmp_path, context, GITHUB_OUTPUT=str(output), LD_LIBRARY_PATH="/a")
    assert output.read_text() == f"libraries={result.stdout}"
    assert result.stdout == f"{tmp_path}/x64/lib:/a\n"
    assert check(tmp_path, {}, str(python)).stdout == "/python/lib\n"


def test_the_recipes_check_out_large_files():
    for recipe in map(yaml.safe_load, RECIPES):
        assert recipe["jobs"]["validate"]["steps"][0]["with"]["lfs"] is True
