"""A PSI CV mapping file as a rule set."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.examples import edited
from tests.support import FIXTURES, SHARED, needs_shared, run_main
from xlvalidate import validate
from xlvalidate.errors import XlvalidateError
from xlvalidate.rulesets.cv_mapping import parse_mapping

CLEAN = FIXTURES / "annotated.mzid"
PROTOCOL = "/MzIdentML/AnalysisProtocolCollection/SpectrumIdentificationProtocol"
MAPPING = f"""<?xml version="1.0" encoding="UTF-8"?>
<CvMapping modelName="ours">
  <CvMappingRuleList>
    <CvMappingRule id="Mass_rule" requirementLevel="MUST" cvTermsCombinationLogic="OR"
        cvElementPath="{PROTOCOL}/additionalSearchParams/cvParam/@accession">
      <CvTerm termAccession="MS:1001210" useTerm="false" allowChildren="true" isRepeatable="true"/>
      <CvTerm termAccession="MS:1001118" useTerm="true" allowChildren="false"/>
    </CvMappingRule>
  </CvMappingRuleList>
</CvMapping>
"""
TERMS = {
    "parent": 'accession="MS:1001211" name="parent mass type mono"',
    "fragment": 'accession="MS:1001256" name="fragment mass type mono"',
    "class": 'accession="MS:1001210" name="mass type settings"',
    "ion": 'accession="MS:1001118" name="param: b ion"',
}


def saved(folder, *changes, name="mapping.xml", encoding="utf-8"):
    text = MAPPING
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.mark.parametrize(
    ("change", "terms", "broken"),
    [
        (("OR", "OR"), [], True),
        (("OR", "OR"), ["parent", "fragment", "ion"], False),
        (("OR", "OR"), ["class"], True),
        (('useTerm="false"', 'useTerm="true"'), ["class"], False),
        (('"OR"', '"AND"'), ["parent"], True),
        (('"OR"', '"AND"'), ["parent", "ion"], False),
        (('"OR"', '"XOR"'), ["parent", "ion"], True),
        (('"OR"', '"XOR"'), ["parent", "fragment"], False),
        (('isRepeatable="true"', 'isRepeatable="false"'), ["parent", "fragment"], True),
        (('isRepeatable="true"', 'isRepeatable="false"'), ["parent", "ion"], False),
    ],
)
def test_logic_and_flags(change, terms, broken, tmp_path):
    added = "".join(f'<cvParam cvRef="PSI-MS" {TERMS[term]}/>' for term in terms)
    opening = "<AdditionalSearchParams>"
    path = edited(tmp_path, (opening, opening + added), base=CLEAN.name)
    (file,) = validate(path, profile=str(saved(tmp_path, change))).files
    assert file.rules == ({"Mass_rule": 1} if broken else {})


@pytest.mark.parametrize(("word", "level"), [("SHOULD", "warning"), ("MAY", "info")])
def test_levels(word, level, tmp_path):
    rules = saved(tmp_path, ("MUST", word))
    (file,) = validate(CLEAN, rules=rules, select=["Mass_rule"], min_level="info").files
    assert [(f.level, f.source) for f in file.findings] == [(level, "mapping.xml")]


@pytest.mark.parametrize(
    ("name", "encoding"), [("rules.yaml", "utf-8-sig"), ("RULES", "utf-16"), ("a.XML", "cp1252")]
)
def test_it_is_told_by_content_in_any_encoding(name, encoding, tmp_path):
    rules = saved(tmp_path, ('"ours"', '"é"'), ("\n", "\r\n"), name=name, encoding=encoding)
    assert validate(CLEAN, rules=rules).files[0].rules == {"Mass_rule": 1}


@pytest.mark.parametrize(
    ("change", "line", "words"),
    [
        (("MS:1001118", "MS:9001118"), 7, "has no term MS:9001118"),
        (('useTerm="true"', 'useTerm="false"'), 7, "no term can match"),
        (('useTerm="true"', ""), 7, "has no useTerm"),
        (('useTerm="true"', 'useTerm="maybe"'), 7, "'maybe' is not one of"),
        (('"MUST"', '"MUSS"'), 4, "Did you mean 'MUST'"),
        (('"OR"', '"NOR"'), 4, "'NOR' is not one of"),
        (("additionalSearchParams", "additionalParams"), 4, "Did you mean 'AdditionalSearchP"),
        (("/MzIdentML/", "/mzML/"), 4, "does not start with /MzIdentML"),
        (("@accession", "@name"), 4, "cvParam/@accession"),
        (("Mass_rule", "Mass rule"), 4, "no spaces"),
        (("<CvTerm ", "<Term "), 6, "cannot stand in <CvMappingRule>"),
        (("</CvMappingRule>", ""), 9, "Not valid XML"),
        (("<CvMapping ", "<ruleFilter "), 2, "not a CV mapping file"),
        (("<CvMapping ", '<!DOCTYPE CvMapping [<!ENTITY a "b">]><CvMapping '), 2, "DOCTYPE"),
    ],
)
def test_a_fault_is_refused_with_file_and_line(change, line, words, tmp_path):
    with pytest.raises(XlvalidateError, match=rf"mapping\.xml:{line}: ") as refusal:
        validate(CLEAN, rules=saved(tmp_path, change))
    assert words in str(refusal.value)


def test_exit_statuses(tmp_path):
    assert run_main("check", "--rules", saved(tmp_path), CLEAN).returncode == 1
    refused = run_main("check", "--rules", saved(tmp_path, ('"OR"', '""')), CLEAN)
    assert refused.returncode == 2
    assert "mapping.xml:4: <CvMappingRule> has no cvTermsCombinationLogic" in refused.stderr


@given(st.integers(0, len(MAPPING)), st.integers(0, 40), st.text('<>/"=@: aT&', max_size=4))
def test_a_damaged_file_is_read_or_refused(start, length, filling):
    with contextlib.suppress(XlvalidateError):
        entry = parse_mapping(MAPPING[:start] + filling + MAPPING[start + length :], "m.xml")
        assert [rule["at"][0] for rule in entry.plain()["rules"]] == ["/"]


@needs_shared
@pytest.mark.parametrize("version", ["1.1.0", "1.2.0"])
def test_the_official_files_pass_our_clean_fixtures(version):
    folder = SHARED / "specs" / "mapping"
    for name, fixture in (("miape-msi-rules.", CLEAN), ("mzIdentML-mapping_", "complete.mzid")):
        (file,) = validate(FIXTURES / fixture, rules=folder / f"{name}{version}.xml").files
        assert (file.failure, file.rules) == (None, {})
