"""Repairs that rest on evidence: what is enough of it, and what speaks against it."""

import re
from itertools import product

import pytest

from tests.repair.helpers import COMPLETE, damaged, fixed, tree, without_entry
from tests.repair.test_topics import NO_SEQUENCES, ONE_MATCH, TRYPSIN, asked
from tests.repair.test_truth import FASTA, TRUTH, shifted
from tests.support import FIXTURES
from xlvalidate.model.peptide_ends import Flanked, PeptideEnds
from xlvalidate.repair.mzidentml.proteins import Lengths
from xlvalidate.repair.writer.edits import Change, SetAttribute
from xlvalidate.vocabulary import load_vocabulary

NO_GROUPS = re.sub(r"(?s)<ProteinAmbiguityGroup .*</ProteinAmbiguityGroup>", "", COMPLETE)
NOTHING_PASSES = re.sub(r'(stub\d" rank="1" passThreshold=")true', r"\1false", COMPLETE)
OWN_RULE = """
- id: own
  level: SHOULD
  at: SearchDatabase
  parts: {value: "@location", regex: '.*/(?P<base>[^/]+)'}
  pattern: {value: "@location", regex: '[^/]+'}
  message: A local path.
  repair: %s
"""


def test_positions_from_0_move_together_where_the_fasta_has_only_some_proteins(tmp_path):
    truth = re.sub(r"<Seq>\w+</Seq>", "", TRUTH)
    (tmp_path / "part.fasta").write_text(FASTA[: FASTA.index(">P10002")])
    lowered, fasta = shifted(-1, -1)(truth, None), (str(tmp_path / "part.fasta"),)
    file, output = fixed(tmp_path, lowered, fasta=fasta)
    assert (output, file.extra["fix"]["questions"][0]["key"]) == (None, "first-position")
    assert tree(fixed(tmp_path, lowered, suggested=True, fasta=fasta)[1]) == tree(truth.encode())


def test_a_start_of_0_for_every_peptide_is_no_way_of_counting(tmp_path):
    def at_zero(found):
        return f'start="0" end="{int(found[2]) - int(found[1])}" pre="-"'

    text = re.sub(r'start="(\d+)" end="(\d+)" pre="."', at_zero, NO_SEQUENCES)
    file, output = fixed(tmp_path, text, suggested=True)
    assert (output, file.extra["fix"]["questions"]) == (None, [])


def test_copies_of_a_peptide_are_no_evidence_for_an_enzyme_and_every_enzyme_is_a_choice(tmp_path):
    evidence = re.search("<PeptideEvidence .*?/>", ONE_MATCH)[0]
    copies = "".join(evidence.replace('id="', f'id="{n}', 1) for n in range(12))
    text = damaged((f"<EnzymeName> {TRYPSIN} </EnzymeName>", ""), text=ONE_MATCH)
    question = asked(tmp_path, text.replace(evidence, evidence + copies), ignore=("*repeated",))
    assert question["enzyme"]["suggestion"] is None
    assert "MS:1003093 (Lys-N)" in question["enzyme"]["choices"]


def test_only_the_peptides_of_its_own_search_tell_of_an_enzyme(tmp_path):
    nameless = '<Enzyme id="enzyme_ms3" … </Enzyme>', '<Enzyme id="two" missedCleavages="2"/>'
    assert asked(tmp_path, damaged(nameless))["enzyme"]["suggestion"] is None


@pytest.mark.parametrize(
    ("name", "suggestion"),
    [("trypsin", "MS:1001251 (Trypsin)"), ("Asp-N", None), ("Trypsin+ProAlanase", None)],
)
def test_the_name_of_an_enzyme_is_suggested_unless_more_speaks_against(tmp_path, name, suggestion):
    questions = asked(tmp_path, damaged((TRYPSIN, f'<userParam name="{name}"/>')))
    assert questions[f"enzyme/{name}"]["suggestion"] == suggestion


@pytest.mark.parametrize(("value", "suggestion"), [("3", "3"), ("1", None), ("-1", None)])
def test_the_engines_setting_for_missed_cleavages_wins_if_it_fits(tmp_path, value, suggestion):
    setting = f'<userParam name="MaxMissedCleavages" value="{value}"/></AdditionalSearchParams>'
    text = damaged((' missedCleavages="2"', ""), ("</AdditionalSearchParams>", setting))
    assert asked(tmp_path, text)["missed-cleavages/Trypsin"]["suggestion"] == suggestion


def test_a_library_search_has_no_limit_to_suggest(tmp_path):
    setting = '<userParam name="spectral_library" value="a.splib"/></AdditionalSearchParams>'
    text = damaged((' missedCleavages="2"', ""), ("</AdditionalSearchParams>", setting))
    assert asked(tmp_path, text)["missed-cleavages/Trypsin"]["suggestion"] is None


def test_one_peptide_does_not_show_an_unusual_limit(tmp_path):
    text = damaged((' missedCleavages="2"', ""), ("VLNEEGSAFDR</Pep", "VKNEKGKAKDR</Pep"))
    question = asked(tmp_path, text)["missed-cleavages/Trypsin"]
    assert (question["choices"][0], question["suggestion"]) == ("4", None)


def test_where_no_interaction_passes_only_the_author_can_let_all_pass(tmp_path):
    unfiltered = (
        '<ProteinDetectionProtocol id="pdp" analysisSoftware_ref="sw"><Threshold>'
        '<cvParam cvRef="PSI-MS" accession="MS:1001494" name="no threshold"/></Threshold>'
    )
    whole = damaged(('<ProteinDetectionProtocol id="pdp" … </Threshold>', unfiltered))
    text = whole.replace(":true", ":false")
    assert asked(tmp_path, text)["protein-threshold"]["suggestion"] is None
    _, output = fixed(tmp_path, text, {"protein-threshold": "none"})
    assert without_entry(output.decode()) == whole


def test_where_nothing_passes_only_the_author_can_let_all_pass(tmp_path):
    assert asked(tmp_path, NOTHING_PASSES)["threshold"]["suggestion"] is None
    _, output = fixed(tmp_path, NOTHING_PASSES, {"threshold": "none"})
    assert without_entry(output.decode()) == COMPLETE


def test_proteins_pass_too_where_no_threshold_was_applied(tmp_path):
    none = '<cvParam cvRef="PSI-MS" accession="MS:1001494" name="no threshold"/>'
    start = '<ProteinDetectionProtocol id="pdp" analysisSoftware_ref="sw">'
    truth = damaged((f"{start} … </Threshold>", f"{start}<Threshold>{none}</Threshold>"))
    truth = re.sub(r'.*"MS:100(267[67]|334[014])".*\n', "", truth)
    text = re.sub(
        r'(db_P1000\d" passThreshold="|group passes threshold" value=")true', r"\1false", truth
    )
    text = text.replace('proteins" value="2"', 'proteins" value="0"')
    assert asked(tmp_path, text)["protein-threshold"]["suggestion"] is None
    assert tree(fixed(tmp_path, text, {"protein-threshold": "none"})[1]) == tree(truth.encode())


@pytest.mark.parametrize(
    ("value", "is_certain"),
    [("complete.mgf", True), ("SD_1", True), ("other.mgf", False), ("null", False)],
)
def test_the_only_target_must_resemble_the_reference(tmp_path, value, is_certain):
    text = COMPLETE.replace('spectraData_ref="sd"', f'spectraData_ref="{value}"')
    assert fixed(tmp_path, text, suggested=True)[0].passed == is_certain
    _, output = fixed(tmp_path, text, {"reference/spectraData_ref": "yes"})
    assert without_entry(output.decode()) == COMPLETE


@pytest.mark.parametrize("tag", ["SpectrumIdentificationItem", "ProteinDetectionHypothesis"])
def test_a_copy_of_a_match_gets_no_id_of_its_own(tmp_path, tag):
    last = re.findall(f"(?s)<{tag} .*?</{tag}>", COMPLETE)[-1]
    file, output = fixed(tmp_path, COMPLETE.replace(last, last * 2), suggested=True)
    assert output is None
    assert "copy" in file.extra["fix"]["advice"]["id-unique"]


@pytest.mark.parametrize(
    "tag",
    ["cvList", "AnalysisSoftwareList", "SequenceCollection", "AnalysisCollection", "Inputs"],
)
def test_a_doubled_list_settles(tmp_path, tag):
    whole = re.search(f"(?s)<{tag}>.*?</{tag}>", COMPLETE)[0]
    file, output = fixed(tmp_path, COMPLETE.replace(whole, whole * 2).replace(' end="15"', ""))
    assert file.failure is None
    assert "evidence-position-missing" not in file.rules
    assert not file.passed or tree(output) == tree(COMPLETE.encode())


@pytest.mark.parametrize("written", ['accession=""', 'accession="UNIMOD:"', 'accession="null"', ""])
def test_an_exact_name_gives_the_accession_unless_the_mass_is_another(tmp_path, written):
    text = damaged(('accession="UNIMOD:35"', written))
    assert tree(fixed(tmp_path, text)[1]) == tree(COMPLETE.encode())
    assert fixed(tmp_path, damaged(('name="Oxidation"', 'name="Phospho"'), text=text))[1] is None


@pytest.mark.parametrize("left", ["", "<SoftwareName/>"])
def test_a_software_name_comes_from_its_attribute(tmp_path, left):
    file, output = fixed(tmp_path, damaged(("<SoftwareName> … </SoftwareName>", left)))
    assert (file.passed, b'<userParam name="xi"/>' in output) == (True, True)


@pytest.mark.parametrize(
    ("name", "suggestion"), [("Comet 2021.01", "MS:1002251 (Comet)"), ("Comet Wrapper", "as named")]
)
def test_a_program_is_not_the_one_of_its_first_word(tmp_path, name, suggestion):
    generic = '"MS:1002544" name="xi"', '"MS:1001456" name="analysis software"'
    questions = asked(tmp_path, damaged(generic, ('name="xi"', f'name="{name}"')))
    assert questions[f"software/{name}"]["suggestion"] == suggestion


def test_a_count_without_groups_is_asked_about_and_kept(tmp_path):
    text = re.sub(r'.*"MS:1003344".*\n', "", NO_GROUPS)
    assert fixed(tmp_path, text)[1] is None
    file, output = fixed(tmp_path, text, suggested=True)
    assert file.passed
    assert re.findall(rb'"(former )?count of identified proteins" value="(.)', output) == [
        (b"", b"0"),
        (b"former ", b"2"),
    ]


@pytest.mark.parametrize(
    ("term", "leads"),
    [
        ("", False),
        ('<cvParam cvRef="PSI-MS" accession="MS:1001591" name="anchor protein"/>', True),
    ],
)
def test_a_protein_that_the_file_puts_first_leads(tmp_path, term, leads):
    role = '<cvParam cvRef="PSI-MS" accession="MS:1002402" name="non-leading protein"/>'
    _, output = fixed(tmp_path, damaged((role, term)), suggested=True)
    assert (b'"MS:1002402" name' not in output) == leads


def test_a_file_that_still_fails_has_a_next_step_and_is_not_from_us(tmp_path):
    software = "<AnalysisSoftwareList> … </AnalysisSoftwareList>", ""
    text = damaged(software, ('"true"', '"True"'), (' chargeState="2"', " "), text=ONE_MATCH)
    file, output = fixed(tmp_path, text)
    assert (bool(output), file.summary["producer"]) == (True, None)
    assert "explain schema-attribute" in file.extra["fix"]["advice"]["schema-attribute"]


@pytest.mark.parametrize(
    ("repair", "written"),
    [
        ('{set: {"@location": "{$base}"}}', 'location="{name}"'),
        ('{set: {"@location": x, "@name": "{id} {@location} K{2}"}}', "sdb C:/db/{name} K{{2}}"),
        ('{set: {"@location": x}, add: {term: "MS:1001013", value: "{$base}"}}', 'value="{name}"'),
        ('{set: {"@location": "{@version}"}}', None),
        ('{set: {"@location": "x", "@name": "{value}"}}', None),
    ],
)
def test_a_curators_repair_writes_the_fields_of_its_rule_whole(tmp_path, repair, written):
    name = "long  " * 20 + "name.fasta"
    (tmp_path / "own.yaml").write_text(OWN_RULE % repair)
    text = COMPLETE.replace('"complete.fasta"', f'"C:/db/{name}"')
    file, output = fixed(tmp_path, text, rules=(str(tmp_path / "own.yaml"),))
    assert file.failure is None
    assert written.format(name=name) in output.decode() if written else output is None


def test_a_repair_that_does_not_settle_is_left_out(tmp_path, monkeypatch):
    def in_vain(repair):
        for place, rule in repair.broken_rules.items():
            repair.plan.add(place, Change(rule, "Tried."), SetAttribute("name", "tried"))

    monkeypatch.setattr(Lengths, "plan_edits", in_vain)
    truth = damaged(('length="17"', 'length="16"'))
    file, output = fixed(tmp_path, truth.replace(' end="15"', ""))
    assert (tree(output), "protein-length" in file.rules) == (tree(truth.encode()), True)


def test_peak_lists_that_were_given_are_not_asked_for_again(tmp_path):
    text = damaged(('location="complete.mgf"', 'location="elsewhere.raw"'), ("584.261150", "684.2"))
    file, _ = fixed(tmp_path, text, spectra=(str(FIXTURES / "complete.mgf"),))
    assert "No peak list at hand" in file.extra["fix"]["advice"]["peak-list-missing"]


@pytest.mark.parametrize(("before_proline", "enzyme"), [(1, "Trypsin"), (20, "Trypsin/P")])
def test_a_stray_cut_before_proline_does_not_make_another_enzyme(before_proline, enzyme):
    letters = map("".join, product("ADEFGHS", "ADEFGHS", "ADEFGHS", "KR"))
    peptides = [
        Flanked(each, 9, "K", "P" if n < before_proline else "A") for n, each in enumerate(letters)
    ]
    assert PeptideEnds(peptides, load_vocabulary()).enzyme().name == enzyme
