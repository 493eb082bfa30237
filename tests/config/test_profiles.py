import pytest

from tests.config.project import AS_DECLARED, fired, write
from xlvalidate import XlvalidateError, validate
from xlvalidate.reports.wording import choices
from xlvalidate.session.options import Options
from xlvalidate.session.selection import Selection
from xlvalidate.session.validator import Validator


def profile(text, parent=""):
    write("repo/parent.yaml", f"extends: [standard, ../house.yaml]\n{parent}")
    return write("repo/own.yaml", f"extends: parent.yaml\n{text}")


def checked(*texts, **flags):
    return validate("run.mzid", profile=profile(*texts), min_level="info", **flags)


@pytest.mark.parametrize(
    ("own", "parent", "expected"),
    [
        ("", "", AS_DECLARED),
        ("levels: {house-may: error}", "levels: {house-*: off}", {"may": "error"}),
        ("levels: {house-*: info}", "ignore: house-m*", {"should": "info"}),
        ("ignore: [house-m*]", "levels: {house-must: info}", {"should": "warning"}),
        ("cap: {level: warning}", "", AS_DECLARED | {"must": "warning"}),
        ("cap: {level: info, except: house-must}", "", AS_DECLARED | {"should": "info"}),
        ("cap: {level: warning}\nlevels: {house-must: error}", "", AS_DECLARED),
    ],
)
def test_a_profile_changes_what_it_inherits(own, parent, expected):
    assert fired(checked(own, parent).files[0]) == expected


def test_a_cap_spares_the_profiles_own_rules_and_is_reported():
    own = "cap: {level: info}\nrules: [{id: house-new, level: MUST, at: MzIdentML, forbid: '@id'}]"
    report = checked(own, "ignore: house-may")
    assert fired(report.files[0]) == {"must": "info", "should": "info", "new": "error"}
    assert choices(report.settings) == [
        "Profile: repo/own.yaml",
        "Ignored: house-may",
        "Inherited rules capped at: info",
    ]


def test_no_profile_passes_a_file_that_cannot_be_read():
    write("run.mzid", "<MzIdentML")
    assert not checked("cap: {level: info}\nignore: '*'").passed


def test_tolerances_are_laid_over_each_other_by_number():
    path = profile("tolerances: {house-must: {da: 2}}", "tolerances: {house-must: {ppm: 5, da: 3}}")
    validator = Validator(Options(path))
    rules, _ = Selection(validator.rule_set(), validator.options).for_release("1.3")
    assert [rule.settings for rule in rules if rule.id == "house-must"] == [{"ppm": 5, "da": 2}]


def test_a_rule_that_is_declared_again_is_reported():
    report = checked("rules: [{id: house-must, level: MAY, at: MzIdentML, forbid: '@id'}]")
    assert report.passed
    assert "Replaced rules: house-must" in choices(report.settings)


def test_two_ways_to_one_parent_are_no_cycle():
    write("both.yaml", f"extends: [{profile('ignore: house-may')}, repo/parent.yaml]")
    report = validate("run.mzid", profile="both.yaml", min_level="info")
    assert fired(report.files[0]) == {"must": "error", "should": "warning"}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("extends: own.yaml", "extends itself"),
        ("extends: other.yaml", "extends itself"),
        ("extends: standrd", "own.yaml:1: There is no profile 'standrd'. Did you mean 'standard'"),
        ("extends: absent.yaml", "Cannot read absent.yaml"),
        ("ignore: schema-value", "has no rules. Give it `extends: standard`"),
        ("extends: standard\nlevel: {}", "own.yaml:2: Unknown key 'level'. Did you mean 'levels'"),
        ("extends: standard\nignore: schema-valeu", "own.yaml:2: .* Did you mean 'schema-value'"),
        ("extends: standard\ncap: {level: info, except: x}", "own.yaml:2: There is no rule 'x'"),
        ("extends: standard\ncap: warning", "own.yaml:2: Expected a mapping"),
    ],
)
def test_a_faulty_profile_is_refused(text, said):
    write("other.yaml", "extends: own.yaml")
    with pytest.raises(XlvalidateError, match=said):
        validate("run.mzid", profile=write("own.yaml", text))
