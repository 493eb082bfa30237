"""The docs say what the program does."""

import re
import shutil

import click
import pytest
import yaml

from tests.examples import edited
from tests.support import ROOT, run_main
from tools.rule_reference import TARGET, reference
from xlvalidate import validate
from xlvalidate.cli import COMMANDS, check
from xlvalidate.core.records import Node
from xlvalidate.engine.check import Check
from xlvalidate.engine.listener import on
from xlvalidate.rulesets import registry

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_rule_reference_is_current():
    assert TARGET.read_text("utf-8") == reference(), "Run: python -m tools.rule_reference"


@pytest.mark.parametrize("page", ["README.md", "docs/reports.md"])
def test_the_first_example_of_a_page_is_real(tmp_path, page):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    example = re.search(r"```console\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)[1]
    run_example(example, tmp_path)


def test_the_walk_through_is_real(tmp_path):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    page = (ROOT / "docs/first-submission.md").read_text()
    blocks = re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL)
    assert [kind for kind, _ in blocks] == ["console", "console", "yaml", "console", "text"]
    for kind, block in blocks:
        if kind == "console":
            run_example(block, tmp_path)
        elif kind == "text":
            methods = (tmp_path / "upload/methods.txt").read_text()
            assert set(block.splitlines()) <= set(methods.splitlines())
        else:
            answers = tmp_path / "upload/answers.yaml"
            for line in block.splitlines():
                answers.write_text(answers.read_text().replace(line.split(":")[0] + ":", line))


def run_example(example, tmp_path):
    steps = example.split("$ xlvalidate ")[1:]
    assert steps
    for step in steps:
        command, *shown = step.splitlines()
        printed = run_main(*command.split(), cwd=tmp_path).stdout
        for line in shown:
            assert re.search(".*".join(map(re.escape, line.split("..."))), printed), line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_the_readme_lists_each_page(page):
    for target in re.findall(r"\]\(([\w./-]+\.md)(?:#[\w-]+)?\)", page.read_text("utf-8")):
        assert (page.parent / target).is_file(), target
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text()


def test_every_command_and_option_of_check_is_described():
    text = (ROOT / "docs/command-line.md").read_text()
    options = [p.opts[0] for p in check.command.params if isinstance(p, click.Option)]
    assert [
        word for word in (*options, *(f"xlvalidate {c}" for c in COMMANDS)) if word not in text
    ] == []


def test_the_worked_check_in_the_architecture_works(tmp_path, monkeypatch):
    text = (ROOT / "docs/architecture.md").read_text()
    code, rule = (re.search(f"```{it}\n(.*?)```", text, re.DOTALL)[1] for it in ("python", "yaml"))
    exec(code, names := {"Check": Check, "Node": Node, "on": on})
    monkeypatch.setattr(registry, "RepeatedCitations", names["RepeatedCitations"], raising=False)
    monkeypatch.setitem(
        registry._HOMES, "repeated-citations", "rulesets.registry:RepeatedCitations"
    )
    (tmp_path / "rule.yaml").write_text(f"rules_version: 1\nrules:\n{rule}")
    examples = yaml.safe_load(rule)[0]["examples"]
    path = edited(tmp_path, (examples["pass"], examples["fail"]))
    assert validate(path, rules=tmp_path / "rule.yaml").files[0].rules["evidence-cited-twice"]
