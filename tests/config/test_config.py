import json
import os
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.config.project import AS_DECLARED, fired, write
from tests.support import ROOT, run_main
from xlvalidate import XlvalidateError, validate
from xlvalidate.files.globs import Globs
from xlvalidate.reports import render
from xlvalidate.reports.merge import merge
from xlvalidate.reports.saved import read_report
from xlvalidate.reports.wording import choices
from xlvalidate.session.config import CONFIG_KEYS, configured, find_config
from xlvalidate.session.jobs import check_files
from xlvalidate.session.validator import Validator

HOUSE = "rules: house.yaml\nmin-level: info\n"


def checked(config, path="run.mzid", **flags):
    return validate(path, config=write("xlvalidate.yaml", HOUSE + config), **flags)


def test_the_nearest_config_is_found_upwards(monkeypatch):
    write("xlvalidate.yaml", "")
    write("pyproject.toml", "[tool.xlvalidate]")
    monkeypatch.chdir("old/deep")
    assert find_config() == os.path.join("..", "..", "xlvalidate.yaml")
    for not_ours in ('[project]\ndependencies = ["xlvalidate"]', "[broken xlvalidate", "tool = 1"):
        write("../pyproject.toml", not_ours)
        assert find_config().endswith("xlvalidate.yaml")
    for ours in ('[tool]\nxlvalidate.fail-on = "never"', "[tool.xlvalidate]\nbroken"):
        write("../pyproject.toml", ours)
        assert find_config() == os.path.join("..", "pyproject.toml")


def test_the_command_uses_it_from_a_subfolder_and_says_so():
    write("pyproject.toml", '[tool.xlvalidate]\nrules = ["house.yaml"]\nignore = ["house-may"]')
    result = run_main("run.mzid", cwd="old")
    assert result.returncode == 1
    assert "Config: ../pyproject.toml\nAdded rules: ../house.yaml\nIgnored: house-may\n" in (
        result.stdout.replace(os.sep, "/")
    )
    assert run_main("run.mzid", "--no-config").returncode == 0
    assert run_main("run.mzid", "--config", write("lax.yaml", "# nothing yet")).returncode == 0
    assert "not both" in run_main("run.mzid", "--no-config", "--config=lax.yaml").stderr


def test_python_uses_no_config_unless_it_is_named():
    assert not checked("").passed
    assert validate("run.mzid").passed


def test_yaml_and_toml_agree_in_any_encoding():
    wanted = checked("fail_on: Never\nmax-per-rule: 0\nlevels: {house-may: off}").to_dict()
    toml = 'rules="house.yaml"\nmin_level="info"\nfail-on="never"\nlevels={house-may="off"}\n'
    Path("own.toml").write_bytes(f"# café\n{toml}".replace("\n", "\r\n").encode("utf-16"))
    wanted["settings"]["config"] = "own.toml"
    assert validate("run.mzid", config="own.toml").to_dict() == wanted


@pytest.mark.parametrize(
    ("config", "flags", "expected"),
    [
        ("ignore:", {}, AS_DECLARED),
        ("ignore: house-must, HOUSE-MAY", {}, {"should": "warning"}),
        ("ignore: house-must", {"ignore": "house-may"}, {"should": "warning"}),
        ("ignore: house-must", {"select": "house-must"}, {"must": "error"}),
        ("select: house-m*", {}, {"must": "error", "may": "info"}),
        ("select: house-m*", {"select": "house-should"}, {"should": "warning"}),
        ("select: [house-must, house-may]\nignore: house-may", {}, {"must": "error"}),
        ("select: house-must\nlevels: {house-may: error}", {}, {"must": "error"}),
        ("levels: {house-may: MUST, house-*: off}", {}, {"may": "error"}),
        ("levels: {house-may: error}", {"levels": {"house-may": "info"}}, AS_DECLARED),
        ("overrides: [{paths: '*', ignore: house-*}]", {"select": "house-may"}, {"may": "info"}),
    ],
)
def test_later_choices_win(config, flags, expected):
    assert fired(checked(config, **flags).files[0]) == expected


def test_a_flag_wins_even_when_it_repeats_the_default():
    config = "fail-on: never\noverrides: [{paths: '*', fail-on: never}]"
    assert checked(config).passed
    assert not checked(config, fail_on="error").passed
    assert checked("ignore: house-must", select="house-must").settings.ignored == []


OVERRIDES = """
tolerances: {house-must: {ppm: 20}}
overrides:
  - {paths: old/, levels: {house-must: warning}, tolerances: {house-must: {da: 0.5}}}
  - {paths: ["**/b.mzid"], ignore: [house-must], fail-on: info}
  - {paths: absent, ignore: "house-*"}
"""


@pytest.mark.parametrize("jobs", [1, 2])
def test_overrides_hold_for_their_paths_in_order(jobs, monkeypatch):
    monkeypatch.setattr("xlvalidate.session.workload.WORTH_A_PROCESS", 0)
    report = checked(OVERRIDES, ".", jobs=jobs)
    verdicts = [(fired(file).get("must"), file.passed) for file in report.files]
    assert verdicts == [("error", False), ("warning", True), (None, False)]
    assert choices(report.settings)[2:] == [
        "Tolerances: house-must ppm 20",
        "For old/ (2 files): re-leveled: house-must to warning; tolerances: house-must da 0.5",
        "For **/b.mzid (1 file): fails on: info; ignored: house-must",
    ]
    assert '<failure type="info"' in render(report, "junit")


def test_saved_reports_keep_their_overrides_when_merged():
    paths = ["old/run.mzid", "old/deep/b.mzid"]
    saved = [
        read_report(write("a.json", render(checked(OVERRIDES, path), "json"))) for path in paths
    ]
    assert merge(saved).settings == checked(OVERRIDES, paths).settings


def test_an_override_can_change_the_profile():
    write("strict.yaml", "extends: [standard, house.yaml]")
    config = write("c.yaml", "ignore: house-should\noverrides: {paths: old, profile: strict.yaml}")
    report = validate(["run.mzid", "old/run.mzid"], config=config)
    assert list(map(fired, report.files)) == [{}, {"must": "error"}]
    assert validate("old/run.mzid", config=config, profile="standard").passed


def test_exclude_thins_a_search_and_is_reported():
    report = checked("exclude: old", [".", "old/run.mzid"])
    assert [file.path for file in report.files] == [os.path.join(".", "run.mzid"), "old/run.mzid"]
    assert "Excluded: 2 files" in choices(report.settings)
    with pytest.raises(XlvalidateError, match="the config excludes it all"):
        checked("exclude: old", "old")


@pytest.mark.parametrize(
    ("pattern", "held"),
    [
        ("run.mzid", "run.mzid old/run.mzid ../run.mzid"),
        ("./run.mzid", "run.mzid"),
        ("old/*.mzid", "old/run.mzid"),
        ("old\\*.mzid", "old/run.mzid"),
        ("old/**/*.mzid", "old/run.mzid old/deep/b.mzid"),
        ("deep/", "old/deep/b.mzid"),
        ("../*.mzid", "../run.mzid"),
        (".", "run.mzid old/run.mzid old/deep/b.mzid"),
        ("ol", ""),
        ("*1*", ""),
    ],
)
def test_path_patterns(pattern, held, project):
    folder = project / "data[1]"
    paths = ["run.mzid", "old/run.mzid", "old/deep/b.mzid", "../run.mzid"]
    globs = Globs((pattern,), str(folder))
    assert [path for path in paths if globs.holds(str(folder / path))] == held.split()
    assert not globs.holds("-")


def test_an_audit_takes_what_concerns_it():
    config = HOUSE + "select: house-must\nbaseline: absent.json\nignore: [house-may, mods-missed]"
    options = configured(write("c.yaml", config), audit="mods")
    settings = Validator(options).settings([])
    assert (settings.selected, settings.ignored) == ([], ["house-may", "mods-missed"])
    assert fired(check_files(["run.mzid"], options).files[0]) == {}


def test_the_listings_see_its_rules_and_vocabularies():
    write("lab.obo", "format-version: 1.2\nontology: lab\n\n[Term]\nid: LAB:1\nname: our score\n")
    write("xlvalidate.yaml", HOUSE + "cv: lab.obo\nbaseline: absent.json")
    listed = json.loads(run_main("rules", "--format=json", cwd="old").stdout)
    assert "house-must" in [rule["id"] for rule in listed]
    assert "ppm: 10" in run_main("explain", "house-must").stdout
    assert "our score" in run_main("cv", "show", "LAB:1").stdout
    assert run_main("cv", "--no-config", "show", "LAB:1").returncode == 2


def test_a_report_never_replaces_the_config():
    result = run_main("run.mzid", "-o", write("xlvalidate.yaml", HOUSE))
    assert (result.returncode, Path("xlvalidate.yaml").read_text()) == (2, HOUSE)


@pytest.mark.parametrize(
    ("config", "said"),
    [
        ("ignroe: []", ":3: Unknown key 'ignroe'. Did you mean 'ignore'?"),
        ("ignore:\n- house-may\n- house-mst", ":5: There is no rule 'house-mst'. Did you mean"),
        ("select: nothing-*", ":3: There is no rule 'nothing-*'."),
        ("select: mods-missed", ":3: 'mods-missed' is not a rule of this profile."),
        ("levels: {house-may: warn}", "Did you mean 'warning'?"),
        ("levels: [house-may]", ":3: Expected a mapping"),
        ("ignore: FILE-malformed", "is fixed"),
        ("tolerances: {house-may: {ppm: 1}}", "has no tolerances"),
        ("tolerances: {house-must: {pm: 1}}", "Did you mean 'ppm'?"),
        ("tolerances: {house-must: {ppm: -1}}", "cannot be negative"),
        ("tolerances: {house-must: {ppm: nan}}", "not a number"),
        ("profile: standrd", ":3: There is no profile 'standrd'. Did you mean 'standard'?"),
        ("cv: absent.obo", ":3: There is no absent.obo"),
        ("min_level: error", ":3: The key 'min_level' is given twice."),
        ("jobs: 0", "jobs starts at 1"),
        ("novel: 1\nconfig-version: 2", ":4: This release reads config_version 1."),
        ("overrides: [{ignore: house-may}]", "needs `paths`"),
        ("overrides: [{paths: '!old'}]", "cannot be negated"),
        ("overrides: [{path: old}]", "Did you mean 'paths'?"),
        ("overrides:\n- paths: absent\n  ignore: house-mst", ":5: There is no rule 'house-mst'"),
        ("overrides: [{files: old}]", "Did you mean 'paths'?"),
        ("vocabularies: a.obo", "Did you mean 'cv'?"),
        ("ignore: [", "Not valid YAML"),
        ("fail-on:\xa0never\njobs: 1", "Line 3 has a no-break space"),
    ],
)
def test_a_fault_is_refused_at_its_line(config, said):
    with pytest.raises(XlvalidateError, match=f"^xlvalidate.yaml.*{re.escape(said)}"):
        checked(config)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("[tool.xlvalidate]\nfailon = 'info'", r"\[tool.xlvalidate\]: Unknown key.*'fail_on'"),
        ("[tool.xlvalidate]\nprofile = pride", "Not valid TOML.*line 2"),
        ("[tool.xlvalidate.rules]\nid-unique = 'off'", "use `levels`"),
        ("[tool.ruff]", r"has no \[tool.xlvalidate\]"),
        ("a = " + "[" * 5000, "nested"),
    ],
    ids=range(5),
)
def test_a_fault_in_toml_is_refused(content, said):
    with pytest.raises(XlvalidateError, match=f"^pyproject.toml.*{said}"):
        validate("run.mzid", config=write("pyproject.toml", content))


WORDS = st.sampled_from(
    [*CONFIG_KEYS, "paths", "house-must", "*", "[", "info", "", "1", "\0", "~x"]
)
VALUES = st.recursive(
    WORDS, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(WORDS, inner, max_size=2)
)


def test_any_config_is_used_or_refused():
    @given(st.sampled_from(CONFIG_KEYS), VALUES)
    def attempt(key, value):
        try:
            validator = Validator(configured(write("c.yaml", json.dumps({key: value}))))
        except XlvalidateError as error:
            assert str(error).startswith(("c.yaml", "Cannot read"))
        else:
            assert validator.settings(["run.mzid"]).config == "c.yaml"

    attempt()


def test_a_tolerance_changes_a_built_in_check():
    text = re.sub(
        r'calculatedMassToCharge="(\d+)', lambda m: f"{m[0]}0", Path("run.mzid").read_text()
    )
    write("run.mzid", text)
    assert "calculated-mz" in checked("").files[0].rules
    assert (
        "calculated-mz" not in checked("tolerances: {calculated-mz: {daltons: 1e6}}").files[0].rules
    )


def test_the_documented_examples_work():
    text = (ROOT / "docs/configuration.md").read_text("utf-8")
    in_yaml, in_toml, profile = re.findall(r"```(?:yaml|toml)\n(.*?)```", text, re.DOTALL)
    for given_as in (
        {"config": write("a.yaml", in_yaml)},
        {"config": write("pyproject.toml", in_toml)},
        {"profile": write("archive.yaml", profile)},
    ):
        report = validate("run.mzid", **given_as)
        assert (report.passed, report.settings.releveled) == (True, {"term-obsolete": "error"})
