"""The contract of `check`, `rules` and `explain`."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

import xlvalidate
from tests.examples import edited
from tests.support import FIXTURES, ROOT, run_cli, run_main
from xlvalidate.engine.run import Run

GOOD = FIXTURES / "complete.mzid"
CHARGE = ('id="i_x1_a" chargeState="4"', 'id="i_x1_a" chargeState="3"')
VERDICT = (
    'peptide_ref="nc2" rank="1" passThreshold="true"',
    'peptide_ref="nc2" rank="1" passThreshold="false"',
)


def report(*args, run=run_main, **options):
    result = run(*args, "--format", "json", **options)
    return result.returncode, json.loads(result.stdout)


@pytest.mark.parametrize(
    ("edit", "flags", "status"),
    [
        (CHARGE, [], 1),
        (CHARGE, ["--fail-on", "never"], 0),
        (CHARGE, ["--ignore", "id-unique,crosslink-pair-*"], 0),
        (CHARGE, ["--select", "id-unique"], 0),
        (VERDICT, [], 0),
        (VERDICT, ["--fail-on", "warning", "--min-level", "error"], 1),
    ],
)
def test_exit_status(tmp_path, edit, flags, status):
    code, content = report("check", edited(tmp_path, edit), *flags)
    assert (code, content["passed"]) == (status, status == 0)
    assert status == 0 or content["files"][0]["findings"], "what fails a file is shown"


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["absent.mzid"], "Cannot read absent.mzid: No such file"),
        (["."], "No input found"),
        ([GOOD, "--select", "id-uniqe"], "Did you mean 'id-unique'?"),
        ([GOOD, "--ignore", "file-malformed"], "never passes"),
        ([GOOD, "--profile", "standrd"], "Did you mean 'standard'?"),
        ([GOOD, "--rules", "absent.yaml"], "Cannot read absent.yaml"),
        ([GOOD, "--output", GOOD], "it is an input"),
        ([GOOD, "--jobs", "0"], "--jobs"),
        (["explain", "id-uniqe"], "Did you mean 'id-unique'?"),
    ],
)
def test_what_the_tool_cannot_do_is_exit_2_with_a_message(tmp_path, args, words):
    result = run_main(*args, cwd=tmp_path)
    assert result.returncode == 2
    assert words in result.stderr
    assert "Traceback" not in result.stderr


def test_folders_are_searched_in_order_and_one_bad_file_stops_no_other(tmp_path):
    (tmp_path / "in/sub").mkdir(parents=True)
    shutil.copy(GOOD, tmp_path / "in/b.mzID")
    shutil.copy(edited(tmp_path, CHARGE), tmp_path / "in/sub/c.mzid")
    for name in ("a.mzid.gz", "notes.txt", "._b.mzID"):
        (tmp_path / "in" / name).write_text("")
    args = ["absent.mzid", "in", "in/b.mzID"]
    code, content = report(*args, cwd=tmp_path)
    verdicts = [(file["path"].replace(os.sep, "/"), file["passed"]) for file in content["files"]]
    assert code == 2
    assert verdicts == [
        ("absent.mzid", False),
        ("in/a.mzid.gz", False),
        ("in/b.mzID", True),
        ("in/sub/c.mzid", False),
    ]
    assert report(
        *args, "--jobs", "3", run=run_cli, cwd=tmp_path, spread=True, env={"PYTHONHASHSEED": "7"}
    ) == (
        code,
        content,
    )


def test_python_gives_the_same_report(tmp_path):
    path = edited(tmp_path, CHARGE, VERDICT)
    result = xlvalidate.validate(path, min_level="info")
    assert result.to_dict() == report(path, "--min-level", "info")[1]
    assert (result.passed, result.findings[0].rule) == (False, "crosslink-pair-charge")
    with pytest.raises(xlvalidate.XlvalidateError, match="absent"):
        xlvalidate.validate(tmp_path / "absent")


def test_an_internal_error_is_no_pass_and_is_not_blamed_on_the_file(monkeypatch):
    monkeypatch.delenv("XLVALIDATE_DEBUG", raising=False)
    monkeypatch.setattr(Run, "read", lambda *args: 1 / 0)
    result = xlvalidate.validate(GOOD, fail_on="never")
    assert (result.exit_status, result.passed, result.findings) == (2, False, [])
    assert "not a fault of your file" in result.files[0].failure


def test_rules_and_explain():
    assert "crosslink-pair-charge" in run_main("rules").stdout
    listed = {rule["id"]: rule for rule in json.loads(run_main("rules", "--format", "json").stdout)}
    assert listed["crosslink-pair-charge"]["level"] == "error"
    page = run_main("explain", "crosslink-pair-charge").stdout
    for words in ("warning in 1.1; error in 1.2, 1.3", "section 3.4.1", 'chargeState="3"'):
        assert words in page


def test_a_small_file_imports_nothing_heavy():
    xlvalidate.validate(GOOD)
    imported = run_cli(GOOD, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.split()
    assert "lxml.etree" in imported
    assert not {"numpy", "pronto", "pyteomics", "psims", "jinja2", "socket"}.intersection(imported)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs named pipes and process groups")
def test_ctrl_c_stops_every_job(tmp_path):
    pipes = [tmp_path / name for name in ("a.mzid", "b.mzid")]
    for pipe in pipes:
        os.mkfifo(pipe)
    command = [sys.executable, "-m", "xlvalidate", *pipes, "--jobs", "2"]
    # A suite that was started in the background ignores SIGINT, and its children would too.
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        # Opening returns once a job reads, and that job then waits for data.
        with pipes[0].open("wb"), pipes[1].open("wb"):
            time.sleep(0.1)
            os.killpg(run.pid, signal.SIGINT)
            errors = run.communicate(timeout=60)[1]
        assert (run.returncode, b"Traceback" in errors) == (130, False)
    with pytest.raises(ProcessLookupError):
        os.killpg(run.pid, 0)


@pytest.mark.parametrize("command", [["fdr"], ["mods", "--spectra", FIXTURES / "complete.mgf"]])
def test_an_audit_of_a_folder_passes_over_libraries(tmp_path, command):
    shutil.copy(GOOD, tmp_path)
    shutil.copy(FIXTURES / "mzspeclib" / "complete.mzSpecLib.txt", tmp_path)
    code, content = report(*command, ".", cwd=tmp_path)
    assert (code, [file["format"] for file in content["files"]]) == (0, ["mzIdentML"])


def test_a_mistyped_command_is_named_and_stops_no_file():
    result = run_main("chek", GOOD)
    assert result.returncode == 2
    assert "Did you mean 'check'?" in result.stderr
    assert "complete.mzid: passed" in result.stdout


def test_text_in_a_file_named_for_another_format_is_pointed_out(tmp_path):
    assert "--format html?" in run_main(GOOD, "--output", tmp_path / "report.html").stderr


def test_a_file_of_one_line_is_shown_with_columns(tmp_path):
    path = edited(tmp_path, CHARGE)
    path.write_text(text := path.read_text().replace("\n", ""))
    column = text.index('<SpectrumIdentificationItem id="i_x1_a"') + 1
    assert f"{path}:1:{column} " in run_main(path).stdout


@pytest.mark.parametrize(
    ("accession", "producer"),
    [("MS:1000752", "OpenMS"), ("MS:1002239", "mzidLib"), ("MS:1001207", "xi")],
)
def test_a_toolkit_that_wrote_the_file_is_its_producer(tmp_path, accession, producer):
    term = f'<cvParam cvRef="PSI-MS" accession="{accession}" name="tool"/>'
    tool = f'<AnalysisSoftware id="tool"><SoftwareName>{term}</SoftwareName></AnalysisSoftware>'
    path = edited(tmp_path, ("</AnalysisSoftwareList>", f"{tool}</AnalysisSoftwareList>"))
    assert xlvalidate.validate(path).files[0].summary["producer"] == producer


def test_validate_takes_none_as_unset():
    assert xlvalidate.validate(GOOD, rules=None, select=None, spectra=None).passed
