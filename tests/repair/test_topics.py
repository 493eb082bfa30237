"""What each question offers as evidence, and the repairs whose examples cannot show enough."""

import re

import pytest

from tests.repair.helpers import COMPLETE, damaged, fixed, tree
from tests.support import FIXTURES

EXPORT = (FIXTURES / "export.mzid").read_text("utf-8")
ONE_MATCH = (FIXTURES / "one-match.mzid").read_text("utf-8")
NO_SEQUENCES = re.sub(r"<Seq>\w+</Seq>", "", COMPLETE)
TRYPSIN = '<cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>'
BS3 = '<cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>'


def asked(folder, text, **options):
    file, _ = fixed(folder, text, **options)
    return {question["key"]: question for question in file.extra["fix"]["questions"]}


def test_missed_cleavages_are_at_least_those_of_a_peptide(tmp_path):
    question = asked(tmp_path, EXPORT)["missed-cleavages/Trypsin"]
    sequences = re.findall(r"<PeptideSequence>(\w+)", EXPORT)
    most = max(len(re.findall("[KR][^P]", sequence)) for sequence in sequences)
    assert (question["suggestion"], question["choices"][0]) == (str(most), str(most))


def test_an_enzyme_is_suggested_by_the_ends_of_enough_peptides(tmp_path):
    nameless = (f"<EnzymeName> {TRYPSIN} </EnzymeName>", "")
    question = asked(tmp_path, damaged(nameless))["enzyme"]
    assert question["suggestion"] == "MS:1001251 (Trypsin)"
    assert "ends of peptides" in question["evidence"]
    assert asked(tmp_path, damaged(nameless, text=ONE_MATCH))["enzyme"]["suggestion"] is None


def test_a_score_that_parts_the_verdicts_is_offered_as_the_threshold(tmp_path):
    score = '<cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="{}"/>'
    item = re.search(r"(?s)<SpectrumIdentificationItem .*?/>", ONE_MATCH)[0]
    other = item.replace('id="', 'id="second_').replace('"true"', '"false"')
    both = f"{item}{score.format(40)}</SpectrumIdentificationItem>{other}{score.format(9)}"
    none = '<cvParam cvRef="PSI-MS" accession="MS:1001494" name="no threshold"/>'
    threshold = ("<Threshold> … </Threshold>", f"<Threshold>{none}</Threshold>")
    question = asked(tmp_path, damaged((item, both), threshold, text=ONE_MATCH))["threshold"]
    assert question["suggestion"] == "not stated"
    assert "MS:1002545 (xi:score) = 40.0" in question["choices"]


def test_positions_from_0_are_all_raised_on_an_answer(tmp_path):
    sound = damaged(('start="5" end="15" pre="R"', 'start="1" end="11" pre="-"'), text=NO_SEQUENCES)
    lowered = re.sub(r' (start|end)="(\d+)"', lambda m: f' {m[1]}="{int(m[2]) - 1}"', sound)
    assert asked(tmp_path, lowered)["first-position"]["suggestion"] == "0"
    assert fixed(tmp_path, lowered, {"first-position": "1"})[1] is None
    assert tree(fixed(tmp_path, lowered, {"first-position": "0"})[1]) == tree(sound.encode())


def test_the_fasta_places_peptides_and_is_asked_for(tmp_path):
    placeless = damaged((' start="49" end="58"', " "), text=NO_SEQUENCES)
    file, output = fixed(tmp_path, placeless)
    assert output is None
    assert "--fasta" in file.extra["fix"]["advice"]["evidence-position-missing"]
    _, output = fixed(tmp_path, placeless, fasta=(str(FIXTURES / "complete.fasta"),))
    assert tree(output) == tree(NO_SEQUENCES.encode())


def test_of_two_reagents_with_one_mass_it_asks_and_refuses_a_third(tmp_path):
    dss = '<cvParam cvRef="XLMOD" accession="XLMOD:02001" name="DSS"/>'
    donor = '<cvParam cvRef="PSI-MS" accession="MS:1002509" name="crosslink donor" value="9"/>'
    second = f'<SearchModification fixedMod="false" massDelta="138.06808" residues="K">{dss}{donor}'
    text = damaged(
        (BS3, ""),
        ('<cvParam cvRef="PSI-MS" accession="MS:1003393" … value="BS3_d"/>', ""),
        ("</ModificationParams>", f"{second}</SearchModification></ModificationParams>"),
    )
    question = asked(tmp_path, text)["reagent/138.07 Da"]
    assert (len(question["choices"]), question["suggestion"]) == (3, None)
    assert fixed(tmp_path, text, {"reagent": "DSS"})[0].passed
    file, output = fixed(tmp_path, text, {"reagent": "XLMOD:02126"})
    assert (output, "DSSO weighs 158.00 Da" in file.failure) == (None, True)


def test_of_several_unimod_entries_the_value_or_an_answer_chooses(tmp_path):
    def unknown(value):
        term = f'accession="MS:1001460" name="unknown modification" value="{value}"'
        start = '</Modification><Modification location="0" monoisotopicMassDelta="28.0313">'
        added = f'{start}<cvParam cvRef="PSI-MS" {term}/></Modification>'
        return damaged(("</Modification>", added), text=ONE_MATCH)

    assert b'"UNIMOD:36"' in fixed(tmp_path, unknown("Dimethyl"))[1]
    assert list(asked(tmp_path, unknown(""))) == ["modification/+28.03 Da on N-term"]
    assert b'"UNIMOD:280"' in fixed(tmp_path, unknown(""), {"modification": "Ethyl"})[1]
    assert "does not fit" in fixed(tmp_path, unknown(""), {"modification": "Phospho"})[0].failure
    file, output = fixed(tmp_path, unknown(""), {"modification": "None of these"}, suggested=True)
    assert (output, file.passed, file.extra["fix"]["questions"]) == (None, False, [])
    assert "stays unknown" in file.extra["fix"]["advice"]["modification-not-unknown"]


def test_the_proteins_with_the_most_peptides_lead(tmp_path):
    text = re.sub(r'<cvParam [^>]*"MS:100240[123]"[^>]*/>', "", COMPLETE)
    first = re.search(r"(?s)<ProteinDetectionHypothesis .*?</PeptideHypothesis>", text)[0]
    lesser = first.replace('id="', 'id="lesser_', 1) + "</ProteinDetectionHypothesis>"
    file, output = fixed(tmp_path, text.replace(first, lesser + first), suggested=True)
    assert file.passed
    assert re.findall(b'name="(.*leading) protein"', output)[:2] == [b"non-leading", b"leading"]


@pytest.mark.parametrize("kept", ["", "<AnalysisSoftwareList/>"])
def test_the_entry_finds_a_place_and_is_no_target_for_a_reference(tmp_path, kept):
    software = ("<AnalysisSoftwareList> … </AnalysisSoftwareList>", kept)
    file, output = fixed(tmp_path, damaged(software, ('"true"', '"True"'), text=ONE_MATCH))
    assert output.count(b"<AnalysisSoftware ") == 1
    assert list(file.rules) == ["reference-dangling"]


def test_a_repeat_is_not_merged_while_an_unread_element_may_refer_to_it(tmp_path):
    twin = '<Peptide id="again"><PeptideSequence>VLNEEGSAFDR</PeptideSequence></Peptide>'
    text = damaged(
        ('<Peptide id="nc2">', f'{twin}<Peptide id="nc2">'),
        (
            "</SpectrumIdentificationList>",
            '<Result peptide_ref="again"/></SpectrumIdentificationList>',
        ),
    )
    assert fixed(tmp_path, text)[1] is None


def test_only_the_rules_that_run_are_repaired(tmp_path):
    file, _ = fixed(tmp_path, EXPORT, ignore=("evidence-*",))
    assert {each["rule"] for each in file.extra["fix"]["repairs"]} == {"crosslink-acceptor-reagent"}


def test_a_comment_before_the_declaration_goes_after_it(tmp_path):
    file, output = fixed(tmp_path, f"<!-- by <me> -->\n\n{ONE_MATCH}")
    assert file.passed
    assert output.decode().splitlines()[:2] == [ONE_MATCH.splitlines()[0], "<!-- by <me> -->"]


@pytest.mark.parametrize(("mass", "merged"), [("57.02147", True), ("57.02", False)])
def test_peptides_are_one_if_only_the_last_digits_of_a_named_mass_differ(tmp_path, mass, merged):
    peptide = re.search(r"(?s)<Peptide .*?</Peptide>", ONE_MATCH)[0]
    first = peptide.replace('"pep"', '"first"').replace("57.021464", mass)
    file, output = fixed(tmp_path, ONE_MATCH.replace(peptide, first + peptide))
    assert (file.failure, file.passed, output is not None) == (None, merged, merged)


def test_a_misplaced_copy_does_not_stand_for_the_element_in_its_place(tmp_path):
    evidence = re.search("<PeptideEvidence .*?/>", ONE_MATCH)[0]
    text = damaged(("</SoftwareName>", f"{evidence}</SoftwareName>"), text=ONE_MATCH)
    assert fixed(tmp_path, text)[1] is None


def test_a_nucleotide_database_that_no_protein_comes_from_stops_no_repair(tmp_path):
    other = (
        '<SearchDatabase id="est" location="est.fasta"><DatabaseName><userParam name="est"/>'
        '</DatabaseName><cvParam cvRef="PSI-MS" accession="MS:1001079" '
        'name="database type nucleotide"/></SearchDatabase>'
    )
    whole = damaged(("</SearchDatabase>", f"</SearchDatabase>{other}"))
    _, content = fixed(tmp_path, damaged((' start="5" end="15"', ' start="5"'), text=whole))
    assert re.search(r' start="5"[^>]* end="15"/>', content.decode())
