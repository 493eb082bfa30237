"""One run of the real command writes every format, and a parser of its kind reads each back."""

import json
import os
import re
import subprocess
import sys

import jsonschema
import lxml.html
import pytest
from junitparser import JUnitXml

from tests.pipelines.files import BAD, BAD_LINE, GOOD, LIBRARY, RULE, dangling, write
from tests.support import ROOT, SHARED, needs_shared, run_cli
from xlvalidate.reports import FORMATS
from xlvalidate.reports.json_report import SCHEMA

# What XML can carry. A library takes the control characters that it cannot.
PAYLOADS = ["<script>alert(1)</script>", "[/bold]", "x\n::error::forged", "]]>", "a\x9b\u202eb"]
CONTROLS = "\x1b[2J\x07\x08"
ODD_NAME = "::error::<b>&,%0A\n.mzid" if os.name == "posix" else "&,%0A.mzid"
EVERY_FORMAT = [f"--report={format}:out.{format}" for format in FORMATS]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    files = {
        "bad.mzid": BAD,
        "good.mzid": GOOD,
        ODD_NAME: dangling(*PAYLOADS)[0],
        "odd.mzSpecLib.txt": LIBRARY.replace("|library name=", f"|library {CONTROLS}name="),
    }
    folder = write(tmp_path_factory.mktemp("formats"), files)
    write(folder, {"xlvalidate.yaml": "overrides: {paths: good.*, ignore: term-name}"})
    outside_ci = {"GITHUB_WORKSPACE": "", "CI_PROJECT_DIR": ""}
    result = run_cli(*files, "--max-per-rule=0", *EVERY_FORMAT, cwd=folder, env=outside_ci)
    assert result.returncode == 1, result.stderr
    return folder


def read(folder, format):
    return (folder / f"out.{format}").read_text("utf-8")


def test_json(folder):
    report = json.loads(read(folder, "json"))
    jsonschema.validate(report, json.loads(SCHEMA.read_text()))
    bad, good, odd, library = report["files"]
    assert [(each["rule"], each["line"]) for each in bad["findings"]] == [(RULE, BAD_LINE)]
    assert (good["passed"], odd["path"], odd["rules"][RULE]) == (True, ODD_NAME, len(PAYLOADS))
    assert any("[2J" in each["message"] for each in library["findings"])


def test_sarif(folder):
    results = json.loads(read(folder, "sarif"))["runs"][0]["results"]
    place = results[0]["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]["startLine"]) == (
        "bad.mzid",
        BAD_LINE,
    )
    assert [each["ruleId"] for each in results].count(RULE) == 1 + len(PAYLOADS)


@needs_shared
def test_sarif_meets_the_official_schema(folder):
    schema = json.loads((SHARED / "specs/sarif-schema-2.1.0.json").read_text())
    jsonschema.validate(json.loads(read(folder, "sarif")), schema)


def test_junit(folder):
    bad, good, odd, _ = JUnitXml.fromfile(str(folder / "out.junit"))
    assert [(case.name, case.is_passed) for case in bad] == [(RULE, False)]
    assert all(case.is_passed for case in good)
    assert "]]>" in next(case for case in odd if case.name == RULE).result[0].text


def test_github(folder):
    commands = [line for line in read(folder, "github").split("\n") if line.lstrip()[:2] == "::"]
    assert commands[0].startswith(f"::error file=bad.mzid,line={BAD_LINE},")
    assert not any(line.lstrip().startswith("::error::") for line in commands)


def test_gitlab(folder):
    issues = json.loads(read(folder, "gitlab"))
    assert issues[0]["location"] == {"path": "bad.mzid", "lines": {"begin": BAD_LINE}}
    assert len({issue["fingerprint"] for issue in issues}) == len(issues) > len(PAYLOADS)


def test_html(folder):
    page = lxml.html.parse(folder / "out.html").getroot()
    assert (len(page.findall(".//script")), page.findall(".//b")) == (1, [])
    assert all(text in page.text_content() for text in (PAYLOADS[0], "ignored: term-name"))


def test_text(folder):
    shown = read(folder, "text")
    assert f"error  {RULE}  bad.mzid:{BAD_LINE}  [" in shown
    assert "'[/bold]'" in shown
    # A CI runner reads commands from any format that reaches its log.
    assert not any(line.lstrip().startswith("::") for line in shown.split("\n"))


@pytest.mark.parametrize("format", FORMATS)
def test_no_control_character_gets_through(folder, format):
    assert not set(read(folder, format)) & set("\x1b\x07\x08\x9b\u202e")


def test_a_saved_report_renders_the_same(folder):
    again = [f"--report={format}:again.{format}" for format in FORMATS]
    outside_ci = {"GITHUB_WORKSPACE": "", "CI_PROJECT_DIR": ""}
    assert run_cli("report", "out.json", *again, cwd=folder, env=outside_ci).returncode == 1
    for format in set(FORMATS) - {"text", "html", "markdown"}:
        assert (folder / f"again.{format}").read_text("utf-8") == read(folder, format)
    # The links, the recount of decoys and the trial of repairs are not saved.
    findings = re.compile(r'(?s)<article class="rule.*?</article>')
    shown = findings.findall(read(folder, "html"))
    assert shown
    assert findings.findall((folder / "again.html").read_text("utf-8")) == shown


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
@pytest.mark.parametrize("cause", ["No space left on device", "Broken pipe"])
def test_output_that_is_lost_is_status_2_even_for_a_good_file(folder, cause):
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "w") as full, open(writer, "w") as pipe:
        result = subprocess.run(
            [sys.executable, "-m", "xlvalidate", folder / "good.mzid"],
            stdout=pipe if "pipe" in cause else full,
            stderr=subprocess.PIPE,
            cwd=ROOT,
            text=True,
        )
    said = f"xlvalidate: Cannot write to standard output: {cause}.\n"
    assert (result.returncode, result.stderr) == (2, said)
