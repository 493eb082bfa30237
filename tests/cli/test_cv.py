import pytest

from tests.support import run_cli, run_main
from tests.vocabulary.samples import LAB, stanza
from xlvalidate.vocabulary import load_vocabulary


def rows(*args, **options):
    run = (run_cli if "env" in options else run_main)("cv", *args, **options)
    assert run.returncode == 0, run.stderr
    return [" ".join(line.split()) for line in run.stdout.splitlines()]


def test_the_list():
    cv = load_vocabulary().loaded["MS"]
    assert rows()[1] == f"PSI-MS MS {cv['version']} {cv['terms']:,} built in"


@pytest.mark.parametrize("words", ["MS:1002509", "ms_1002509", "cross-link donor"])
def test_show_takes_an_accession_or_a_name(words):
    assert rows("show", *words.split())[0] == "MS:1002509 crosslink donor"


def test_show_gives_masses_and_errata():
    assert {"Crosslinker yes", "Derivatives A 54.010565 Da"} <= {*rows("show", "UNIMOD:1842")}
    assert rows("show", "MS:1003344")[-1].startswith("Errata The pattern MS:1003345 is corrected.")


def test_search():
    assert rows("search", "donor", "crosslink")[1] == "MS:1002509 crosslink donor"
    run = run_main("cv", "search", "FDR", "--limit", "2")
    assert len(run.stdout.splitlines()) == 3
    assert "--limit 0 shows all" in run.stderr
    run = run_main("cv", "search", "zzzzz")
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "No term matches 'zzzzz'.\n")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("show MS:9999999", "There is no term MS:9999999 in PSI-MS 4."),
        ("show BTO:0000089", "No vocabulary BTO is loaded."),
        ("show zzzzz", "Try `cv search`."),
        ("--cv absent.obo", "absent.obo: No such file"),
        ("--cv faulty.obo", "faulty.obo: line 3: expected `tag: value`"),
        ("--cv faulty.obo reset", "--cv has no effect"),
    ],
)
def test_what_cannot_be_done_is_said(tmp_path, args, message):
    (tmp_path / "faulty.obo").write_text(stanza("LAB:1", "oops"))
    run = run_main("cv", *args.split(), cwd=tmp_path)
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr


def test_cv_stands_before_or_after_the_subcommand(tmp_path):
    path = tmp_path / "lab.obo"
    path.write_text(LAB, encoding="utf-8")
    assert rows("--cv", path)[-1] == "LAB LAB 1.0 1 lab.obo"
    assert "Better higher" in rows("--cv", path, "show", "LAB:1")
    found = rows("search", "our own score in µ", "--cv", path, env={"PYTHONIOENCODING": "ascii"})
    assert found[1] == r"LAB:1 M\xfcller score"


def test_text_from_a_file_stays_text(tmp_path):
    text = "[/bold]\x1b[2J\u202e\\n::error::x"
    lines = [f"name: {text}", f'def: "::error::{text}" []', f'synonym: "a{text}" EXACT []']
    path = tmp_path / "lab.obo"
    path.write_text(f"data-version: {text}\n{stanza('LAB:1', *lines)}", encoding="utf-8")
    for args, color in [("", "0"), ("search bold", "0"), ("show LAB:1", "0"), ("show LAB:1", "1")]:
        shown = rows("--cv", path, *args.split(), env={"FORCE_COLOR": color})
        assert any(r"[/bold]\x1b[2J\u202e" in row for row in shown)
        assert not any("\x1b[2J" in row or row.startswith("::") for row in shown)
